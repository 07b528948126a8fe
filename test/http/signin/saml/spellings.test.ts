// Valid XML is accepted however it is spelt, and an attribute can be named as its provider's console shows it.
import { createCipheriv, createHash, constants, publicEncrypt, randomBytes, X509Certificate } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { base64, ownCertificate, postToAcs } from '../../../support/saml-provider.js';
import { useSamlWorld } from '../../../support/saml-world.js';

const OID = 'urn:oid:1.3.6.1.4.1.5923.1.1.1.7';
const CLAIMS = 'http://schemas.xmlsoap.org/ws/2005/05/identity/claims';
const { idp, world, signIn, baseOf } = await useSamlWorld(
  (provider) => [
    provider.connection('sso'),
    provider.connection('sealed', { encrypted_assertions: true }),
    provider.connection('named', { groups_attribute: 'entitlement' }),
  ],
  {
    rules: [
      { group: 'Admins', role: 'admin' },
      { attribute: 'department', equals: 'Finance', role: 'analyst' },
    ],
  },
);

const [XMLENC, XMLENC11] = ['http://www.w3.org/2001/04/xmlenc#', 'http://www.w3.org/2009/xmlenc11#'];
const DSIG = 'xmlns="http://www.w3.org/2000/09/xmldsig#"';

/** RFC 8017, section 7.1.1. Node cannot choose the mask's hash apart from the digest, so the padding is made here. */
function wrapKey(key, certificate, digest, maskHash) {
  const hash = (name, ...parts) => createHash(name).update(Buffer.concat(parts)).digest();
  function masked(bytes, seed) {
    const mask = Buffer.concat(
      Array.from({ length: 32 }, (_, count) => hash(maskHash, seed, Buffer.from([0, 0, 0, count]))),
    );
    return bytes.map((byte, index) => byte ^ mask[index]);
  }
  const { publicKey } = new X509Certificate(certificate);
  const label = hash(digest);
  const seed = randomBytes(label.length);
  const zeros = Buffer.alloc(publicKey.asymmetricKeyDetails.modulusLength / 8 - key.length - 2 * label.length - 2);
  const block = masked(Buffer.concat([label, zeros, Buffer.from([1]), key]), seed);
  const padded = Buffer.concat([Buffer.from([0]), masked(seed, block), block]);
  return publicEncrypt({ key: publicKey, padding: constants.RSA_NO_PADDING }, padded);
}

function encrypting({
  wrap = `${XMLENC}rsa-oaep-mgf1p`,
  digest = 'sha1',
  mask = 'sha1',
  place = 'inside',
  edit = String,
  digests = XMLENC,
}) {
  return (xml, certificate) => {
    const [key, iv] = [randomBytes(16), randomBytes(16)];
    const cipher = createCipheriv('aes-128-cbc', key, iv);
    const value = (bytes) => `<e:CipherData><e:CipherValue>${base64(bytes)}</e:CipherValue></e:CipherData>`;
    const parameters = [
      digest === 'sha1' ? '' : `<DigestMethod ${DSIG} Algorithm="${digests}${digest}"/>`,
      wrap.startsWith(XMLENC11) && mask !== 'sha1'
        ? `<MGF xmlns="${XMLENC11}" Algorithm="${XMLENC11}mgf1${mask}"/>`
        : '',
    ];
    const wrapped = `<e:EncryptedKey Id="key"><e:EncryptionMethod Algorithm="${wrap}">${parameters.join('')}</e:EncryptionMethod>${value(wrapKey(key, certificate, digest, mask))}</e:EncryptedKey>`;
    const keyInfo = { inside: wrapped, referred: `<RetrievalMethod URI="#key" Type="${XMLENC}EncryptedKey"/>` }[place];
    const data = value(Buffer.concat([iv, cipher.update(edit(xml)), cipher.final()]));
    return `<saml:EncryptedAssertion xmlns:e="${XMLENC}"><e:EncryptedData><e:EncryptionMethod Algorithm="${XMLENC}aes128-cbc"/>${keyInfo ? `<KeyInfo ${DSIG}>${keyInfo}</KeyInfo>` : ''}${data}</e:EncryptedData>${place === 'inside' ? '' : wrapped}</saml:EncryptedAssertion>`;
  };
}

let people = 0;
const ADMIN = { attributes: { groups: 'Admins' } };
async function signInSealed(how, said = {}) {
  const encryptTo = await ownCertificate(world.gateway, baseOf('sealed'));
  return signIn(
    `sealed-${people++}`,
    { ...ADMIN, encryptTo, encrypt: encrypting(how), ...said },
    { connection: 'sealed' },
  );
}
const withoutDeclarations = (xml) => xml.replaceAll(/ xmlns:samlp?="[^"]*"/g, '');

