// One database transaction that several writes use in turn. A write that fails is undone, and the others still commit.
//
// A write's cost is mostly round trips, so two kinds of statement are put off:
// - Inserts. New rows are buffered, and flushed in one INSERT per table. That happens before any statement that touches
//   the table (each declares its tables: see query/sql.ts), and before the commit.
// - Savepoints. A write gets one only when it first sends a change. Until then, undoing it means dropping its buffered
//   rows. Earlier writes' rows are all flushed before the savepoint, so that a rollback to it does not lose them.
//
// For example, three writes share a commit. The first inserts scope a, and the second scope b. The third inserts
// scope c, renames a, and then throws. On SQLite this is sent:
//
//   BEGIN IMMEDIATE
//   SELECT * FROM tenants ...           write 1 locks the tenant; then a, b and c are buffered, and nothing is sent
//   INSERT INTO scopes ... (a), (b)     write 3 asks for its UPDATE, so the rows of writes 1 and 2 are flushed,
//   SAVEPOINT one_write                 it gets a savepoint,
//   INSERT INTO scopes ... (c)          and its own row is flushed, because the UPDATE touches that table
//   UPDATE scopes ...
//   ROLLBACK TO SAVEPOINT one_write     write 3 throws, which undoes c and the rename
//   RELEASE one_write
//   COMMIT                              writes 1 and 2 resolve, and write 3 rejects
//
// If a flush fails, say on a duplicate key, there is no telling which write is at fault. `GroupCommit` then rolls back
// and runs them all again without buffering.
import type { Dialect } from '../engines/dialect.js';
import {
  asReadConnection,
  DatabaseError,
  type Connection,
  type RawRow,
  type ReadConnection,
} from '../engines/engine.js';
import type { Sql } from '../query/sql.js';
import type { Statements } from '../query/statements.js';
import type { Table } from '../tables/table.js';

const ROWS_PER_INSERT = 64;
/** Even at three bytes a character, this is well under the smallest default of max_allowed_packet. */
const CHARACTERS_PER_INSERT = 500_000;

/** Each row's values, in the order of its table's columns. */
type Values = readonly (readonly unknown[])[];
type RowBuffer = Map<Table, Values>;
type NeedsFlush = (table: Table, rows: Values) => boolean;

/** The only rows that can affect a read: those of `tables` in which some column equals one of `values`. */
interface RowFilter {
  readonly tables: readonly Table[];
  readonly values: readonly string[];
}

/** The database refused buffered rows, which may be any write's. The writes must run again without buffering. */
export class BufferedInsertFailed extends DatabaseError {}

/** Gives the number of rows now buffered for the table. */
function addRows(buffer: RowBuffer, table: Table, rows: Values): number {
  const all = (buffer.get(table) ?? []).concat(rows);
  buffer.set(table, all);
  return all.length;
}

/** How many rows from `start` on go into one statement. */
function rowsThatFit(rows: Values, start: number): number {
  let [count, characters] = [0, 0];
  for (const row of rows.slice(start, start + ROWS_PER_INSERT)) {
    for (const value of row) if (typeof value === 'string') characters += value.length;
    if (count > 0 && characters > CHARACTERS_PER_INSERT) break;
    count++;
  }
  return count;
}

