// The fixtures: one folder for each release, with what `readProduct` gave for it.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readDeclarations, readJson } from './files.mjs';

const RELEASES = fileURLToPath(new URL('../releases', import.meta.url));

/** How many levels of each file get lines of their own. Full indentation would triple the OpenAPI document. */
const LEVELS = { openapi: 3, config: 2, commands: 3, names: 2 };

function layOut(value, levels, indent = '') {
  if (levels === 0 || !(value instanceof Object) || Object.keys(value).length === 0) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const lines = Object.entries(value).map(
    ([key, inner]) =>
      `${indent}  ${isList ? '' : `${JSON.stringify(key)}: `}${layOut(inner, levels - 1, `${indent}  `)}`,
  );
  return `${isList ? '[' : '{'}\n${lines.join(',\n')}\n${indent}${isList ? ']' : '}'}`;
}

export const releasedVersions = () =>
  readdirSync(RELEASES, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name);

export function readRelease(version) {
  const parts = Object.keys(LEVELS).map((part) => [part, readJson(RELEASES, version, `${part}.json`)]);
  return { ...Object.fromEntries(parts), client: readDeclarations(RELEASES, version, 'client') };
}

export function writeRelease(version, surface) {
  const files = [
    ...Object.entries(LEVELS).map(([part, levels]) => [`${part}.json`, `${layOut(surface[part], levels)}\n`]),
    ...Object.entries(surface.client).map(([name, text]) => [join('client', name), text]),
  ];
  for (const [name, text] of files) {
    const path = join(RELEASES, version, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
}
