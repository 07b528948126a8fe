// Signs and sends one webhook delivery in the Standard Webhooks format, and decides when to retry it.
import type { Services } from '../../changes/services.js';
import { messageOf } from '../../platform/errors.js';
import type { DeliveryRow, WebhookRow } from '../../store/tables/apps.js';

export const TIMEOUT_SECONDS = 15;
const HOUR = 3600;
const RETRY_SECONDS = [5, 30, 300, HOUR / 2, 2 * HOUR, 5 * HOUR, 10 * HOUR, 14 * HOUR, 20 * HOUR, 24 * HOUR];

export interface Outcome {
  readonly status: number | null;
  /** Null on success. */
  readonly error: string | null;
  readonly retryAfter?: string | null;
}

export async function send(
  { keyring, outbound }: Services,
  webhook: WebhookRow,
  { id, body }: DeliveryRow,
  signal: AbortSignal,
): Promise<Outcome> {
  const { Webhook } = await import('standardwebhooks');
  const now = new Date();
  const previousSecretIsValid = (webhook.previous_secret_expires_at ?? Infinity) > now.getTime();
  const secrets = [
    webhook.secret,
    ...(previousSecretIsValid && webhook.previous_secret ? [webhook.previous_secret] : []),
  ];
  const headers = {
    'content-type': 'application/json',
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
    'webhook-signature': secrets.map((secret) => new Webhook(keyring.open(null, secret)).sign(id, now, body)).join(' '),
  };
  try {
    const request = { method: 'POST', headers, body, timeoutSeconds: TIMEOUT_SECONDS, ignoreBody: true, signal };
    const reply = await outbound(webhook.url, request);
    const error = reply.ok ? null : `The receiver answered ${reply.status}.`;
    return { status: reply.status, error, retryAfter: reply.headers.get('retry-after') };
  } catch (error) {
    return { status: null, error: messageOf(error).slice(0, 255) };
  }
}

/** When to try again after this many failed attempts, or null to give up. */
export function nextAttemptAt(attempts: number, retryAfter: string | null | undefined, now: number): number | null {
  const seconds = RETRY_SECONDS[attempts - 1];
  if (seconds === undefined) return null;
  const requestedDelay = retryAfter?.endsWith(' GMT') ? Date.parse(retryAfter) - now : Number(retryAfter) * 1000;
  const jittered = seconds * (1000 + Math.random() * 100);
  return now + Math.round(Math.max(jittered, Math.min(requestedDelay || 0, 24 * HOUR * 1000)));
}
