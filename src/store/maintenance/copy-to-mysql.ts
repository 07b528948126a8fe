// Copies a SQLite database into an empty MySQL one. The rows are written, read back and compared in one transaction.
import { createHash } from 'node:crypto';
import { MYSQL, SQLITE, type Dialect } from '../engines/dialect.js';
import { asReadConnection, inTransaction, type Connection, type RawRow } from '../engines/engine.js';
import { newInstallation, UNFINISHED_COPY } from '../installation.js';
import { connectMysql } from '../engines/mysql/connect.js';
import { openMysql } from '../engines/mysql/mysql.js';
import { Sqlite } from '../engines/sqlite/driver.js';
import type { Table } from '../tables/table.js';
import { ALL_TABLES } from '../tables/index.js';
import { columnList, scanTable } from '../query/scan.js';

/** Well under the smallest default of max_allowed_packet. */
const STATEMENT_CHARACTERS = 1_000_000;
const NOT_EMPTY = 'The MySQL database is not empty. Create a new one to copy into.';

interface OpenDatabase {
  readonly connection: Connection;
  readonly dialect: Dialect;
  readonly close: () => void;
}

/** Locks every other process out of the database, since a write made during the copy would be lost. */
function lockSqlite(path: string): OpenDatabase {
  const database = new Sqlite(path, { fileMustExist: true, timeout: 0 });
  try {
    database.exec('PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE');
  } catch (error) {
    database.close();
    if ((error as { code?: string }).code !== 'SQLITE_BUSY') throw error;
    // eslint-disable-next-line preserve-caught-error -- "database is locked" adds nothing
    throw new Error('The SQLite database is in use. Stop "rolegate serve" first, so that no change is left behind.');
  }
  const query: Connection['query'] = (sql, parameters = []) =>
    Promise.resolve({ rows: database.prepare(sql).all(parameters) as RawRow[], affected: 0 });
  return { connection: { query }, dialect: SQLITE, close: () => database.close() };
}

/** A connection of its own, because the pools' deadlines are too short for a commit of this size. */
async function openTarget(url: string): Promise<OpenDatabase> {
  const { client } = await connectMysql(url).catch((error: unknown) => {
    throw new Error('Cannot connect to MySQL', { cause: error });
  });
  const query: Connection['query'] = async (sql, parameters = []) => ({
    rows: (await client.query(sql, [...parameters]))[0] as RawRow[],
    affected: 0,
  });
  return { connection: { query }, dialect: MYSQL, close: () => client.destroy() };
}

/**
 * A database that an interrupted copy left behind counts as empty. It has Rolegate's tables, perhaps a migration's
 * temporary ones, and no data but the installation row marked `UNFINISHED_COPY`.
 */
async function refuseUnlessEmpty(target: Connection): Promise<void> {
  const names = (await target.query('SHOW TABLES')).rows.map((row) => Object.values(row)[0] as string);
  for (const name of names) {
    if (name === 'migrations') continue;
    if (!names.includes('migrations') && !ALL_TABLES.some((table) => table.name === name)) throw new Error(NOT_EMPTY);
    const [row] = (await target.query('SELECT * FROM ?? LIMIT 1', [name])).rows;
    if (row && row.key_id !== UNFINISHED_COPY) throw new Error(NOT_EMPTY);
  }
}

async function insert(target: Connection, table: Table, rows: readonly RawRow[]): Promise<void> {
  if (rows.length > 1 && JSON.stringify(rows).length > STATEMENT_CHARACTERS) {
    for (const row of rows) await insert(target, table, [row]);
    return;
  }
  const keys = Object.keys(table.columns);
  const values = rows.map((row) => keys.map((key) => row[key]));
  await target.query(`INSERT INTO ${table.name} (${columnList(keys)}) VALUES ?`, [values]);
}

async function copyTable(source: OpenDatabase, target: OpenDatabase, table: Table): Promise<number> {
  const scan = ({ connection, dialect }: OpenDatabase): AsyncGenerator<RawRow[]> =>
    scanTable(asReadConnection(connection), dialect, table);
  const [sent, stored] = [createHash('sha256'), createHash('sha256')];
  let count = 0;
  for await (const rows of scan(source)) {
    await insert(target.connection, table, rows);
    sent.update(JSON.stringify(rows));
    count += rows.length;
  }
  for await (const rows of scan(target)) stored.update(JSON.stringify(rows));
  if (sent.digest('hex') !== stored.digest('hex')) throw new Error('what MySQL holds differs from what was sent');
  return count;
}

async function copyTables(source: OpenDatabase, target: OpenDatabase): Promise<number> {
  const { rows } = await target.connection.query('SELECT key_id FROM installation FOR UPDATE');
  if (rows[0]?.key_id !== UNFINISHED_COPY) throw new Error(NOT_EMPTY);
  await target.connection.query('DELETE FROM installation');
  let count = 0;
  for (const table of ALL_TABLES) {
    count += await copyTable(source, target, table).catch((error: unknown) => {
      throw new Error(`Nothing was copied, because the table ${table.name} failed`, { cause: error });
    });
  }
  return count;
}

/**
 * Returns the number of rows copied. The SQLite database must have been migrated by this build, and is left as it is.
 */
export async function copyToMysql(path: string, url: string): Promise<number> {
  const source = lockSqlite(path);
  let target: OpenDatabase | undefined;
  try {
    const opened = (target = await openTarget(url));
    await refuseUnlessEmpty(opened.connection);
    await (await openMysql(url)).close();
    await opened.connection.query('INSERT IGNORE INTO installation SET ?', [newInstallation(UNFINISHED_COPY)]);
    return await inTransaction(opened.connection, 'START TRANSACTION', () => copyTables(source, opened));
  } finally {
    target?.close();
    source.close();
  }
}
