// The `Engine` for MySQL and MariaDB. Access checks, other reads and writes each have their own connection pool, so
// that none can starve another.
import type { DataSource } from 'typeorm';
import { withDeadline } from '../../../platform/concurrency/deadline.js';
import { throwIfProblems } from '../../../platform/findings.js';
import { MYSQL } from '../dialect.js';
import { asReadConnection, inTransaction, runQuery, type Engine, type ReadConnection } from '../engine.js';
import { migrate } from '../../migrate.js';
import { connectMysql, PLAIN_SESSION } from './connect.js';
import { MysqlPool } from './pool.js';
import { inspectMysql } from './requirements.js';
import type { Sql } from '../../query/sql.js';

const POOLS = {
  /** Snapshots are taken here, and need this isolation. */
  checks: { size: 8, deadline: 2000, isolation: 'REPEATABLE READ' },
  reads: { size: 8, deadline: 10_000, isolation: 'READ COMMITTED' },
  /** The tenant's row lock orders writers. Each statement must then see what the writer before it committed. */
  writes: { size: 8, deadline: 10_000, isolation: 'READ COMMITTED' },
};
/**
 * A migration's statements have no deadline. `wait_timeout` closes the connection of a node that freezes after a
 * minute, which releases the migration lock. Under READ COMMITTED, copying a table does not lock each of its rows.
 */
const MIGRATION_SESSION = [
  `${PLAIN_SESSION}, wait_timeout = 60`,
  'SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED',
];
const CLOSE_MILLISECONDS = 2000;
/** Lock names are server-wide and at most 64 characters, so the database's name is hashed. MySQL 9.7 has no SHA1(). */
const MIGRATION_LOCK = "SHA2(CONCAT('rolegate ', DATABASE()), 256)";

async function migrateUnderLock(source: DataSource): Promise<void> {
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

/**
 * Each read also confirms that the server is the primary. A statement that selects `Dialect.readOnlyProbe` has the
 * answer in its own result. Any other is pipelined with a second statement that asks whether the server is read-only.
 */
function readsFrom(pool: MysqlPool): ReadConnection {
  return {
    read: <Row>({ text, hasReadOnlyProbe }: Sql, parameters?: readonly unknown[]) =>
      pool.borrow(async (connection) => {
        if (hasReadOnlyProbe) {
          const { rows } = await connection.query(text, parameters);
          // An empty result has no probe columns to look at, so the statement runs again below.
          if (rows.length > 0) {
            connection.confirmPrimaryBy(rows[0]);
            return rows as Row[];
          }
        }
        const [, { rows }] = await Promise.all([connection.confirmPrimary(), connection.query(text, parameters)]);
        return rows as Row[];
      }),
  };
}

export async function openMysql(url: string): Promise<Engine> {
  const { client, options } = await connectMysql(url);
  const warnings = throwIfProblems(await inspectMysql(client).finally(() => client.end().catch(() => undefined)));
  const checks = new MysqlPool(options, POOLS.checks);
  const reads = new MysqlPool(options, POOLS.reads);
  const writes = new MysqlPool(options, POOLS.writes);
  const sources = [checks, reads, writes].map((pool) => pool.source);
  const engine: Engine = {
    dialect: MYSQL,
    source: writes.source,
    warnings,
    reads: readsFrom(reads),
    checks: readsFrom(checks),
    snapshot: (work) =>
      checks.borrow(async (connection) => {
        await connection.confirmPrimary();
        return inTransaction(connection, 'START TRANSACTION READ ONLY', () => work(asReadConnection(connection)));
      }),
    transaction: (work) =>
      writes.borrow((connection) =>
        inTransaction(connection, 'START TRANSACTION', async () => {
          const result = await work(connection);
          // An account with all privileges may write to a read-only server, and the new primary would lack the write.
          await connection.confirmPrimary();
          return result;
        }),
      ),
    async close() {
      const closing = Promise.all(sources.filter((each) => each.isInitialized).map((each) => each.destroy()));
      // Every write has ended by now, so nothing is lost if the server does not answer.
      await withDeadline(closing, CLOSE_MILLISECONDS, 'The database').catch(() => undefined);
    },
  };
  try {
    await Promise.all(sources.map((each) => each.initialize()));
    await migrateUnderLock(writes.source);
  } catch (error) {
    await engine.close();
    throw error;
  }
  return engine;
}
