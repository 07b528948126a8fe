// Compiles a `Where` object, such as `{ expires_at: { gt: now } }`, to SQL text with placeholders.
import type { Column, Table } from '../tables/table.js';

interface Comparison<T> {
  readonly lt?: T | undefined;
  readonly lte?: T | undefined;
  readonly gt?: T | undefined;
  readonly gte?: T | undefined;
  /** `not: null` means "has a value". As in SQL, a null column matches no comparison. */
  readonly not?: T | null;
  /** In a JSON column, this finds only a whole string. */
  readonly contains?: string | undefined;
}

/** All parts must hold. A list means any of its values. `undefined` throws, so a missing value never widens a query. */
export type Where<Row> = {
  readonly [Key in keyof Row]?: Row[Key] | readonly NonNullable<Row[Key]>[] | Comparison<NonNullable<Row[Key]>>;
};

/** The most values in one list. Split longer ones with `chunks`. */
export const LIST_LIMIT = 512;

const OPERATORS: Record<string, string> = { lt: '<', lte: '<=', gt: '>', gte: '>=', not: '<>' };
const JAVASCRIPT_TYPES = { string: 'string', text: 'string', sealed: 'string', integer: 'number', boolean: 'boolean' };

export function columnOf(table: Table, key: string): Column<unknown> {
  const column = table.columns[key];
  if (!column) throw new TypeError(`${table.name} has no column ${key}`);
  return column;
}

/** Refuses a value of the wrong type: MySQL finds 'abc' equal to 0, and mysql2 turns objects into SQL. */
export function toParameter(table: Table, key: string, value: unknown): unknown {
  const { kind } = columnOf(table, key);
  if (kind === 'json' && value !== undefined) return JSON.stringify(value);
  if (
    kind === 'json' ||
    typeof value !== JAVASCRIPT_TYPES[kind] ||
    (kind === 'integer' && !Number.isSafeInteger(value))
  ) {
    throw new TypeError(`${table.name}.${key} cannot take this ${typeof value}`);
  }
  if (typeof value === 'string') return value.toWellFormed();
  return Number(value);
}

/** Pads a list to a power of two by repeating its last value, so that a few prepared statements serve every length. */
export function padList<T>(values: readonly T[]): T[] {
  const padded = [...values];
  while (padded.length & (padded.length - 1)) padded.push(values.at(-1) as T);
  return padded;
}

export function placeholders(count: number): string {
  return `${'?,'.repeat(count - 1)}?`;
}

/** Gives the SQL, and appends its values to `parameters`. */
export function compileWhere(table: Table, where: object, parameters: unknown[]): string {
  const parts: string[] = [];
  for (const [key, condition] of Object.entries(where) as [string, unknown][]) {
    columnOf(table, key);
    const bind = (sql: string, ...values: unknown[]): void => {
      parts.push(sql);
      for (const value of values) parameters.push(toParameter(table, key, value));
    };
    if (condition === null) {
      bind(`\`${key}\` IS NULL`);
    } else if (Array.isArray(condition)) {
      if (condition.length > LIST_LIMIT) throw new RangeError(`Too many values for ${table.name}.${key}`);
      const values = padList<unknown>(condition);
      bind(values.length === 0 ? '1 = 0' : `\`${key}\` IN (${placeholders(values.length)})`, ...values);
    } else if (typeof condition === 'object') {
      const comparisons = Object.entries(condition).filter(([, value]) => value !== undefined);
      for (const [operator, value] of comparisons) {
        if (operator === 'not' && value === null) bind(`\`${key}\` IS NOT NULL`);
        else if (operator === 'contains') bind(`INSTR(\`${key}\`, ?) > 0`, value);
        else if (Object.hasOwn(OPERATORS, operator)) bind(`\`${key}\` ${OPERATORS[operator] ?? ''} ?`, value);
        else throw new TypeError(`Unknown comparison on ${table.name}.${key}`);
      }
    } else {
      bind(`\`${key}\` = ?`, condition);
    }
  }
  return parts.join(' AND ') || '1 = 1';
}
