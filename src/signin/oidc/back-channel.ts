// OpenID Connect Back-Channel Logout 1.0: the provider tells us that someone signed out there.
import { jwtVerify } from 'jose';
import { z } from 'zod';
import { textField } from '../../http/request.js';
import { endProviderSessions } from '../../people/provider-logout.js';
import { messageOf } from '../../platform/errors.js';
import { parseInput } from '../../platform/validation.js';
import type { OidcSettings } from '../../tenants/connection-schema.js';
import type { SsoContext } from '../context.js';
import { CLOCK_TOLERANCE_SECONDS, withProviderKey, type OidcClient } from './clients.js';

const TOKEN_SECONDS = 10 * 60;

/** Section 2.6. An ID token, which is signed with the same key, has a nonce and no such event. */
const logoutClaims = z
  .object({
    jti: z.string(),
    sub: z.string().optional(),
    sid: z.string().optional(),
    nonce: z.undefined('must be absent').optional(),
    events: z.object({ 'http://schemas.openid.net/event/backchannel-logout': z.object({}) }),
  })
  .refine(({ sub, sid }) => sub !== undefined || sid !== undefined, 'sub or sid is required');

async function readLogoutToken(client: OidcClient, token: string): Promise<z.output<typeof logoutClaims>> {
  const expected = {
    issuer: client.configuration.serverMetadata().issuer,
    audience: client.configuration.clientMetadata().client_id,
    maxTokenAge: TOKEN_SECONDS,
    clockTolerance: CLOCK_TOLERANCE_SECONDS,
  };
  const { payload } = await withProviderKey(client, (key) => jwtVerify(token, key, expected));
  return parseInput(logoutClaims, payload);
}

export async function backChannelLogout(
  { host, request, response, caller, connection }: SsoContext<OidcSettings>,
  client: OidcClient,
): Promise<void> {
  const refuse = (error_description: string): void =>
    void response.status(400).json({ error: 'invalid_request', error_description });
  const claims = await readLogoutToken(client, textField(request.body, 'logout_token') ?? '').catch((error: unknown) =>
    refuse(messageOf(error)),
  );
  if (!claims) return;
  // A token that names only the person would otherwise end their later sessions too.
  const key = `logout token ${caller.tenantId} ${connection.id} ${claims.jti}`;
  if ((await host.ephemeral.get(key)) !== null) {
    refuse('This logout token was used already.');
    return;
  }
  await endProviderSessions(caller, connection.id, {
    subject: claims.sub,
    sessionIds: claims.sid === undefined ? [] : [claims.sid],
  });
  await host.ephemeral.set(key, '', TOKEN_SECONDS + 2 * CLOCK_TOLERANCE_SECONDS);
  response.status(200).end();
}
