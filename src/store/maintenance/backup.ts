import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { newId } from '../../platform/crypto/crypto.js';
import { Sqlite, type SqliteDatabase } from '../engines/sqlite/driver.js';

function withDatabase<T>(path: string, work: (database: SqliteDatabase) => T): T {
  const database = new Sqlite(path, { fileMustExist: true });
  try {
    return work(database);
  } finally {
    database.close();
  }
}

function flush(path: string): void {
  const descriptor = openSync(path, 'r');
  fsyncSync(descriptor);
  closeSync(descriptor);
}

/**
 * Writes a consistent snapshot of a live database to a new file, which appears whole or not at all. It does not
 * migrate, so a newer build can take the backup that precedes an upgrade.
 */
export function backUpSqlite(source: string, target: string): void {
  if (existsSync(target)) throw new Error(`${target} exists already. Name a new file.`);
  if (!existsSync(dirname(target))) throw new Error(`There is no folder ${dirname(target)}.`);
  const draft = `${target}.${newId()}.partial`;
  try {
    closeSync(openSync(draft, 'wx', 0o600));
    // SQLite's backup API starts over at each write by another process, and so may never end on a busy server.
    withDatabase(source, (database) => database.prepare('VACUUM INTO ?').run(draft));
    const integrity = withDatabase(draft, (database) => database.pragma('integrity_check', { simple: true }));
    if (integrity !== 'ok') throw new Error(String(integrity));
    flush(draft);
    renameSync(draft, target);
    flush(dirname(target));
  } catch (error) {
    rmSync(draft, { force: true });
    throw new Error('The backup failed', { cause: error });
  }
}
