// Statements that run as they are written. While its statistics lag behind a sync, MySQL would start from the tenant and
// walk all its rows. SQLite is given fixed statistics instead (sqlite-statistics.ts).
import type { Dialect } from '../engines/engine.js';
import type { Table } from '../tables/table.js';

const forcing = (dialect: Dialect, index: string | undefined): string =>
  dialect === 'mysql' && index !== undefined ? ` FORCE INDEX (${index})` : '';

/** `table` may have an alias. */
export function via(dialect: Dialect, table: string, index = 'PRIMARY'): string {
  return table + forcing(dialect, index);
}

export function thenJoin(dialect: Dialect, table: string, index?: string): string {
  return `${dialect === 'mysql' ? 'STRAIGHT_JOIN' : 'CROSS JOIN'} ${via(dialect, table, index)}`;
}

/** Migrations must give an index this name. */
export function indexName({ name }: Table, columns: readonly string[]): string {
  return `${name}_by_${columns.filter((column) => column !== 'tenant_id').join('_')}`;
}

/** A long list of values is what misleads the planner. Gives the hint for the index that finds them, or nothing. */
export function hintForList(dialect: Dialect, table: Table, where: Readonly<Record<string, unknown>>): string {
  const reachesList = (columns: readonly string[]): boolean => {
    const next = columns.find((column) => column !== 'tenant_id' && typeof where[column] !== 'string');
    return next !== undefined && Array.isArray(where[next]);
  };
  const { primary, unique = [], indexes = [] } = table.layout;
  if (reachesList(primary)) return forcing(dialect, 'PRIMARY');
  const columns = unique.find(reachesList) ?? indexes.find(reachesList);
  return forcing(dialect, columns && indexName(table, columns));
}

/** Aurora's readers set only the second. */
export const READ_ONLY_COLUMNS = '@@read_only AS read_only, @@innodb_read_only AS innodb_read_only';

/** A frequent read ends its columns with these. That saves the statement which asks MySQL whether it is the primary. */
export function probeColumns(dialect: Dialect): string {
  return dialect === 'mysql' ? `, ${READ_ONLY_COLUMNS}` : '';
}
