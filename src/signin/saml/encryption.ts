// Decrypts and verifies encrypted assertions. The sender sees the same refusal for every failure to decrypt or verify.
// An attacker who could tell bad padding from bad XML could decrypt AES-CBC by trial (a padding oracle).
import { promisify } from 'node:util';
// `decryptXml` is not part of node-saml's public API, whose `SAML` class decrypts only inside its own response
// validation. That uses xml-encryption 3, which refuses the xmlenc11#rsa-oaep that Keycloak sends, so we call a newer
// xml-encryption and keep `decryptXml` as a fallback (see `decrypt`). test/unit/signin/node-saml.test.ts checks what we
// rely on.
import { decryptXml } from '@node-saml/node-saml/lib/xml.js';
import { XMLSerializer } from '@xmldom/xmldom';
import xmlEncryption from 'xml-encryption';
import { Refusal } from '../../people/sign-in/refusals.js';
import { messageOf } from '../../platform/errors.js';
import { attributeOf, descendantsOf, isElement, parseXml, SAML } from '../../tenants/saml/xml.js';
import { parseMessage } from './message.js';
import { refuseSaml } from './refusals.js';
import { UnknownKey } from './signature.js';

const MGF1P = 'http://www.w3.org/2001/04/xmlenc#rsa-oaep-mgf1p';
const CIPHERS = [
  'http://www.w3.org/2009/xmlenc11#aes128-gcm',
  'http://www.w3.org/2009/xmlenc11#aes256-gcm',
  'http://www.w3.org/2001/04/xmlenc#aes128-cbc',
  'http://www.w3.org/2001/04/xmlenc#aes256-cbc',
  'http://www.w3.org/2009/xmlenc11#rsa-oaep',
  MGF1P,
];

type Verify = (xml: string, assertion: Element) => Element;

/**
 * Moves the EncryptedKey inside the EncryptedData. Core 2.2.4 allows it to be a sibling with no reference to it, and
 * xml-encryption would not find it there.
 */
function withKeyInside(encrypted: Element): string {
  const copy = parseXml(new XMLSerializer().serializeToString(encrypted));
  const [data] = descendantsOf(copy, 'EncryptedData');
  const [key] = descendantsOf(copy, 'EncryptedKey');
  if (data && key?.parentNode === copy && descendantsOf(data, 'RetrievalMethod').length === 0)
    data.appendChild(copy.ownerDocument.createElementNS(SAML.signature, 'KeyInfo')).appendChild(key);
  return new XMLSerializer().serializeToString(copy);
}

async function decrypt(encrypted: Element, key: string): Promise<string> {
  // `CIPHERS` has already limited the algorithms. Most providers use AES-CBC, which xml-encryption refuses by default.
  const options = { key, disallowDecryptionWithInsecureAlgorithm: false, warnInsecureAlgorithm: false };
  const xml = withKeyInside(encrypted);
  return promisify(xmlEncryption.decrypt)(xml, options).catch((error: unknown) => {
    // With rsa-oaep-mgf1p, the OAEP mask should always use SHA-1. Providers built on old releases of xml-encryption use
    // the DigestMethod's hash instead. node-saml depends on such a release, so it can decrypt their keys.
    if (descendantsOf(encrypted, 'DigestMethod').length === 0 || !xml.includes(MGF1P)) throw error;
    return decryptXml(xml, key);
  });
}

/**
 * The namespace declarations on these elements and their parents, as attribute text. If a prefix is declared twice, an
 * element wins over its parent, and an earlier element over a later one.
 */
function namespacesAt(elements: readonly Element[]): string {
  const declared = new Map<string, string>();
  for (const element of elements) {
    for (const { name, value } of [element, element.parentNode as Element].flatMap((each) =>
      Array.from(each.attributes),
    ))
      if (/^xmlns(:|$)/.test(name) && !declared.has(name)) declared.set(name, value);
  }
  const escape = (text: string): string => text.replace(/[<&"]/g, (character) => `&#${character.charCodeAt(0)};`);
  return [...declared].map(([name, value]) => ` ${name}="${escape(value)}"`).join('');
}

/**
 * Verifies the plaintext inside a wrapper that declares the response's namespaces. Decrypted XML may use prefixes that
 * only its ancestors declare (XML Encryption 4.5).
 */
function verifyWithInheritedNamespaces(plaintext: string, elements: readonly Element[], verify: Verify): Element {
  const xml = `<decrypted${namespacesAt(elements)}>${plaintext.replace(/^\s*<\?xml[^>]*>/, '')}</decrypted>`;
  const wrapper = parseMessage(xml);
  const [assertion, ...others] = descendantsOf(wrapper).filter((each) => each.parentNode === wrapper);
  if (!assertion || others.length > 0 || !isElement(assertion, SAML.assertion, 'Assertion'))
    throw refuseSaml('malformed_message', { expected: '<Assertion>', received: `<${assertion?.nodeName ?? ''}>` });
  return verify(xml, assertion);
}

/**
 * Some providers sign the assertion as a document of its own, and others as part of the response. Inherited namespaces
 * can change the signed bytes, so both forms are tried.
 */
function verifyEitherWay(plaintext: string, elements: readonly Element[], verify: Verify): Element {
  try {
    return verify(plaintext, parseMessage(plaintext, SAML.assertion, 'Assertion'));
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof UnknownKey)) throw error;
    return verifyWithInheritedNamespaces(plaintext, elements, verify);
  }
}

/**
 * Decrypts the assertion and passes it to `verify`. If the response is signed, `encrypted` comes from its canonical
 * form, which drops unused namespace declarations. `asReceived` is the same element with those declarations intact.
 */
export async function decryptAssertion(
  encrypted: Element,
  asReceived: Element,
  privateKey: string,
  verify: Verify,
): Promise<Element> {
  for (const method of descendantsOf(encrypted, 'EncryptionMethod')) {
    const received = attributeOf(method, 'Algorithm');
    if (!CIPHERS.includes(received ?? ''))
      throw refuseSaml('unsupported_algorithm', { expected: CIPHERS.join(', '), received });
  }
  const toGenericRefusal = ({ code, evidence }: Refusal): Refusal =>
    refuseSaml('bad_encrypted_assertion', { ...evidence, received: `${code}. ${evidence.received ?? ''}`.trim() });
  const plaintext = await decrypt(encrypted, privateKey).catch((error: unknown) => {
    const received = `It cannot be decrypted: ${messageOf(error).slice(0, 100)}`;
    throw refuseSaml('bad_encrypted_assertion', { received });
  });
  try {
    return verifyEitherWay(plaintext.replace(/^\uFEFF/, ''), [encrypted, asReceived], verify);
  } catch (error) {
    if (error instanceof UnknownKey) throw new UnknownKey(toGenericRefusal(error.refusal));
    throw error instanceof Refusal ? toGenericRefusal(error) : error;
  }
}
