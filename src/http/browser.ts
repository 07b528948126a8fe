// Who is in the browser, and whether a request really came from one of our pages.
import express, { type Request, type RequestHandler, type Response } from 'express';
import { partyOf } from '../changes/actor.js';
import type { Caller } from '../changes/change.js';
import type { Principal } from '../people/sessions/principals.js';
import { equalSecrets, sha256 } from '../platform/crypto/crypto.js';
import { AppError } from '../platform/errors.js';
import type { Host } from './host.js';
import { callerOf, textField } from './request.js';

export interface BrowserSession {
  readonly principal: Principal;
  readonly caller: Caller;
  /** For the `csrf` field of a form, or the X-CSRF-Token header. */
  readonly csrf: string;
}

export const readForm: RequestHandler = express.urlencoded({ extended: false, limit: '100kb' });

const csrfFrom = (cookie: string): string => sha256(`csrf ${cookie}`);

/** Null unless the browser has both cookies of a live session. Pass `evenAwaitingMfa` only on MFA pages and sign-out. */
export async function browserSession(
  host: Host,
  request: Request,
  evenAwaitingMfa = false,
): Promise<BrowserSession | null> {
  const token = host.cookies.consoleToken(request);
  const key = host.cookies.sessionKey(request);
  if (token === undefined || key === null) return null;
  const lookup = await host.sessionResolver.resolve(key);
  const principal = lookup.principal ?? (evenAwaitingMfa ? lookup.awaitingMfa : null);
  if (!principal || !equalSecrets(sha256(token), principal.consoleHash)) return null;
  const actor = { ...partyOf(principal), type: 'user', sessionId: principal.sessionId } as const;
  return { principal, caller: callerOf(host, request, principal.policy.tenant.id, actor), csrf: csrfFrom(token) };
}

/** The token for a form that is shown before sign-in. */
export function anonymousCsrf(host: Host, request: Request, response: Response): string {
  return csrfFrom(host.cookies.markBrowser(request, response));
}

/** True if the browser itself says that one of our pages sent the request. */
export function isFromOurOrigin(host: Host, request: Request): boolean {
  return request.get('origin') === host.settings.public_url;
}

/** For a form that was shown before sign-in. */
export function refuseAnonymousForgery(host: Host, request: Request): void {
  refuseForgery(host, request, ...host.cookies.browserTokens(request).map(csrfFrom));
}

export function refuseForgery(host: Host, request: Request, ...expected: string[]): void {
  const given = request.get('x-csrf-token') ?? textField(request.body, 'csrf') ?? '';
  const foreign = request.get('origin') !== undefined && !isFromOurOrigin(host, request);
  if (foreign || !expected.some((token) => equalSecrets(given, token))) {
    throw new AppError(
      403,
      'forged_request',
      'This form has expired, or came from another site. Reload the page and try again.',
    );
  }
}
