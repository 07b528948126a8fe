// Manages an app's webhook endpoints and their signing secrets. src/apps/webhooks delivers audit events to them.
import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { refuseIfFileOwned } from '../../changes/change.js';
import { mapPage, type Page, type PageRequest } from '../../platform/collections.js';
import { newId } from '../../platform/crypto/crypto.js';
import { conflict, notFound } from '../../platform/errors.js';
import { isoTime } from '../../platform/validation.js';
import { webhookDeliveries, webhooks, webhookStarts, type AppRow, type WebhookRow } from '../../store/tables/apps.js';
import {
  appContext,
  changeApps,
  getOwnedApp,
  type AppChange,
  type AppManager,
  type AppContext,
} from '../apps/app-change.js';
import type { Rotation } from '../apps/app-schema.js';
import { byId, reconcile } from '../reconcile.js';
import { refuseIfFull } from '../policy/references.js';
import { makerView } from '../keys/service-credentials.js';
import { WEBHOOK_EVENTS, type DeclaredWebhook, type NewWebhook, type WebhookChanges } from './webhook-schema.js';
import { startWebhook } from './start-positions.js';

const MAX_WEBHOOKS_PER_APP = 5;

/** The ids that identify a webhook: its app's and its own. This is not its URL. */
export interface WebhookAddress {
  readonly app: string;
  readonly webhook: string;
}

export const webhookView = z.object({
  id: z.string(),
  app: z.string(),
  source: z.enum(['file', 'api']),
  url: z.string(),
  events: z.array(z.string()),
  enabled: z.boolean().describe('A receiver that answers 410 turns this off'),
  maker: makerView,
  created_at: z.iso.datetime(),
});
export type WebhookView = z.output<typeof webhookView>;
export const webhookWithSecretView = webhookView.extend({ secret: z.string().describe('Shown only this once') });
export type WebhookWithSecret = z.output<typeof webhookWithSecretView>;

function describeWebhook({ id, app_id, source, url, events, enabled, maker, created_at }: WebhookRow): WebhookView {
  return { id, app: app_id, source, url, events, enabled, maker, created_at: isoTime(created_at) };
}

const newSecret = (): string => `whsec_${randomBytes(32).toString('base64')}`;

/** Audit events record only an endpoint's origin, because its path or query may contain a token. */
const endpointOf = ({ url }: Pick<WebhookRow, 'url'>): object => ({ origin: new URL(url).origin });

/**
 * The event data that tenants can read. It includes the endpoint only for a tenant's own app, not for the operator's.
 */
function eventData(row: WebhookRow): object {
  return { webhook: row.id, enabled: row.enabled, ...(row.owner && endpointOf(row)) };
}

export async function getOwnedWebhook(context: AppContext, ids: WebhookAddress): Promise<[AppRow, WebhookRow]> {
  const app = await getOwnedApp(context, ids.app);
  const webhook = await context.db.get(webhooks, { app_id: app.id, id: ids.webhook });
  if (!webhook) throw notFound('webhook');
  return [app, webhook];
}

async function addWebhook(change: AppChange, app: AppRow, input: DeclaredWebhook): Promise<WebhookRow> {
  const { db, now, source, manager } = change;
  const { keyring } = manager.services;
  const row: WebhookRow = {
    instance: newId(),
    app_id: app.id,
    id: input.id,
    owner: app.owner,
    source,
    url: input.url,
    events: input.events ?? [...WEBHOOK_EVENTS],
    enabled: true,
    secret: keyring.seal(null, input.secret),
    previous_secret: input.previous_secret === undefined ? null : keyring.seal(null, input.previous_secret),
    previous_secret_expires_at: null,
    ...change.made,
    created_at: now,
  };
  await db.insert(webhooks, row);
  await startWebhook(db, app, row.instance);
  change.record(app, 'webhook.created', eventData(row), { ...endpointOf(row), events: row.events });
  return row;
}

async function alterWebhook(
  { db, record }: AppChange,
  app: AppRow,
  before: WebhookRow,
  { url = before.url, events = before.events, enabled = before.enabled }: Partial<WebhookRow>,
): Promise<WebhookRow> {
  if (url === before.url && events.join() === before.events.join() && enabled === before.enabled) return before;
  const changes = { url, events, enabled };
  await db.update(webhooks, { instance: before.instance }, changes);
  if (enabled && !before.enabled) await startWebhook(db, app, before.instance);
  record(app, 'webhook.updated', eventData({ ...before, ...changes }), { ...endpointOf(changes), events });
  return { ...before, ...changes };
}

