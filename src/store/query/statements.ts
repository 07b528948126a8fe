// TypeORM writes each shape of statement once. Building it on every call costs several times more than running it.
import { LRUCache } from 'lru-cache';
import type { DataSource } from 'typeorm';
import type { Table } from '../tables/table.js';

const placeholder = (): string => '?';

function placeholdersFor(keys: readonly string[]): Record<string, () => string> {
  return Object.fromEntries(keys.map((key) => [key, placeholder]));
}

export class Statements {
  readonly #source: DataSource;
  readonly #built = new LRUCache<string, string>({ max: 2000 });

  constructor(source: DataSource) {
    this.#source = source;
  }

  select(table: Table, selection: string, where: string, hint = ''): string {
    return this.#once(`select ${table.name} ${selection} ${where}${hint}`, () =>
      this.#source
        .createQueryBuilder()
        .select(selection)
        .from(table.entity, table.name)
        .where(where)
        .getQuery()
        .replace(' WHERE ', `${hint} WHERE `),
    );
  }

  /** Takes each row's values in the order of the table's columns. */
  insert(table: Table, rowCount: number, ignoreDuplicates: boolean): string {
    return this.#once(`insert ${table.name} ${rowCount} ${String(ignoreDuplicates)}`, () => {
      const rows = Array.from({ length: rowCount }, () => placeholdersFor(Object.keys(table.columns)));
      return this.#source
        .createQueryBuilder()
        .insert()
        .into(table.entity)
        .values(rows)
        .orIgnore(ignoreDuplicates)
        .getQuery();
    });
  }

  update(table: Table, keys: readonly string[], where: string, hint: string): string {
    return this.#once(`update ${table.name} ${keys.join()} ${where}${hint}`, () =>
      this.#source
        .createQueryBuilder()
        .update(table.entity)
        .set(placeholdersFor(keys))
        .where(where)
        .getQuery()
        .replace(' SET ', `${hint} SET `),
    );
  }

  delete(table: Table, where: string): string {
    return this.#once(`delete ${table.name} ${where}`, () =>
      this.#source.createQueryBuilder().delete().from(table.entity).where(where).getQuery(),
    );
  }

  #once(shape: string, build: () => string): string {
    let statement = this.#built.get(shape);
    if (statement === undefined) this.#built.set(shape, (statement = build()));
    return statement;
  }
}
