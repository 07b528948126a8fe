// Every difference between SQLite's SQL and MySQL's (which includes MariaDB's). The rest of the store asks its
// `Dialect`, and never which engine it runs on. Connections, pools and checkpoints are in sqlite/ and mysql/.
// CREATE TABLE's options are the exception: they are in migrations/create-tables.ts, which is released and frozen.
import type { DataSource } from 'typeorm';
import { placeholders } from '../query/conditions.js';
import { sql, type Sql } from '../query/sql.js';

/** A test for a WHERE clause, and the values of its placeholders. */
export type BoundCondition = readonly [text: string, parameters: readonly unknown[]];

/** A clause that is appended to other text begins with its own space or comma, and is empty where it is not needed. */
export interface Dialect {
  /** Follows a table and its alias, and makes the planner use the named index. */
  readonly forceIndex: (index: string) => string;
  /** An inner join that the planner may not reorder: the table on its left is read first. */
  readonly orderedJoin: string;
  /** Compares several columns with `values` in sort order, in a form that can seek in an index on those columns. */
  readonly compareKey: (columns: readonly string[], operator: '>' | '<=', values: readonly unknown[]) => BoundCondition;
  /** The length of a text column in characters, not bytes. */
  readonly characterLength: (column: string) => string;

  /** Whether a write transaction locks the whole database. If so, all writes share one queue and need no row locks. */
  readonly hasSingleWriter: boolean;
  /** Ends a SELECT. Until the transaction ends, no other can change or lock the rows that it read. */
  readonly forUpdate: string;
  /** Ends a SELECT. Until the transaction ends, no other can change the rows that it read. */
  readonly forShare: string;
  /** Whether a savepoint must be released, because the next of that name would stack on it and not replace it. */
  readonly stacksSavepoints: boolean;
  /** How many rows to put in the next INSERT, when `available` would fit. */
  readonly insertSize: (available: number) => number;

  /**
   * Extra result columns that say whether the server is read-only, and so may be a replica that lags. A frequent read
   * ends its column list with them, which saves the separate statement that would otherwise check this.
   */
  readonly readOnlyProbe: Sql;

  /** The differences that only migrations need. */
  readonly schema: {
    /** Whether schema changes can be rolled back. If so, a whole upgrade runs in one transaction. */
    readonly isTransactional: boolean;
    /** A query that takes a table's name, and gives the `name` of each of its columns. */
    readonly listColumns: string;
    readonly dropIndex: (table: string, index: string) => string;
    /** The error code of dropping an index that an interrupted upgrade has dropped already, if that can happen. */
    readonly missingIndexCode: string | null;
  };
}

export const SQLITE: Dialect = {
  // The planner needs no hints, because it is given fixed statistics (sqlite/statistics.ts).
  forceIndex: () => '',
  orderedJoin: 'CROSS JOIN',
  compareKey: (columns, operator, values) => [
    `(${columns.join()}) ${operator} (${placeholders(values.length)})`,
    values,
  ],
  characterLength: (column) => `LENGTH(${column})`,

  hasSingleWriter: true,
  forUpdate: '',
  forShare: '',
  // Each savepoint that is left on the stack slows the transaction down.
  stacksSavepoints: true,
  // Each size is another prepared statement, so only powers of two are used.
  insertSize: (available) => 2 ** Math.floor(Math.log2(available)),

  readOnlyProbe: sql``,

  schema: {
    isTransactional: true,
    listColumns: 'SELECT name FROM pragma_table_info(?)',
    dropIndex: (_table, index) => `DROP INDEX ${index}`,
    missingIndexCode: null,
  },
};

/** Both are needed, because Aurora's replicas set only the second. */
export const READ_ONLY_COLUMNS = '@@read_only AS read_only, @@innodb_read_only AS innodb_read_only';

export const MYSQL: Dialect = {
  // While its statistics lag behind a sync, the planner would start from the tenant and scan all of its rows.
  forceIndex: (index) => ` FORCE INDEX (${index})`,
  orderedJoin: 'STRAIGHT_JOIN',
  // MariaDB does not seek by `(a, b) > (?, ?)`, so that is spelt out as `a > ? OR a = ? AND b > ?`.
  compareKey(columns, operator, values) {
    const cases = columns.map((column, index) => {
      const last = `${column} ${index === columns.length - 1 ? operator : operator.charAt(0)} ?`;
      return [...columns.slice(0, index).map((earlier) => `${earlier} = ?`), last].join(' AND ');
    });
    return [`(${cases.join(' OR ')})`, columns.flatMap((_, index) => values.slice(0, index + 1))];
  },
  characterLength: (column) => `CHAR_LENGTH(${column})`,

  hasSingleWriter: false,
  forUpdate: ' FOR UPDATE',
  forShare: ' LOCK IN SHARE MODE',
  stacksSavepoints: false,
  insertSize: (available) => available,

  readOnlyProbe: { ...sql`, ${READ_ONLY_COLUMNS}`, hasReadOnlyProbe: true },

  schema: {
    isTransactional: false,
    listColumns:
      'SELECT column_name AS name FROM information_schema.columns WHERE table_schema = DATABASE() AND table_name = ?',
    dropIndex: (table, index) => `DROP INDEX ${index} ON ${table}`,
    missingIndexCode: 'ER_CANT_DROP_FIELD_OR_KEY',
  },
};

/** For migrations, to which TypeORM passes only its own connection. */
export function dialectOf(source: DataSource): Dialect {
  return source.options.type === 'mysql' ? MYSQL : SQLITE;
}
