// Who an assertion describes, in the shapes that providers send.
import { expect, test } from 'vitest';
import { FORMATS } from '../../../support/saml-provider.js';
import { useSamlWorld } from '../../../support/saml-world.js';

const TENANT = '11111111-2222-4333-8444-555555555555';
const ENTRA = `https://sts.windows.net/${TENANT}/`;
const MI = 'http://schemas.microsoft.com/identity/claims/';
const { signIn, trace } = await useSamlWorld(
  (provider) => [
    provider.connection(),
    provider.connection('keyed', { subject_attribute: 'uid' }),
    provider.connection('entra', { metadata_xml: provider.metadata({ entityId: ENTRA }) }),
  ],
  {
    rules: [
      { group: 'Admins', role: 'admin' },
      { domain: 'acme.example', role: 'analyst' },
    ],
  },
);
const atEntra = (name, attributes, said = {}) =>
  signIn(
    name,
    {
      issuer: ENTRA,
      attributes: { [`${MI}tenantid`]: TENANT, [`${MI}objectidentifier`]: name, ...attributes },
      ...said,
    },
    { connection: 'entra' },
  );

test('one group, and a repeated attribute, are read whole', async () => {
  expect((await signIn('one', { attributes: { groups: 'Admins' } })).role).toBe('admin');
  expect((await signIn('near', { attributes: { groups: 'NotAdmins' } })).role).toBe('analyst');
  expect((await signIn('none', { attributes: { memberOf: '' } })).role).toBe('analyst');
  const attributes = ['viewer', 'Admins', 'offline'].map((value) => ['Role', value]);
  expect((await signIn('repeated', { attributes })).role).toBe('admin');
});

test('a thousand long groups work, and the cookies stay small', async () => {
  const groups = [...Array.from({ length: 999 }, (_, index) => `R&D ${index} `.padEnd(120, 'é')), 'Admins'];
  const { role, browser } = await signIn('many', { attributes: { groups }, signs: ['assertion', 'response'] });
  expect(role).toBe('admin');
  expect([...browser.cookies().values()].join().length).toBeLessThan(300);
});

test('an e-mail NameID ignores case, and an opaque one does not', async () => {
  const { user } = await signIn('ada');
  expect((await signIn('', { nameId: 'Ada@Acme.Example' })).user.id).toBe(user.id);
  const opaque = (nameId, email) => signIn('', { nameId, format: FORMATS.persistent, attributes: { email } });
  expect((await opaque('AbC', 'x@acme.example')).user.id).not.toBe((await opaque('abc', 'y@acme.example')).user.id);
});

test('a transient NameID is never the key', async () => {
  const said = (nameId) => ({ nameId, format: FORMATS.transient, attributes: { uid: 'u1', email: 'tr@acme.example' } });
  expect((await signIn('', said('_a'))).reason).toBe('no_subject');
  const { user } = await signIn('', said('_a'), { connection: 'keyed' });
  expect((await signIn('', said('_b'), { connection: 'keyed' })).user.id).toBe(user.id);
});

test('with no address, the trace lists the attributes that came', async () => {
  const { page } = await signIn('', { nameId: 'opaque', format: FORMATS.persistent, attributes: { dept: 'Legal' } });
  expect(page.reason).toBe('no_email');
  expect(JSON.stringify(await trace(page))).toContain('"attribute_names":["dept"]');
});

test("Entra's overage is not taken for no groups", async () => {
  expect((await atEntra('over', { groups: 'Admins' })).role).toBe('admin');
  const overage = { 'http://schemas.microsoft.com/claims/groups.link': 'https://graph.example/' };
  expect((await atEntra('over', overage)).reason).toBe('groups_unknown');
});

test("an Entra guest gets nothing from the host's domain, and another tenant is refused", async () => {
  const guest = await atEntra(
    'kim',
    { email: 'kim@partner.example' },
    { nameId: 'kim_partner.example#EXT#@acme.example' },
  );
  expect([guest.user.email, guest.role]).toEqual(['kim@partner.example', 'viewer']);
  expect((await atEntra('far', { [`${MI}tenantid`]: TENANT.replace('1', '9') })).reason).toBe('wrong_entra_tenant');
});
