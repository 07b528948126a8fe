import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { runCli } from '../../support/processes.js';

const cwd = mkdtempSync(join(tmpdir(), 'rolegate-test-'));
const file = join(cwd, 'rolegate.yaml');
afterAll(() => rmSync(cwd, { recursive: true }));

test('init writes a config that is valid at once, and with its examples turned on', async () => {
  expect((await runCli(['init'], { cwd })).stdout).toBe('Wrote rolegate.yaml. Start with: rolegate serve\n');
  expect((await runCli(['config', 'check'], { cwd })).stdout).toBe('The config is valid: 0 tenants, 0 apps.\n');
  const text = readFileSync(file, 'utf8');
  expect(existsSync(resolve(cwd, /\$schema=(.*)/.exec(text)[1]))).toBe(true);

  writeFileSync(
    file,
    text.replace(/^# apps:.*/ms, (rest) => rest.replace(/^# /gm, '')),
  );
  const env = Object.fromEntries([...text.matchAll(/\$\{(\w+)\}/g)].map(([, name]) => [name, name.padEnd(32, 'x')]));
  expect((await runCli(['config', 'check'], { cwd, env })).stdout).toBe('The config is valid: 1 tenant, 1 app.\n');
});

test('init overwrites nothing', async () => {
  writeFileSync(file, 'mine');
  expect(await runCli(['init'], { cwd })).toEqual({
    code: 1,
    stdout: '',
    stderr: 'rolegate.yaml exists already, and was left as it is.\n',
  });
  expect(readFileSync(file, 'utf8')).toBe('mine');
});
