// The XML that Rolegate writes: its metadata, AuthnRequest, LogoutRequest and LogoutResponse.
// node-saml's public API can write these too, but it would not replace this file:
// - Its logout messages use only the Redirect binding, and its LogoutRequest drops the NameID's SPProvidedID.
// - Its metadata offers logout only by POST, and says AuthnRequestsSigned="true" whenever it lists a signing key. We
//   always list one, for logout, but sign AuthnRequests only if the connection or the provider asks for that.
// - Its AuthnRequest is equivalent to ours. But logout needs `writeMessage` and bindings.tsx anyway, so using it would
//   add a second way to send messages, and would load node-saml on the main thread at the first SAML sign-in.
import { BINDING_NAMES, SAML } from '../../tenants/saml/xml.js';
import type { LogoutHint } from './name-id.js';
import type { SamlContext } from './providers.js';

type Attributes = Readonly<Record<string, string | undefined>>;

/** The parts that differ between messages. `writeMessage` adds the ones that all messages have. */
export interface Outgoing {
  readonly name: 'AuthnRequest' | 'LogoutRequest' | 'LogoutResponse';
  readonly attributes: Attributes;
  readonly content: string;
}

const escape = (text: string): string => text.replace(/[<>&"\t\r\n]/g, (character) => `&#${character.charCodeAt(0)};`);

/** `children` must already be XML, and are not escaped. An undefined attribute is left out. */
function element(name: string, attributes: Attributes, ...children: string[]): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escape(value)}"`,
  );
  return `<${name}${written.join('')}>${children.join('')}</${name}>`;
}

export function writeMessage(
  { baseUrl }: SamlContext,
  destination: string,
  { name, attributes, content }: Outgoing,
): string {
  const common = {
    'xmlns:samlp': SAML.protocol,
    'xmlns:saml': SAML.assertion,
    Version: '2.0',
    IssueInstant: new Date().toISOString(),
    Destination: destination,
  };
  const issuer = element('saml:Issuer', {}, escape(`${baseUrl}/metadata`));
  return element(`samlp:${name}`, { ...common, ...attributes }, issuer, content);
}

/**
 * The request has no RequestedAuthnContext, because naming a method such as a password would reject people who use
 * passkeys. It names a NameID format only if the connection sets one.
 */
export function authnRequest({ baseUrl, connection }: SamlContext, id: string, forceAuthn: boolean): Outgoing {
  return {
    name: 'AuthnRequest',
    attributes: {
      ID: id,
      ForceAuthn: forceAuthn ? 'true' : undefined,
      AssertionConsumerServiceURL: `${baseUrl}/acs`,
      ProtocolBinding: BINDING_NAMES.post,
    },
    content: element('samlp:NameIDPolicy', { Format: connection.settings.name_id_format, AllowCreate: 'true' }),
  };
}

export function logoutRequest(id: string, { nameId, sessionIndex }: LogoutHint): Outgoing {
  const session = sessionIndex === undefined ? '' : element('samlp:SessionIndex', {}, escape(sessionIndex));
  const content = element('saml:NameID', nameId.attributes, escape(nameId.value)) + session;
  return { name: 'LogoutRequest', attributes: { ID: id }, content };
}

export function logoutResponse(id: string, requestId: string): Outgoing {
  const success = element('samlp:StatusCode', { Value: 'urn:oasis:names:tc:SAML:2.0:status:Success' });
  const attributes = { ID: id, InResponseTo: requestId };
  return { name: 'LogoutResponse', attributes, content: element('samlp:Status', {}, success) };
}

/** An encryption key is listed only if `encrypted_assertions` is on, because AD FS encrypts whenever it sees one. */
export function ownMetadata({ baseUrl, connection: { settings } }: SamlContext, certificate: string): string {
  const data = element(
    'ds:X509Data',
    {},
    element('ds:X509Certificate', {}, certificate.replace(/-----.*-----|\s/g, '')),
  );
  const key = (use: string): string =>
    element('md:KeyDescriptor', { use }, element('ds:KeyInfo', { 'xmlns:ds': SAML.signature }, data));
  const role = element(
    'md:SPSSODescriptor',
    {
      protocolSupportEnumeration: SAML.protocol,
      AuthnRequestsSigned: settings.sign_requests?.toString(),
      WantAssertionsSigned: 'true',
    },
    key('signing'),
    settings.encrypted_assertions ? key('encryption') : '',
    ...Object.values(BINDING_NAMES).map((Binding) =>
      element('md:SingleLogoutService', { Binding, Location: `${baseUrl}/slo` }),
    ),
    settings.name_id_format === undefined ? '' : element('md:NameIDFormat', {}, escape(settings.name_id_format)),
    element('md:AssertionConsumerService', {
      Binding: BINDING_NAMES.post,
      Location: `${baseUrl}/acs`,
      index: '0',
      isDefault: 'true',
    }),
  );
  const entity = element('md:EntityDescriptor', { 'xmlns:md': SAML.metadata, entityID: `${baseUrl}/metadata` }, role);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${entity}\n`;
}
