// Tests each connection by fetching its OIDC discovery document and keys, or its SAML metadata, as a sign-in would.
import { Refusal } from '../people/sign-in/refusals.js';
import { messageOf } from '../platform/errors.js';
import type { Findings } from '../platform/findings.js';
import type { Outbound } from '../platform/outbound/outbound.js';
import { discover } from '../signin/oidc/clients.js';
import {
  issuerOf,
  type ConnectionSettings,
  type OidcSettings,
  type SamlSettings,
} from '../tenants/connections/connection-schema.js';
import { providerWarnings } from '../tenants/saml/metadata.js';
import { fetchProvider } from '../tenants/saml/refresh.js';
import { providerFromSettings } from '../tenants/saml/settings.js';
import { unhealthy, healthy, withAdvice } from './report.js';

/**
 * Reports a failed fetch with advice. `withAdvice` covers network errors, and errors from the SSRF guard or the proxy
 * already name the setting to change. Any other error gets `fallbackAdvice`.
 */
function failure(cause: string, setting: string, fallbackAdvice: string): Findings {
  const advised = withAdvice(cause, setting);
  const saysWhatToDo = advised.length > cause.length + 1 || /allow_private_hosts|outbound_proxy/.test(cause);
  return unhealthy(saysWhatToDo ? advised : `${advised} ${fallbackAdvice}`);
}

async function examineOidc(outbound: Outbound, settings: OidcSettings): Promise<Findings> {
  const setting = settings.discovery_url === undefined ? 'issuer' : 'discovery_url';
  try {
    await (await discover(outbound, settings, '')).keys.reload();
    return healthy(`${issuerOf(settings)} gives its discovery document and its keys`);
  } catch (error) {
    if (!(error instanceof Refusal))
      return failure(
        `Its keys cannot be fetched: ${messageOf(error)}`,
        'its jwks_uri',
        "Check the provider's jwks_uri.",
      );
    const { received = '', expected = '' } = error.evidence;
    if (error.code !== 'wrong_issuer')
      return failure(`No ${expected.replace(/^a /, '')}: ${received}`, setting, `Check ${setting}.`);
    return unhealthy(
      `The provider calls itself ${received}, not ${expected}. Set issuer to that, and discovery_url if it is reached elsewhere.`,
    );
  }
}

async function examineSaml(outbound: Outbound, settings: SamlSettings): Promise<Findings> {
  const { metadata_url: url, idp_entity_id: entityId } = settings;
  try {
    const provider = url === undefined ? providerFromSettings(settings) : await fetchProvider(outbound, url, entityId);
    if (typeof provider === 'string') return failure(provider, 'metadata_url', 'Check metadata_url.');
    const warnings = providerWarnings(provider).map((warning) => `${warning}. Renew it at the provider.`);
    return healthy(`the metadata describes ${provider.entityId}`, warnings);
  } catch (error) {
    return unhealthy(`The metadata ${messageOf(error)}. Replace it with the provider's current one.`);
  }
}

export function examineConnection(outbound: Outbound, settings: ConnectionSettings): Promise<Findings> {
  return settings.protocol === 'oidc' ? examineOidc(outbound, settings) : examineSaml(outbound, settings);
}
