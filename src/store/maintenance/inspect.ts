// Reads the database without opening the store, which would create and migrate it. The database may therefore still
// have the schema of an earlier release.
import { existsSync } from 'node:fs';
import { withDeadline } from '../../platform/concurrency/deadline.js';
import type { Findings } from '../../platform/findings.js';
import type { Settings } from '../../platform/settings/settings.js';
import type { RawRow } from '../engines/engine.js';
import { connectMysql } from '../engines/mysql/connect.js';
import { inspectMysql } from '../engines/mysql/requirements.js';
import { Sqlite } from '../engines/sqlite/driver.js';
import { sqlitePath } from '../engines/sqlite/sqlite.js';
import type { InstallationRow } from '../tables/installation.js';

const TIMEOUT_MILLISECONDS = 2000;

export interface StoredConnection {
  readonly tenant: string;
  readonly source: string;
  readonly settings: unknown;
}

interface Source {
  /** No rows if the table is not there yet. */
  readonly rows: (sql: string) => Promise<RawRow[]>;
  readonly inspect: () => Promise<Findings>;
  readonly close: () => void;
}

function sqliteSource(path: string): Source {
  // Choose the mode that leaves the files unchanged. If there is no WAL file, a read-only connection would create one
  // and leave it behind. If there is one, a writable connection would checkpoint it on closing.
  const options = { fileMustExist: true, readonly: existsSync(`${path}-wal`), timeout: TIMEOUT_MILLISECONDS };
  const database = existsSync(path) ? new Sqlite(path, options) : undefined;
  const summary = database ? `SQLite, at ${path}` : `SQLite. "rolegate serve" will create ${path}`;
  const hasTables = (): boolean =>
    database?.prepare("SELECT 1 FROM sqlite_master WHERE name = 'installation'").get() !== undefined;
  return {
    rows: (sql) => Promise.resolve(hasTables() ? (database?.prepare(sql).all() as RawRow[]) : []),
    inspect: () => Promise.resolve({ summary, problems: [], warnings: [] }),
    close: () => database?.close(),
  };
}

async function mysqlSource(url: string): Promise<Source> {
  const { client } = await connectMysql(url);
  return {
    async rows(sql) {
      try {
        return (await withDeadline(client.query(sql), TIMEOUT_MILLISECONDS, 'The database'))[0] as RawRow[];
      } catch (error) {
        if ((error as { code?: string }).code === 'ER_NO_SUCH_TABLE') return [];
        throw error;
      }
    },
    inspect: () => inspectMysql(client),
    close: () => client.destroy(),
  };
}

export type InspectedInstallation = Pick<InstallationRow, 'id' | 'key_id' | 'next_key_id' | 'applied_config'>;

export class DatabaseInspector {
  constructor(private readonly source: Source) {}

  inspect(): Promise<Findings> {
    return this.source.inspect();
  }

  /** Null before the first start. */
  async installation(): Promise<InspectedInstallation | null> {
    // Naming the columns would fail on an older schema that lacks one of them.
    const [row] = await this.source.rows('SELECT * FROM installation');
    if (!row) return null;
    const applied: unknown = typeof row.applied_config === 'string' ? JSON.parse(row.applied_config) : null;
    return { ...row, applied_config: applied } as InspectedInstallation;
  }

  async migrations(): Promise<string[]> {
    return (await this.source.rows('SELECT name FROM migrations')).map(({ name }) => String(name));
  }

  /** The active SSO connections of tenants that are neither suspended nor retired (removed from the config file). */
  async connections(): Promise<StoredConnection[]> {
    const rows = await this.source.rows(
      `SELECT t.slug, c.source, c.settings FROM connections c JOIN tenants t ON t.id = c.tenant_id
       WHERE c.status = 'active' AND t.suspended = 0 AND t.retired = 0 ORDER BY t.slug, c.id`,
    );
    return rows.map(({ slug, source, settings }) => ({
      tenant: String(slug),
      source: String(source),
      settings: JSON.parse(String(settings)) as unknown,
    }));
  }

  /** MySQL's own clock, in Unix milliseconds. */
  async serverTime(): Promise<number> {
    return Number((await this.source.rows('SELECT UNIX_TIMESTAMP(NOW(3)) AS now'))[0]?.now) * 1000;
  }
}

export async function inspectDatabase<T>(
  { database_url, data_dir }: Settings,
  work: (inspector: DatabaseInspector) => Promise<T>,
): Promise<T> {
  const source = database_url === undefined ? sqliteSource(sqlitePath(data_dir)) : await mysqlSource(database_url);
  try {
    return await work(new DatabaseInspector(source));
  } finally {
    source.close();
  }
}
