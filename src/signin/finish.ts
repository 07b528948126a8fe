import { holdsNothing } from '../access/decide.js';
import { withReturnTo } from '../http/return-to.js';
import { admissionRefusal } from '../people/sign-in/refusals.js';
import { signIn, testSignIn } from '../people/sign-in/sign-in.js';
import { endClaimsOfIdleSessions } from '../people/sign-in/stale-claims.js';
import { recordTrace } from '../people/sign-in/traces.js';
import type { Intent } from './attempts.js';
import type { SsoContext } from './context.js';
import { mapClaimsToIdentity, type VerifiedClaims } from './verified-claims.js';
import { sendTestResult } from './test-result-page.js';

/**
 * The last step of both OIDC and SAML sign-in, after the provider's response has passed every check. It maps the claims
 * to an identity and starts a session, or shows the result of a test sign-in. `intent` says where to go afterwards, and
 * whether this is an invite or a test. A trace is a diagnostic record for admins.
 */
export async function finishSignIn(context: SsoContext, intent: Intent, claims: VerifiedClaims): Promise<void> {
  const { server, request, response, policy, connection, caller, trace } = context;
  const mapped = mapClaimsToIdentity(policy, connection.settings, claims);
  Object.assign(trace, mapped);
  const incoming = { connectionId: connection.id, identity: mapped.identity, inviteHash: intent.inviteHash };

  if (intent.testReference !== null) {
    const { access } = await testSignIn(caller, incoming, connection);
    if (holdsNothing(access)) throw admissionRefusal('no_role');
    sendTestResult(response, await recordTrace(caller, { ...trace, access }), 200);
    return;
  }
  const { access, awaitingMfa, session, otherSessions } = await server.cookies.issue(
    request,
    response,
    (cookieHashes) => signIn(caller, incoming, cookieHashes),
  );
  // Drop the stored claims that were kept only for this user's idle or replaced sessions.
  await endClaimsOfIdleSessions(caller, session, otherSessions);
  if (mapped.hints.length > 0) await recordTrace(caller, { ...trace, access });
  response.redirect(303, awaitingMfa ? withReturnTo('/mfa', intent.returnTo) : intent.returnTo);
}