export class SharedTransaction implements ReadConnection {
  /** Buffered rows of writes that have succeeded. Always empty while there is a savepoint. */
  readonly #earlierRows: RowBuffer = new Map();
  /** Buffered rows of the write that is running. */
  readonly #currentRows: RowBuffer = new Map();
  readonly #prefetched = new Map<object, unknown>();
  #hasSavepoint = false;
  /** Once a flush has failed, every later step fails with it, even if a write has caught the first failure. */
  #flushFailure: BufferedInsertFailed | undefined;
  #lastStep: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly connection: Connection,
    private readonly statements: Statements,
    readonly dialect: Dialect,
    private readonly buffersRows: boolean,
  ) {}

  /** For a statement that changes nothing, and so needs no savepoint. */
  read<Row = RawRow>({ text, tables }: Sql, parameters?: readonly unknown[]): Promise<Row[]> {
    return this.#inOrder(async () => {
      await this.#flushBeforeStatement((table) => tables.includes(table));
      return (await this.connection.query(text, parameters)).rows as Row[];
    });
  }

  /** For a statement that changes rows. Gives the number of rows that it affected. */
  write({ text, tables }: Sql, parameters?: readonly unknown[]): Promise<number> {
    return this.#inOrder(async () => {
      await this.#ensureSavepoint();
      await this.#flushBeforeStatement((table) => tables.includes(table));
      return this.#sendChange(text, parameters);
    });
  }

  /**
   * Looks up `key`, under the tenant's lock. `readMany` may also fetch the results for other keys, which the tenant's
   * later writes will ask for. Those are cached until any change is sent to the database.
   *
   * A table is flushed only if one of its buffered rows matches `filter`. The flush is a change, so it empties the
   * cache, and a look-up never misses a row that an earlier write has inserted.
   *
   * This makes SCIM creates on MariaDB about 1.9 times as fast (see directory/pending-creates.ts).
   */
  readWithPrefetch<Key extends object, Result>(
    key: Key,
    filter: RowFilter,
    readMany: (connection: ReadConnection) => Promise<ReadonlyMap<Key, Result>>,
  ): Promise<Result> {
    const matches = (row: readonly unknown[]): boolean => filter.values.some((value) => row.includes(value));
    return this.#inOrder(async () => {
      await this.#flushBeforeStatement((table, rows) => filter.tables.includes(table) && rows.some(matches));
      if (!this.#prefetched.has(key)) {
        const results = await readMany(this.#limitedTo(filter.tables));
        for (const [each, result] of results) this.#prefetched.set(each, result);
      }
      return this.#prefetched.get(key) as Result;
    });
  }

  /** Buffers the rows. They are flushed at once if the write now has enough for a full INSERT. */
  insert(table: Table, rows: Values): Promise<void> {
    return this.#inOrder(async () => {
      if (rows.length === 0 || (addRows(this.#currentRows, table, rows) < ROWS_PER_INSERT && this.buffersRows)) return;
      await this.#ensureSavepoint();
      await this.#flush(this.#currentRows, (each) => each === table);
    });
  }

  /** Ends the current write, and keeps what it did. */
  keepWrite(): Promise<void> {
    return this.#inOrder(async () => {
      for (const [table, rows] of this.#currentRows) addRows(this.#earlierRows, table, rows);
      await this.#endWrite();
    });
  }

  /** Ends the current write, and undoes it. */
  undoWrite(): Promise<void> {
    return this.#inOrder(async () => {
      if (this.#hasSavepoint) await this.#sendChange('ROLLBACK TO SAVEPOINT one_write');
      await this.#endWrite();
    });
  }

  /** Runs `last` after every write has ended, and flushes all rows, ready for the commit. */
  async finish(last: () => Promise<void>): Promise<void> {
    await this.#inOrder(() => this.#flush(this.#earlierRows));
    // If `last` fails, the whole transaction fails, so it needs no savepoint. Setting the flag stops one being made.
    this.#hasSavepoint = true;
    await last();
    await this.#inOrder(() => this.#flush(this.#currentRows));
  }

  /** Runs steps one at a time. A step can be several statements, and a write may start another without awaiting it. */
  #inOrder<T>(step: () => Promise<T>): Promise<T> {
    const result = this.#lastStep.then(() => (this.#flushFailure ? Promise.reject(this.#flushFailure) : step()));
    this.#lastStep = result.catch(() => undefined);
    return result;
  }

  /** Reads without flushing, and so refuses a statement on any table that the caller has not checked. */
  #limitedTo(tables: readonly Table[]): ReadConnection {
    return {
      read: (statement, parameters) => {
        const other = statement.tables.find((table) => !tables.includes(table));
        if (other) throw new TypeError(`The filter of a prefetch leaves out ${other.name}`);
        return asReadConnection(this.connection).read(statement, parameters);
      },
    };
  }

  async #sendChange(text: string, parameters?: readonly unknown[]): Promise<number> {
    this.#prefetched.clear();
    return (await this.connection.query(text, parameters)).affected;
  }

  /** Flushing the current write's rows is a change that may have to be undone, so it needs the savepoint first. */
  async #flushBeforeStatement(needsFlush: NeedsFlush): Promise<void> {
    if ([...this.#currentRows].some(([table, rows]) => needsFlush(table, rows))) await this.#ensureSavepoint();
    await this.#flush(this.#hasSavepoint ? this.#currentRows : this.#earlierRows, needsFlush);
  }

  async #ensureSavepoint(): Promise<void> {
    if (this.#hasSavepoint) return;
    await this.#flush(this.#earlierRows);
    await this.connection.query('SAVEPOINT one_write');
    this.#hasSavepoint = true;
  }

  async #endWrite(): Promise<void> {
    if (this.#hasSavepoint && this.dialect.stacksSavepoints) await this.connection.query('RELEASE one_write');
    this.#hasSavepoint = false;
    this.#currentRows.clear();
  }

  async #flush(buffer: RowBuffer, needsFlush: NeedsFlush = () => true): Promise<void> {
    for (const [table, rows] of buffer) {
      if (!needsFlush(table, rows)) continue;
      buffer.delete(table);
      try {
        await this.#sendRows(table, rows);
      } catch (error) {
        if (error instanceof DatabaseError || !this.buffersRows) throw error;
        throw (this.#flushFailure = new BufferedInsertFailed(error));
      }
    }
  }

  async #sendRows(table: Table, rows: Values): Promise<void> {
    for (let start = 0; start < rows.length;) {
      const size = this.dialect.insertSize(rowsThatFit(rows, start));
      const parameters = ([] as unknown[]).concat(...rows.slice(start, (start += size)));
      await this.#sendChange(this.statements.insert(table, size, false).text, parameters);
    }
  }
}
