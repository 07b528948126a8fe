// A small deployment with one of everything that must survive an upgrade, a restore, a copy or a new secret.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { enterCode, enterPassword, localUser, PASSWORD, totpCode } from '../../support/accounts.js';
import { bearerClient, startGateway } from '../../support/gateway.js';
import { startScriptedProvider } from '../../support/scripted-provider.js';
import { appConfig, tenantClient, tenantConfig } from '../../support/world.js';

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'rolegate-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

async function succeeds(request) {
  const { status, text, body } = await request;
  expect(status, text).toBeLessThan(300);
  return body;
}

/** What the gateway's callers can see of it. Reading the two key sets opens or needs a stored secret. */
export async function observe(gateway, { config, session }) {
  const admin = bearerClient(gateway, config.tenants[0].admin_keys[0].key, '/api/v1/admin');
  const scim = bearerClient(gateway, config.tenants[0].directories[0].token, '/scim/v2');
  const list = async (path, ...keys) =>
    (await succeeds(admin.get(path))).data.map((each) => Object.fromEntries(keys.map((key) => [key, each[key]])));
  const asApp = { key: config.apps[0].key, headers: { 'x-session': session } };
  return {
    users: await list('/users', 'id', 'email', 'name', 'status', 'role'),
    roles: await list('/roles', 'id'),
    rules: await list('/rules', 'id', 'role'),
    groups: (await succeeds(scim.get('/Groups'))).Resources.map(({ id, displayName }) => ({ id, displayName })),
    session: await succeeds(gateway.request('GET', '/api/v1/session', asApp)),
    signingKeys: (await succeeds(gateway.request('GET', '/oidc/jwks'))).keys.map(({ kid, n }) => ({ kid, n })),
    samlCertificate: /X509Certificate>([^<]+)/.exec((await gateway.request('GET', '/sso/acme/adfs/metadata')).text)[1],
  };
}

/** Needs the password's hash and the sealed TOTP secret. A code works once, so call it once for a database. */
export async function expectLocalSignIn(gateway, { account: { email, password, totp } }) {
  const attempt = await enterPassword(gateway, 'acme', email, password);
  expect((await enterCode(attempt, totpCode(totp, 1))).status).toBe(303);
  expect((await tenantClient({ gateway }, 'acme').session(attempt.browser.session)).user.email).toBe(email);
}

export async function expectSoundChain(gateway, slug = 'acme') {
  expect(await gateway.cli('audit', 'verify', '--tenant', slug)).toMatchObject({ code: 0, stderr: '' });
  expect(await gateway.cli('audit', 'verify', '--installation')).toMatchObject({ code: 0, stderr: '' });
}

/** Gives the running gateway, with its `config`, a live `session`, a password `account`, and what is `seen` of it. */
export async function startDeployment(settings = {}, options = {}) {
  const provider = await startScriptedProvider();
  onTestFinished(provider.stop);
  provider.metadata.end_session_endpoint = `${provider.issuer}/logout`;
  const adfs = { id: 'adfs', protocol: 'saml', metadata_url: `${provider.issuer}/metadata.xml` };
  const config = {
    apps: [appConfig('acme')],
    tenants: [
      tenantConfig('acme', provider, {
        scopes: [{ id: 'staging', kind: 'environment' }],
        connections: [provider.connection(), adfs],
      }),
      tenantConfig('globex', provider),
    ],
    ...settings,
  };
  const gateway = await startGateway(config, options);
  onTestFinished(gateway.stop);
  const world = { gateway, provider };
  const acme = tenantClient(world, 'acme');
  const push = async (name, more = {}) =>
    (await succeeds(acme.scim.post('/Users', { userName: `${name}@acme.example`, active: true, ...more }))).id;

  const ada = await push('ada', { displayName: "Ada O'Brien \\ 李 🦊" });
  await succeeds(acme.scim.post('/Groups', { displayName: 'Admins', members: [{ value: ada }] }));
  await push('cy', { active: false });
  await succeeds(acme.admin.post('/roles', { id: 'auditor', permissions: ['audit:read'], inherits: ['viewer'] }));
  await succeeds(acme.admin.post('/rules', { group: 'Audit', role: 'auditor' }));
  await acme.signIn('di', { groups: ['Audit'] });
  const bo = await acme.signIn('bo', { name: 'Bo' });
  await succeeds(acme.admin.patch(`/users/${bo.id}`, { role: 'analyst', reason: 'Promoted' }));
  await succeeds(acme.admin.put(`/scopes/staging/members/${bo.id}`, { role: 'policy_author' }));
  const { email, secret: totp } = await localUser(world, acme, 'eve');
  await succeeds(acme.admin.post('/users', { email: 'flo@acme.example', role: 'viewer' }));
  await succeeds(acme.admin.post('/apps', { id: 'crm' }));
  const webhook = { id: 'main', url: `${provider.issuer}/hook`, events: ['user.reactivated'] };
  await succeeds(acme.admin.post('/apps/acme.crm/webhooks', webhook));

  const made = { config, session: bo.session, account: { email, password: PASSWORD, totp } };
  const seen = await observe(gateway, made);
  expect(seen.session).toMatchObject({ active: true, role: 'analyst', scopes: { staging: { role: 'policy_author' } } });
  return { ...made, seen, gateway, acme };
}
