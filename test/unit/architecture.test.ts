// The architecture page is a stranger's map of the source, so it must not fall behind.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const inSource = (path) => new URL(`../../src/${path}`, import.meta.url);
const page = readFileSync(new URL('../../docs/architecture.md', import.meta.url), 'utf8');
const modules = [...page.matchAll(/^\|[^|]*\| `(\w+)\/` +\|[^|]+\| `([\w.-]+)` +\|$/gm)].map((row) => row.slice(1));
const foldersOf = (path) =>
  readdirSync(inSource(path), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name);

test('the page lists every module', () => {
  expect(modules.map(([name]) => name).sort()).toEqual(foldersOf('').sort());
});

test.each(modules)('%s/%s says where to start reading', (name, entry) => {
  const opening = readFileSync(inSource(`${name}/${entry}`), 'utf8').split(/^import /m)[0];
  expect(opening.replace(/\s*\n(\/\/)?\s*/g, ' ')).toMatch(/Start (with|here)/);
});

test('the page lists every folder of use-cases', () => {
  const folders = ['people', 'tenants'].flatMap((name) => foldersOf(name).map((folder) => `\`${name}/${folder}/\``));
  expect(folders.filter((folder) => !page.includes(folder))).toEqual([]);
});

test('every source path on the page exists', () => {
  const paths = [...page.matchAll(/`(\w+\/[\w./-]*)`/g)].map(([, path]) => path);
  expect(paths.filter((path) => !/^(src|test)\//.test(path) && !existsSync(inSource(path)))).toEqual([]);
});
