// Lists a webhook's deliveries, and sends them again on request.
import { z } from 'zod';
import { mapPage, type Page, type PageRequest } from '../../platform/collections.js';
import { conflict, notFound } from '../../platform/errors.js';
import { isoTime } from '../../platform/validation.js';
import { webhookDeliveries, type DeliveryRow } from '../../store/tables/apps.js';
import { appContext, changeApps, type AppManager } from '../apps/app-change.js';
import { getOwnedWebhook, type WebhookAddress } from './webhooks.js';

export const DELIVERY_LOG_MILLISECONDS = 30 * 24 * 3600_000;

const time = z.iso.datetime();
export const deliveryView = z.object({
  id: z.string().describe('Sent as webhook-id'),
  event_type: z.string(),
  status: z.enum(['pending', 'delivered', 'failed']),
  attempts: z.int(),
  next_attempt_at: time.nullable(),
  last_attempt_at: time.nullable(),
  last_status: z.int().nullable().describe("The receiver's HTTP status"),
  last_error: z.string().nullable(),
  payload: z.unknown(),
  created_at: time,
});
export type DeliveryView = z.output<typeof deliveryView>;

export const replayView = z.object({ replayed: z.int() });

function describeDelivery(row: DeliveryRow): DeliveryView {
  const { id, event_type, status, attempts, last_status, last_error } = row;
  return {
    id,
    event_type,
    status,
    attempts,
    next_attempt_at: isoTime(row.due_at),
    last_attempt_at: isoTime(row.last_attempt_at),
    last_status,
    last_error,
    payload: JSON.parse(row.body) as unknown,
    created_at: isoTime(row.created_at),
  };
}

/** Newest first. */
export async function listDeliveries(
  manager: AppManager,
  ids: WebhookAddress,
  request: PageRequest & { readonly status?: DeliveryRow['status'] | undefined },
): Promise<Page<DeliveryView>> {
  const context = await appContext(manager);
  const [, { instance }] = await getOwnedWebhook(context, ids);
  const where = { webhook: instance, ...(request.status && { status: request.status }) };
  return mapPage(await context.db.page(webhookDeliveries, where, 'id', request, true), describeDelivery);
}

/** Sends one delivery again, or all the failed ones if there is no `id`. Each keeps its id and its body. */
export function replayDeliveries(
  manager: AppManager,
  ids: WebhookAddress,
  id?: string,
): Promise<z.output<typeof replayView>> {
  return changeApps(manager, async (change) => {
    const [app, webhook] = await getOwnedWebhook(change, ids);
    if (!webhook.enabled) throw conflict('webhook_disabled', 'Enable the webhook first.');
    const replayed = await change.db.update(
      webhookDeliveries,
      { webhook: webhook.instance, ...(id === undefined ? { status: 'failed' } : { id }) },
      { status: 'pending', attempts: 0, due_at: change.now, expires_at: change.now + DELIVERY_LOG_MILLISECONDS },
    );
    if (id !== undefined && replayed === 0) throw notFound('delivery');
    change.record(app, 'webhook.replayed', { webhook: webhook.id, delivery: id ?? null });
    return { replayed };
  });
}
