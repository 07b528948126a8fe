// The store is the only module that knows SQL or Redis. Start with `Store` below: `read` gives a reader that is bound
// to one tenant, and `write` runs a transaction under that tenant's lock.
// - tables/ describes each table once, and migrations/ creates them.
// - query/ builds and runs statements. directory/ and listings/ hold the hand-written ones.
// - commit/ lets writes that arrive together share one transaction (group commit).
// - engines/ connects to SQLite or MySQL, and engines/dialect.ts lists how their SQL differs.
// - ephemeral/ keeps values that expire, in Redis or the database. maintenance/ has backups, copying and clean-up.
import { randomInt } from 'node:crypto';
import type { Settings } from '../platform/settings/settings.js';
import type { Batch, InstallationTransaction, Transaction } from './commit/batch.js';
import { padList, placeholders } from './query/conditions.js';
import type { Engine } from './engines/engine.js';
import { thenJoin, withIndex } from './query/plans.js';
import { openMysql } from './engines/mysql/mysql.js';
import { PendingCreates } from './directory/pending-creates.js';
import type { Writer } from './query/rows.js';
import { openSqlite } from './engines/sqlite/sqlite.js';
import { sql } from './query/sql.js';
import { Statements } from './query/statements.js';
import { installation } from './tables/installation.js';
import { users } from './tables/people.js';
import { tenants, type TenantRow } from './tables/tenants.js';
import { View } from './query/view.js';
import { GroupCommit, type Reruns } from './commit/group-commit.js';

/** The versions that tell whether cached access is still current: one for all apps, and two for each user. */
export interface Versions {
  readonly apps: number;
  readonly users: ReadonlyMap<string, { readonly user: number; readonly policy: number }>;
}

/** Versions are random, not counters, so that after a rollback or a restore no version is reused for other data. */
export function newVersion(): number {
  return randomInt(1, 2 ** 48);
}

export class Store extends View {
  readonly pendingCreates: PendingCreates = new PendingCreates();
  /** How often a shared transaction's writes have had to run again, by cause. */
  readonly reruns: Reruns = { deadlock: 0, refused_rows: 0, failover: 0 };
  readonly #groupCommits = new Map<string, GroupCommit>();

  /** `engine` is for hand-written SQL, inside store/ only. */
  private constructor(readonly engine: Engine) {
    super(engine.reads, new Statements(engine.source), engine.dialect);
  }

  /** Connects and migrates. */
  static async open(settings: Pick<Settings, 'database_url' | 'data_dir'>): Promise<Store> {
    return new Store(await (settings.database_url ? openMysql(settings.database_url) : openSqlite(settings.data_dir)));
  }

  /**
   * Every read in `work` sees the same moment. Access checks wait for snapshots: keep them short, and never nest them.
   */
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

  /**
   * As `write`, under the lock of the installation's row. `work` must not lock a tenant: other transactions lock the
   * tenant first, so the reverse order could deadlock.
   */
  writeLockedInstallation<T>(work: (transaction: InstallationTransaction) => Promise<T>): Promise<T> {
    return this.#submit('installation', (batch) => batch.inInstallation(work));
  }

  /** For unaudited housekeeping. It takes no lock against other nodes, so rely on keys and conditional updates. */
  writeInstallation<T>(work: (db: Writer<'installation'>) => Promise<T>): Promise<T> {
    return this.#submit('installation', (batch) => work(batch.installationWriter()));
  }

  /**
   * For directories' request logs, which are not audited. No tenant is locked. A write for a single tenant waits in
   * that tenant's queue, and one for several waits in a separate queue.
   */
  writeLogs<T>(tenantIds: readonly string[], work: (batch: Batch) => Promise<T>): Promise<T> {
    const [first = 'logs', ...others] = new Set(tenantIds);
    return this.#submit(others.length === 0 ? first : 'logs', work);
  }

  /**
   * The current versions of these users, of their tenants' policies and of the apps, in the one query that a batch of
   * access checks shares. Takes at most `LIST_LIMIT` ids.
   */
  async readVersions(userIds: readonly string[]): Promise<Versions> {
    const { dialect } = this.engine;
    const probe = dialect.readOnlyProbe;
    const ids = padList(userIds.length > 0 ? userIds : ['']);
    // The apps' version comes as an extra row with an empty id.
    const rows = await this.engine.checks.read<{ id: string; version: number; policy_version: number }>(
      sql`SELECT u.id, u.version, t.policy_version${probe}
        FROM ${withIndex(dialect, users, 'u')} ${thenJoin(dialect, tenants, 't')} ON t.id = u.tenant_id
        WHERE u.id IN (${placeholders(ids.length)})
        UNION ALL SELECT '', apps_version, 0${probe} FROM ${installation}`,
      ids,
    );
    const byId = new Map(rows.map((row) => [row.id, { user: row.version, policy: row.policy_version }]));
    return { apps: byId.get('')?.user ?? NaN, users: byId };
  }

  /** Call inside a write whose deleted data must not stay in SQLite's write-ahead log. */
  emptyLogAfterCommit(): void {
    this.engine.emptyLogAfterCommit?.();
  }

  async close(): Promise<void> {
    await Promise.all([...this.#groupCommits.values()].map((each) => each.settled()));
    await this.engine.close();
  }

  /**
   * With a single writer, all queues share one `GroupCommit`. Otherwise each queue has its own, so tenants write in
   * parallel and each holds one pooled connection at most.
   */
  #submit<T>(queueName: string, work: (batch: Batch) => Promise<T>): Promise<T> {
    const key = this.engine.dialect.hasSingleWriter ? '' : queueName;
    let groupCommit = this.#groupCommits.get(key);
    if (!groupCommit) {
      groupCommit = new GroupCommit(this.engine, this.statements, this.reruns, () => this.#groupCommits.delete(key));
      this.#groupCommits.set(key, groupCommit);
    }
    return groupCommit.submit(queueName, work);
  }
}
