// MySQL and MariaDB. Checks, reads and writes each have a pool, so that none can starve another.
import type { DataSource } from 'typeorm';
import { withDeadline } from '../../../platform/concurrency/deadline.js';
import { refuseProblems } from '../../../platform/findings.js';
import { inTransaction, runQuery, type Connection, type Engine } from '../engine.js';
import { migrate } from '../../migrate.js';
import { connectMysql, PLAIN_SESSION } from './connect.js';
import { MysqlPool } from './pool.js';
import { inspectMysql } from './requirements.js';
import { READ_ONLY_COLUMNS } from '../../query/plans.js';

const POOLS = {
  /** Snapshots are taken here, and need this isolation. */
  checks: { size: 8, deadline: 2000, isolation: 'REPEATABLE READ' },
  reads: { size: 8, deadline: 10_000, isolation: 'READ COMMITTED' },
  /** The tenant's row lock orders writers. Each statement must then see what the writer before it committed. */
  writes: { size: 8, deadline: 10_000, isolation: 'READ COMMITTED' },
};
/**
 * A migration's statements have no deadline. The lock ends with the connection, so a node that freezes loses it in a
 * minute. Under this isolation, copying a table takes no lock on each of its rows.
 */
const MIGRATION_SESSION = [
  `${PLAIN_SESSION}, wait_timeout = 60`,
  'SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED',
];
const CLOSE_MILLISECONDS = 2000;
/** A lock's name holds 64 characters, and is the same for the whole server. MySQL 9.7 has no SHA1(). */
const MIGRATION_LOCK = "SHA2(CONCAT('rolegate ', DATABASE()), 256)";

async function migrateAlone(source: DataSource): Promise<void> {
  const runner = source.createQueryRunner();
  try {
    for (const setting of MIGRATION_SESSION) await runner.query(setting);
    const [server] = (await runQuery(runner, `SELECT GET_LOCK(${MIGRATION_LOCK}, 600) AS locked`)).rows;
    if (server?.locked !== 1) throw new Error('Another node has been migrating the database for ten minutes.');
    await migrate(source, runner);
  } finally {
    // This fails only if the connection is lost, and the lock with it.
    await runner.query(`SELECT RELEASE_LOCK(${MIGRATION_LOCK})`).catch(() => undefined);
    await runner.release();
  }
}

function readsFrom(pool: MysqlPool): Connection {
  return {
    query: (sql, parameters) =>
      pool.borrow(async (connection) => {
        if (sql.includes(READ_ONLY_COLUMNS)) {
          const probed = await connection.query(sql, parameters);
          // A result with no row says nothing of the server, so it is read again below.
          if (probed.rows.length > 0) {
            connection.confirmPrimaryBy(probed.rows[0]);
            return probed;
          }
        }
        const [, result] = await Promise.all([connection.confirmPrimary(), connection.query(sql, parameters)]);
        return result;
      }),
  };
}

export async function openMysql(url: string): Promise<Engine> {
  const { client, options } = await connectMysql(url);
  const warnings = refuseProblems(await inspectMysql(client).finally(() => client.end().catch(() => undefined)));
  const checks = new MysqlPool(options, POOLS.checks);
  const reads = new MysqlPool(options, POOLS.reads);
  const writes = new MysqlPool(options, POOLS.writes);
  const sources = [checks, reads, writes].map((pool) => pool.source);
  const engine: Engine = {
    dialect: 'mysql',
    source: writes.source,
    warnings,
    reads: readsFrom(reads),
    checks: readsFrom(checks),
    snapshot: (work) =>
      checks.borrow(async (connection) => {
        await connection.confirmPrimary();
        return inTransaction(connection, 'START TRANSACTION READ ONLY', work);
      }),
    transaction: (work) =>
      writes.borrow((connection) =>
        inTransaction(connection, 'START TRANSACTION', async () => {
          const result = await work(connection);
          // An account with all privileges may write to a read-only server, and the new primary would never hear of it.
          await connection.confirmPrimary();
          return result;
        }),
      ),
    async close() {
      const closing = Promise.all(sources.filter((each) => each.isInitialized).map((each) => each.destroy()));
      // Every write has been settled by now, so a server that is away leaves nothing to report.
      await withDeadline(closing, CLOSE_MILLISECONDS, 'The database').catch(() => undefined);
    },
  };
  try {
    await Promise.all(sources.map((each) => each.initialize()));
    await migrateAlone(writes.source);
  } catch (error) {
    await engine.close();
    throw error;
  }
  return engine;
}
