// Verifies SAML signatures. node-saml does the XML work, and this file decides which algorithms and keys to accept.
import { verify, X509Certificate } from 'node:crypto';
// `getVerifiedXml` is not part of node-saml's public API. The public `validatePostResponseAsync` calls this same
// function, but accepts SHA-1 with no option to refuse it, does not return the signed Response (we need its
// Destination), and parses decrypted XML before our size limits could apply. It also throws the same error for an
// unknown key as for an altered message, and only the first should refresh the metadata.
// test/unit/signin/node-saml.test.ts checks what we rely on.
import { getVerifiedXml } from '@node-saml/node-saml/lib/xml.js';
import type { Refusal } from '../../people/sign-in/refusals.js';
import { fingerprintOf, readCertificates } from '../../tenants/saml/certificates.js';
import { attributeOf, childrenOf, descendantsOf, SAML, textOf } from '../../tenants/saml/xml.js';
import { refuseSignIn } from '../refusals.js';
import { parseMessage, type Expectation } from './message.js';
import { refuseSaml } from './refusals.js';

const HASHES = new Map([
  ['http://www.w3.org/2001/04/xmldsig-more#rsa-sha256', 'sha256'],
  ['http://www.w3.org/2001/04/xmldsig-more#rsa-sha512', 'sha512'],
  ['http://www.w3.org/2000/09/xmldsig#rsa-sha1', 'sha1'],
  ['http://www.w3.org/2001/04/xmlenc#sha256', 'sha256'],
  ['http://www.w3.org/2001/04/xmlenc#sha512', 'sha512'],
  ['http://www.w3.org/2000/09/xmldsig#sha1', 'sha1'],
]);
/** The most elements allowed in a Signature. A real one has about 15, and each reference and transform adds work. */
const SIGNATURE_ELEMENTS = 50;

/**
 * Thrown when the signing key is not one that we know, so the provider's newer metadata may list it. No other refusal
 * triggers a metadata fetch.
 */
export class UnknownKey extends Error {
  constructor(readonly refusal: Refusal) {
    super(refusal.code);
  }
}

function allowedHash(algorithm: string | undefined, { allowSha1 }: Expectation): string {
  const hash = HASHES.get(algorithm ?? '');
  if (hash === undefined || (hash === 'sha1' && !allowSha1))
    throw refuseSaml('unsupported_algorithm', { expected: 'RSA with SHA-256 or SHA-512', received: algorithm });
  return hash;
}

function unknownKey({ provider }: Expectation, received: string): UnknownKey {
  const expected = provider.certificates.map((pem) => fingerprintOf(new X509Certificate(pem))).join(', ');
  return new UnknownKey(refuseSignIn('bad_signature', { expected, received }));
}

/**
 * The certificates in a signature's KeyInfo. They are not trusted, and only select which trusted certificate to try.
 */
function claimedCertificates(signature: Element): X509Certificate[] {
  try {
    const elements = childrenOf(signature, SAML.signature, 'KeyInfo', 'X509Data', 'X509Certificate').slice(0, 5);
    return elements.flatMap((element) => readCertificates(textOf(element)).slice(0, 1));
  } catch {
    return [];
  }
}

export function signatureOf(element: Element): Element | undefined {
  return childrenOf(element, SAML.signature, 'Signature')[0];
}

/**
 * Verifies the signature on `element`, which is part of the document `xml`. Returns a new element parsed from exactly
 * the signed bytes, so that the caller cannot read anything unsigned.
 */
export function verifiedElement(xml: string, element: Element, expectation: Expectation): Element {
  const signature = signatureOf(element);
  if (!signature) throw refuseSaml('no_signature');
  if (descendantsOf(signature).length > SIGNATURE_ELEMENTS || descendantsOf(element, 'Signature').length > 2)
    throw refuseSaml('malformed_message', { received: 'It has too many signatures, or one that is too large.' });
  for (const method of descendantsOf(signature, 'SignatureMethod', 'DigestMethod'))
    allowedHash(attributeOf(method, 'Algorithm'), expectation);

  const claimed = claimedCertificates(signature);
  const candidates = expectation.provider.certificates.filter(
    (pem) =>
      claimed.length === 0 || claimed.some(({ publicKey }) => new X509Certificate(pem).publicKey.equals(publicKey)),
  );
  if (candidates.length === 0) throw unknownKey(expectation, claimed.map(fingerprintOf).join(', '));
  let signed: string | null;
  try {
    signed = getVerifiedXml(xml, element, candidates);
  } catch {
    // The library's message may quote the document.
    throw refuseSignIn('bad_signature', { received: `The signature is not one over this <${element.localName}>.` });
  }
  if (signed !== null) return parseMessage(signed, element.namespaceURI ?? '', element.localName);
  if (claimed.length === 0) throw unknownKey(expectation, 'A signature that none of these certificates verifies.');
  throw refuseSignIn('bad_signature', { received: `The <${element.localName}> is not as it was signed.` });
}

/** The Redirect binding signs its query, not its XML. */
export function verifyQuery(signed: string, algorithm: string, signature: Buffer, expectation: Expectation): void {
  const hash = allowedHash(algorithm, expectation);
  if (!expectation.provider.certificates.some((pem) => verify(hash, Buffer.from(signed), pem, signature)))
    throw unknownKey(expectation, 'A signature that none of these certificates verifies.');
}
