// src/signin/saml calls three functions that are not part of node-saml's public API, so any release may change them.
// The version is therefore pinned, and these tests state the behaviour that an upgrade must keep.
import { constants, createCipheriv, publicEncrypt, randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { decryptXml, getVerifiedXml, signXml } from '@node-saml/node-saml/lib/xml.js';
import { describe, expect, test } from 'vitest';
import { newKeyPair } from '../../../src/signin/saml/certificate.js';
import { attributeOf, descendantsOf, parseXml, SAML, textOf } from '../../../src/tenants/saml/xml.js';

const XMLENC = 'http://www.w3.org/2001/04/xmlenc#';
const newKey = () => newKeyPair('Test', Date.now() - 60_000, Date.now() + 60_000);
const [ours, other] = await Promise.all([newKey(), newKey()]);

const ASSERTION = `<Assertion xmlns="${SAML.assertion}" ID="_a"><Issuer>idp</Issuer><NameID>ann</NameID></Assertion>`;

/** The same call as in bindings.tsx. */
function sign(xml) {
  const { privateKey, certificate: publicCert } = ours;
  const options = { privateKey, publicCert, signatureAlgorithm: 'sha256', digestAlgorithm: 'sha256' };
  return signXml(xml, '/*', { reference: "/*/*[local-name()='Issuer']", action: 'after' }, options);
}
const signed = sign(ASSERTION);
const [signature] = /<Signature.*<\/Signature>/s.exec(signed);

test('package.json pins the installed version exactly', () => {
  const { dependencies } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'));
  const { version } = createRequire(import.meta.url)('@node-saml/node-saml/package.json');
  expect(dependencies['@node-saml/node-saml']).toBe(version);
});

describe('signXml', () => {
  const root = parseXml(signed);
  const values = (name, attribute) => descendantsOf(root, name).map((each) => attributeOf(each, attribute));

  test('puts one signature of the root element directly after the Issuer', () => {
    expect(Array.from(root.childNodes, (node) => node.localName)).toEqual(['Issuer', 'Signature', 'NameID']);
    expect(values('Reference', 'URI')).toEqual(['#_a']);
  });

  test('uses RSA with SHA-256, and exclusive canonicalisation', () => {
    const exclusive = 'http://www.w3.org/2001/10/xml-exc-c14n#';
    expect(values('SignatureMethod', 'Algorithm')).toEqual(['http://www.w3.org/2001/04/xmldsig-more#rsa-sha256']);
    expect(values('DigestMethod', 'Algorithm')).toEqual([`${XMLENC}sha256`]);
    expect(values('CanonicalizationMethod', 'Algorithm')).toEqual([exclusive]);
    expect(values('Transform', 'Algorithm')).toEqual([`${SAML.signature}enveloped-signature`, exclusive]);
  });

  test('includes the certificate', () => {
    const certificate = ours.certificate.replace(/-----.*-----|\s/g, '');
    expect(descendantsOf(root, 'X509Certificate').map(textOf)).toEqual([certificate]);
  });
});

describe('getVerifiedXml', () => {
  const verify = (xml, keys = [ours], select = (root) => root) =>
    getVerifiedXml(
      xml,
      select(parseXml(xml)),
      keys.map(({ certificate }) => certificate),
    );
  const firstAssertion = (root) => descendantsOf(root, 'Assertion')[0];

  test('returns only the signed bytes, synchronously', () => {
    expect(verify(signed)).toBe(ASSERTION);
    expect(verify(signed.replace('</Signature>', '<Object>unsigned</Object>$&'))).toBe(ASSERTION);
    expect(verify(`<Response>${signed}<Extra/></Response>`, [ours], firstAssertion)).toBe(ASSERTION);
  });

  test('tries each certificate', () => {
    expect(verify(signed, [other, ours])).toBe(ASSERTION);
  });

  test('returns null if the key is not one of those given, whatever KeyInfo says', () => {
    expect(verify(signed, [other])).toBeNull();
  });

  test.each([
    ['is unsigned', ASSERTION],
    ['was changed after signing', signed.replace('>ann<', '>bob<')],
    ['only has a signed child', `<Response ID="_r">${signed}</Response>`],
  ])('returns null for an element that %s', (_, xml) => {
    expect(verify(xml)).toBeNull();
  });

  test('throws if the signature is over another element', () => {
    expect(() => verify(`<Response ID="_r">${signature}${ASSERTION}</Response>`)).toThrow(/parent element/);
  });

  test('throws if two elements have the signed ID', () => {
    const xml = `<Response>${signed}${ASSERTION}</Response>`;
    expect(() => verify(xml, [ours], firstAssertion)).toThrow(/more than one element/);
  });

  test('throws for two signatures, or for more than two transforms', () => {
    expect(() => verify(signed.replace(signature, signature.repeat(2)))).toThrow(/many signatures/);
    expect(() => verify(signed.replace(/<Transform [^>]*\/>/, '$&$&'))).toThrow(/many transforms/);
  });
});

describe('decryptXml', () => {
  /** As xml-encryption 3 writes it: Node's `oaepHash` sets the mask's hash too, where the standard has SHA-1. */
  function encrypt(hash) {
    const [key, iv] = [randomBytes(16), randomBytes(16)];
    const cipher = createCipheriv('aes-128-cbc', key, iv);
    const data = Buffer.concat([iv, cipher.update(ASSERTION), cipher.final()]);
    const padding = constants.RSA_PKCS1_OAEP_PADDING;
    const wrapped = publicEncrypt({ key: ours.certificate, padding, oaepHash: hash }, key);
    const value = (bytes) => `<e:CipherData><e:CipherValue>${bytes.toString('base64')}</e:CipherValue></e:CipherData>`;
    return `<e:EncryptedData xmlns:e="${XMLENC}"><e:EncryptionMethod Algorithm="${XMLENC}aes128-cbc"/>
<KeyInfo xmlns="${SAML.signature}"><e:EncryptedKey><e:EncryptionMethod Algorithm="${XMLENC}rsa-oaep-mgf1p">
<DigestMethod Algorithm="${SAML.signature}${hash}"/></e:EncryptionMethod>${value(wrapped)}</e:EncryptedKey></KeyInfo>
${value(data)}</e:EncryptedData>`;
  }

  test.each(['sha256', 'sha512'])(
    'decrypts AES-CBC under a key whose OAEP digest and mask are both %s',
    async (hash) => {
      expect(await decryptXml(encrypt(hash), ours.privateKey)).toBe(ASSERTION);
    },
  );

  test('rejects with the wrong private key', async () => {
    await expect(decryptXml(encrypt('sha256'), other.privateKey)).rejects.toThrow();
  });
});
