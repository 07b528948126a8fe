// MySQL and MariaDB. Checks, reads and writes each have a pool, so that none can starve another.
import { DataSource } from 'typeorm';
import { withDeadline } from '../platform/deadline.js';
import { classifyFailure, DatabaseError, inTransaction, runQuery, type Connection, type Engine } from './engine.js';
import { migrate, MIGRATIONS } from './migrate.js';
import { ALL_TABLES } from './tables/index.js';

const POOLS = {
  /** Snapshots are taken here, and need this isolation. */
  checks: { size: 8, deadline: 2000, isolation: 'REPEATABLE READ' },
  reads: { size: 8, deadline: 10_000, isolation: 'READ COMMITTED' },
  /** The tenant's row lock orders writers. Each statement must then see what the writer before it committed. */
  writes: { size: 8, deadline: 10_000, isolation: 'READ COMMITTED' },
};
/** Shorter than the server's `wait_timeout` below, so that it never closes a connection as we pick it up. */
const IDLE_MILLISECONDS = 15_000;
/**
 * A node that freezes or loses power inside a transaction would keep its tenant locked for the server's usual eight
 * hours. A statement that we have given up on must not go on waiting for a lock either.
 */
const LIMIT_SESSION = 'SET SESSION wait_timeout = 20, innodb_lock_wait_timeout = 10';
/**
 * A migration's statements have no deadline. The lock ends with the connection, so a node that freezes loses it in a
 * minute. Under this isolation, copying a table takes no lock on each of its rows.
 */
const MIGRATION_SESSION = ['SET SESSION wait_timeout = 60', 'SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED'];
const CLOSE_MILLISECONDS = 2000;
/** A lock's name holds 64 characters, and is the same for the whole server. MySQL 9.7 has no SHA1(). */
const MIGRATION_LOCK = "SHA2(CONCAT('rolegate ', DATABASE()), 256)";

interface Socket {
  destroy(): void;
}

interface Pool {
  readonly source: DataSource;
  borrow<T>(work: (connection: Connection) => Promise<T>): Promise<T>;
}

async function openPool(url: string, { size, deadline, isolation }: typeof POOLS.checks): Promise<Pool> {
  // mysql2 reads the URL itself, so that options such as ?ssl= reach it.
  const source = new DataSource({
    type: 'mysql',
    database: decodeURIComponent(new URL(url).pathname.slice(1)),
    charset: 'utf8mb4',
    poolSize: size,
    connectTimeout: deadline,
    supportBigNumbers: true,
    bigNumberStrings: false,
    trace: false,
    // mysql2 closes idle connections only if `maxIdle` is below the pool's size.
    extra: { uri: url, queueLimit: 10_000, maxIdle: size - 1, idleTimeout: IDLE_MILLISECONDS, gracefulEnd: true },
    entities: ALL_TABLES.map((table) => table.entity),
    migrations: MIGRATIONS,
  });
  await source.initialize();
  const limited = new WeakSet<Socket>();

  async function borrow<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const asked = performance.now();
    const runner = source.createQueryRunner();
    const connecting = runner.connect() as Promise<Socket>;
    const socket = await withDeadline(connecting, deadline, 'The database').catch((error: unknown) => {
      connecting.then(() => runner.release()).catch(() => undefined);
      throw new DatabaseError(error);
    });
    // The wait for a connection counts against the first statement, so that no one sits out two deadlines in turn.
    let waited = Math.min(Math.round(performance.now() - asked), deadline * 0.75);
    let lost: DatabaseError | undefined;
    const query: Connection['query'] = async (sql, parameters) => {
      if (lost) throw lost;
      try {
        const left = deadline - waited;
        waited = 0;
        return await withDeadline(runQuery(runner, sql, parameters), left, 'The database');
      } catch (error) {
        const failure = classifyFailure(error);
        if (failure instanceof DatabaseError && !failure.deadlock) {
          // Its state is unknown, so the connection must not go back to the pool.
          lost = failure;
          socket.destroy();
        }
        throw failure;
      }
    };
    try {
      if (!limited.has(socket)) {
        await query(LIMIT_SESSION);
        await query(`SET SESSION TRANSACTION ISOLATION LEVEL ${isolation}`);
        limited.add(socket);
      }
      return await work({ query });
    } finally {
      await runner.release();
    }
  }
  return { source, borrow };
}

async function migrateAlone(source: DataSource): Promise<void> {
  const runner = source.createQueryRunner();
  try {
    for (const setting of MIGRATION_SESSION) await runner.query(setting);
    const [server] = (await runQuery(runner, `SELECT @@sql_mode AS mode, GET_LOCK(${MIGRATION_LOCK}, 600) AS locked`))
      .rows;
    if (server?.locked !== 1) throw new Error('Another node has been migrating the database for ten minutes.');
    if (String(server.mode).includes('NO_BACKSLASH_ESCAPES')) {
      throw new Error(
        "Remove NO_BACKSLASH_ESCAPES from the server's sql_mode: the driver's quoting is unsafe with it.",
      );
    }
    await migrate(source, runner);
  } finally {
    // This fails only if the connection is lost, and the lock with it.
    await runner.query(`SELECT RELEASE_LOCK(${MIGRATION_LOCK})`).catch(() => undefined);
    await runner.release();
  }
}

export async function openMysql(url: string): Promise<Engine> {
  const [checks, reads, writes] = await Promise.all([
    openPool(url, POOLS.checks),
    openPool(url, POOLS.reads),
    openPool(url, POOLS.writes),
  ]);
  const pooled = (pool: Pool): Connection => ({
    query: (sql, parameters) => pool.borrow((connection) => connection.query(sql, parameters)),
  });
  const engine: Engine = {
    dialect: 'mysql',
    source: writes.source,
    reads: pooled(reads),
    checks: pooled(checks),
    snapshot: (work) => checks.borrow((connection) => inTransaction(connection, 'START TRANSACTION READ ONLY', work)),
    transaction: (work) => writes.borrow((connection) => inTransaction(connection, 'START TRANSACTION', work)),
    async close() {
      const closing = Promise.all([checks, reads, writes].map((pool) => pool.source.destroy()));
      // Every write has been settled by now, so a server that is away leaves nothing to report.
      await withDeadline(closing, CLOSE_MILLISECONDS, 'The database').catch(() => undefined);
    },
  };
  try {
    await migrateAlone(writes.source);
  } catch (error) {
    await engine.close();
    throw error;
  }
  return engine;
}
