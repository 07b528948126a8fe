// SQL text together with the tables that it touches. A shared transaction needs that list, because it must flush the
// rows it has buffered for a table before any statement uses the table (see commit/shared-transaction.ts).
import type { Table } from '../tables/table.js';

/** A whole statement, or a fragment of one. Values are never in the text: they are bound to its `?` placeholders. */
export interface Sql {
  readonly text: string;
  /** Every table that the text names, in joins and subqueries too. */
  readonly tables: readonly Table[];
  /** Whether its result has the columns of `Dialect.readOnlyProbe`. */
  readonly hasReadOnlyProbe: boolean;
}

/**
 * Builds hand-written SQL, as in sql`SELECT id FROM ${users} WHERE email_key = ?`. Interpolating a table both writes
 * its name and declares it, so the text and the list cannot disagree. A fragment brings its own tables along.
 *
 * Strings and numbers are inserted as they are, so they must never come from a request or name a table. A unit test
 * fails if a table's name is spelt out.
 */
export function sql(literals: TemplateStringsArray, ...parts: readonly (Sql | Table | string | number)[]): Sql {
  let text = literals[0] ?? '';
  let hasReadOnlyProbe = false;
  const tables: Table[] = [];
  for (const [index, part] of parts.entries()) {
    if (typeof part !== 'object') {
      text += String(part);
    } else if ('text' in part) {
      text += part.text;
      tables.push(...part.tables);
      hasReadOnlyProbe ||= part.hasReadOnlyProbe;
    } else {
      text += part.name;
      tables.push(part);
    }
    text += literals[index + 1] ?? '';
  }
  return { text, tables, hasReadOnlyProbe };
}

/** As `Array.join`, for fragments. */
export function joinSql(fragments: readonly Sql[], separator: string): Sql {
  return {
    text: fragments.map(({ text }) => text).join(separator),
    tables: fragments.flatMap(({ tables }) => tables),
    hasReadOnlyProbe: fragments.some(({ hasReadOnlyProbe }) => hasReadOnlyProbe),
  };
}
