// OIDC discovery, and a cache of the resulting client for each connection. Nothing is fetched until a sign-in needs it,
// so a slow provider cannot delay start-up.
import { createRemoteJWKSet, customFetch as joseFetch, errors, type JWTVerifyGetKey } from 'jose';
import { LRUCache } from 'lru-cache';
import * as oidc from 'openid-client';
import type { Services } from '../../changes/services.js';
import { Refusal } from '../../people/sign-in/refusals.js';
import type { Outbound } from '../../platform/outbound/outbound.js';
import { issuerOf, type OidcSettings } from '../../tenants/connections/connection-schema.js';
import { CONNECTION_LIMIT, type Connection } from '../../tenants/connections/connections.js';
import { CLOCK_TOLERANCE_SECONDS } from '../clock.js';
import { refuseSignIn } from '../refusals.js';
import { clientAuthentication, retryingUnencoded } from './client-secret.js';
import { discoveryRefusal } from './failures.js';

const DISCOVERY_MILLISECONDS = 3600_000;
const DOCUMENT_BYTES = 256 * 1024;
const CACHED_TENANTS = 5000;

export interface OidcClient {
  readonly configuration: oidc.Configuration;
  readonly keys: ReturnType<typeof createRemoteJWKSet>;
}

/**
 * Runs `verify` with the provider's signing key. During a key rotation, a token with no `kid` can match several keys.
 * The jose library then throws, so this tries each key in turn.
 */
export async function withProviderKey<T>(
  { keys }: OidcClient,
  verify: (key: JWTVerifyGetKey) => Promise<T>,
): Promise<T> {
  try {
    return await verify(keys);
  } catch (error) {
    if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
    for await (const key of error) {
      try {
        return await verify(() => key);
      } catch (failure) {
        if (!(failure instanceof errors.JWSSignatureVerificationFailed)) throw failure;
      }
    }
    throw new errors.JWSSignatureVerificationFailed();
  }
}

export async function discover(outbound: Outbound, settings: OidcSettings, secret: string): Promise<OidcClient> {
  const issuer = issuerOf(settings);
  const send = retryingUnencoded(outbound, settings.client_id, secret);
  // If we passed `discovery_url` to openid-client, it would skip its issuer check. So we pass the issuer, and send its
  // first request to `discovery_url` in the custom fetch.
  let isDiscovered = false;
  try {
    const configuration = await oidc.discovery(
      new URL(issuer),
      settings.client_id,
      { [oidc.clockTolerance]: CLOCK_TOLERANCE_SECONDS },
      clientAuthentication(settings, secret),
      {
        [oidc.customFetch]: (url, { method, headers, body }) =>
          send(isDiscovered ? url : (settings.discovery_url ?? url), {
            method,
            headers,
            body: body instanceof URLSearchParams ? body.toString() : undefined,
            maxBytes: isDiscovered ? undefined : DOCUMENT_BYTES,
          }),
        // eslint-disable-next-line @typescript-eslint/no-deprecated -- The outbound client decides where plain http is allowed.
        execute: [oidc.allowInsecureRequests],
      },
    );
    isDiscovered = true;
    const {
      issuer: discoveredIssuer,
      jwks_uri = '',
      authorization_endpoint = '',
      end_session_endpoint = authorization_endpoint,
    } = configuration.serverMetadata();
    // For a Microsoft issuer, openid-client accepts whatever issuer the document names, because it assumes that the
    // document came from Microsoft. With `discovery_url` it may come from elsewhere, so we compare the issuers here.
    if (
      settings.discovery_url !== undefined &&
      !(URL.canParse(discoveredIssuer) && new URL(discoveredIssuer).href === new URL(issuer).href)
    )
      throw refuseSignIn('wrong_issuer', { expected: issuer, received: discoveredIssuer });
    if (
      ![jwks_uri, authorization_endpoint, end_session_endpoint].every(
        (url) => /^https?:\/\//.test(url) && URL.canParse(url),
      )
    ) {
      throw new Error('jwks_uri, authorization_endpoint or end_session_endpoint is not an http or https URL');
    }
    const keys = createRemoteJWKSet(new URL(jwks_uri), {
      [joseFetch]: (url) => outbound(url, { maxBytes: DOCUMENT_BYTES }),
      cooldownDuration: 5000,
      cacheMaxAge: 300_000,
    });
    return { configuration, keys };
  } catch (error) {
    throw error instanceof Refusal ? error : discoveryRefusal(error, issuer, settings.discovery_url);
  }
}

type Clients = LRUCache<string, OidcClient, () => Promise<OidcClient>>;

/**
 * Failures are not cached, so the next sign-in tries again. An expired client stays in use while it is being refreshed,
 * and if the refresh fails.
 */
function newClients(): Clients {
  return new LRUCache({
    max: CONNECTION_LIMIT,
    ttl: DISCOVERY_MILLISECONDS,
    allowStale: true,
    noDeleteOnFetchRejection: true,
    ignoreFetchAbort: true,
    fetchMethod: (_key, _stale, { context }) => context(),
  });
}

export class OidcClients {
  /** One cache for each tenant, so that a tenant with many connections cannot evict other tenants' clients. */
  readonly #byTenant = new LRUCache<string, Clients>({ max: CACHED_TENANTS, memoMethod: newClients });

  constructor(private readonly services: Services) {}

  get(tenantId: string, connection: Connection<OidcSettings>): Promise<OidcClient> {
    const { outbound, keyring } = this.services;
    const { settings, client_secret: encryptedSecret } = connection;
    const context = (): Promise<OidcClient> =>
      discover(outbound, settings, encryptedSecret === null ? '' : keyring.open(tenantId, encryptedSecret));
    return this.#byTenant.memo(tenantId).forceFetch(`${connection.id} ${connection.version}`, { context });
  }
}
