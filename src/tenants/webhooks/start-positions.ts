// A start position is the sequence number in a tenant's audit log after which a webhook starts to receive events. It is
// stored in the same transaction that subscribes the webhook to the tenant, so it does not depend on any clock. A
// tenant that is created later has no start position, and its events are delivered from the first.
import { chunks } from '../../platform/collections.js';
import { LIST_LIMIT } from '../../store/query/conditions.js';
import type { Writer } from '../../store/query/rows.js';
import { webhooks, webhookStarts, type AppRow } from '../../store/tables/apps.js';
import type { TenantRow } from '../../store/tables/tenants.js';
import { servedTenants } from '../apps/app-change.js';
import { servesTenant } from '../apps/app-schema.js';

type Db = Writer<'installation'>;

async function startAfterLatestEvents(db: Db, webhook: string, tenants: readonly TenantRow[]): Promise<void> {
  for (const part of chunks(tenants, LIST_LIMIT)) {
    await db.delete(webhookStarts, { webhook, tenant: part.map(({ id }) => id) });
    await db.insert(
      webhookStarts,
      part.map(({ id, audit_sequence }) => ({ webhook, tenant: id, sequence: audit_sequence })),
    );
  }
}

/**
 * Sets the start positions of a webhook that is new, or enabled again. `instance` is the webhook's unique internal id.
 */
export async function startWebhook(db: Db, app: AppRow, instance: string): Promise<void> {
  await startAfterLatestEvents(db, instance, await servedTenants(db, app.tenants));
}

/** Sets the start positions of an app's webhooks in the tenants that it serves now and did not serve `before`. */
export async function startAtNewTenants(db: Db, app: AppRow, before: AppRow): Promise<void> {
  const added = (await servedTenants(db, app.tenants)).filter(({ slug }) => !servesTenant(before, slug));
  for (const { instance } of await db.list(webhooks, { app_id: app.id }))
    await startAfterLatestEvents(db, instance, added);
}
