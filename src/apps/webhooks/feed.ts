// Queues webhook deliveries from audit events; dispatch.ts sends them. Each tenant has a cursor into its audit log,
// which moves in the same transaction that adds the deliveries. So each event is queued exactly once, even if nodes
// race or are killed.
import { loadPeople } from '../../changes/facts.js';
import type { Services } from '../../changes/services.js';
import { withoutProfile } from '../../people/erasure/deliveries.js';
import { describeUser } from '../../people/users/user-view.js';
import { chunks, distinct } from '../../platform/collections.js';
import { newId } from '../../platform/crypto/crypto.js';
import type { Reader } from '../../store/query/rows.js';
import {
  apps,
  webhookClocks,
  webhookCursors,
  webhookDeliveries,
  webhooks,
  webhookStarts,
  type DeliveryRow,
  type WebhookRow,
} from '../../store/tables/apps.js';
import { auditEvents, type AuditEventRow } from '../../store/tables/audit.js';
import { mergedUsers } from '../../store/tables/people.js';
import {
  auditEventTotal,
  erasedAmong,
  tenantsWithUnreadEvents,
  type TenantWithUnreadEvents,
} from '../../store/listings/webhook-work.js';
import { OPERATOR_OWNED } from '../../tenants/apps/app-change.js';
import { servesTenant } from '../../tenants/apps/app-schema.js';
import { DELIVERY_LOG_MILLISECONDS } from '../../tenants/webhooks/deliveries.js';
import { payloadOf } from './payload.js';
import { addWebhookSequence, type SequencedEvent } from './sequence.js';

const POLL_MILLISECONDS = 1000;
/**
 * Polling is skipped while the total of audit events is unchanged, but only for this long. A failover can lose events,
 * and an equal number of new events would then leave the total the same.
 */
const TRUST_TOTAL_MILLISECONDS = 10_000;
const EVENTS_AT_ONCE = 256;
const TENANTS_AT_ONCE = 16;

/** A webhook that receives the tenant's events whose audit sequence is above `start`. */
type Subscriber = WebhookRow & { readonly start: number };

async function subscribersOf(
  { store: { installation } }: Services,
  { id, slug }: TenantWithUnreadEvents,
): Promise<Subscriber[]> {
  const rows = await installation.list(webhooks, { owner: [OPERATOR_OWNED, slug], enabled: true });
  const theirApps = await installation.listAny(apps, 'id', distinct(rows.map((row) => row.app_id)));
  const subscribers: Subscriber[] = [];
  for (const row of rows) {
    if (!theirApps.some((app) => app.id === row.app_id && servesTenant(app, slug))) continue;
    // Read after the webhook and its app, so that the start position is at least as new as they are.
    const start = await installation.get(webhookStarts, { webhook: row.instance, tenant: id });
    subscribers.push({ ...row, start: start?.sequence ?? 0 });
  }
  return subscribers;
}

/**
 * Restores `merged_user_id` if erasing the person's data redacted the event before it was queued. Apps still need that
 * id.
 */
async function withMergedId(db: Reader, event: AuditEventRow): Promise<AuditEventRow> {
  if (event.event_type !== 'user.merged' || event.erasure === null) return event;
  const merged = await db.get(mergedUsers, { user_id: event.target_id, merged_at: event.time });
  return { ...event, data: { merged_user_id: merged?.id } };
}

