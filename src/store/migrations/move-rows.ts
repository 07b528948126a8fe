// Reads, copies and changes rows in ranges of a primary key, so that no statement grows with the size of a table.
import { chunks } from '../../platform/collections.js';
import { placeholders } from '../query/conditions.js';
import type { BoundCondition } from '../engines/dialect.js';
import { inTransaction, type RawRow } from '../engines/engine.js';
import { columnList } from '../query/scan.js';
import type { Database, Step } from './steps.js';

const ROWS_TO_COPY = 10_000;
const ROWS_TO_READ = 500;
/** Well under the smallest default of max_allowed_packet. */
const STATEMENT_CHARACTERS = 1_000_000;

export interface Selection {
  readonly select: string;
  /** The table to read in ranges. Its alias in `select`, `join` and `where` is `t`. */
  readonly from: string;
  /** Its primary key, or the first columns of it. */
  readonly key: readonly string[];
  /** Use LEFT JOIN, which keeps a planner from starting at the other table. */
  readonly join?: string;
  readonly where?: string;
}

/** With no `values`, the range is open at that end. */
function compare(
  db: Database,
  columns: readonly string[],
  operator: '>' | '<=',
  values?: readonly unknown[],
): BoundCondition {
  return values ? db.dialect.compareKey(columns, operator, values) : ['1 = 1', []];
}

/** One SELECT for every `size` rows of the table. */
async function* ranges(
  db: Database,
  selection: Selection,
  size: number,
): AsyncGenerator<[select: string, parameters: unknown[]]> {
  const { select, from, key, join = '', where = '1 = 1' } = selection;
  const table = `${from} t${db.dialect.forceIndex('PRIMARY')}`;
  const columns = key.map((column) => `t.\`${column}\``);
  const order = `ORDER BY ${columns.join()}`;
  let bound: unknown[] | undefined;
  do {
    const [after, start] = compare(db, columns, '>', bound);
    const [last] = await db.query(
      `SELECT ${columns.join()} FROM ${table} WHERE ${after} ${order} LIMIT 1 OFFSET ${size - 1}`,
      start,
    );
    bound = last && key.map((column) => last[column]);
    const [upTo, end] = compare(db, columns, '<=', bound);
    yield [
      `SELECT ${select} FROM ${table} ${join} WHERE ${after} AND ${upTo} AND (${where}) ${order}`,
      [...start, ...end],
    ];
  } while (bound);
}

/** Prefer this to `readRows`, since no row leaves the database. `select` gives the columns of `into`, in order. */
export async function copyRows(db: Database, into: string, selection: Selection): Promise<void> {
  for await (const [select, parameters] of ranges(db, selection, ROWS_TO_COPY))
    await db.query(`INSERT INTO ${into} ${select}`, parameters);
}

/** Yields the selected rows in batches, in the order of the key. */
export async function* readRows<Row = RawRow>(db: Database, selection: Selection): AsyncGenerator<Row[]> {
  for await (const [select, parameters] of ranges(db, selection, ROWS_TO_READ)) {
    const rows = await db.query<Row>(select, parameters);
    if (rows.length > 0) yield rows;
  }
}

/** Each row replaces any that has the same key. All rows have the same columns. */
export async function writeRows(db: Database, into: string, rows: readonly RawRow[]): Promise<void> {
  const columns = Object.keys(rows[0] ?? {});
  for (const part of chunks(rows, ROWS_TO_READ)) {
    const values = part.flatMap((row) => columns.map((column) => row[column]));
    if (part.length > 1 && values.join().length > STATEMENT_CHARACTERS) {
      for (const half of chunks(part, Math.ceil(part.length / 2))) await writeRows(db, into, half);
    } else {
      const tuples = part.map(() => `(${placeholders(columns.length)})`);
      await db.query(`REPLACE INTO ${into} (${columnList(columns)}) VALUES ${tuples.join()}`, values);
    }
  }
}

/** Runs `work` in a transaction, unless the whole upgrade is one already. */
export function atomically(db: Database, work: () => Promise<void>): Promise<void> {
  if (db.dialect.schema.isTransactional) return work();
  const query = async (sql: string) => ({ rows: await db.query(sql), affected: 0 });
  return inTransaction({ query }, 'START TRANSACTION', work);
}

/**
 * A step that updates each selected row with the columns that `revise` returns, where they differ. `key` must be the
 * whole primary key, and `select` must include it and those columns. A row may be revised twice, so the second time
 * must change nothing.
 */
export function reviseRows<Row extends RawRow>(selection: Selection, revise: (row: Row) => Partial<Row>): Step {
  const { from, key } = selection;
  const equalities = (columns: readonly string[]): string[] => columns.map((column) => `\`${column}\` = ?`);
  async function update(db: Database, row: Row): Promise<void> {
    const changes = Object.entries(revise(row)).filter(([column, value]) => value !== row[column]);
    if (changes.length === 0) return;
    const assignments = equalities(changes.map(([column]) => column)).join();
    await db.query(`UPDATE ${from} SET ${assignments} WHERE ${equalities(key).join(' AND ')}`, [
      ...changes.map(([, value]): unknown => value),
      ...key.map((column) => row[column]),
    ]);
  }
  return async (db) => {
    for await (const rows of readRows<Row>(db, selection)) {
      await atomically(db, async () => {
        for (const row of rows) await update(db, row);
      });
    }
  };
}
