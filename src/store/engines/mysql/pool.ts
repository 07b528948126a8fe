// A pool of connections to the primary. After a switchover the old primary keeps its connections open and goes on
// answering, so each use of a connection also asks whether the server is read-only.
import type { ConnectionOptions } from 'mysql2/promise';
import { DataSource } from 'typeorm';
import { withDeadline } from '../../../platform/concurrency/deadline.js';
import { classifyFailure, DatabaseError, runQuery, type Connection, type RawRow } from '../engine.js';
import { MIGRATIONS } from '../../migrate.js';
import { PLAIN_SESSION } from './connect.js';
import { isWritable, READ_ONLY } from './requirements.js';
import { READ_ONLY_COLUMNS } from '../../query/plans.js';
import { ALL_TABLES } from '../../tables/index.js';

/** Shorter than the server's `wait_timeout` below, so that it never closes a connection as we pick it up. */
const IDLE_MILLISECONDS = 15_000;
/**
 * A node that freezes or loses power inside a transaction would keep its tenant locked for the server's usual eight
 * hours. A statement that we have given up on must not go on waiting for a lock either.
 */
const SESSION = `${PLAIN_SESSION}, wait_timeout = 20, innodb_lock_wait_timeout = 10`;
/** While there is no primary, every request would otherwise open a connection of its own. */
const READ_ONLY_PAUSE_MILLISECONDS = 200;
const READ_ONLY_CODES = ['ER_OPTION_PREVENTS_STATEMENT', 'ER_READ_ONLY_MODE'];

export interface PoolShape {
  readonly size: number;
  readonly deadline: number;
  readonly isolation: string;
}

export interface PooledConnection extends Connection {
  /** Rejects if the server is read-only. It can be sent together with the next read, in one round trip. */
  confirmPrimary(): Promise<void>;
  /** The same, from a row that has `READ_ONLY_COLUMNS` already. */
  confirmPrimaryBy(row: RawRow | undefined): void;
}

interface Socket {
  destroy(): void;
}

/** Nothing was committed, so the work may run again on another connection. */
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
  readonly #used = new WeakSet<Socket>();
  #pausedUntil = 0;

  constructor(
    options: ConnectionOptions,
    private readonly shape: PoolShape,
  ) {
    this.source = new DataSource({
      type: 'mysql',
      database: options.database,
      poolSize: shape.size,
      connectTimeout: shape.deadline,
      supportBigNumbers: true,
      bigNumberStrings: false,
      trace: false,
      extra: {
        ...options,
        pipelining: 2,
        queueLimit: 10_000,
        // mysql2 closes idle connections only if `maxIdle` is below the pool's size.
        maxIdle: shape.size - 1,
        idleTimeout: IDLE_MILLISECONDS,
        gracefulEnd: true,
      },
      entities: ALL_TABLES.map((table) => table.entity),
      migrations: MIGRATIONS,
    });
  }

  /** Old connections to a read-only server are dropped in turn, until `work` has one that is new. */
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
    const { deadline, isolation } = this.shape;
    const asked = performance.now();
    const runner = this.source.createQueryRunner();
    const connecting = runner.connect() as Promise<Socket>;
    const socket = await withDeadline(connecting, deadline, 'The database').catch((error: unknown) => {
      connecting.then(() => runner.release()).catch(() => undefined);
      throw new DatabaseError(error);
    });
    const isNew = !this.#used.has(socket);
    // The wait for a connection counts against the first statement, so that no one sits out two deadlines in turn.
    let waited = Math.min(Math.round(performance.now() - asked), deadline * 0.75);
    let lost: DatabaseError | undefined;
    /** The connection's state is unknown, or its server is the wrong one, so it must not go back to the pool. */
    const lose = (failure: DatabaseError): DatabaseError => {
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
        throw failure instanceof DatabaseError && !failure.deadlock ? lose(failure) : failure;
      }
    };
    const confirmPrimaryBy = (row: RawRow | undefined): void => {
      if (!isWritable(row)) throw lose(new ReadOnlyServer());
    };
    const confirmPrimary = async (): Promise<void> =>
      confirmPrimaryBy((await query(`SELECT ${READ_ONLY_COLUMNS}`)).rows[0]);
    try {
      if (isNew) {
        await query(SESSION);
        await query(`SET SESSION TRANSACTION ISOLATION LEVEL ${isolation}`);
        this.#used.add(socket);
      }
      return await work({ query, confirmPrimary, confirmPrimaryBy });
    } finally {
      await runner.release();
    }
  }
}