export async function removeWebhook({ db, record }: AppChange, app: AppRow, row: WebhookRow): Promise<void> {
  await db.delete(webhookDeliveries, { webhook: row.instance });
  await db.delete(webhookStarts, { webhook: row.instance });
  await db.delete(webhooks, { instance: row.instance });
  record(app, 'webhook.deleted', { webhook: row.id });
}

export async function listWebhooks(manager: AppManager, appId: string, page: PageRequest): Promise<Page<WebhookView>> {
  const context = await appContext(manager);
  const { id } = await getOwnedApp(context, appId);
  return mapPage(await context.db.page(webhooks, { app_id: id }, 'id', page), describeWebhook);
}

export function createWebhook(manager: AppManager, appId: string, input: NewWebhook): Promise<WebhookWithSecret> {
  return changeApps(manager, async (change) => {
    const app = await getOwnedApp(change, appId);
    const existing = await change.db.list(webhooks, { app_id: app.id });
    if (existing.some(({ id }) => id === input.id))
      throw conflict('already_exists', `There is already a webhook "${input.id}".`, 'id');
    refuseIfFull(existing.length, MAX_WEBHOOKS_PER_APP, 'webhooks for an app');
    const secret = newSecret();
    return { ...describeWebhook(await addWebhook(change, app, { ...input, secret })), secret };
  });
}

/** `enabled` is runtime state rather than a setting, so it can be changed on a webhook that the config file owns. */
export function updateWebhook(manager: AppManager, ids: WebhookAddress, changes: WebhookChanges): Promise<WebhookView> {
  return changeApps(manager, async (change) => {
    const [app, before] = await getOwnedWebhook(change, ids);
    if ((changes.url ?? changes.events) !== undefined) refuseIfFileOwned(before, 'webhook');
    return describeWebhook(await alterWebhook(change, app, before, changes));
  });
}

export function deleteWebhook(manager: AppManager, ids: WebhookAddress): Promise<void> {
  return changeApps(manager, async (change) => {
    const [app, row] = await getOwnedWebhook(change, ids);
    refuseIfFileOwned(row, 'webhook');
    await removeWebhook(change, app, row);
  });
}

export function rotateWebhookSecret(
  manager: AppManager,
  ids: WebhookAddress,
  rotation: Rotation,
): Promise<WebhookWithSecret> {
  return changeApps(manager, async (change) => {
    const [app, row] = await getOwnedWebhook(change, ids);
    refuseIfFileOwned(row, 'webhook');
    const secret = newSecret();
    await change.db.update(
      webhooks,
      { instance: row.instance },
      {
        secret: manager.services.keyring.seal(null, secret),
        previous_secret: rotation.overlap_seconds > 0 ? row.secret : null,
        previous_secret_expires_at: change.now + rotation.overlap_seconds * 1000,
        ...change.made,
      },
    );
    change.record(app, 'webhook.secret_rotated', { webhook: row.id, ...rotation });
    return { ...describeWebhook({ ...row, ...change.made }), secret };
  });
}

/** Makes the app's stored webhooks match those that the config file declares. */
export async function declareWebhooks(
  change: AppChange,
  app: AppRow,
  declared: readonly DeclaredWebhook[],
): Promise<void> {
  const { keyring } = change.manager.services;
  await reconcile({
    what: 'webhook',
    wanted: byId(declared),
    existing: await change.db.list(webhooks, { app_id: app.id }),
    keyOf: (row) => row.id,
    remove: (row) => removeWebhook(change, app, row),
    async put(wanted, before) {
      if (!before) return addWebhook(change, app, wanted);
      const { url, events = [...WEBHOOK_EVENTS], secret, previous_secret: previous } = wanted;
      await alterWebhook(change, app, before, { url, events, enabled: before.enabled || url !== before.url });
      const previousBefore = before.previous_secret === null ? undefined : keyring.open(null, before.previous_secret);
      if (keyring.open(null, before.secret) === secret && previousBefore === previous) return;
      change.record(app, 'webhook.secret_rotated', { webhook: before.id });
      return change.db.update(
        webhooks,
        { instance: before.instance },
        { secret: keyring.seal(null, secret), previous_secret: previous ? keyring.seal(null, previous) : null },
      );
    },
  });
}
