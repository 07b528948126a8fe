// SAML single logout, started by Rolegate or by the provider. Every logout message that we send is signed.
import { readForm } from '../../http/browser.js';
import { runMiddleware, textField } from '../../http/request.js';
import { endProviderSessions } from '../../people/sessions/provider-logout.js';
import { newToken } from '../../platform/crypto/crypto.js';
import { SIGNED_OUT } from '../logout.js';
import { requestIdFor } from './acs.js';
import { sendToProvider } from './bindings.js';
import { logoutRequest, logoutResponse } from './documents.js';
import { replayKey, type MessageReceiver } from './message-receiver.js';
import { providerSessionId, stableSubject, type LogoutHint } from './name-id.js';
import type { OwnKeys } from './own-key.js';
import { rememberLogout } from './past-logouts.js';
import type { Providers, SamlContext } from './providers.js';
import type { LogoutRequest } from './read-logout.js';
import { refuseSaml } from './refusals.js';

const SIGN_OUT_SECONDS = 15 * 60;
const NAMED_SESSION_LIMIT = 99;

const returnKey = (state: string): string => `saml sign-out ${state}`;

export async function signOutAtProvider(
  context: SamlContext,
  providers: Providers,
  keys: OwnKeys,
  logoutHint: string,
  returnTo: string,
): Promise<boolean> {
  const { logoutUrls: urls } = await providers.get(context);
  const state = newToken();
  await context.server.ephemeral.set(returnKey(state), returnTo, SIGN_OUT_SECONDS);
  const message = logoutRequest(requestIdFor(state), JSON.parse(logoutHint) as LogoutHint);
  return sendToProvider(context, message, { urls, relayState: state, keys });
}

/** SAML Core 3.7.3.1: a request that names no session ends all of the person's sessions. */
async function endNamedSessions(
  context: SamlContext,
  { nameId, sessionIndexes, issued }: LogoutRequest,
): Promise<void> {
  const subject = stableSubject(nameId) ?? undefined;
  // `undefined` also matches sessions that were stored without a SessionIndex.
  const named = [undefined, ...sessionIndexes.slice(0, NAMED_SESSION_LIMIT)].map((index) =>
    providerSessionId(nameId, index),
  );
  const sessionIds = subject !== undefined && sessionIndexes.length === 0 ? [] : named;
  await rememberLogout(context, { subject, sessionIds }, issued);
  await endProviderSessions(context.caller, context.connection.id, { subject, sessionIds });
}

export async function receiveLogoutMessage(
  context: SamlContext,
  providers: Providers,
  keys: OwnKeys,
  receiver: MessageReceiver,
): Promise<void> {
  const { server, request, response } = context;
  const posted = request.method === 'POST';
  if (posted) await runMiddleware(readForm, request, response);
  const field = (name: string): string | undefined => textField(posted ? request.body : request.query, name);
  const [message, relayState] = [field('SAMLRequest'), field('RelayState')];

  // This is the provider's reply to our logout request. Our session ended before we sent that, so the reply cannot
  // change anything and is not parsed.
  if (field('SAMLResponse') !== undefined) {
    response.redirect(303, (await server.ephemeral.take(returnKey(relayState ?? ''))) ?? SIGNED_OUT);
    return;
  }
  if (!message) throw refuseSaml('malformed_message', { received: 'There is no SAMLRequest, or there are several.' });

  const logout = posted
    ? await receiver.accept(context, 'postedLogout', message)
    : await receiver.accept(context, 'redirectedLogout', request.originalUrl.replace(/^[^?]*\?/, ''));
  await endNamedSessions(context, logout).catch(async (error: unknown) => {
    // The sessions are still open. Forget the request's ID, so that a retry is not refused as a replay.
    await server.ephemeral.take(replayKey(context, logout.id));
    throw error;
  });
  const { logoutResponseUrls: urls } = await providers.get(context);
  const reply = logoutResponse(requestIdFor(newToken()), logout.id);
  if (!(await sendToProvider(context, reply, { urls, relayState, keys }))) response.redirect(303, SIGNED_OUT);
}
