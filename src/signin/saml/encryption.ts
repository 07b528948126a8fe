// Encrypted assertions. Every failure to decrypt or to verify has one public reason, since a sender who could tell bad
// padding from bad XML could decrypt AES-CBC by trial.
import { promisify } from 'node:util';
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

/** Core 2.2.4 lets the key stand beside the data with nothing that points to it. The library looks only inside. */
function withKeyInside(encrypted: Element): string {
  const copy = parseXml(new XMLSerializer().serializeToString(encrypted));
  const [data] = descendantsOf(copy, 'EncryptedData');
  const [key] = descendantsOf(copy, 'EncryptedKey');
  if (data && key?.parentNode === copy && descendantsOf(data, 'RetrievalMethod').length === 0)
    data.appendChild(copy.ownerDocument.createElementNS(SAML.signature, 'KeyInfo')).appendChild(key);
  return new XMLSerializer().serializeToString(copy);
}

async function decrypt(encrypted: Element, key: string): Promise<string> {
  // The list above has decided which algorithms count. Most providers use AES-CBC, which the library calls insecure.
  const options = { key, disallowDecryptionWithInsecureAlgorithm: false, warnInsecureAlgorithm: false };
  const xml = withKeyInside(encrypted);
  return promisify(xmlEncryption.decrypt)(xml, options).catch((error: unknown) => {
    // Providers built on older releases of the library use the digest for the mask too, and node-saml still reads that.
    if (descendantsOf(encrypted, 'DigestMethod').length === 0 || !xml.includes(MGF1P)) throw error;
    return decryptXml(xml, key);
  });
}

/** The nearest declaration of a prefix wins, and the first of `places` wins over the second. */
function namespacesAt(places: readonly Element[]): string {
  const declared = new Map<string, string>();
  for (const place of places) {
    for (const { name, value } of [place, place.parentNode as Element].flatMap((each) => Array.from(each.attributes)))
      if (/^xmlns(:|$)/.test(name) && !declared.has(name)) declared.set(name, value);
  }
  const escape = (text: string): string => text.replace(/[<&"]/g, (character) => `&#${character.charCodeAt(0)};`);
  return [...declared].map(([name, value]) => ` ${name}="${escape(value)}"`).join('');
}

/** XML Encryption 4.5: the text is read where the ciphertext stood, so it may use prefixes that are declared above it. */
function verifyInPlace(plaintext: string, places: readonly Element[], verify: Verify): Element {
  const xml = `<decrypted${namespacesAt(places)}>${plaintext.replace(/^\s*<\?xml[^>]*>/, '')}</decrypted>`;
  const holder = parseMessage(xml);
  const [assertion, ...others] = descendantsOf(holder).filter((each) => each.parentNode === holder);
  if (!assertion || others.length > 0 || !isElement(assertion, SAML.assertion, 'Assertion'))
    throw refuseSaml('malformed_message', { expected: '<Assertion>', received: `<${assertion?.nodeName ?? ''}>` });
  return verify(xml, assertion);
}

/** Some providers sign the assertion by itself and some in its place, and a signature may cover the difference. */
function verifyEitherWay(plaintext: string, places: readonly Element[], verify: Verify): Element {
  try {
    return verify(plaintext, parseMessage(plaintext, SAML.assertion, 'Assertion'));
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof UnknownKey)) throw error;
    return verifyInPlace(plaintext, places, verify);
  }
}

/** `encrypted` may be the signed form of `asReceived`, which lacks the declarations that the response did not use. */
export async function openAssertion(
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
  const concealed = ({ code, evidence }: Refusal): Refusal =>
    refuseSaml('bad_encrypted_assertion', { ...evidence, received: `${code}. ${evidence.received ?? ''}`.trim() });
  const plaintext = await decrypt(encrypted, privateKey).catch((error: unknown) => {
    const received = `It cannot be decrypted: ${messageOf(error).slice(0, 100)}`;
    throw refuseSaml('bad_encrypted_assertion', { received });
  });
  try {
    return verifyEitherWay(plaintext.replace(/^\uFEFF/, ''), [encrypted, asReceived], verify);
  } catch (error) {
    if (error instanceof UnknownKey) throw new UnknownKey(concealed(error.refusal));
    throw error instanceof Refusal ? concealed(error) : error;
  }
}
