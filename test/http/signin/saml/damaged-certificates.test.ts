// Certificates that parse, but whose key or dates do not.
import { expect, test } from 'vitest';
import { bare } from '../../../support/saml-provider.js';
import { useSamlWorld } from '../../../support/saml-world.js';

const { idp, acme, signIn } = await useSamlWorld((provider) => [provider.connection()]);
const sound = bare(idp.key.certificate);
const damaged = (pattern, replacement) =>
  Buffer.from(Buffer.from(sound, 'base64').toString('hex').replace(pattern, replacement), 'hex').toString('base64');
const unknownKey = damaged('2a864886f70d010101', '2a864886f70d01017f');
const badExpiry = damaged(/(170d(?:3\d){12}5a170d3\d3\d)3\d3\d/, '$13939');

test.each([
  ['a key of an unknown kind', unknownKey],
  ['an expiry that is no date', badExpiry],
])('a connection whose certificate has %s is refused', async (_, certificate) => {
  const values = { idp_entity_id: 'urn:a', idp_sso_url: idp.url, idp_certificates: [certificate] };
  expect((await acme.admin.post('/connections', { id: 'new', protocol: 'saml', ...values })).body).toMatchObject({
    status: 400,
    detail: expect.stringContaining('is not an X.509 certificate'),
  });
});

test("a damaged certificate in a signature's KeyInfo is passed over", async () => {
  const { role } = await signIn('ada', { afterSigning: (xml) => xml.replace(sound, unknownKey) });
  expect(role).toBe('viewer');
});
