// A sign-in between its start and its end. It completes once, at the connection and in the browser where it began.
import { enforceRate } from '../http/rate-limit.js';
import { addressOf, textField } from '../http/request.js';
import { checkReturnTo } from '../http/return-to.js';
import { refuseAdmission } from '../people/sign-in/refusals.js';
import { takeSignInTest } from '../people/sign-in/test-links.js';
import { equalSecrets, sha256 } from '../platform/crypto/crypto.js';
import type { SsoContext } from './context.js';
import { refuseSignIn } from './refusals.js';
import { noteDestination } from './resume.js';

const ATTEMPT_SECONDS = 15 * 60;
/** Counted over the life of an attempt, so that it also bounds what one address can have stored. */
const STARTS_FROM_ONE_ADDRESS = { limit: 50_000, seconds: ATTEMPT_SECONDS };

export interface Intent {
  readonly returnTo: string;
  readonly inviteHash: string | null;
  /** Set for a test sign-in: where its result goes. */
  readonly testReference: string | null;
}

export interface Attempt extends Intent {
  readonly browserHash: string;
  /** What the protocol needs at the end, such as a nonce. */
  readonly secrets: Readonly<Record<string, string>>;
}

function keyOf({ policy, connection }: SsoContext, state: string): string {
  return `sign-in ${policy.tenant.id} ${connection.id} ${state}`;
}

function traceAs({ trace }: SsoContext, { testReference }: Intent): void {
  if (testReference !== null) Object.assign(trace, { test: true, reference: testReference });
}

/** Whether a query or a form asks that the provider authenticate the person again. */
export function asksForFresh(fields: unknown): boolean {
  return textField(fields, 'prompt') === 'login';
}

/** Reads the query of the route that starts a sign-in. */
export async function readIntent(context: SsoContext): Promise<Intent> {
  const { host, request, policy, connection } = context;
  await enforceRate(host, `sign-ins ${addressOf(request)}`, STARTS_FROM_ONE_ADDRESS);
  const [invite, test] = [textField(request.query, 'invite'), textField(request.query, 'test')];
  const testReference = test === undefined ? null : await takeSignInTest(host, policy.tenant.id, connection.id, test);
  if (test !== undefined && testReference === null) throw refuseSignIn('wrong_state');
  if (test === undefined && connection.status !== 'active') throw refuseAdmission('connection_disabled');
  const returnTo = await checkReturnTo(host, request.query.return_to, policy.tenant.slug);
  const intent = { returnTo, testReference, inviteHash: invite ? sha256(invite) : null };
  traceAs(context, intent);
  return intent;
}

/** `state` is a new random token, which the provider will send back. */
export async function saveAttempt(
  context: SsoContext,
  state: string,
  intent: Intent,
  secrets: Attempt['secrets'],
): Promise<void> {
  const { host, request, response } = context;
  const attempt: Attempt = { ...intent, secrets, browserHash: sha256(host.cookies.markBrowser(request, response)) };
  noteDestination(context, intent);
  await host.ephemeral.set(keyOf(context, state), JSON.stringify(attempt), ATTEMPT_SECONDS);
}

/** Neither spends the attempt nor checks the browser. For a cross-site POST, which carries no cookies. */
export async function peekAttempt(context: SsoContext, state: string | undefined): Promise<Attempt | null> {
  const stored = state === undefined ? null : await context.host.ephemeral.get(keyOf(context, state));
  const attempt = stored === null ? null : (JSON.parse(stored) as Attempt);
  if (attempt) traceAs(context, attempt);
  return attempt;
}

export async function takeAttempt(context: SsoContext, state: string | undefined): Promise<Attempt> {
  const { host, request } = context;
  const attempt = await peekAttempt(context, state);
  if (!attempt || state === undefined) throw refuseSignIn('wrong_state');
  // Checked before it is spent, so that another browser cannot spoil it either.
  if (!host.cookies.browserTokens(request).some((token) => equalSecrets(sha256(token), attempt.browserHash)))
    throw refuseSignIn('wrong_browser');
  if ((await host.ephemeral.take(keyOf(context, state))) === null) throw refuseSignIn('wrong_state');
  return attempt;
}
