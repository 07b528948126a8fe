// Parses a SAML identity provider's metadata. It makes no network call.
import { X509Certificate } from 'node:crypto';
import { distinct } from '../../platform/collections.js';
import { messageOf } from '../../platform/errors.js';
import { httpUrl } from '../../platform/validation.js';
import type { SamlBinding, SamlProvider } from '../../store/tables/saml.js';
import { CERTIFICATE_LIMIT, expiryOf, expiryWarning, fingerprintOf, readCertificates } from './certificates.js';
import {
  attributeOf,
  BINDING_NAMES,
  childrenOf,
  descendantsOf,
  isElement,
  parseXml,
  SAML,
  textOf,
  timeOf,
  UnreadableError,
} from './xml.js';

export const METADATA_BYTES = 1_000_000;

function refuseIfNotMetadata(text: string): void {
  if (/<!doctype html|<html[\s>]/i.test(text.slice(0, 2000)))
    throw new UnreadableError('is an HTML page, not SAML metadata. Use the link that downloads the XML itself');
  if (/^(-+BEGIN |MII)/.test(text))
    throw new UnreadableError('is a certificate or a key, not SAML metadata. A certificate goes in idp_certificates');
  if (text.startsWith('{'))
    throw new UnreadableError('is JSON, not SAML metadata. For OpenID Connect, use protocol oidc');
  if (/^https?:\/\//i.test(text)) throw new UnreadableError('is a URL, not SAML metadata. It goes in metadata_url');
  if (text.startsWith('This XML file does not appear'))
    throw new UnreadableError("was copied from a browser's view of the file. Download the file instead");
}

/**
 * Call when an element was not found. If it is there but in the wrong namespace, which is easy to miss when reading the
 * XML, this throws an error that says so.
 */
function refuseWrongNamespace(parent: Element, namespace: string, ...names: string[]): void {
  const stray = [parent, ...descendantsOf(parent)].find(
    ({ localName, namespaceURI }) => names.includes(localName) && namespaceURI !== namespace,
  );
  if (!stray) return;
  const found = stray.namespaceURI ? `the namespace ${stray.namespaceURI.slice(0, 100)}` : 'no namespace';
  throw new UnreadableError(`has its <${stray.localName}> in ${found}, where it must be in the namespace ${namespace}`);
}

/**
 * The entity's SAML 2.0 `IDPSSODescriptor`. SAML calls such an element a role, as this file does; it is not a user's
 * role.
 */
function providerRole(entity: Element): Element | undefined {
  return childrenOf(entity, SAML.metadata, 'IDPSSODescriptor').find(
    (role) => attributeOf(role, 'protocolSupportEnumeration')?.split(/\s+/).includes(SAML.protocol) ?? true,
  );
}

function chooseEntity(root: Element, entityId: string | undefined): Element {
  const entities = [root, ...descendantsOf(root, 'EntityDescriptor')].filter((element) =>
    isElement(element, SAML.metadata, 'EntityDescriptor'),
  );
  const providers = entities.filter(providerRole);
  if (providers.length === 0) refuseWrongNamespace(root, SAML.metadata, 'EntityDescriptor', 'IDPSSODescriptor');
  if (entities.length === 0)
    throw new UnreadableError(`is not SAML metadata: its root is <${root.nodeName.slice(0, 50)}>`);
  if (providers.length === 0) {
    throw new UnreadableError(
      descendantsOf(root, 'SPSSODescriptor').length > 0
        ? "describes a service provider, as Rolegate's own metadata does. Give the identity provider's metadata"
        : 'describes no SAML 2.0 identity provider',
    );
  }
  const [chosen, another] = providers.filter(
    (entity) => entityId === undefined || attributeOf(entity, 'entityID') === entityId,
  );
  if (chosen && !another) return chosen;
  const names = providers.slice(0, 5).map((entity) => attributeOf(entity, 'entityID')?.slice(0, 200));
  throw new UnreadableError(
    chosen
      ? `describes ${providers.length} identity providers. Name one in idp_entity_id: ${names.join(', ')}`
      : `does not describe idp_entity_id, but ${names.join(', ')}`,
  );
}

function urlsOf(role: Element | undefined, service: string, preferred = 'Location'): SamlProvider['signInUrls'] {
  const urls: SamlProvider['signInUrls'] = {};
  for (const binding of Object.keys(BINDING_NAMES) as SamlBinding[]) {
    const endpoint = childrenOf(role, SAML.metadata, service).find(
      (each) => attributeOf(each, 'Binding') === BINDING_NAMES[binding],
    );
    const url = attributeOf(endpoint, preferred) ?? attributeOf(endpoint, 'Location');
    if (url === undefined) continue;
    if (!httpUrl.safeParse(url).success) throw new UnreadableError(`has a ${service} that is not an http or https URL`);
    urls[binding] = url;
  }
  return urls;
}

/** The certificates that have an RSA key, as PEM. Throws if there are none, or too many. */
export function usableCertificates(all: readonly X509Certificate[]): string[] {
  const usable = distinct(all.filter(({ publicKey }) => publicKey.asymmetricKeyType === 'rsa').map(String));
  if (usable.length === 0) throw new UnreadableError('has no signing certificate with an RSA key');
  if (usable.length > CERTIFICATE_LIMIT)
    throw new UnreadableError(`has more than ${CERTIFICATE_LIMIT} signing certificates`);
  return usable;
}

function signingCertificates(role: Element | undefined): string[] {
  const keys = childrenOf(role, SAML.metadata, 'KeyDescriptor').filter(
    (key) => attributeOf(key, 'use') !== 'encryption',
  );
  const elements = keys.flatMap((key) => childrenOf(key, SAML.signature, 'KeyInfo', 'X509Data', 'X509Certificate'));
  if (elements.length === 0 && role) {
    refuseWrongNamespace(role, SAML.metadata, 'KeyDescriptor');
    for (const key of keys) refuseWrongNamespace(key, SAML.signature, 'KeyInfo', 'X509Data', 'X509Certificate');
  }
  return usableCertificates(
    elements.flatMap((element) => {
      try {
        return readCertificates(textOf(element));
      } catch (error) {
        throw new UnreadableError(`has a signing certificate that ${messageOf(error)}`);
      }
    }),
  );
}

/** `wantedEntityId` chooses among several providers. Throws `UnreadableError`. */
export function parseMetadata(given: string, wantedEntityId?: string): SamlProvider {
  const text = given.trim();
  refuseIfNotMetadata(text);
  const root = parseXml(text);
  const entity = chooseEntity(root, wantedEntityId);
  const role = providerRole(entity);
  const entityId = attributeOf(entity, 'entityID');
  if (entityId === undefined || entityId.length > 1024)
    throw new UnreadableError('has no entityID of 1 to 1024 characters');
  const signInUrls = urlsOf(role, 'SingleSignOnService');
  if (!signInUrls.redirect && !signInUrls.post) {
    refuseWrongNamespace(entity, SAML.metadata, 'SingleSignOnService');
    throw new UnreadableError('has no SingleSignOnService with the Redirect or POST binding');
  }
  return {
    entityId,
    signInUrls,
    logoutUrls: urlsOf(role, 'SingleLogoutService'),
    logoutResponseUrls: urlsOf(role, 'SingleLogoutService', 'ResponseLocation'),
    wantsSignedRequests: ['true', '1'].includes(attributeOf(role, 'WantAuthnRequestsSigned') ?? ''),
    certificates: signingCertificates(role),
    validUntil: (timeOf(entity, 'validUntil') ?? timeOf(root, 'validUntil')) || null,
  };
}

export function providerWarnings({ certificates, validUntil }: SamlProvider): string[] {
  const warnings = certificates.flatMap((pem) => {
    const certificate = new X509Certificate(pem);
    const what = `the signing certificate ${fingerprintOf(certificate).slice(0, 16)}`;
    const bits = certificate.publicKey.asymmetricKeyDetails?.modulusLength ?? 0;
    return [expiryWarning(what, expiryOf(certificate)), bits < 2048 ? `${what} has a weak key of ${bits} bits` : null];
  });
  return [...warnings, validUntil === null ? null : expiryWarning('the metadata', validUntil)].filter(
    (warning) => warning !== null,
  );
}
