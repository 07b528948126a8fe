// The door to the database.
import { randomInt } from 'node:crypto';
import type { Settings } from '../platform/settings/settings.js';
import type { Batch, InstallationTransaction, Transaction } from './commit/batch.js';
import { padList, placeholders } from './query/conditions.js';
import type { Engine } from './engines/engine.js';
import { probeColumns, thenJoin, via } from './query/plans.js';
import { openMysql } from './engines/mysql/mysql.js';
import { PendingCreates } from './directory/pending-creates.js';
import type { Writer } from './query/rows.js';
import { openSqlite } from './engines/sqlite/sqlite.js';
import { Statements } from './query/statements.js';
import { tenants, type TenantRow } from './tables/tenants.js';
import { View } from './query/view.js';
import { GroupCommit, type Reruns } from './commit/group-commit.js';

export interface Versions {
  readonly apps: number;
  readonly users: ReadonlyMap<string, { readonly user: number; readonly policy: number }>;
}

/** A version is random, not counted, so that no rollback or restored backup can bring an old one back with new facts. */
export function newVersion(): number {
  return randomInt(1, 2 ** 48);
}

export class Store extends View {
  readonly pendingCreates: PendingCreates = new PendingCreates();
  /** How often a shared transaction's writes have had to run again. */
  readonly reruns: Reruns = { deadlock: 0, refused_rows: 0, failover: 0 };
  readonly #lanes = new Map<string, GroupCommit>();

  /** `engine` is for hand-written SQL, inside store/ only. */
  private constructor(readonly engine: Engine) {
    super(engine.reads, new Statements(engine.source), engine.dialect);
  }

  /** Connects and migrates. */
  static async open(settings: Pick<Settings, 'database_url' | 'data_dir'>): Promise<Store> {
    return new Store(await (settings.database_url ? openMysql(settings.database_url) : openSqlite(settings.data_dir)));
  }

  /** Every read in `work` sees the same moment. Checks wait for snapshots: keep them short, and never nest them. */
  snapshot<T>(work: (view: View) => Promise<T>): Promise<T> {
    return this.engine.snapshot((connection) => work(new View(connection, this.statements, this.engine.dialect)));
  }

  /**
   * One tenant's writes run one at a time, across all nodes, and resolve after a durable commit.
   * `work` runs again if the shared transaction must be repeated, so it must have no effect outside the transaction.
   * It must not wait for the network, another write or the ephemeral store, which may be queued behind it.
   * `create` inserts the tenant's row first.
   */
  write<T>(tenantId: string, work: (transaction: Transaction) => Promise<T>, create?: TenantRow): Promise<T> {
    return this.#submit(tenantId, async (batch) => {
      if (create) await batch.installationWriter().insertIfAbsent(tenants, create);
      return batch.inTenant(tenantId, work);
    });
  }

  /** As `write`, under the lock of the installation's row. `work` must not lock a tenant, whose lock comes first. */
  writeLockedInstallation<T>(work: (transaction: InstallationTransaction) => Promise<T>): Promise<T> {
    return this.#submit('installation', (batch) => batch.inInstallation(work));
  }

  /** For unaudited housekeeping. Nothing orders it against other nodes: rely on keys and conditional updates. */
  writeInstallation<T>(work: (db: Writer<'installation'>) => Promise<T>): Promise<T> {
    return this.#submit('installation', (batch) => work(batch.installationWriter()));
  }

  /** For logs that are not audited. No tenant is locked. A write for one tenant waits in that tenant's queue alone. */
  writeLogs<T>(tenantIds: readonly string[], work: (batch: Batch) => Promise<T>): Promise<T> {
    const [first = 'logs', ...others] = new Set(tenantIds);
    return this.#submit(others.length === 0 ? first : 'logs', work);
  }

  /** The one query that a batch of checks shares. Takes at most `LIST_LIMIT` ids. */
  async readVersions(userIds: readonly string[]): Promise<Versions> {
    const { dialect } = this.engine;
    const probe = probeColumns(dialect);
    const ids = padList(userIds.length > 0 ? userIds : ['']);
    const { rows } = await this.engine.checks.query(
      `SELECT u.id, u.version, t.policy_version${probe} FROM ${via(dialect, 'users u')} ${thenJoin(dialect, 'tenants t')} ON t.id = u.tenant_id
       WHERE u.id IN (${placeholders(ids.length)}) UNION ALL SELECT '', apps_version, 0${probe} FROM installation`,
      ids,
    );
    const users = new Map(
      rows.map((row) => [row.id as string, { user: row.version as number, policy: row.policy_version as number }]),
    );
    return { apps: users.get('')?.user ?? NaN, users };
  }

  /** Call inside a write whose deleted data must not stay in the database's files. */
  emptyLogAfterCommit(): void {
    this.engine.emptyLogAfterCommit?.();
  }

  async close(): Promise<void> {
    await Promise.all([...this.#lanes.values()].map((lane) => lane.settled()));
    await this.engine.close();
  }

  /** SQLite has one writer. On MySQL each tenant has a lane, and so holds one pooled connection at most. */
  #submit<T>(queueName: string, work: (batch: Batch) => Promise<T>): Promise<T> {
    const laneName = this.engine.dialect === 'sqlite' ? '' : queueName;
    let lane = this.#lanes.get(laneName);
    if (!lane)
      this.#lanes.set(
        laneName,
        (lane = new GroupCommit(this.engine, this.statements, this.reruns, () => this.#lanes.delete(laneName))),
      );
    return lane.submit(queueName, work);
  }
}
