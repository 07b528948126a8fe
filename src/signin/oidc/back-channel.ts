// OpenID Connect Back-Channel Logout 1.0: the provider tells us that someone signed out there.
import { jwtVerify } from 'jose';
import { z } from 'zod';
import { textField } from '../../http/request.js';
import { endProviderSessions } from '../../people/sessions/provider-logout.js';
import { messageOf } from '../../platform/errors.js';
import { parseInput } from '../../platform/validation.js';
import type { OidcSettings } from '../../tenants/connections/connection-schema.js';
import { CLOCK_TOLERANCE_SECONDS } from '../clock.js';
import type { SsoContext } from '../context.js';
import { withProviderKey, type OidcClient } from './clients.js';

const TOKEN_SECONDS = 10 * 60;

/**
 * Stored as the `sid` when the ID token has none. We cannot tell whether a logout token means such a session, so every
 * logout token with this `sub` ends it. A real `sid` is printable, so the newline prevents a collision.
 */
export const placeholderSid = (subject: string): string => `\n${subject}`;

/**
 * A logout token's claims (section 2.6). The `events` and `nonce` rules reject an ID token, which is signed with the
 * same key. `exp` is checked only if present: the token's age is limited anyway, and refusing a token without `exp`
 * would leave the sessions open.
 */
const logoutClaims = z
  .object({
    jti: z.string(),
    sub: z.string().optional(),
    sid: z.string().optional(),
    azp: z.string().optional(),
    nonce: z.undefined('must be absent').optional(),
    events: z.object({ 'http://schemas.openid.net/event/backchannel-logout': z.object({}) }),
  })
  .refine(({ sub, sid }) => Boolean(sub) || Boolean(sid), 'sub or sid is required');

async function readLogoutToken(client: OidcClient, token: string): Promise<z.output<typeof logoutClaims>> {
  const metadata = client.configuration.serverMetadata();
  const expected = {
    issuer: metadata.issuer,
    algorithms: metadata.id_token_signing_alg_values_supported ?? ['RS256'],
    audience: client.configuration.clientMetadata().client_id,
    maxTokenAge: TOKEN_SECONDS,
    clockTolerance: CLOCK_TOLERANCE_SECONDS,
  };
  const { payload } = await withProviderKey(client, (key) => jwtVerify(token, key, expected));
  const claims = parseInput(logoutClaims, payload);
  if (claims.azp !== undefined && claims.azp !== expected.audience) throw new Error('azp names another client');
  return claims;
}

export async function backChannelLogout(
  { server, request, response, caller, connection }: SsoContext<OidcSettings>,
  client: OidcClient,
): Promise<void> {
  const refuse = (error_description: string): void =>
    void response.status(400).json({ error: 'invalid_request', error_description });
  const claims = await readLogoutToken(client, textField(request.body, 'logout_token') ?? '').catch((error: unknown) =>
    refuse(messageOf(error)),
  );
  if (!claims) return;
  // Refuse replays. A replayed token with `sub` and no `sid` would also end sessions that the person started later.
  const key = `logout token ${caller.tenantId} ${connection.id} ${claims.jti}`;
  if ((await server.ephemeral.get(key)) !== null) {
    refuse('This logout token was used already.');
    return;
  }
  const { sub, sid } = claims;
  const sessionIds = sid ? [sid, ...(sub ? [placeholderSid(sub)] : [])] : [];
  await endProviderSessions(caller, connection.id, { subject: sub, sessionIds });
  await server.ephemeral.set(key, '', TOKEN_SECONDS + 2 * CLOCK_TOLERANCE_SECONDS);
  response.status(200).end();
}
