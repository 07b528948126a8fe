// Metadata and certificates as people save them.
import { expect, test } from 'vitest';
import { decodeText } from '../../../src/platform/files/text-file.js';
import { describeIssue } from '../../../src/platform/validation.js';
import { parseMetadata } from '../../../src/tenants/saml/metadata.js';
import { providerFromSettings, inspectSamlSettings } from '../../../src/tenants/saml/settings.js';
import { bare, metadataXml, newSamlKey } from '../../support/saml-provider.js';

const [key, expired] = await Promise.all([newSamlKey(), newSamlKey(-1)]);
const url = 'https://idp.example';
const xml = metadataXml({ entityId: 'urn:société', url, keys: [key] });
const entity = xml.replace(/<\?.*\?>/, '');
const two = `<EntitiesDescriptor xmlns="urn:oasis:names:tc:SAML:2.0:metadata">${entity}${entity.replace('société', 'b')}</EntitiesDescriptor>`;
const values = { idp_entity_id: 'urn:a', idp_sso_url: url };
const issuesOf = (settings) => inspectSamlSettings(settings).issues.map(describeIssue);

test.each([
  ['a byte-order mark', Buffer.from(`\uFEFF${xml}`)],
  ['UTF-16', Buffer.from(`\uFEFF${xml}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${xml}`, 'utf16le').swap16()],
  ['a declared code page', Buffer.from(xml.replace('UTF-8', 'ISO-8859-1'), 'latin1')],
  ['CRLF and blank lines', Buffer.from(`\n\n${xml}\n\n`.replaceAll('\n', '\r\n'))],
  [
    'an indented certificate',
    Buffer.from(xml.replace(bare(key.certificate), (body) => body.replace(/.{60}/g, '\n\n\t $&&#13;'))),
  ],
  ['PEM header lines', Buffer.from(xml.replace(bare(key.certificate), key.certificate))],
  ['no prefixes', Buffer.from(xml.replaceAll('md:', '').replace(':md', ''))],
  ['a comment', Buffer.from(xml.replace('?>', '?><!-- <saved> -->'))],
])('metadata with %s reads the same', (_, bytes) => {
  expect(parseMetadata(decodeText(bytes))).toEqual({
    entityId: 'urn:société',
    signInUrls: { redirect: `${url}/sso`, post: `${url}/sso` },
    logoutUrls: { redirect: `${url}/slo`, post: `${url}/slo` },
    logoutResponseUrls: { redirect: `${url}/slo`, post: `${url}/slo` },
    wantsSignedRequests: false,
    certificates: [key.certificate],
    validUntil: null,
  });
});

test.each([
  ['', 'is empty'],
  ['hello', 'is not XML'],
  ['<!DOCTYPE html><html><p>Sign in', 'is an HTML page'],
  [key.certificate, 'is a certificate or a key'],
  [`${url}/metadata`, 'is a URL'],
  ['<rss/>', 'is not SAML metadata: its root is <rss>'],
  [`<!DOCTYPE a [<!ENTITY b "c">]>${entity}`, 'has a DTD'],
  [xml.replace('</md:EntityDescriptor>', ''), 'is not well-formed XML: it is cut short'],
  [xml + entity, 'must have exactly one root element'],
  [xml.replaceAll('IDPSSO', 'SPSSO'), 'describes a service provider'],
  [xml.replace('use="signing"', 'use="encryption"'), 'has no signing certificate'],
  [xml.replace('>MII', '>'), 'has a signing certificate that is not an X.509 certificate'],
  [xml.replace(`${url}/sso`, 'javascript:alert(1)'), 'has a SingleSignOnService that is not an http or https URL'],
  [two, 'describes 2 identity providers. Name one in idp_entity_id: urn:société, urn:b'],
])('the wrong thing is named (%#)', (metadata_xml, message) => {
  expect(issuesOf({ metadata_xml })).toEqual([expect.stringContaining(`metadata_xml: ${message}`)]);
});

test('idp_entity_id chooses among providers', () => {
  expect(providerFromSettings({ metadata_xml: two, idp_entity_id: 'urn:b' }).entityId).toBe('urn:b');
});

test('a certificate may be bare, indented, on one line or beside another', () => {
  const read = (text) => providerFromSettings({ ...values, idp_certificates: [text] }).certificates;
  const pem = key.certificate;
  for (const text of [bare(pem), `\uFEFF${pem}`, ...['\r\n\r\n  ', ' ', '\\n'].map((end) => pem.replaceAll('\n', end))])
    expect(read(text)).toEqual([pem]);
  expect(read(pem + expired.certificate)).toEqual([pem, expired.certificate]);
  expect(read(`${bare(pem)}\n${bare(expired.certificate)}`)).toEqual([pem, expired.certificate]);
  expect(issuesOf({ ...values, idp_certificates: [key.privateKey] })).toEqual([
    "idp_certificates: is a private key. Give the provider's certificate",
  ]);
});

test('an expired certificate is a warning', () => {
  expect(inspectSamlSettings({ ...values, idp_certificates: [expired.certificate] })).toEqual({
    issues: [],
    warnings: [{ path: ['idp_certificates'], message: expect.stringMatching(/expired on \d{4}-/) }],
  });
});

test('the provider is described in exactly one way', () => {
  expect(issuesOf({})).toEqual([expect.stringContaining("needs the provider's metadata")]);
  expect(issuesOf(values)).toEqual(['idp_certificates: is required when no metadata is given']);
  expect(issuesOf({ metadata_url: url, metadata_xml: xml })).toEqual([
    expect.stringContaining('metadata_xml: cannot stand'),
  ]);
});
