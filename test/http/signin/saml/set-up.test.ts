// Requests, our own metadata, and keeping the provider's up to date.
import { expect, test } from 'vitest';
import { Browser } from '../../../support/browser.js';
import { bare, messageIn, newSamlKey, ownCertificate } from '../../../support/saml-provider.js';
import { useSamlWorld } from '../../../support/saml-world.js';

const { idp, world, acme, signIn, trace, baseOf } = await useSamlWorld((provider) => [
  provider.connection(),
  provider.connection('keycloak', { metadata_xml: provider.metadata({ wantsSigned: true }) }),
  provider.connection('post', { metadata_xml: provider.metadata({ bindings: ['POST'] }), sign_requests: true }),
  provider.connection('sealed', { encrypted_assertions: true }),
  {
    id: 'values',
    protocol: 'saml',
    idp_entity_id: provider.entityId,
    idp_sso_url: `${provider.url}/sso?idpid=a`,
    idp_certificates: [bare(provider.key.certificate)],
  },
  ...['rolling', 'flooded', 'down', 'scheduled', 'renamed'].map((id) => ({
    id,
    protocol: 'saml',
    metadata_url: `${provider.url}/${id}`,
  })),
]);
const next = await newSamlKey(10);
const start = (connection) => new Browser(world.gateway).send(`${baseOf(connection)}/login`);
const at = (connection, said = {}) => signIn('ada', said, { connection });
const status = async (id) => (await acme.admin.get(`/connections/${id}/saml-provider`)).body.data;
const refresh = (id) => acme.admin.post(`/connections/${id}/saml-provider/refresh`);
const fetchesOf = (id) => idp.fetches.filter((path) => path === `/${id}`).length;

test('a request asks for no way to authenticate and no NameID format, and is signed only if wanted', async () => {
  const { xml, fields } = messageIn(await start('sso'));
  expect(xml).toContain(`AssertionConsumerServiceURL="${baseOf()}/acs"`);
  expect(xml).not.toMatch(/RequestedAuthnContext|Format=|Subject/);
  expect(Object.keys(fields)).toEqual(['SAMLRequest', 'RelayState']);
  expect(messageIn(await start('keycloak')).fields.SigAlg).toMatch(/#rsa-sha256$/);
});

test('a provider that takes only POST gets a form with a button', async () => {
  const page = await start('post');
  expect(page.text).toMatch(/action="[^"]*\/sso".*<button/);
  expect(messageIn(page).xml).toMatch(/<\/saml:Issuer><Signature .*#rsa-sha256/);
  expect((await at('post')).role).toBe('viewer');
});

test("a console's three values do in place of metadata", async () => {
  expect((await start('values')).location).toContain('/sso?idpid=a&SAMLRequest=');
  expect((await at('values')).role).toBe('viewer');
});

test('our metadata has one key for each connection, on every node, and offers encryption only on request', async () => {
  const keys = await Promise.all(
    ['down', 'down', 'down', 'sso'].map((id) => ownCertificate(world.gateway, baseOf(id))),
  );
  expect(new Set(keys).size).toBe(2);
  const [plain, sealed] = await Promise.all(
    ['sso', 'sealed'].map((id) => world.gateway.request('GET', `${baseOf(id)}/metadata`)),
  );
  expect(plain.text).toContain(`entityID="${baseOf()}/metadata"`);
  expect([plain, sealed].map(({ text }) => text.includes('use="encryption"'))).toEqual([false, true]);
  expect(JSON.stringify(await world.gateway.sql('SELECT * FROM saml_keys'))).not.toContain('PRIVATE');

  const { status: code, text } = await acme.admin.post('/connections', {
    id: 'mirror',
    protocol: 'saml',
    metadata_xml: plain.text,
  });
  expect([code, text]).toEqual([400, expect.stringContaining("as Rolegate's own metadata does")]);
});

test('a new certificate works with no admin action, and a withdrawn one stops', async () => {
  expect((await at('rolling')).role).toBe('viewer');
  expect((await at('rolling', { afterSigning: (xml) => xml.replace('ada@', 'eve@') })).reason).toBe('bad_signature');
  expect(fetchesOf('rolling')).toBe(1);
  idp.served['/rolling'] = [200, Buffer.from(`\uFEFF${idp.metadata({ keys: [idp.key, next] })}`, 'utf16le')];
  expect((await at('rolling', { key: next })).role).toBe('viewer');
  expect((await at('rolling', { key: next, keyInfo: false })).role).toBe('viewer');
  expect((await status('rolling')).warnings).toEqual([
    expect.stringMatching(/^the signing certificate \w+ expires on/),
  ]);

  idp.served['/rolling'] = [200, idp.metadata({ keys: [next] })];
  expect((await refresh('rolling')).body.data.certificates).toHaveLength(1);
  expect((await at('rolling')).reason).toBe('bad_signature');
  expect((await acme.admin.get('/audit?event_type=connection.metadata_changed')).body.data).toHaveLength(3);
});

test('unknown keys cause two fetches a minute', async () => {
  for (let tries = 0; tries < 6; tries++) expect((await at('flooded', { key: next })).reason).toBe('bad_signature');
  expect(fetchesOf('flooded')).toBe(3);
});

test('a provider that is down is named, and the last good copy outlasts it', async () => {
  idp.served['/down'] = [500, ''];
  const page = await start('down');
  expect(page).toMatchObject({ status: 424, reason: 'provider_unreachable' });
  expect(JSON.stringify(await trace(page))).toContain('The metadata URL answered 500.');
  delete idp.served['/down'];
  await expect.poll(async () => (await start('down')).status, { interval: 300, timeout: 20_000 }).toBe(302);

  idp.served['/down'] = [200, '<!DOCTYPE html><html>Sign in</html>'];
  expect((await refresh('down')).body.data).toMatchObject({
    entity_id: idp.entityId,
    refresh_error: expect.stringContaining('is an HTML page'),
  });
  expect((await at('down')).role).toBe('viewer');
  expect((await refresh('sso')).body.code).toBe('no_metadata_url');
});

test('only an admin can accept a new entity ID', async () => {
  await at('renamed');
  idp.served['/renamed'] = [200, idp.metadata({ entityId: 'urn:new', keys: [next] })];
  expect((await at('renamed', { key: next, issuer: 'urn:new' })).reason).toBe('bad_signature');
  expect((await status('renamed')).refresh_error).toContain('The entity ID changed to urn:new.');
  expect((await refresh('renamed')).body.data).toMatchObject({ entity_id: 'urn:new', refresh_error: null });
});

test('metadata that is due is fetched by one node, with no request', async () => {
  await at('scheduled');
  idp.served['/scheduled'] = [200, idp.metadata({ keys: [idp.key, next] })];
  await world.gateway.sql("UPDATE saml_metadata SET due_at = 0 WHERE connection_id = 'scheduled'");
  await world.gateway.restart();
  await expect.poll(async () => (await status('scheduled')).certificates.length, { timeout: 20_000 }).toBe(2);
  expect(fetchesOf('scheduled')).toBe(2);
});
