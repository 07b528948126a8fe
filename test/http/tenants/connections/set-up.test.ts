// Connections and domains through the admin API, and how /login uses them.
import { afterAll, describe, expect, test } from 'vitest';
import { Browser } from '../../../support/browser.js';
import { startDnsServer } from '../../../support/dns-server.js';
import { CLIENT } from '../../../support/scripted-provider.js';
import { useWorld } from '../../../support/world.js';

const dns = await startDnsServer();
afterAll(dns.stop);
const world = useWorld(
  {
    acme: {},
    globex: {},
    multi: (provider) => ({
      name: 'Multi <Corp>',
      domains: ['multi.example', 'münchen.example'],
      connections: [
        provider.connection('staff', { name: 'Staff' }),
        provider.connection('german', { allowed_domains: ['münchen.example'] }),
      ],
    }),
  },
  { config: { dns_servers: [dns.address] } },
);
const { acme, globex } = world;
const create = (id, settings = {}) => acme.admin.post('/connections', world.provider.connection(id, settings));

describe('a connection', () => {
  test('keeps its secret write-only and encrypted', async () => {
    const created = await create('made');
    expect(created.body.data).toMatchObject({
      status: 'active',
      source: 'api',
      urls: { redirect_uri: `${world.gateway.url}/sso/acme/made/callback` },
    });
    const renamed = await acme.admin.put(
      '/connections/made',
      world.provider.connection('made', { client_secret: undefined, name: 'New' }),
    );
    expect((await acme.signIn('ada', {}, { connection: 'made' })).role).toBe('viewer');
    const stored = JSON.stringify([
      await world.gateway.sql('SELECT * FROM connections'),
      await world.gateway.sql('SELECT * FROM audit_events'),
    ]);
    expect(created.text + renamed.text + (await acme.admin.get('/connections')).text + stored).not.toContain(
      CLIENT.client_secret,
    );
  });

  test('counts as having worked only for the provider that it worked with', async () => {
    const workedAt = async (settings) =>
      (await acme.admin.put('/connections/tried', world.provider.connection('tried', settings))).body.data.worked_at;
    await create('tried');
    await acme.signIn('ada', {}, { connection: 'tried' });
    expect([await workedAt({ name: 'Renamed' }), await workedAt({ client_id: 'another' })]).toEqual([
      expect.any(String),
      null,
    ]);
  });

  test('does not send a stored secret to a new issuer', async () => {
    await create('moved');
    const moved = await acme.admin.put(
      '/connections/moved',
      world.provider.connection('moved', { client_secret: undefined, issuer: `${world.provider.issuer}/x` }),
    );
    expect(moved.body).toMatchObject({ status: 400, field: 'client_secret' });
  });

  test('does not send a stored secret to the issuer that another preset implies', async () => {
    const google = {
      id: 'preset',
      protocol: 'oidc',
      preset: 'google',
      client_id: 'client',
      allowed_domains: ['acme.example'],
    };
    expect((await acme.admin.post('/connections', { ...google, client_secret: 'for Google' })).status).toBe(201);
    const entra = { ...google, preset: 'entra', entra_tenant_id: '11111111-2222-3333-4444-555555555555' };
    expect((await acme.admin.put('/connections/preset', entra)).body).toMatchObject({
      status: 400,
      field: 'client_secret',
    });
    expect((await acme.admin.put('/connections/preset', { ...google, name: 'Renamed' })).status).toBe(200);
    await acme.admin.delete('/connections/preset');
  });

  test.each([
    [{ issuer: 'https://idp.invalid/.well-known/openid-configuration' }, 'issuer'],
    [{ issuer: 'file:///etc/passwd' }, 'issuer'],
    [{ issuer: 'https://login.microsoftonline.com/common/v2.0' }, 'entra_tenant_id'],
    [{ issuer: undefined, preset: 'google' }, 'allowed_domains'],
    [{ role_attribute: 'roles' }, 'allowed_roles'],
    [{ role_attribute: 'roles', allowed_roles: ['root'] }, 'allowed_roles'],
    [{ metadata_file: '/etc/passwd' }, 'metadata_file'],
  ])('is refused with %j', async (settings, field) => {
    expect((await create('bad', settings)).body).toMatchObject({ status: 400, code: 'invalid_request', field });
  });

  test('that the file owns is read-only, and one of another tenant is not there', async () => {
    expect((await acme.admin.delete('/connections/sso')).body.code).toBe('managed_by_file');
    expect((await create('sso')).body.code).toBe('already_exists');
    await create('private');
    expect((await globex.admin.get('/connections/private')).status).toBe(404);
    expect((await globex.signIn('ada', {}, { connection: 'private' })).page.status).toBe(404);
  });

  test('takes its sessions and its claims with it when disabled or deleted', async () => {
    await create('brief');
    const through = await acme.signIn('bo', { groups: [] }, { connection: 'brief' });
    await acme.signIn('keeper', { groups: ['Admins'] });
    await acme.signIn('bo', { groups: ['Admins'] }, { connection: 'brief' });
    const other = await acme.signIn('bo');
    expect(other.role).toBe('admin');

    await acme.admin.patch('/connections/brief', { status: 'disabled' });
    expect((await acme.session(other.session)).role).toBe('viewer');
    expect((await acme.signIn('bo', {}, { connection: 'brief' })).page.reason).toBe('connection_disabled');
    await acme.admin.patch('/connections/brief', { status: 'active' });
    expect(await acme.session(through.session)).toEqual({ active: false });

    expect((await acme.admin.delete('/connections/brief')).status).toBe(204);
    await create('brief');
    expect((await acme.session(other.session)).role).toBe('viewer');
  });
});

