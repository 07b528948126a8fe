// Reads the stored revision without opening the store, which would create and migrate a database.
import { existsSync } from 'node:fs';
import type { Settings } from '../platform/settings.js';
import type { RawRow } from './engine.js';
import { Sqlite } from './sqlite-driver.js';
import { sqlitePath } from './sqlite.js';
import type { AppliedConfig } from './tables/installation.js';

const TIMEOUT_MILLISECONDS = 2000;
/** Every column, because a database of an earlier release lacks the one that is wanted. */
const QUERY = 'SELECT * FROM installation';

function fromSqlite(path: string): RawRow | undefined {
  if (!existsSync(path)) return undefined;
  const database = new Sqlite(path, { fileMustExist: true, timeout: TIMEOUT_MILLISECONDS });
  try {
    return database.prepare(QUERY).get() as RawRow | undefined;
  } finally {
    database.close();
  }
}

async function fromMysql(uri: string): Promise<RawRow | undefined> {
  const { createConnection } = await import('mysql2/promise');
  const client = await createConnection({ uri, connectTimeout: TIMEOUT_MILLISECONDS });
  try {
    return ((await client.query({ sql: QUERY, timeout: TIMEOUT_MILLISECONDS }))[0] as RawRow[])[0];
  } catch (error) {
    if ((error as { code?: string }).code === 'ER_NO_SUCH_TABLE') return undefined;
    throw error;
  } finally {
    client.destroy();
  }
}

export async function peekAppliedConfig({ database_url, data_dir }: Settings): Promise<AppliedConfig | null> {
  const row = database_url === undefined ? fromSqlite(sqlitePath(data_dir)) : await fromMysql(database_url);
  return typeof row?.applied_config === 'string' ? (JSON.parse(row.applied_config) as AppliedConfig) : null;
}
