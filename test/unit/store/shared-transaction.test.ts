// Which statements a shared transaction sends, and in what order.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeEach, expect, test, vi } from 'vitest';
import { GroupCommit } from '../../../src/store/commit/group-commit.js';
import { MYSQL } from '../../../src/store/engines/dialect.js';
import { openSqlite } from '../../../src/store/engines/sqlite/sqlite.js';
import { thenJoin } from '../../../src/store/query/plans.js';
import { joinSql, sql } from '../../../src/store/query/sql.js';
import { Statements } from '../../../src/store/query/statements.js';
import { customRoles, rules, scopes } from '../../../src/store/tables/tenants.js';

const folder = mkdtempSync(join(tmpdir(), 'rolegate-test-'));
const engine = await openSqlite(folder);
afterAll(async () => {
  await engine.close();
  rmSync(folder, { recursive: true });
});

let sent;
beforeEach(async () => {
  sent = [];
  await engine.transaction((connection) => connection.query('DELETE FROM scopes'));
});

/** Shortens a generated statement to its verb and table, and an insert's rows to their ids. */
function summary(text, parameters = []) {
  const [start = text] = /^(INSERT INTO|UPDATE) \w+/.exec(text.replaceAll('"', '')) ?? [];
  return start.startsWith('INSERT') ? `${start} ${parameters.filter((value) => /^[a-c]$/.test(value))}` : start;
}

/** Runs the writes in one commit, however slow the machine is: the clock that ends a batch stands still. */
async function commit(...writes) {
  const transaction = (work) =>
    engine.transaction((connection) =>
      work({ query: (text, values) => (sent.push(summary(text, values)), connection.query(text, values)) }),
    );
  const group = new GroupCommit({ ...engine, transaction }, new Statements(engine.source), {}, () => undefined);
  const now = performance.now();
  const clock = vi.spyOn(performance, 'now').mockReturnValue(now);
  const outcomes = writes.map((write) => group.submit('t', (batch) => write(batch.tenantWriter('t'))));
  return Promise.allSettled(outcomes).finally(() => clock.mockRestore());
}

const insert = (id) => (db) => db.insert(scopes, { id, name: 'Scope', kind: 'project', source: 'api' });

test('the example at the top of shared-transaction.ts', async () => {
  const outcomes = await commit(insert('a'), insert('b'), async (db) => {
    await insert('c')(db);
    await db.update(scopes, { id: 'a' }, { name: 'Renamed' });
    throw new Error('refused');
  });
  expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'fulfilled', 'rejected']);
  expect(sent).toEqual([
    'INSERT INTO scopes a,b',
    'SAVEPOINT one_write',
    'INSERT INTO scopes c',
    'UPDATE scopes',
    'ROLLBACK TO SAVEPOINT one_write',
    'RELEASE one_write',
  ]);
  expect(await engine.reads.read(sql`SELECT id, name FROM ${scopes} ORDER BY id`)).toEqual([
    { id: 'a', name: 'Scope' },
    { id: 'b', name: 'Scope' },
  ]);
});

test('a read flushes a table that only its subquery names, and no other read does', async () => {
  const unrelated = sql`SELECT 1 FROM ${rules}`;
  const nested = sql`SELECT (${sql`SELECT COUNT(*) FROM ${scopes}`}) AS total`;
  const [, read] = await commit(insert('a'), async ({ connection }) => {
    await connection.read(unrelated);
    return connection.read(nested);
  });
  expect(read.value).toEqual([{ total: 1 }]);
  expect(sent).toEqual([unrelated.text, 'INSERT INTO scopes a', nested.text]);
});

test('a prefetch may not read a table that its filter leaves out', async () => {
  const [outcome] = await commit(({ connection }) =>
    connection.readWithPrefetch({}, { tables: [rules], values: [] }, (limited) =>
      limited.read(sql`SELECT 1 FROM ${scopes}`),
    ),
  );
  expect(outcome.reason.message).toBe('The filter of a prefetch leaves out scopes');
});

test('fragments carry their tables and the read-only probe into the statement', () => {
  const first = sql`SELECT 1${MYSQL.readOnlyProbe} FROM ${scopes} s ${thenJoin(MYSQL, rules, 'r')}`;
  const second = sql`SELECT 1 FROM ${customRoles}`;
  const both = sql`(${joinSql([first, second], ' UNION ')})`;
  expect(both.tables.map(({ name }) => name)).toEqual(['scopes', 'rules', 'custom_roles']);
  expect([both.hasReadOnlyProbe, second.hasReadOnlyProbe]).toEqual([true, false]);
});
