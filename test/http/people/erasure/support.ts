// What the erasure tests share: searching the whole database, and verifying the log in both ways.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ALL_TABLES } from '../../../../dist/store/tables/index.js';
import { runCli } from '../../../support/processes.js';

/** The reply's data, which must be a success. */
export async function ok(sending) {
  const reply = await sending;
  expect(reply.status, reply.text).toBeLessThan(300);
  return reply.body?.data;
}

export async function deactivateAndErase({ admin }, id, by = admin) {
  await ok(admin.delete(`/users/${id}`));
  return ok(by.post(`/users/${id}/erase`));
}

/** Each table's rows, as JSON. */
export async function dump(gateway, tables = ALL_TABLES) {
  const contents = {};
  for (const { name } of tables)
    contents[name] = (await gateway.sql(`SELECT * FROM ${name}`)).map((row) => JSON.stringify(row)).sort();
  return contents;
}

/** The rows that hold any of these words, in any case, under the name of their table. */
export async function rowsHolding(gateway, words) {
  const holds = (row) => words.some((word) => row.toLowerCase().includes(word.toLowerCase()));
  const found = Object.entries(await dump(gateway)).map(([table, rows]) => [table, rows.filter(holds)]);
  return Object.fromEntries(found.filter(([, rows]) => rows.length > 0));
}

export const parseLines = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** The events, then the checkpoint. */
export const exportOf = async ({ admin }) => parseLines((await admin.get('/audit/export')).text);

export function saveFile(gateway, name, lines) {
  const path = join(gateway.folder, name);
  writeFileSync(path, lines.map((line) => JSON.stringify(line)).join('\n'));
  return path;
}

export async function verifyFile(gateway, { admin }, lines, ...more) {
  const key = saveFile(gateway, 'key.json', [(await admin.get('/audit/public-key')).body]);
  return runCli(['audit', 'verify', '--file', saveFile(gateway, 'export.jsonl', lines), '--public-key', key, ...more]);
}

export const verifyStored = (gateway, { slug }, ...more) => gateway.cli('audit', 'verify', '--tenant', slug, ...more);

export async function expectSoundLog(gateway, tenant, ...more) {
  const sound = { code: 0, stderr: '' };
  expect(await verifyFile(gateway, tenant, await exportOf(tenant), ...more)).toMatchObject(sound);
  expect(await verifyStored(gateway, tenant, ...more)).toMatchObject(sound);
}
