// A webhook's settings, as the API takes them and as the config file declares them.
import { z } from 'zod';
import { httpUrl, identifier } from '../../platform/validation.js';

/** The audit events that webhooks announce. */
export const WEBHOOK_EVENTS = [
  'user.provisioned',
  'user.activated',
  'user.updated',
  'user.deactivated',
  'user.reactivated',
  'user.role_changed',
  'user.merged',
  'user.erased',
] as const;

const signingSecret = z
  .string()
  .regex(
    /^whsec_(?=.{32,88}$)([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$/,
    'must be "whsec_" and then 24 to 64 bytes in base64',
  );

export const newWebhookSchema = z.strictObject({
  id: identifier.describe('Names the webhook within its app'),
  url: httpUrl.describe('Receives each message as a POST'),
  events: z.array(z.enum(WEBHOOK_EVENTS)).min(1).max(WEBHOOK_EVENTS.length).optional().describe('All, by default'),
});
export type NewWebhook = z.output<typeof newWebhookSchema>;

export const webhookChangesSchema = newWebhookSchema.omit({ id: true }).extend({ enabled: z.boolean() }).partial();
export type WebhookChanges = z.output<typeof webhookChangesSchema>;

export const declaredWebhookSchema = newWebhookSchema.extend({
  secret: signingSecret.describe('Signs each message: `whsec_` and then 24 to 64 bytes in base64'),
  previous_secret: signingSecret.optional().describe('Also signs, during a rotation'),
});
export type DeclaredWebhook = z.output<typeof declaredWebhookSchema>;
