// The interface between the store and a database. sqlite/ and mysql/ each provide an `Engine`.
import type { DataSource, QueryRunner } from 'typeorm';
import { AppError } from '../../platform/errors.js';
import type { Sql } from '../query/sql.js';
import type { Dialect } from './dialect.js';

export type RawRow = Record<string, unknown>;

export interface QueryResult {
  readonly rows: RawRow[];
  readonly affected: number;
}

/** A driver's connection, which runs any SQL text. */
export interface Connection {
  query(sql: string, parameters?: readonly unknown[]): Promise<QueryResult>;
}

/** A connection for reads only. A statement must change nothing, and declares the tables that it reads. */
export interface ReadConnection {
  read<Row = RawRow>(statement: Sql, parameters?: readonly unknown[]): Promise<Row[]>;
}

export interface Engine {
  readonly dialect: Dialect;
  readonly source: DataSource;
  /** Settings of the server that the operator should change. */
  readonly warnings?: readonly string[];
  /** Sees committed data only. */
  readonly reads: ReadConnection;
  /** Like `reads`, but reserved for access checks, so that they never wait behind other reads. */
  readonly checks: ReadConnection;
  /** Every read in `work` sees the same moment. Keep it short, and never open one inside another. */
  snapshot<T>(work: (connection: ReadConnection) => Promise<T>): Promise<T>;
  /** Commits durably if `work` resolves, and rolls back if it rejects. After a failover, `work` may run again. */
  transaction<T>(work: (connection: Connection) => Promise<T>): Promise<T>;
  /** Call inside a transaction that deletes personal data. Only SQLite needs it: its WAL keeps old pages. */
  emptyLogAfterCommit?(): void;
  close(): Promise<void>;
}

/** The database failed, whatever the reason. Callers see a 503, and the whole transaction is abandoned. */
export class DatabaseError extends AppError {
  constructor(
    cause: unknown,
    /** The server rolled the transaction back to break a deadlock, so running it again is safe. */
    readonly deadlock = false,
  ) {
    super(503, 'store_unavailable', 'The database did not answer. Try again shortly.', { cause, retryAfterSeconds: 1 });
  }
}

const STATEMENT_FAULTS =
  /^(SQLITE_(CONSTRAINT|ERROR|MISMATCH|RANGE)|ER_(DUP_ENTRY|PARSE_ERROR|BAD_FIELD_ERROR|BAD_NULL_ERROR|DATA_TOO_LONG))/;

/**
 * An error that the statement caused, such as a duplicate key, is returned as it is and fails only the write that sent
 * it. Any other becomes a `DatabaseError`, which fails the whole transaction.
 */
export function classifyFailure(error: unknown): Error {
  const { code, driverError } = error as { code?: string; driverError?: { code?: string } };
  const reason = driverError?.code ?? code ?? '';
  if (error instanceof Error && STATEMENT_FAULTS.test(reason)) return error;
  return new DatabaseError(error, reason === 'ER_LOCK_DEADLOCK');
}

export function asReadConnection(connection: Connection): ReadConnection {
  return {
    read: async <Row>({ text }: Sql, parameters?: readonly unknown[]) =>
      (await connection.query(text, parameters)).rows as Row[],
  };
}

export async function inTransaction<T>(
  connection: Connection,
  begin: string,
  work: (connection: Connection) => Promise<T>,
): Promise<T> {
  await connection.query(begin);
  try {
    const result = await work(connection);
    await connection.query('COMMIT');
    return result;
  } catch (error) {
    // This fails only when the database has rolled back by itself: after a full disk, or a lost connection.
    await connection.query('ROLLBACK').catch(() => undefined);
    throw error;
  }
}

export async function runQuery(
  runner: QueryRunner,
  sql: string,
  parameters: readonly unknown[] = [],
): Promise<QueryResult> {
  const result = await runner.query(sql, parameters as unknown[], true);
  return { rows: result.records as RawRow[], affected: result.affected ?? 0 };
}
