// Exchanges the authorization code for tokens, and validates the ID token and the userinfo response.
import { compactVerify } from 'jose';
import * as oidc from 'openid-client';
import { fold } from '../../access/fold.js';
import { normalizeDomain } from '../../platform/addresses.js';
import { OutboundError } from '../../platform/outbound/outbound.js';
import type { OidcSettings } from '../../tenants/connections/connection-schema.js';
import { presetFor, PRESETS } from '../../tenants/connections/presets.js';
import type { Attempt } from '../attempts.js';
import { authenticationTime } from '../clock.js';
import type { SsoContext } from '../context.js';
import { refuseSignIn } from '../refusals.js';
import type { VerifiedClaims } from '../verified-claims.js';
import { placeholderSid } from './back-channel.js';
import { flattenClaims, type Claims } from './claims.js';
import { withProviderKey, type OidcClient } from './clients.js';
import { grantRefusal, rootCause } from './failures.js';
import { refuseOidc } from './refusals.js';

/**
 * We verify the ID token's signature ourselves. By default openid-client relies on TLS alone, and its optional check
 * waits a minute before it fetches a rotated key.
 */
async function checkSignature(client: OidcClient, idToken: string): Promise<void> {
  const verify = (): Promise<unknown> => withProviderKey(client, (key) => compactVerify(idToken, key));
  try {
    // Only the provider's token endpoint can cause this second fetch, so it needs no rate limit.
    await verify().catch(() => client.keys.reload().then(verify));
  } catch (error) {
    const root = rootCause(error);
    throw refuseSignIn(root instanceof OutboundError ? 'provider_unreachable' : 'bad_signature', {
      received: root.message,
    });
  }
}

/** OpenID Connect Core 3.1.3.7, step 5. openid-client reads `azp` only when there are several audiences. */
function checkAuthorizedParty({ client_id: expected }: OidcSettings, { azp }: oidc.IDToken): void {
  if (azp !== undefined && azp !== expected)
    throw refuseSignIn('wrong_audience', { expected, received: `azp ${JSON.stringify(azp)}` });
}

/**
 * A personal Google account can have a company's e-mail address. Only the `hd` (hosted domain) claim shows that the
 * company manages the account.
 */
function checkHostedDomain({ allowed_domains: allowed }: OidcSettings, { hd }: Claims): void {
  const received = typeof hd === 'string' ? hd : undefined;
  if (!allowed.includes(normalizeDomain(received ?? '') ?? ''))
    throw refuseOidc('wrong_hosted_domain', { expected: allowed.join(', '), received });
}

/** Null if the call failed. */
async function fetchUserinfo(
  { configuration }: OidcClient,
  accessToken: string,
  subject: string,
): Promise<Claims | null> {
  if (configuration.serverMetadata().userinfo_endpoint === undefined) return {};
  try {
    return await oidc.fetchUserInfo(configuration, accessToken, subject);
  } catch (error) {
    if (error instanceof oidc.ClientError && error.code === 'OAUTH_JSON_ATTRIBUTE_COMPARISON_FAILED')
      throw refuseOidc('wrong_userinfo_subject');
    return null;
  }
}

/**
 * Merges the two sets of claims, preferring the ID token's. `email_verified` is never taken from a source that names a
 * different e-mail address.
 */
function mergeClaims(idToken: Claims, userinfo: Claims | null): Claims {
  // Userinfo may be the only source that marks the address unverified. So if that request failed, the address counts as
  // unverified unless the ID token says otherwise.
  if (userinfo === null) return { ...idToken, email_verified: idToken.email_verified ?? false };
  const merged = { ...userinfo, ...idToken };
  const emailIn = ({ email }: Claims): unknown => (typeof email === 'string' ? fold(email) : email);
  if (idToken.email === undefined || emailIn(idToken) === emailIn(userinfo)) {
    return [idToken, userinfo].some((claims) => String(claims.email_verified) === 'false')
      ? { ...merged, email_verified: false }
      : merged;
  }
  return {
    ...merged,
    email_verified: idToken.email_verified ?? (userinfo.email === undefined ? userinfo.email_verified : null) ?? null,
  };
}

export async function redeemCode(
  { request, baseUrl, connection }: SsoContext<OidcSettings>,
  client: OidcClient,
  state: string,
  { secrets }: Attempt,
): Promise<VerifiedClaims> {
  // The redirect URI is taken from this URL, so it must not come from the request's Host header.
  const url = new URL(`${baseUrl}/callback${new URL(request.originalUrl, baseUrl).search}`);
  const checks = {
    pkceCodeVerifier: secrets.verifier,
    expectedState: state,
    expectedNonce: secrets.nonce,
    idTokenExpected: true,
  };
  const tokens = await oidc.authorizationCodeGrant(client.configuration, url, checks).catch((error: unknown) => {
    throw grantRefusal(error);
  });
  const claims = tokens.claims();
  if (!claims || tokens.id_token === undefined) throw refuseOidc('invalid_token_response', { received: 'no ID token' });
  await checkSignature(client, tokens.id_token);
  checkAuthorizedParty(connection.settings, claims);

  const preset = presetFor(connection.settings.preset, claims.iss);
  if (preset === 'google') checkHostedDomain(connection.settings, claims);
  const userinfo = PRESETS[preset].skipUserinfo ? {} : await fetchUserinfo(client, tokens.access_token, claims.sub);
  return {
    issuer: claims.iss,
    subject: claims.sub,
    ...flattenClaims(mergeClaims(claims, userinfo)),
    incomplete: userinfo === null,
    authenticatedAt: authenticationTime((claims.auth_time ?? 0) * 1000, Date.now()),
    sessionEndsAt:
      claims.session_expiry === undefined ? undefined : Math.floor(Number(claims.session_expiry) * 1000) || 0,
    providerSessionId: typeof claims.sid === 'string' && claims.sid !== '' ? claims.sid : placeholderSid(claims.sub),
    logoutHint: tokens.id_token,
  };
}
