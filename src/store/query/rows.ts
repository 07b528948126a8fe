// Reading and writing rows. A reader or writer is bound to one tenant, or to the installation's own tables.
import { chunks, type Page, type PageRequest } from '../../platform/collections.js';
import { invalid } from '../../platform/errors.js';
import { columnOf, compileWhere, LIST_LIMIT, toParameter, type Where } from './conditions.js';
import type { Dialect } from '../engines/dialect.js';
import type { RawRow, ReadConnection } from '../engines/engine.js';
import { hintForList } from './plans.js';
import type { SharedTransaction } from '../commit/shared-transaction.js';
import { sql } from './sql.js';
import type { Statements } from './statements.js';
import type { Table } from '../tables/table.js';

type TableKind = Table['owner'];
type Key<Row> = keyof Row & string;

export interface ListOptions<Row> {
  readonly orderBy?: readonly Key<Row>[];
  readonly descending?: boolean;
  readonly limit?: number;
}

/** Converts the driver's raw result into a row of the table, in place. */
export function hydrate<Row>(table: Table<Row>, raw: RawRow): Row {
  for (const key in raw) {
    const value = raw[key];
    const kind = table.columns[key]?.kind;
    if (value === null) continue;
    if (kind === 'json') raw[key] = JSON.parse(value as string);
    else if (kind === 'boolean') raw[key] = value === 1;
  }
  return raw as Row;
}

function toStored(table: Table, key: string, value: unknown): unknown {
  const { nullable, length } = columnOf(table, key);
  if (value === null && nullable) return null;
  // MySQL refuses a string that is too long and SQLite does not, so the length is checked here for both.
  if (typeof value === 'string' && length !== undefined && value.length > length) {
    throw invalid(`${key} is longer than ${length} characters.`, key);
  }
  return toParameter(table, key, value);
}

export class Reader<O extends TableKind = 'tenant'> {
  constructor(
    /** For hand-written SQL, inside store/ only. */
    readonly connection: ReadConnection,
    protected readonly statements: Statements,
    readonly dialect: Dialect,
    readonly tenantId: O extends 'tenant' ? string : null,
  ) {}

  async get<Row>(table: Table<Row, O>, where: NoInfer<Where<Row>>): Promise<Row | null> {
    return (await this.list(table, where, { limit: 1 }))[0] ?? null;
  }

