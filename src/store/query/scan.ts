// Reads a whole table in batches, for maintenance.
import type { Dialect } from '../engines/dialect.js';
import type { RawRow, ReadConnection } from '../engines/engine.js';
import type { Table } from '../tables/table.js';
import { sql } from './sql.js';

const BATCH_ROWS = 128;

const quoted = (key: string): string => `\`${key}\``;

export const columnList = (keys: readonly string[]): string => keys.map(quoted).join(', ');

/** Yields the raw rows of all tenants, in the order of the primary key. */
export async function* scanTable(connection: ReadConnection, dialect: Dialect, table: Table): AsyncGenerator<RawRow[]> {
  const { primary } = table.layout;
  const select = sql`SELECT ${columnList(Object.keys(table.columns))} FROM ${table}`;
  const order = `ORDER BY ${columnList(primary)} LIMIT ${BATCH_ROWS}`;
  for (let lastKey: unknown[] | undefined; ;) {
    const [where, parameters] = lastKey ? dialect.compareKey(primary.map(quoted), '>', lastKey) : ['1 = 1', []];
    const rows: RawRow[] = await connection.read(sql`${select} WHERE ${where} ${order}`, parameters);
    const last = rows.at(-1);
    if (!last) return;
    lastKey = primary.map((key) => last[key]);
    yield rows;
  }
}
