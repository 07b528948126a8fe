// Metadata that real providers published. The URLs in it are only compared, never contacted.
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { readTextFile } from '../../src/platform/files/text-file.js';
import { expiryOf, fingerprintOf } from '../../src/tenants/saml/certificates.js';
import { parseMetadata } from '../../src/tenants/saml/metadata.js';

const pathOf = (name) => fileURLToPath(new URL(`../../../shared/interop/data/saml-metadata/${name}`, import.meta.url));

test.each(Object.entries(JSON.parse(readFileSync(pathOf('expected.json'), 'utf8'))))('%s', (name, expected) => {
  const provider = parseMetadata(readTextFile(pathOf(name)));
  expect({
    entityId: provider.entityId,
    ssoRedirectUrl: provider.signInUrls.redirect ?? null,
    ssoPostUrl: provider.signInUrls.post ?? null,
    sloRedirectUrl: provider.logoutUrls.redirect ?? null,
    wantAuthnRequestsSigned: provider.wantsSignedRequests,
    signingCertificates: provider.certificates
      .map((pem) => new X509Certificate(pem))
      .map((each) => ({ sha256: fingerprintOf(each), notAfter: new Date(expiryOf(each)).toISOString().slice(0, 10) })),
  }).toEqual(expected);
});
