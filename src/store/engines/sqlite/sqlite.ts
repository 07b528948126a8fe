// SQLite, with one connection for the single writer and others for readers, which never see uncommitted rows.
import { closeSync, mkdirSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { DataSource } from 'typeorm';
import { TimeSlicer } from '../../../platform/concurrency/time-slicing.js';
import { SQLITE } from '../dialect.js';
import { asReadConnection, classifyFailure, inTransaction, runQuery, type Connection, type Engine } from '../engine.js';
import { migrate, MIGRATIONS } from '../../migrate.js';
import { Checkpoints, LAST_RESORT_PAGES } from './checkpoints.js';
import { Sqlite } from './driver.js';
import { installPlannerStatistics } from './statistics.js';
import { ALL_TABLES } from '../../tables/index.js';

export function sqlitePath(dataDir: string): string {
  return join(dataDir, 'rolegate.sqlite');
}

async function openSource(database: string, pragmas: readonly string[]): Promise<DataSource> {
  const source = new DataSource({
    type: 'better-sqlite3',
    driver: Sqlite,
    database,
    enableWAL: true,
    statementCacheSize: 500,
    entities: ALL_TABLES.map((table) => table.entity),
    migrations: MIGRATIONS,
  });
  await source.initialize();
  for (const pragma of pragmas) await source.query(`PRAGMA ${pragma}`);
  return source;
}

function connectionOf(source: DataSource, slicer?: TimeSlicer): Connection {
  const runner = source.createQueryRunner();
  return {
    async query(sql, parameters) {
      // SQLite answers without leaving the main thread, so a long run of statements would hold up every access check.
      if (slicer) await slicer.pause();
      try {
        return await runQuery(runner, sql, parameters);
      } catch (error) {
        throw classifyFailure(error);
      }
    },
  };
}

export async function openSqlite(dataDir: string): Promise<Engine> {
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  closeSync(openSync(sqlitePath(dataDir), 'a', 0o600));
  const source = await openSource(sqlitePath(dataDir), [
    'synchronous = FULL',
    'temp_store = MEMORY',
    // Always on, because an erasure cannot reach the bytes that an earlier update or deletion left behind.
    'secure_delete = ON',
    `wal_autocheckpoint = ${LAST_RESORT_PAGES}`,
  ]);
  const slicer = new TimeSlicer();
  const writes = connectionOf(source, slicer);
  const checkpoints = new Checkpoints(sqlitePath(dataDir), writes);
  const transaction: Engine['transaction'] = async (work) => {
    await checkpoints.runIfDue();
    // IMMEDIATE takes the write lock at once, because a CLI command may be writing to the same file.
    const result = await inTransaction(writes, 'BEGIN IMMEDIATE', work);
    if (checkpoints.mustEmptyLog) await checkpoints.emptyLog();
    return result;
  };
  try {
    const migrated = await transaction(async () => {
      const ran = await migrate(source, source.createQueryRunner());
      await installPlannerStatistics(writes);
      return ran;
    });
    // The WAL now holds every table that was rewritten, and would keep that size for as long as the server runs.
    if (migrated) await writes.query('PRAGMA wal_checkpoint(TRUNCATE)');
  } catch (error) {
    await source.destroy();
    throw error;
  }

  const readSource = await openSource(sqlitePath(dataDir), ['query_only = ON']);
  // A small page cache is enough: the policies and sessions that snapshots load are cached by their callers.
  const snapshotSource = await openSource(sqlitePath(dataDir), ['query_only = ON', 'cache_size = -2000']);
  const snapshots = connectionOf(snapshotSource);
  let lastSnapshot: Promise<unknown> = Promise.resolve();
  return {
    dialect: SQLITE,
    source,
    reads: asReadConnection(connectionOf(readSource, slicer)),
    checks: asReadConnection(connectionOf(readSource)),
    snapshot(work) {
      const result = lastSnapshot.then(() =>
        inTransaction(snapshots, 'BEGIN', () => work(asReadConnection(snapshots))),
      );
      lastSnapshot = result.catch(() => undefined);
      return result;
    },
    transaction,
    emptyLogAfterCommit() {
      checkpoints.mustEmptyLog = true;
    },
    async close() {
      await checkpoints.stop();
      for (const each of [snapshotSource, readSource, source]) await each.destroy();
    },
  };
}
