// Pins a query's plan: which index finds each table's rows, and in which order tables are joined. A planner whose
// statistics lag behind a directory's sync would otherwise scan a whole tenant to find a few rows.
import type { Dialect } from '../engines/dialect.js';
import type { Table } from '../tables/table.js';
import { sql, type Sql } from './sql.js';

/** A table for a FROM clause, read through the named index. */
export function withIndex(dialect: Dialect, table: Table, alias: string, index = 'PRIMARY'): Sql {
  return sql`${table} ${alias}${dialect.forceIndex(index)}`;
}

/** Joins a table, which is read after those before it and through the named index. */
export function thenJoin(dialect: Dialect, table: Table, alias: string, index?: string): Sql {
  return sql`${dialect.orderedJoin} ${withIndex(dialect, table, alias, index)}`;
}

/** The name of the index on these columns. Migrations must use the same name, because index hints refer to it. */
export function indexName({ name }: Table, columns: readonly string[]): string {
  return `${name}_by_${columns.filter((column) => column !== 'tenant_id').join('_')}`;
}

/**
 * A long IN list misleads the planner. If `where` has a list, this gives the hint for an index that can look up its
 * values: one in which the list's column follows only columns that `where` fixes. Otherwise it gives empty text.
 */
export function hintForList(dialect: Dialect, table: Table, where: Readonly<Record<string, unknown>>): string {
  const servesList = (columns: readonly string[]): boolean => {
    const next = columns.find((column) => column !== 'tenant_id' && typeof where[column] !== 'string');
    return next !== undefined && Array.isArray(where[next]);
  };
  const { primary, unique = [], indexes = [] } = table.layout;
  if (servesList(primary)) return dialect.forceIndex('PRIMARY');
  const columns = unique.find(servesList) ?? indexes.find(servesList);
  return columns ? dialect.forceIndex(indexName(table, columns)) : '';
}
