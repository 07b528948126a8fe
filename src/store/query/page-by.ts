import type { Page, PageRequest } from '../../platform/collections.js';
import type { Reader } from './rows.js';
import { sql, type Sql } from './sql.js';

/**
 * Reads one page of a hand-written query, with the total. `from` is the text after FROM, and must end in a WHERE
 * clause. `key` is the column to sort and page by, and must be unique among the rows.
 */
export async function pageBy<Row>(
  { connection }: Reader,
  key: keyof Row & string,
  from: Sql,
  parameters: readonly string[],
  { limit, cursor = '' }: PageRequest,
): Promise<Page<Row>> {
  const page = sql`SELECT * FROM ${from} AND ${key} > ? ORDER BY ${key} LIMIT ${Math.trunc(limit) + 1}`;
  const rows = await connection.read<Row>(page, [...parameters, cursor.toWellFormed()]);
  const items = rows.slice(0, limit);
  const [counted] = await connection.read(sql`SELECT COUNT(*) AS total FROM ${from}`, parameters);
  return {
    items,
    total: Number(counted?.total),
    next_cursor: rows.length > limit ? String(items.at(-1)?.[key]) : null,
  };
}