  async list<Row>(
    table: Table<Row, O>,
    where: NoInfer<Where<Row>>,
    options: NoInfer<ListOptions<Row>> = {},
  ): Promise<Row[]> {
    const parameters: unknown[] = [];
    const hint = options.orderBy ? '' : hintForList(this.dialect, table, where);
    const select = this.statements.select(table, '*', this.where(table, where, parameters), hint);
    let clauses = '';
    if (options.orderBy) {
      options.orderBy.forEach((key) => columnOf(table, key));
      clauses += ` ORDER BY ${options.orderBy.map((key) => `\`${key}\`${options.descending ? ' DESC' : ''}`).join()}`;
    }
    if (options.limit !== undefined) clauses += ` LIMIT ${Math.trunc(options.limit)}`;
    return (await this.connection.read(sql`${select}${clauses}`, parameters)).map((raw) => hydrate(table, raw));
  }

  /** Rows whose `key` is any of `values`, however many those are. */
  async listAny<Row, K extends Key<Row>>(table: Table<Row, O>, key: K, values: readonly Row[K][]): Promise<Row[]> {
    const parts: Row[][] = [];
    for (const part of chunks(values, LIST_LIMIT)) parts.push(await this.list(table, { [key]: part } as Where<Row>));
    return parts.flat();
  }

  async count<Row>(table: Table<Row, O>, where: NoInfer<Where<Row>>): Promise<number> {
    const parameters: unknown[] = [];
    const statement = this.statements.select(table, 'COUNT(*) AS total', this.where(table, where, parameters));
    return Number((await this.connection.read(statement, parameters))[0]?.total);
  }

  /** Walks matching rows in batches, in the order of `key`, which must be unique among them. */
  async *scan<Row>(
    table: Table<Row, O>,
    where: NoInfer<Where<Row>>,
    key: NoInfer<Key<Row>>,
    size = 32,
  ): AsyncGenerator<Row[]> {
    for (let rest = where; ;) {
      const rows = await this.list(table, rest, { orderBy: [key], limit: size });
      const last = rows.at(-1);
      if (!last) return;
      yield rows;
      if (rows.length < size) return;
      rest = { ...where, [key]: { ...(where[key] as object), gt: last[key] } };
    }
  }

  /** One page in the order of `key`, which must be unique among the matching rows and not named in `where`. */
  async page<Row>(
    table: Table<Row, O>,
    where: NoInfer<Where<Row>>,
    key: NoInfer<Key<Row>>,
    { limit, cursor }: PageRequest,
    descending = false,
  ): Promise<Page<Row>> {
    const numeric = columnOf(table, key).kind === 'integer';
    if (numeric && cursor !== undefined && !/^\d{1,15}$/.test(cursor))
      throw invalid('The cursor is not valid.', 'cursor');
    const after =
      cursor === undefined ? {} : { [key]: { [descending ? 'lt' : 'gt']: numeric ? Number(cursor) : cursor } };
    const rows = await this.list(table, { ...where, ...after }, { orderBy: [key], descending, limit: limit + 1 });
    const items = rows.slice(0, limit);
    const next = rows.length > limit ? String(items.at(-1)?.[key]) : null;
    return { items, total: await this.count(table, where), next_cursor: next };
  }

  protected where(table: Table, where: object, parameters: unknown[]): string {
    return compileWhere(table, this.tenantId === null ? where : { ...where, tenant_id: this.tenantId }, parameters);
  }
}

export class Writer<O extends TableKind = 'tenant'> extends Reader<O> {
  /** Whether `update` has been called, after which a cached copy of a row may be out of date. */
  hasUpdated = false;

  constructor(
    override readonly connection: SharedTransaction,
    statements: Statements,
    tenantId: O extends 'tenant' ? string : null,
  ) {
    super(connection, statements, connection.dialect, tenantId);
  }

  /** The rows may be buffered, but later statements in the transaction still see them. */
  async insert<Row>(table: Table<Row, O>, rows: NoInfer<Row | readonly Row[]>): Promise<void> {
    const values = ((Array.isArray(rows) ? rows : [rows]) as Row[]).map((row) => this.#toStoredValues(table, row));
    await this.connection.insert(table, values);
  }

  /** False if a row with the same key is there already. */
  async insertIfAbsent<Row>(table: Table<Row, O>, row: NoInfer<Row>): Promise<boolean> {
    const statement = this.statements.insert(table, 1, true);
    return (await this.connection.write(statement, this.#toStoredValues(table, row))) === 1;
  }

  /** Gives the number of rows that matched. */
  async update<Row>(table: Table<Row, O>, where: NoInfer<Where<Row>>, changes: NoInfer<Partial<Row>>): Promise<number> {
    const entries = Object.entries(changes).filter(([key, value]) => value !== undefined && !this.#isTenantKey(key));
    const parameters = entries.map(([key, value]) => toStored(table, key, value));
    this.hasUpdated = true;
    const keys = entries.map(([key]) => key);
    const statement = this.statements.update(
      table,
      keys,
      this.where(table, where, parameters),
      hintForList(this.dialect, table, where),
    );
    return await this.connection.write(statement, parameters);
  }

  async delete<Row>(table: Table<Row, O>, where: NoInfer<Where<Row>>): Promise<number> {
    const parameters: unknown[] = [];
    const statement = this.statements.delete(table, this.where(table, where, parameters));
    return await this.connection.write(statement, parameters);
  }

  #isTenantKey(key: string): boolean {
    return key === 'tenant_id' && this.tenantId !== null;
  }

  #toStoredValues<Row>(table: Table<Row, O>, row: Row): unknown[] {
    const keys = Object.keys(table.columns) as Key<Row>[];
    return keys.map((key) => (this.#isTenantKey(key) ? this.tenantId : toStored(table, key, row[key])));
  }
}
