// An upgrade that stops half-way. test/faults/migration.test.ts stops it with SIGKILL.
import { DataSource } from 'typeorm';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { migrate, MIGRATIONS } from '../../../dist/store/migrate.js';
import { BACKEND } from '../../support/backends.js';
import { loadRelease } from './load-release.js';
import { contentsOf, upgrade } from './rows.js';
import { describedSchema, storedSchema } from './schema.js';

// TypeORM prints each failure of a migration.
vi.spyOn(console, 'log').mockImplementation(() => undefined);

let undisturbed;
beforeAll(async () => {
  const database = await loadRelease('1.0.0-people');
  await upgrade(database);
  undisturbed = await contentsOf(database);
  await database.drop();
});

async function load() {
  const database = await loadRelease('1.0.0-people');
  onTestFinished(database.drop);
  return database;
}

async function expectUpgraded(database) {
  expect(await contentsOf(database)).toEqual(undisturbed);
  expect(await storedSchema(database)).toEqual(describedSchema());
}

/** Migrates as far as the first write that is not in `made`, and loses the connection just after it. True if it ends. */
async function migrateOneWriteFurther(source, made) {
  const runner = source.createQueryRunner();
  const query = runner.query.bind(runner);
  let lost = false;
  runner.query = async (sql, parameters, ...rest) => {
    if (lost) throw new Error('Cut short');
    const result = await query(sql, parameters, ...rest);
    const write = JSON.stringify([sql, parameters]);
    lost = !/^\s*(SELECT|START|COMMIT)/.test(sql) && !made.has(write);
    made.add(write);
    return result;
  };
  try {
    await migrate(source, runner);
  } catch (error) {
    if (error.message !== 'Cut short') throw error;
  } finally {
    await query('ROLLBACK');
    await runner.release();
  }
  return !lost;
}

async function openSource({ settings }, migrations) {
  const source = new DataSource({ type: 'mysql', url: settings.database_url, charset: 'utf8mb4', migrations });
  onTestFinished(() => source.destroy());
  return source.initialize();
}

test.runIf(BACKEND === 'mysql')('stopped after each of its writes, it ends in the same database', async () => {
  const database = await load();
  const [source, released] = [await openSource(database, MIGRATIONS), await openSource(database, [MIGRATIONS[0]])];
  const made = new Set();
  let stops = 0;
  for (; !(await migrateOneWriteFurther(source, made)); stops++) {
    // Release 1.0.0 refuses any name in `migrations` but that of the first.
    const runner = released.createQueryRunner();
    await expect(migrate(released, runner)).rejects.toThrow('A newer Rolegate has migrated this database');
    await runner.release();
  }
  expect(stops).toBeGreaterThan(100);
  await expectUpgraded(database);
});

test('after a late failure, the next start finishes it', async () => {
  const database = await load();
  await database.sql('CREATE VIEW nested_groups AS SELECT 1 AS one');
  const before = await contentsOf(database);
  await expect(upgrade(database)).rejects.toThrow(/view|nested_groups/);
  if (BACKEND === 'sqlite') expect(await contentsOf(database)).toEqual(before);
  await database.sql('DROP VIEW nested_groups');
  await upgrade(database);
  await expectUpgraded(database);
});

test.runIf(BACKEND === 'mysql')('of nodes that start together, one migrates and the others wait', async () => {
  const database = await load();
  await Promise.all([upgrade(database), upgrade(database), upgrade(database)]);
  await expectUpgraded(database);
});
