// Each folder in releases/ holds databases that one release wrote. They are never edited: every later build must open them.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createConnection } from 'mysql2/promise';
import { Sqlite } from '../../../dist/store/engines/sqlite/driver.js';
import { BACKEND, mysqlBackend } from '../../support/backends.js';

export const RELEASES = new URL('releases/', import.meta.url);

/** Neither uses Redis, so sessions are in the database. */
const LOADERS = {
  sqlite(dump) {
    const folder = mkdtempSync(join(tmpdir(), 'rolegate-test-'));
    function withDatabase(work) {
      const database = new Sqlite(join(folder, 'rolegate.sqlite'));
      try {
        return work(database);
      } finally {
        database.close();
      }
    }
    withDatabase((database) => database.exec(dump));
    const sql = async (text, parameters = []) =>
      withDatabase((database) => {
        const statement = database.prepare(text);
        return statement.reader ? statement.all(parameters) : statement.run(parameters);
      });
    return { settings: { data_dir: folder }, sql, drop: () => rmSync(folder, { recursive: true, force: true }) };
  },
  async mysql(dump) {
    const { settings, sql, drop } = await mysqlBackend();
    const [{ version }] = await sql('SELECT VERSION() AS version');
    const connection = await createConnection({ uri: settings.database_url, multipleStatements: true });
    const text = version.includes('MariaDB') ? dump : dump.replaceAll('utf8mb4_nopad_bin', 'utf8mb4_0900_bin');
    await connection.query(text).finally(() => connection.end());
    return { settings: { database_url: settings.database_url }, sql, drop };
  },
};

/** Gives what `startGateway` takes as a back end, not yet migrated. Its `made` is what was recorded beside the dump. */
export async function loadRelease(release, kind = BACKEND) {
  const read = (extension) => readFileSync(new URL(`${release}/${kind}.${extension}`, RELEASES), 'utf8');
  return { ...(await LOADERS[kind](read('sql'))), kind, made: JSON.parse(read('json')) };
}
