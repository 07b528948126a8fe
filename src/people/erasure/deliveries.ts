// Takes a person's profile out of webhook messages, whether queued, failed or delivered. The messages themselves stay.
import type { Change } from '../../changes/change.js';
import { timeSliced } from '../../platform/concurrency/time-slicing.js';
import type { Reader } from '../../store/query/rows.js';
import { webhookCursors, webhookDeliveries, webhooks } from '../../store/tables/apps.js';
import { OPERATOR_OWNED } from '../../tenants/apps/app-change.js';
import { DELIVERY_LOG_MILLISECONDS } from '../../tenants/webhooks/deliveries.js';

const DELIVERIES_AT_ONCE = 128;
/** A delivery is dated by its node's clock, some time before it is committed. */
const COMMIT_MARGIN_MILLISECONDS = 10 * 60_000;

interface Message {
  readonly data: { readonly user?: { readonly id: string } };
}

/** Gives the body as it is unless it is about one of these users. */
export function withoutProfile(body: string, userIds: readonly string[]): string {
  if (!userIds.some((id) => body.includes(id))) return body;
  const message = JSON.parse(body) as Message;
  const { user } = message.data;
  if (!user || !userIds.includes(user.id)) return body;
  const nameless = { ...user, email: null, email_verified: false, name: null, external_id: null };
  return JSON.stringify({ ...message, data: { ...message.data, user: nameless } });
}

/** Gives their ids. It reads every delivery of the webhooks that can hear the tenant, so call it outside the lock. */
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

/** `found` is what `deliveriesAbout` gave when it was called at `searchedAt`. */
export async function scrubDeliveries(
  { installation: db, tenant }: Change,
  userIds: readonly string[],
  found: readonly string[],
  searchedAt: number,
): Promise<void> {
  // The feed takes this row's lock before it adds deliveries, and then looks for erased users. So none slips between.
  await db.insertIfAbsent(webhookCursors, { tenant: tenant.id, sequence: 0 });
  await db.update(webhookCursors, { tenant: tenant.id }, { tenant: tenant.id });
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
