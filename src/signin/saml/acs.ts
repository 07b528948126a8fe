// The assertion consumer. The provider's POST comes from another site and so has no cookies. What it says therefore
// waits under a one-time key, and the GET that follows, which has them, must come from the browser that began.
import express from 'express';
import { runMiddleware, textField } from '../../http/request.js';
import { checkReturnTo, HOME, withReturnTo } from '../../http/return-to.js';
import { newToken } from '../../platform/crypto/crypto.js';
import { AppError } from '../../platform/errors.js';
import { peekAttempt, takeAttempt } from '../attempts.js';
import { finishSignIn } from '../finish.js';
import { refuseSignIn } from '../refusals.js';
import type { Inbox } from './inbox.js';
import { refuseIfSignedOut } from './past-logouts.js';
import type { SamlContext } from './providers.js';
import type { ValidatedResponse } from './read-response.js';
import { refuseSaml } from './refusals.js';

const WAITING_SECONDS = 120;
const readLargeForm = express.urlencoded({ extended: false, limit: '2mb', parameterLimit: 20, inflate: false });

interface Waiting extends Pick<ValidatedResponse, 'statement' | 'issued'> {
  readonly state: string;
}

/** An XML ID may not begin with a digit or a hyphen, as a token may. */
export const requestIdFor = (state: string): string => `_${state}`;

const waitingKey = ({ caller, connection }: SamlContext, token: string): string =>
  `saml answer ${caller.tenantId} ${connection.id} ${token}`;

/** The provider's app tile. Its RelayState is whatever the provider's admin typed, so a bad one is ignored. */
async function receiveUnsolicited(context: SamlContext, answer: ValidatedResponse, relayState?: string): Promise<void> {
  const { host, response, policy, connection, baseUrl } = context;
  const returnTo = await checkReturnTo(host, relayState, policy.tenant.slug).catch((error: unknown) => {
    if (error instanceof AppError && error.code === 'foreign_return_to') return HOME;
    throw error;
  });
  if (!connection.settings.allow_unsolicited) {
    response.redirect(303, withReturnTo(`${baseUrl}/login`, returnTo));
    return;
  }
  await refuseIfSignedOut(context, answer);
  await finishSignIn(context, { returnTo, inviteHash: null, testReference: null }, answer.statement);
}

export async function receiveResponse(context: SamlContext, inbox: Inbox): Promise<void> {
  const { host, request, response, baseUrl } = context;
  await runMiddleware(readLargeForm, request, response);
  const [message, relayState] = [textField(request.body, 'SAMLResponse'), textField(request.body, 'RelayState')];
  // RelayState is not signed. It serves only to file a refusal under the test sign-in that it belongs to.
  const relayed = await peekAttempt(context, relayState);
  if (!message) throw refuseSaml('malformed_message', { received: 'The form has no SAMLResponse, or several.' });

  const answer = await inbox.accept(context, 'response', message);
  const { requestId, statement, issued } = answer;
  if (requestId === undefined) {
    // Starting again would go round for ever with a provider that never names the request.
    if (relayed) throw refuseSaml('wrong_request', { received: 'No signed InResponseTo' });
    return receiveUnsolicited(context, answer, relayState);
  }
  const state = requestId.slice(1);
  if (requestId !== requestIdFor(state) || !(await peekAttempt(context, state))) throw refuseSignIn('wrong_state');
  const token = newToken();
  await host.ephemeral.set(
    waitingKey(context, token),
    JSON.stringify({ state, statement, issued } satisfies Waiting),
    WAITING_SECONDS,
  );
  response.redirect(303, `${baseUrl}/acs?answer=${token}`);
}

export async function completeSignIn(context: SamlContext): Promise<void> {
  const { host, request } = context;
  if (textField(request.query, 'SAMLResponse') ?? textField(request.query, 'SAMLart'))
    throw refuseSaml('malformed_message', { expected: 'The HTTP-POST binding', received: 'A GET request' });
  const key = waitingKey(context, textField(request.query, 'answer') ?? '');
  const stored = await host.ephemeral.get(key);
  if (stored === null) throw refuseSignIn('wrong_state');
  const waiting = JSON.parse(stored) as Waiting;
  const attempt = await takeAttempt(context, waiting.state);
  await host.ephemeral.take(key);
  await refuseIfSignedOut(context, waiting);
  await finishSignIn(context, attempt, waiting.statement);
}
