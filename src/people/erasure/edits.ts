// Erasing a person's data plans its updates as `Edit` values, so that the same code can find the rows to change and
// then change them.
import { isDeepStrictEqual } from 'node:util';
import type { Where } from '../../store/query/conditions.js';
import type { Writer } from '../../store/query/rows.js';
import type { Table } from '../../store/tables/table.js';

/** A write that has been worked out and not yet made. */
export type Edit = (db: Writer) => Promise<unknown>;

/** An update of one row, or nothing if the row has these values already. */
export function editOf<Row>(table: Table<Row, 'tenant'>, row: NoInfer<Row>, values: NoInfer<Partial<Row>>): Edit[] {
  const at = (key: string): unknown => row[key as keyof Row];
  if (Object.entries(values).every(([key, value]) => isDeepStrictEqual(value, at(key)))) return [];
  const key = Object.fromEntries(table.layout.primary.map((column) => [column, at(column)])) as Where<Row>;
  return [(db) => db.update(table, key, values)];
}
