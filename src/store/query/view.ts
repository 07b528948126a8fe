import type { Where } from './conditions.js';
import type { Dialect } from '../engines/dialect.js';
import type { ReadConnection } from '../engines/engine.js';
import { Reader, type ListOptions } from './rows.js';
import type { Statements } from './statements.js';
import type { Table } from '../tables/table.js';

/** Reads committed data. Only `locate` and `acrossTenants` read a tenant's table without naming the tenant. */
export class View {
  readonly #connection: ReadConnection;
  readonly installation: Reader<'installation'>;

  constructor(
    connection: ReadConnection,
    protected readonly statements: Statements,
    dialect: Dialect,
  ) {
    this.#connection = connection;
    this.installation = new Reader<'installation'>(connection, statements, dialect, null);
  }

  read(tenantId: string): Reader {
    return new Reader(this.#connection, this.statements, this.installation.dialect, tenantId);
  }

  /** Finds a row when its tenant is not yet known, for example by a credential's hash or a domain. */
  async locate<Row>(
    table: Table<Row, 'tenant'>,
    where: NoInfer<Where<Row>>,
  ): Promise<(Row & { tenant_id: string }) | null> {
    return (await this.acrossTenants(table, where, { limit: 1 }))[0] ?? null;
  }

  /** Lists matching rows of every tenant, for background jobs that look for due work. */
  acrossTenants<Row>(
    table: Table<Row, 'tenant'>,
    where: NoInfer<Where<Row>>,
    options: NoInfer<ListOptions<Row>> & { limit: number },
  ): Promise<(Row & { tenant_id: string })[]> {
    const unbound = table as unknown as Table<Row, 'installation'>;
    return this.installation.list(unbound, where, options) as Promise<(Row & { tenant_id: string })[]>;
  }
}
