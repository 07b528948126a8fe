// A pool of connections to the primary. After a switchover the old primary keeps its connections open and goes on
// answering, so each use of a connection also asks whether the server is read-only.
import type { ConnectionOptions } from 'mysql2/promise';
import { DataSource } from 'typeorm';
import { withDeadline } from '../../../platform/concurrency/deadline.js';
import { classifyFailure, DatabaseError, runQuery, type Connection, type RawRow } from '../engine.js';
import { MIGRATIONS } from '../../migrate.js';
import { PLAIN_SESSION } from './connect.js';
import { isWritable, READ_ONLY } from './requirements.js';
import { READ_ONLY_COLUMNS } from '../dialect.js';
import { ALL_TABLES } from '../../tables/index.js';

/** Shorter than the server's `wait_timeout` below, so that it never closes a connection as we pick it up. */
const IDLE_MILLISECONDS = 15_000;
/**
 * A node that freezes or loses power inside a transaction would keep its tenant locked for the server's usual eight
 * hours. A statement that we have given up on must not go on waiting for a lock either.
 */
const SESSION = `${PLAIN_SESSION}, wait_timeout = 20, innodb_lock_wait_timeout = 10`;
/**
 * After finding that the server is read-only, fail immediately for this long. Otherwise every request would open a new
 * connection.
 */
const READ_ONLY_PAUSE_MILLISECONDS = 200;
const READ_ONLY_CODES = ['ER_OPTION_PREVENTS_STATEMENT', 'ER_READ_ONLY_MODE'];

export interface PoolOptions {
  readonly size: number;
  readonly deadline: number;
  readonly isolation: string;
}

export interface PooledConnection extends Connection {
  /** Rejects if the server is read-only. It can be sent together with the next read, in one round trip. */
  confirmPrimary(): Promise<void>;
  /** Like `confirmPrimary`, but reads the answer from a row that already has `READ_ONLY_COLUMNS`. */
  confirmPrimaryBy(row: RawRow | undefined): void;
}

interface Socket {
  destroy(): void;
}

/** The server is read-only. Nothing was committed, so the work may run again on another connection. */
class ReadOnlyServer extends DatabaseError {
  constructor() {
    super(new Error(READ_ONLY));
  }
}

function classify(error: unknown): Error {
  const { code = '' } = (error as { driverError?: { code?: string } }).driverError ?? {};
  return READ_ONLY_CODES.includes(code) ? new ReadOnlyServer() : classifyFailure(error);
}

export class MysqlPool {
  readonly source: DataSource;
  /** The connections whose session variables have been set. */
  readonly #configured = new WeakSet<Socket>();
  #pausedUntil = 0;

  constructor(
    options: ConnectionOptions,
    private readonly poolOptions: PoolOptions,
  ) {
    this.source = new DataSource({
      type: 'mysql',
      database: options.database,
      poolSize: poolOptions.size,
      connectTimeout: poolOptions.deadline,
      supportBigNumbers: true,
      bigNumberStrings: false,
      trace: false,
      extra: {
        ...options,
        pipelining: 2,
        queueLimit: 10_000,
        // mysql2 closes idle connections only if `maxIdle` is below the pool's size.
        maxIdle: poolOptions.size - 1,
        idleTimeout: IDLE_MILLISECONDS,
        gracefulEnd: true,
      },
      entities: ALL_TABLES.map((table) => table.entity),
      migrations: MIGRATIONS,
    });
  }

  /**
   * Runs `work` on a pooled connection. If its server turns out to be read-only, the connection is dropped and `work`
   * runs again on another. Once a newly opened connection is read-only too, it gives up.
   */
  async borrow<T>(work: (connection: PooledConnection) => Promise<T>): Promise<T> {
    for (;;) {
      if (performance.now() < this.#pausedUntil) throw new DatabaseError(new Error(READ_ONLY));
      try {
        return await this.#borrowOnce(work);
      } catch (error) {
        if (!(error instanceof ReadOnlyServer)) throw error;
      }
    }
  }

  async #borrowOnce<T>(work: (connection: PooledConnection) => Promise<T>): Promise<T> {
    const { deadline, isolation } = this.poolOptions;
    const startedAt = performance.now();
    const runner = this.source.createQueryRunner();
    const connecting = runner.connect() as Promise<Socket>;
    const socket = await withDeadline(connecting, deadline, 'The database').catch((error: unknown) => {
      connecting.then(() => runner.release()).catch(() => undefined);
      throw new DatabaseError(error);
    });
    const isNew = !this.#configured.has(socket);
    // The wait for a connection counts against the first statement, so that a caller never waits for two deadlines.
    let waited = Math.min(Math.round(performance.now() - startedAt), deadline * 0.75);
    let lost: DatabaseError | undefined;
    /** Closes a connection whose state is unknown, or whose server is read-only, so that the pool never reuses it. */
    const discard = (failure: DatabaseError): DatabaseError => {
      if (isNew && failure instanceof ReadOnlyServer)
        this.#pausedUntil = performance.now() + READ_ONLY_PAUSE_MILLISECONDS;
      socket.destroy();
      return (lost ??= failure);
    };
    const query: Connection['query'] = async (sql, parameters) => {
      if (lost) throw lost;
      try {
        const left = deadline - waited;
        waited = 0;
        return await withDeadline(runQuery(runner, sql, parameters), left, 'The database');
      } catch (error) {
        const failure = classify(error);
        throw failure instanceof DatabaseError && !failure.deadlock ? discard(failure) : failure;
      }
    };
    const confirmPrimaryBy = (row: RawRow | undefined): void => {
      if (!isWritable(row)) throw discard(new ReadOnlyServer());
    };
    const confirmPrimary = async (): Promise<void> =>
      confirmPrimaryBy((await query(`SELECT ${READ_ONLY_COLUMNS}`)).rows[0]);
    try {
      if (isNew) {
        await query(SESSION);
        await query(`SET SESSION TRANSACTION ISOLATION LEVEL ${isolation}`);
        this.#configured.add(socket);
      }
      return await work({ query, confirmPrimary, confirmPrimaryBy });
    } finally {
      await runner.release();
    }
  }
}
