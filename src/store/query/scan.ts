import type { Connection, Dialect, RawRow } from '../engines/engine.js';
import type { Table } from '../tables/table.js';

const BATCH_ROWS = 128;

export const columnList = (keys: readonly string[]): string => keys.map((key) => `\`${key}\``).join(', ');

/** SQLite seeks by a row value. MariaDB does so only when the comparison is spelt out. */
function following(dialect: Dialect, keys: readonly string[], row: RawRow): [sql: string, parameters: unknown[]] {
  const values = keys.map((key) => row[key]);
  if (dialect === 'sqlite') return [`(${columnList(keys)}) > (${keys.map(() => '?').join(', ')})`, values];
  const cases = keys.map((_, last) =>
    keys
      .slice(0, last + 1)
      .map((key, index) => `\`${key}\` ${index === last ? '>' : '='} ?`)
      .join(' AND '),
  );
  return [cases.join(' OR '), keys.flatMap((_, last) => values.slice(0, last + 1))];
}

/** Every tenant's rows as the driver gives them, in batches, in the order of the primary key. For maintenance only. */
export async function* scanTable(
  { connection, dialect }: { readonly connection: Connection; readonly dialect: Dialect },
  { name, columns, layout }: Table,
): AsyncGenerator<RawRow[]> {
  const select = `SELECT ${columnList(Object.keys(columns))} FROM ${name}`;
  const order = `ORDER BY ${columnList(layout.primary)} LIMIT ${BATCH_ROWS}`;
  for (let last: RawRow | undefined; ;) {
    const [where, parameters] = last ? following(dialect, layout.primary, last) : ['1 = 1', []];
    const { rows } = await connection.query(`${select} WHERE ${where} ${order}`, parameters);
    last = rows.at(-1);
    if (!last) return;
    yield rows;
  }
}