describe.each(['assertion', 'response'])('encryption, with the %s signed', (part) => {
  test.each([
    ['a prefix that only the response declares', { edit: withoutDeclarations }],
    ['an XML declaration', { edit: (xml) => `\uFEFF<?xml version="1.0"?>\n${withoutDeclarations(xml)}` }],
    ["Keycloak's xmlenc11#rsa-oaep with SHA-256", { wrap: `${XMLENC11}rsa-oaep`, digest: 'sha256', mask: 'sha256' }],
    ['xmlenc11#rsa-oaep with the default mask', { wrap: `${XMLENC11}rsa-oaep`, digest: 'sha256' }],
    ['rsa-oaep-mgf1p with SHA-256', { digest: 'sha256' }],
    [
      'SHA-256 as xml-encryption 3 writes it',
      { digest: 'sha256', mask: 'sha256', digests: 'http://www.w3.org/2000/09/xmldsig#' },
    ],
    ['a key that is referred to', { place: 'referred' }],
    ['a key that only stands beside the data', { place: 'beside' }],
  ])('%s', async (_, how) => {
    const { reason, role } = await signInSealed(how, { signs: [part] });
    expect([reason, role]).toEqual([undefined, 'admin']);
  });
});

test.each([
  ['changed', (xml) => withoutDeclarations(xml).replace('Admins', 'Owners')],
  ['unsigned', (xml) => withoutDeclarations(xml).replace(/<Signature.*<\/Signature>/s, '')],
  ['one of two', (xml) => withoutDeclarations(xml).repeat(2)],
  ['after an end tag', (xml) => `</decrypted><decrypted>${xml}`],
  ['inside another element', (xml) => `<saml:Advice>${xml}</saml:Advice>`],
])('an assertion that is read in its place is refused if it is %s', async (_, edit) => {
  expect((await signInSealed({ edit })).reason).toBe('bad_encrypted_assertion');
});

test.each([
  ['a default namespace', (xml) => xml.replaceAll(/(<\/?)saml:/g, '$1').replace('xmlns:saml=', 'xmlns=')],
  ['another prefix', (xml) => xml.replaceAll(/\bsaml\b(?=[:=])/g, 'ns1')],
  ['CDATA', (xml) => xml.replace('>Admins<', '><![CDATA[Admins]]><')],
  ['character references', (xml) => xml.replace('>Admins<', '>&#65;dmin&#x73;<')],
  ['single quotes and white space', (xml) => xml.replace('Name="groups">', "\n\tName = 'groups' >\n")],
])('an assertion with %s', async (_, beforeSigning) => {
  expect((await signIn(`plain-${people++}`, { ...ADMIN, beforeSigning })).role).toBe('admin');
});

test.each([
  ['ISO-8859-1', 'latin1'],
  ['UTF-16', 'utf16le'],
])('a response in %s', async (declared, encoding) => {
  const said = { nameId: `${encoding}@acme.example`, attributes: { displayName: 'Åsa' } };
  const { browser, base, form } = await idp.begin(world.gateway, 'acme', said);
  const xml = `<?xml version="1.0" encoding="${declared}"?>${Buffer.from(form.SAMLResponse, 'base64')}`;
  await postToAcs(browser, `${base}/acs`, { ...form, SAMLResponse: Buffer.from(xml, encoding).toString('base64') });
  expect((await world.acme.session(browser.session)).user.name).toBe('Åsa');
});

const befriend = (friendlyName) => (xml) => xml.replace(`Name="${OID}"`, `$& FriendlyName="${friendlyName}"`);

test.each([
  ['a setting names a FriendlyName', 'named', { [OID]: 'Admins' }, befriend('entitlement'), 'admin'],
  ['a setting names the end of a URI', 'named', { [`${CLAIMS}/entitlement`]: 'Admins' }, String, 'admin'],
  ['a rule names a FriendlyName', 'sso', { [OID]: 'Finance' }, befriend('Department'), 'analyst'],
  ['a rule names the end of a URI', 'sso', { [`${CLAIMS}/department`]: 'Finance' }, String, 'analyst'],
  ['the full name wins', 'named', { entitlement: 'Staff', [OID]: 'Admins' }, befriend('entitlement'), 'viewer'],
  [
    'two share a short name',
    'named',
    { [`${CLAIMS}/entitlement`]: 'Admins', [OID]: 'Admins' },
    befriend('entitlement'),
    'viewer',
  ],
  ['nothing names it', 'sso', { [OID]: 'Admins' }, befriend('groups'), 'viewer'],
])('%s', async (_, connection, attributes, beforeSigning, role) => {
  expect((await signIn(`named-${people++}`, { attributes, beforeSigning }, { connection })).role).toBe(role);
});
