// The write path for apps, their keys and their webhooks, whether a tenant or the operator owns them.
import { authorOf } from '../../changes/actor.js';
import { changeInstallation } from '../../changes/change-installation.js';
import { change, type Caller, type EventInput } from '../../changes/change.js';
import { chunks, distinct } from '../../platform/collections.js';
import { notFound } from '../../platform/errors.js';
import type { Reader, Writer } from '../../store/query/rows.js';
import { newVersion } from '../../store/store.js';
import type { Source } from '../../store/tables/table.js';
import { apps, type AppRow } from '../../store/tables/apps.js';
import { installation } from '../../store/tables/installation.js';
import type { MakerColumns } from '../../store/tables/makers.js';
import { tenants, type TenantRow } from '../../store/tables/tenants.js';
import { servesTenant } from './app-schema.js';
import { madeBy } from '../keys/service-credentials.js';

/** The `owner` of the apps that no tenant registered. */
export const OPERATOR_OWNED = '';
const TENANTS_AT_ONCE = 32;

/** A tenant's caller manages that tenant's apps. With no tenant, the operator manages their own. */
export type AppManager = Caller | (Omit<Caller, 'tenantId'> & { readonly tenantId: null });

export interface AppScope {
  readonly db: Reader<'installation'>;
  readonly owner: string;
}

type Recorded = Pick<AppRow, 'id' | 'name' | 'tenants'>;

export interface AppChange extends AppScope {
  readonly db: Writer<'installation'>;
  readonly manager: AppManager;
  readonly source: Source;
  readonly now: number;
  /** For the secrets that this change makes. */
  readonly made: MakerColumns;
  /** Each tenant that the app serves may read `data`, so it must name no tenant. Only the operator reads `more`. */
  readonly record: (app: Recorded, type: string, data?: object, more?: object) => void;
}

interface AppEvent {
  readonly app: Recorded;
  readonly type: string;
  readonly data: object | undefined;
  readonly more: object | undefined;
}

function toAuditEvent({ app, type, data }: AppEvent): EventInput {
  return { type, target: { type: 'app', id: app.id, label: app.name }, data };
}

/** Renews the version that every node's cache of apps hangs on. The row's lock also makes these writes take turns. */
export async function bumpAppsVersion(db: Writer<'installation'>): Promise<void> {
  await db.update(installation, {}, { apps_version: newVersion() });
}

/** Those of the tenants that exist. */
export function servedTenants(db: Reader<'installation'>, served: AppRow['tenants']): Promise<TenantRow[]> {
  return served === 'all' ? db.list(tenants, {}) : db.listAny(tenants, 'slug', distinct(served));
}

export function unionOf(lists: readonly AppRow['tenants'][]): AppRow['tenants'] {
  return lists.includes('all') ? 'all' : lists.flat();
}

/**
 * Copies the events of the installation's chain to each tenant that the app serves. That comes after the commit, since
 * one transaction would hold the lock of every such tenant.
 */
async function announce(manager: AppManager, events: readonly AppEvent[]): Promise<void> {
  const { store, log } = manager.services;
  for (const { app, type } of events)
    log.info({ event: type, app: app.id, actor: manager.actor.type }, 'an app changed');
  const concerned = await servedTenants(store.installation, unionOf(events.map(({ app }) => app.tenants)));
  for (const batch of chunks(concerned, TENANTS_AT_ONCE)) {
    await Promise.all(
      batch.map(({ id, slug }) =>
        change({ ...manager, tenantId: id }, { actor: 'system' }, (current) => {
          for (const event of events) if (servesTenant(event.app, slug)) current.record(toAuditEvent(event));
          return Promise.resolve();
        }),
      ),
    );
  }
}

export async function changeApps<T>(manager: AppManager, work: (change: AppChange) => Promise<T>): Promise<T> {
  const source = manager.actor.type === 'config' ? 'file' : 'api';
  async function run(
    db: Writer<'installation'>,
    owner: string,
    now: number,
    made: MakerColumns,
  ): Promise<{ result: T; events: AppEvent[] }> {
    await bumpAppsVersion(db);
    const events: AppEvent[] = [];
    const record: AppChange['record'] = (app, type, data, more) => void events.push({ app, type, data, more });
    return { result: await work({ db, owner, manager, source, now, made, record }), events };
  }
  if (manager.tenantId !== null) {
    return change(manager, ['apps:manage', { actor: 'system' }], async (current) => {
      const { result, events } = await run(
        current.installation,
        current.tenant.slug,
        current.now,
        await madeBy(current),
      );
      for (const event of events) current.record(toAuditEvent(event));
      return result;
    });
  }
  const { result, events } = await changeInstallation(manager, async ({ db, now, record }) => {
    const done = await run(db, OPERATOR_OWNED, now, { maker: authorOf(manager.actor), maker_user_id: null });
    for (const event of done.events) record({ ...toAuditEvent(event), data: { ...event.data, ...event.more } });
    return done;
  });
  await announce(manager, events);
  return result;
}

/** For reads. The edge has checked the permission. */
export async function appScope({ services, tenantId }: AppManager): Promise<AppScope> {
  const owner = tenantId === null ? OPERATOR_OWNED : (await services.policies.current(tenantId)).tenant.slug;
  return { db: services.store.installation, owner };
}

/** Throws a 404 unless the app is the manager's own. */
export async function ownApp({ db, owner }: AppScope, id: string): Promise<AppRow> {
  const app = await db.get(apps, { id, owner });
  if (!app) throw notFound('app');
  return app;
}
