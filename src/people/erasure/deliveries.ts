// Removes an erased person's profile from stored webhook messages, whether queued, failed or delivered. The messages
// themselves are kept.
import type { Change } from '../../changes/change.js';
import { timeSliced } from '../../platform/concurrency/time-slicing.js';
import type { Reader } from '../../store/query/rows.js';
import { webhookCursors, webhookDeliveries, webhooks } from '../../store/tables/apps.js';
import { OPERATOR_OWNED } from '../../tenants/apps/app-change.js';
import { DELIVERY_LOG_MILLISECONDS } from '../../tenants/webhooks/deliveries.js';

const DELIVERIES_AT_ONCE = 128;
/** Allows for a delivery's timestamp being earlier than its commit, and coming from another node's clock. */
const COMMIT_MARGIN_MILLISECONDS = 10 * 60_000;

interface Message {
  readonly data: { readonly user?: { readonly id: string } };
}

/** Blanks the profile in a message about one of these users. Returns any other message unchanged. */
export function withoutProfile(body: string, userIds: readonly string[]): string {
  if (!userIds.some((id) => body.includes(id))) return body;
  const message = JSON.parse(body) as Message;
  const { user } = message.data;
  if (!user || !userIds.includes(user.id)) return body;
  const nameless = { ...user, email: null, email_verified: false, name: null, external_id: null };
  return JSON.stringify({ ...message, data: { ...message.data, user: nameless } });
}

/**
 * The ids of the deliveries that contain these users' profiles. It reads every delivery of every webhook that receives
 * the tenant's events, so call it outside the tenant's lock.
 */
export async function deliveriesAbout(
  db: Reader<'installation'>,
  slug: string,
  userIds: readonly string[],
): Promise<string[]> {
  const found: string[] = [];
  for (const { instance } of await db.list(webhooks, { owner: [OPERATOR_OWNED, slug] })) {
    for await (const rows of timeSliced(db.scan(webhookDeliveries, { webhook: instance }, 'id', DELIVERIES_AT_ONCE))) {
      for (const { id, body } of rows) if (withoutProfile(body, userIds) !== body) found.push(id);
    }
  }
  return found;
}

/**
 * Scrubs the deliveries in `found`, which `deliveriesAbout` returned at the time `searchedAt`, and any that were added
 * since.
 */
export async function scrubDeliveries(
  { installation: db, tenant }: Change,
  userIds: readonly string[],
  found: readonly string[],
  searchedAt: number,
): Promise<void> {
  // Lock the tenant's cursor row. The job that turns audit events into deliveries takes the same lock and then checks
  // for erased users before it adds deliveries, so it cannot add one with the profile during or after this scrub.
  await db.insertIfAbsent(webhookCursors, { tenant: tenant.id, sequence: 0 });
  await db.update(webhookCursors, { tenant: tenant.id }, { tenant: tenant.id });
  // A delivery expires a fixed time after it is queued, so this condition selects those queued since the search.
  const recent = { gte: searchedAt - COMMIT_MARGIN_MILLISECONDS + DELIVERY_LOG_MILLISECONDS };
  const lists = [await db.listAny(webhookDeliveries, 'id', found)];
  for (const id of userIds) {
    lists.push(
      await db.list(webhookDeliveries, { expires_at: recent, tenant_slug: tenant.slug, body: { contains: id } }),
    );
  }
  for (const [id, body] of new Map(lists.flat().map((row) => [row.id, row.body]))) {
    await db.update(webhookDeliveries, { id }, { body: withoutProfile(body, userIds) });
  }
}
