// What the writes that share a commit also share: each tenant's lock, and one append to its audit chain.
import { notFound } from '../../platform/errors.js';
import { hydrate, Writer } from '../query/rows.js';
import type { SharedTransaction } from './shared-transaction.js';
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
  /** Written just before the commit, if this write succeeds. Call it once at most. */
  readonly extendChain: (events: readonly AuditEventRow[], head: AuditHead) => void;
  /** The events of earlier writes in this commit are held until it ends. Call this before reading the whole log. */
  readonly storeHeldEvents: () => Promise<void>;
}

export interface InstallationTransaction {
  readonly db: Writer<'installation'>;
  /** Read under the installation's write lock. */
  readonly row: InstallationRow;
  /** Bound to the installation's own audit events. */
  readonly log: Writer;
}

export class Batch {
  /** Rows that this transaction has locked and not changed since. */
  readonly #locked = new Map<string, TenantRow>();
  readonly #chains = new Map<string, { events: AuditEventRow[]; head: AuditHead }>();

  constructor(
    private readonly connection: SharedTransaction,
    private readonly statements: Statements,
  ) {}

  installationWriter(): Writer<'installation'> {
    return new Writer<'installation'>(this.connection, this.statements, null);
  }

  /** Without the tenant's lock. */
  tenantWriter(tenantId: string): Writer {
    return new Writer(this.connection, this.statements, tenantId);
  }

  async inTenant<T>(tenantId: string, work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const row = this.#locked.get(tenantId) ?? (await this.#lock(tenantId));
    // Forgotten for now, because rolling back a failed write can release the lock.
    this.#locked.delete(tenantId);
    const chain = this.#chains.get(tenantId);
    const installation = this.installationWriter();
    let extension: { events: readonly AuditEventRow[]; head: AuditHead } | undefined;
    let held = chain?.events ?? [];
    const db = this.tenantWriter(tenantId);
    const result = await work({
      db,
      installation,
      tenant: { ...row, ...chain?.head },
      extendChain: (events, head) => (extension = { events, head }),
      async storeHeldEvents() {
        await db.insert(auditEvents, held);
        held = [];
      },
    });
    // Only now: a write that fails takes back the events that it stored, and they must stay held.
    const head = (extension ?? chain)?.head;
    if (head) this.#chains.set(tenantId, { head, events: held.concat(extension?.events ?? []) });
    if (!installation.hasUpdated) this.#locked.set(tenantId, row);
    return result;
  }

  async inInstallation<T>(work: (transaction: InstallationTransaction) => Promise<T>): Promise<T> {
    const [raw] = (await this.connection.query(`SELECT * FROM installation${this.#forUpdate()}`, [])).rows;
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

  #forUpdate(): string {
    return this.connection.dialect === 'mysql' ? ' FOR UPDATE' : '';
  }

  async #lock(tenantId: string): Promise<TenantRow> {
    const lock = this.#forUpdate();
    const [row] = (await this.connection.query(`SELECT * FROM tenants WHERE id = ?${lock}`, [tenantId])).rows;
    if (!row) throw notFound('tenant');
    return hydrate(tenants, row);
  }
}