async function toDeliveries(
  { store, policies }: Services,
  tenant: TenantWithUnreadEvents,
  events: readonly SequencedEvent[],
  subscribers: readonly Subscriber[],
): Promise<DeliveryRow[]> {
  if (events.length === 0) return [];
  const policy = await policies.current(tenant.id);
  const people = await loadPeople(store.read(tenant.id), distinct(events.map((event) => event.target_id)));
  const users = new Map(people.map((person) => [person.user.id, describeUser(policy, person)]));
  const now = Date.now();
  const untried = { attempts: 0, last_attempt_at: null, last_status: null, last_error: null };
  const times = { due_at: now, created_at: now, expires_at: now + DELIVERY_LOG_MILLISECONDS };
  return events.flatMap((event) => {
    const { event_type } = event;
    const user = users.get(event.target_id);
    if (!user) return [];
    const message = { tenant_slug: tenant.slug, event_type, body: payloadOf(policy, event, user) };
    return subscribers
      .filter(({ events: wanted, start }) => wanted.includes(event_type) && event.sequence > start)
      .map(({ instance }) => ({ id: newId(), webhook: instance, status: 'pending', ...message, ...untried, ...times }));
  });
}

/**
 * Queues one batch of the tenant's events. They lie after `tenant.position` (the cursor) and up to `tenant.head` (the
 * newest event). Returns true if more may be left.
 */
async function queueBatch(services: Services, tenant: TenantWithUnreadEvents): Promise<boolean> {
  const { store } = services;
  const subscribers = await subscribersOf(services, tenant);
  const earliest = Math.min(tenant.head, ...subscribers.map(({ start }) => start));
  const where = {
    sequence: { gt: Math.max(tenant.position ?? 0, earliest), lte: tenant.head },
    event_type: distinct(subscribers.flatMap((row) => row.events)),
  };
  const log = store.read(tenant.id);
  const rows = await log.list(auditEvents, where, { orderBy: ['sequence'], limit: EVENTS_AT_ONCE });
  // The clock (the latest event time so far; see sequence.ts) is read after the cursor. If another node has advanced
  // both since, the cursor update below fails.
  const storedClock = rows.length > 0 ? await store.installation.get(webhookClocks, { tenant: tenant.id }) : null;
  const { events, clock } = addWebhookSequence(
    await Promise.all(rows.map((row) => withMergedId(log, row))),
    storedClock?.time ?? 0,
  );
  const sequence = events[EVENTS_AT_ONCE - 1]?.sequence ?? tenant.head;
  const deliveries = await toDeliveries(services, tenant, events, subscribers);
  await store.writeInstallation(async (db) => {
    const moved =
      tenant.position === null
        ? await db.insertIfAbsent(webhookCursors, { tenant: tenant.id, sequence })
        : (await db.update(webhookCursors, { tenant: tenant.id, sequence: tenant.position }, { sequence })) === 1;
    if (!moved || deliveries.length === 0) return;
    if (storedClock) await db.update(webhookClocks, { tenant: tenant.id }, { time: clock });
    else await db.insert(webhookClocks, { tenant: tenant.id, time: clock });
    // An erasure may have committed since the users were read, so check again. One that commits later waits for our
    // lock on the cursor, and then finds and scrubs these rows.
    const erased = await erasedAmong(db, tenant.id, distinct(events.map((event) => event.target_id)));
    await db.insert(
      webhookDeliveries,
      deliveries.map((row) => ({ ...row, body: withoutProfile(row.body, erased) })),
    );
  });
  return sequence < tenant.head;
}

export function startQueueing(services: Services): void {
  const { store, jobs } = services;
  let lastPoll = { total: NaN, at: 0 };
  jobs.every('queue webhooks', POLL_MILLISECONDS, async (stopping) => {
    if (!(await store.installation.get(webhooks, { enabled: true }))) return;
    const total = await auditEventTotal(store);
    if (total === lastPoll.total && performance.now() - lastPoll.at < TRUST_TOTAL_MILLISECONDS) return;
    // One batch for each tenant in each round, so that a tenant with 100,000 changes does not delay the others.
    for (let more = true; more;) {
      more = false;
      for (const batch of chunks(await tenantsWithUnreadEvents(store), TENANTS_AT_ONCE)) {
        if (stopping.aborted) return;
        if ((await Promise.all(batch.map((tenant) => queueBatch(services, tenant)))).includes(true)) more = true;
      }
    }
    lastPoll = { total, at: performance.now() };
  });
}
