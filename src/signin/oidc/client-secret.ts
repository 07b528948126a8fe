// Sends Rolegate's client id and secret to a provider's token endpoint. RFC 6749, section 2.3.1, requires both to be
// percent-encoded in the Basic header, but some providers, such as LemonLDAP::NG, do not decode them.
import * as oidc from 'openid-client';
import type { Outbound, OutboundRequest } from '../../platform/outbound/outbound.js';
import { issuerOf, type OidcSettings } from '../../tenants/connections/connection-schema.js';
import { presetFor, PRESETS } from '../../tenants/connections/presets.js';

const basic = (id: string, secret: string): string => `Basic ${Buffer.from(`${id}:${secret}`).toString('base64')}`;

/**
 * Used instead of openid-client's encoding, which also escapes "-", ".", "_" and "~". Nearly every client id contains
 * one of those.
 */
const encode = (text: string): string => encodeURIComponent(Buffer.from(text).toString());
const encodedBasic = (id: string, secret: string): string => basic(encode(id), encode(secret));

/**
 * Unless the connection or its preset (the defaults for a known provider) names a method, HTTP Basic is used: it is the
 * default in the spec and at most providers. `client_secret_post` is used if the provider's list of methods leaves
 * Basic out.
 */
export function clientAuthentication(settings: OidcSettings, secret: string): oidc.ClientAuth {
  const chosen = settings.client_auth ?? PRESETS[presetFor(settings.preset, issuerOf(settings))].clientAuth;
  return (server, client, body, headers) => {
    const advertised = server.token_endpoint_auth_methods_supported ?? ['client_secret_basic'];
    if (chosen === undefined ? advertised.includes('client_secret_basic') : chosen === 'client_secret_basic')
      headers.set('authorization', encodedBasic(settings.client_id, secret));
    else oidc.ClientSecretPost(secret)(server, client, body, headers);
  };
}

async function refusesClient(response: Response): Promise<boolean> {
  const { status } = response;
  return status === 401 || (status === 400 && /(invalid|unauthorized)_client/.test(await response.clone().text()));
}

/** If percent-encoding changed the credentials and the provider refuses them, retries once without encoding. */
export function retryingUnencoded(outbound: Outbound, id: string, secret: string): Outbound {
  const [encoded, plain] = [encodedBasic(id, secret), basic(id, secret)];
  return async (url, request: OutboundRequest = {}) => {
    const response = await outbound(url, request);
    if (encoded === plain || request.headers?.authorization !== encoded || !(await refusesClient(response)))
      return response;
    return outbound(url, { ...request, headers: { ...request.headers, authorization: plain } });
  };
}