describe('with no allow_private_hosts', () => {
  const guarded = useWorld({ acme: {} }, { config: { allow_private_hosts: [] } });

  test('a provider on a private address is not contacted', async () => {
    const { page } = await guarded.acme.signIn('ada');
    expect((await guarded.acme.admin.get(`/sign-in-traces/${page.reference}`)).body.data).toMatchObject({
      reason: 'provider_unreachable',
      received: '127.0.0.1 is a private address, and allow_private_hosts does not name it',
    });
  });
});

describe('a test sign-in', () => {
  async function run(claims) {
    const { test_url, reference } = (await acme.admin.post('/connections/sso/test')).body.data;
    const query = new URL(test_url).search;
    const result = await acme.signIn('trial', claims, { query });
    return { ...result, query, trace: (await acme.admin.get(`/sign-in-traces/${reference}`)).body.data };
  }

  test('shows the identity and its roles, and makes no user and no session', async () => {
    const { page, session, trace, query } = await run({ name: '<i>Tri</i>', groups: ['Admins'] });
    expect([page.status, session]).toEqual([200, undefined]);
    expect(page.text).toContain('&lt;i>Tri');
    expect(trace).toMatchObject({
      test: true,
      outcome: 'admitted',
      roles: [{ role: 'admin', because: 'In the group Admins, from the connection sso' }],
    });
    expect((await acme.admin.get('/users?email=trial@acme.example')).body.data).toEqual([]);
    expect((await acme.signIn('trial', {}, { query })).page.reason).toBe('wrong_state');
  });

  test('shows why it was refused', async () => {
    const { page, trace } = await run({ aud: 'someone-else' });
    expect(page.text).toContain('someone-else');
    expect(trace).toMatchObject({ test: true, reason: 'wrong_audience' });
  });
});

describe('a domain', () => {
  const routes = async (email) =>
    (
      await new Browser(world.gateway).send('/login', { method: 'POST', body: new URLSearchParams({ email }) })
    ).headers.get('location');

  test('counts only after its TXT record is published, and for one tenant', async () => {
    const { dns_record: record } = (await acme.admin.post('/domains', { domain: 'Neu.Bücher.Example' })).body.data;
    const rival = (await globex.admin.post('/domains', { domain: 'neu.bücher.example' })).body.data.dns_record;
    const verify = (tenant) => tenant.admin.post('/domains/neu.xn--bcher-kva.example/verify');
    expect(record.name).toBe('_rolegate.neu.xn--bcher-kva.example');
    expect((await verify(acme)).body.code).toBe('domain_unproved');
    expect(await routes('a@neu.bücher.example')).toBeNull();

    dns.records.set(record.name, record.value);
    expect((await verify(globex)).body.code).toBe('domain_unproved');
    expect((await verify(acme)).body.data.verified).toBe(true);
    dns.records.set(rival.name, rival.value);
    expect((await verify(globex)).body.code).toBe('domain_taken');

    await acme.admin.delete('/domains/neu.xn--bcher-kva.example');
    expect((await verify(globex)).body.data.verified).toBe(true);
    expect(await routes('a@NEU.bücher.example')).toMatch(/^\/sso\/globex\/sso\/login\?login_hint=/);
  });

  test.each(['gmail.com', 'Outlook.COM', 'yahoo.co.uk', 'com', 'a b.example', '127.0.0.1', 'acme.example/x'])(
    'may not be %s',
    async (domain) => {
      expect((await acme.admin.post('/domains', { domain })).body).toMatchObject({ status: 400, field: 'domain' });
    },
  );
});

describe('/login', () => {
  const enter = async (fields, path = '/login') => {
    const browser = new Browser(world.gateway);
    return browser.submit(await browser.send(path), fields, { until: (url) => url.includes('/sso/') });
  };
  const offered = ({ text }) => [...text.matchAll(/href="\/sso\/multi\/(\w+)\/login/g)].map(([, id]) => id);

  test("goes straight to the domain's one connection, and carries return_to", async () => {
    const { location } = await enter({ email: ' Ada@Multi.Example ' }, '/login?return_to=https://app.multi.example/x');
    expect(location).toBe(
      `${world.gateway.url}/sso/multi/staff/login?login_hint=Ada%40Multi.Example&return_to=https%3A%2F%2Fapp.multi.example%2Fx`,
    );
  });

  test('offers a choice where there are several', async () => {
    const page = await enter({ email: 'jo@münchen.example' });
    expect(offered(page)).toEqual(['german', 'staff']);
    expect(page.text).toContain('Multi &lt;Corp>');
  });

  test('matches no subdomain, and lets a guest name the organisation or use its own page', async () => {
    const page = await enter({ email: 'jo@sub.multi.example' });
    expect([page.status, page.text.includes('value="jo@sub.multi.example"')]).toEqual([400, true]);
    expect(offered(await enter({ email: 'jo@partner.example', organisation: 'Multi' }))).toEqual(['staff']);
    expect(offered(await new Browser(world.gateway).send('/login/multi'))).toEqual(['german', 'staff']);
  });

  test("refuses a return_to of another tenant's app", async () => {
    expect((await enter({ email: 'jo@multi.example' }, '/login?return_to=https://app.acme.example/')).reason).toBe(
      'foreign_return_to',
    );
  });
});
