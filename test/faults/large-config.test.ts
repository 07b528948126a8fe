// A config file that is too large or too deep is refused before it exhausts the heap.
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { runCli } from '../support/processes.js';

const folder = mkdtempSync(join(tmpdir(), 'rolegate-test-'));
afterAll(() => rmSync(folder, { recursive: true }));
function write(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}
const WITH_METADATA = 'tenants: [{ slug: acme, connections: [{ id: a, protocol: saml, metadata_file: ./idp.xml }] }]';

describe('past the limits, with a heap of 256 MB', () => {
  const check = (content) =>
    runCli(['config', 'check', '--config', write('large.yaml', content)], {
      env: { NODE_OPTIONS: '--max-old-space-size=256' },
    });
  const lines = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('\n');

  test.each([
    ['10 MB', () => `tenants:\n${lines(500_000, (index) => `  - slug: t${index}xxxx`)}`, 'larger than 8 MiB'],
    ['40,000 keys', () => lines(40_000, (index) => `key${index}: 1`), 'more than 1000 keys'],
    ['60,000 items', () => `tenants: [${'a,'.repeat(60_000)}]`, 'more than 50000 items'],
    [
      '40,000 unknown keys',
      () => `tenants:\n${lines(40_000, (index) => `  - { slug: t${index}, x: 1 }`)}`,
      'and 39950 more',
    ],
    ['nested brackets', () => `tenants: ${'['.repeat(100_000)}`, 'more than 32 deep'],
    ['nested lists', () => '- '.repeat(100_000), 'more than 32 deep'],
    ['a list that holds itself', () => 'tenants: &a [*a]', '32 levels'],
    [
      'aliases of a long list',
      () => `a: &a [${'b,'.repeat(40_000)}]\nb: [${'*a,'.repeat(500)}]`,
      'more than 1000000 values',
    ],
    ...['1,', '[],', '{a},', '"",', '!x a,', ','].map((item) => [
      `dense text, of ${item}`,
      () => lines(30, (index) => `a${index}: [${item.repeat(45_000)}]`),
      "this process's heap, 256 MB",
    ]),
    ['closing brackets', () => ']'.repeat(4_000_000), 'Unexpected'],
    ['empty lines', () => '\n'.repeat(8_000_000), "this process's heap, 256 MB"],
  ])('%s', async (_, content, words) => {
    const { code, stderr } = await check(content());
    expect([code, stderr.slice(-300)]).toEqual([1, expect.stringContaining(words)]);
    expect(stderr.split('\n').length).toBeLessThan(60);
  });

  test('a metadata_file has the limit of every file', async () => {
    truncateSync(write('idp.xml', '<EntityDescriptor/>'), 60_000_000);
    expect((await check(WITH_METADATA)).stderr).toMatch(/metadata_file: Cannot read .* larger than 8 MiB/);
  });

  test('10,000 tenants, and 1,500 rules in one, are within them', async () => {
    const rules = `  - slug: many\n    rules:\n${lines(1500, (index) => `      - { group: G${index}, role: viewer }`)}`;
    const tenants = lines(
      10_000,
      (index) => `  - slug: t${index}\n    domains: [t${index}.example]\n    rules: [{ group: Admins, role: admin }]`,
    );
    expect((await check(`tenants:\n${rules}\n${tenants}`)).stdout).toContain('valid: 10001 tenants');
  });
});
