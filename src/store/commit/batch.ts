// The writes of one group commit (several writes that share a transaction). A tenant's row is locked once for all of
// them, and their audit events are inserted together just before the commit.
import { notFound } from '../../platform/errors.js';
import { hydrate, Writer } from '../query/rows.js';
import type { SharedTransaction } from './shared-transaction.js';
import { sql } from '../query/sql.js';
import type { Statements } from '../query/statements.js';
import { auditEvents, type AuditEventRow, type AuditHead } from '../tables/audit.js';
import { installation as installationTable, type InstallationRow } from '../tables/installation.js';
import { tenants, type TenantRow } from '../tables/tenants.js';

export interface Transaction {
  readonly db: Writer;
  /** The installation's own tables, in the same transaction. */
  readonly installation: Writer<'installation'>;
  /** Read under the tenant's write lock. */
  readonly tenant: TenantRow;
  /** Adds events to the tenant's audit chain just before the commit, if this write succeeds. Call it once at most. */
  readonly extendChain: (events: readonly AuditEventRow[], head: AuditHead) => void;
  /** Inserts now the events of earlier writes in this commit. Call it before reading the whole audit log. */
  readonly flushPendingEvents: () => Promise<void>;
}

export interface InstallationTransaction {
  readonly db: Writer<'installation'>;
  /** Read under the installation's write lock. */
  readonly row: InstallationRow;
  /** A writer for the installation's own audit events. */
  readonly log: Writer;
}

export class Batch {
  /** The tenants' rows that this transaction has locked and not changed since. */
  readonly #locked = new Map<string, TenantRow>();
  /** For each tenant, the audit events that are not inserted yet, and the head of the chain after them. */
  readonly #chains = new Map<string, { events: AuditEventRow[]; head: AuditHead }>();

  constructor(
    private readonly connection: SharedTransaction,
    private readonly statements: Statements,
  ) {}

  installationWriter(): Writer<'installation'> {
    return new Writer<'installation'>(this.connection, this.statements, null);
  }

  /** A writer for the tenant's tables that does not take the tenant's lock. */
  tenantWriter(tenantId: string): Writer {
    return new Writer(this.connection, this.statements, tenantId);
  }

  async inTenant<T>(tenantId: string, work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const row = this.#locked.get(tenantId) ?? (await this.#lock(tenantId));
    // The row is put back in `#locked` only if `work` succeeds, because rolling back to a savepoint can release the
    // lock.
    this.#locked.delete(tenantId);
    const chain = this.#chains.get(tenantId);
    const installation = this.installationWriter();
    let extension: { events: readonly AuditEventRow[]; head: AuditHead } | undefined;
    let pendingEvents = chain?.events ?? [];
    const db = this.tenantWriter(tenantId);
    const result = await work({
      db,
      installation,
      tenant: { ...row, ...chain?.head },
      extendChain: (events, head) => (extension = { events, head }),
      async flushPendingEvents() {
        await db.insert(auditEvents, pendingEvents);
        pendingEvents = [];
      },
    });
    // Updated only after `work` succeeds. If it fails, the events that it inserted are rolled back and stay pending.
    const head = (extension ?? chain)?.head;
    if (head) this.#chains.set(tenantId, { head, events: pendingEvents.concat(extension?.events ?? []) });
    if (!installation.hasUpdated) this.#locked.set(tenantId, row);
    return result;
  }

  async inInstallation<T>(work: (transaction: InstallationTransaction) => Promise<T>): Promise<T> {
    const [raw] = await this.connection.read(
      sql`SELECT * FROM ${installationTable}${this.connection.dialect.forUpdate}`,
    );
    if (!raw) throw new Error('The database has no installation row.');
    const row = hydrate(installationTable, raw);
    return work({ db: this.installationWriter(), row, log: this.tenantWriter(row.id) });
  }

  async finish(): Promise<void> {
    for (const [id, { events, head }] of this.#chains) {
      await this.tenantWriter(id).insert(auditEvents, events);
      await this.installationWriter().update(tenants, { id }, head);
    }
  }

  async #lock(tenantId: string): Promise<TenantRow> {
    const { forUpdate } = this.connection.dialect;
    const [row] = await this.connection.read(sql`SELECT * FROM ${tenants} WHERE id = ?${forUpdate}`, [tenantId]);
    if (!row) throw notFound('tenant');
    return hydrate(tenants, row);
  }
}
