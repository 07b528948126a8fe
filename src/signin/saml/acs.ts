// The assertion consumer service (ACS), in two steps. The provider's POST is cross-site and carries no cookies, so
// `receiveResponse` validates it, stores the result under a one-time token and redirects. The GET that follows does
// carry cookies, so `completeSignIn` can check that it comes from the browser that started the sign-in.
import express from 'express';
import { runMiddleware, textField } from '../../http/request.js';
import { checkReturnTo, HOME, withReturnTo } from '../../http/return-to.js';
import { newToken } from '../../platform/crypto/crypto.js';
import { AppError } from '../../platform/errors.js';
import { peekAttempt, takeAttempt } from '../attempts.js';
import { finishSignIn } from '../finish.js';
import { refuseSignIn } from '../refusals.js';
import type { MessageReceiver } from './message-receiver.js';
import { refuseIfSignedOut } from './past-logouts.js';
import type { SamlContext } from './providers.js';
import type { ValidatedResponse } from './read-response.js';
import { refuseSaml } from './refusals.js';

const PENDING_SECONDS = 120;
const readLargeForm = express.urlencoded({ extended: false, limit: '2mb', parameterLimit: 20, inflate: false });

/** The validated response, as it is stored in JSON between the POST and the GET. */
interface PendingResponse extends Pick<ValidatedResponse, 'issued'> {
  readonly state: string;
  /** The assertion's claims. */
  readonly statement: ValidatedResponse['claims'];
}

/**
 * The ID of our SAML request. It adds an underscore to `state`, because a token may begin with a digit or a hyphen and
 * an XML ID may not.
 */
export const requestIdFor = (state: string): string => `_${state}`;

const pendingKey = ({ caller, connection }: SamlContext, token: string): string =>
  `saml answer ${caller.tenantId} ${connection.id} ${token}`;

/**
 * A sign-in that the provider started, for example from an app tile. Its RelayState is whatever the provider's admin
 * typed, so one that is not an allowed return URL is ignored.
 */
async function receiveUnsolicited(
  context: SamlContext,
  validated: ValidatedResponse,
  relayState?: string,
): Promise<void> {
  const { server, response, policy, connection, baseUrl } = context;
  const returnTo = await checkReturnTo(server, relayState, policy.tenant.slug).catch((error: unknown) => {
    if (error instanceof AppError && error.code === 'foreign_return_to') return HOME;
    throw error;
  });
  if (!connection.settings.allow_unsolicited) {
    response.redirect(303, withReturnTo(`${baseUrl}/login`, returnTo));
    return;
  }
  await refuseIfSignedOut(context, validated);
  await finishSignIn(context, { returnTo, inviteHash: null, testReference: null }, validated.claims);
}

export async function receiveResponse(context: SamlContext, receiver: MessageReceiver): Promise<void> {
  const { server, request, response, baseUrl } = context;
  await runMiddleware(readLargeForm, request, response);
  const [message, relayState] = [textField(request.body, 'SAMLResponse'), textField(request.body, 'RelayState')];
  // RelayState is not signed, so it never selects the sign-in attempt to complete. It is used only to record a refusal
  // under the right test sign-in, and to notice a response that should have had InResponseTo.
  const relayedAttempt = await peekAttempt(context, relayState);
  if (!message) throw refuseSaml('malformed_message', { received: 'The form has no SAMLResponse, or several.' });

  const validated = await receiver.accept(context, 'response', message);
  const { requestId, claims, issued } = validated;
  if (requestId === undefined) {
    // We requested this response, but it has no signed InResponseTo. Treating it as unsolicited could start a new
    // sign-in, and loop for ever with a provider that never sends one.
    if (relayedAttempt) throw refuseSaml('wrong_request', { received: 'No signed InResponseTo' });
    return receiveUnsolicited(context, validated, relayState);
  }
  const state = requestId.slice(1);
  if (requestId !== requestIdFor(state) || !(await peekAttempt(context, state))) throw refuseSignIn('wrong_state');
  const token = newToken();
  await server.ephemeral.set(
    pendingKey(context, token),
    JSON.stringify({ state, statement: claims, issued } satisfies PendingResponse),
    PENDING_SECONDS,
  );
  response.redirect(303, `${baseUrl}/acs?answer=${token}`);
}

export async function completeSignIn(context: SamlContext): Promise<void> {
  const { server, request } = context;
  if (textField(request.query, 'SAMLResponse') ?? textField(request.query, 'SAMLart'))
    throw refuseSaml('malformed_message', { expected: 'The HTTP-POST binding', received: 'A GET request' });
  const key = pendingKey(context, textField(request.query, 'answer') ?? '');
  const stored = await server.ephemeral.get(key);
  if (stored === null) throw refuseSignIn('wrong_state');
  const pending = JSON.parse(stored) as PendingResponse;
  const attempt = await takeAttempt(context, pending.state);
  await server.ephemeral.take(key);
  await refuseIfSignedOut(context, { claims: pending.statement, issued: pending.issued });
  await finishSignIn(context, attempt, pending.statement);
}
