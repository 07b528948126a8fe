// The config file is applied at each start, on all nodes at once.
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BACKEND, secretFor } from '../../support/gateway.js';
import { useWorld } from '../../support/world.js';

const world = useWorld({ acme: { default_role: 'analyst' }, globex: {} });
const { acme, globex } = world;
const restart = async (tenants = undefined, rest = undefined) =>
  world.gateway.restart(await world.configWith(tenants, rest));
const events = async () =>
  (await world.gateway.sql('SELECT event_type FROM audit_events')).map((row) => row.event_type);

test('nodes that start together apply it once, and an unchanged file changes nothing', async () => {
  const { session } = await acme.signIn('ada');
  const before = await events();
  expect(before.filter((type) => type === 'tenant.created')).toHaveLength(2);
  expect(await world.gateway.stopNodes()).toEqual(world.gateway.nodeUrls.map(() => 0));
  await restart();
  expect(await events()).toEqual(before);
  expect((await acme.session(session)).role).toBe('analyst');
});

test('what leaves the file goes out of service; people, history and what the API made stay', async () => {
  const [ada, bo] = [await acme.signIn('ada', { groups: ['Admins'] }), await globex.signIn('bo')];
  const staff = await acme.signIn('staff', { groups: ['Staff'] });
  await acme.admin.post('/rules', { group: 'Staff', role: 'policy_author' });

  await restart({ acme: { rules: [], directories: [], domains: ['acme.example', 'globex.example'] } }, {});
  expect([(await acme.session(ada.session)).role, (await acme.session(staff.session)).role]).toEqual([
    'viewer',
    'policy_author',
  ]);
  expect([(await acme.scim.get('/Users')).status, (await globex.admin.get('/users')).status]).toEqual([401, 401]);
  expect((await globex.signIn('bo')).page.reason).toBe('tenant_suspended');

  await restart();
  expect((await globex.signIn('bo')).id).toBe(bo.id);
  expect((await world.gateway.cli('audit', 'verify', '--tenant', 'globex')).code).toBe(0);
});

test('a connection that leaves the file ends its sessions for good', async () => {
  const ada = await acme.signIn('ada');
  await restart({ acme: { connections: [] } });
  await restart();
  expect(await acme.session(ada.session)).toEqual({ active: false });
  expect((await acme.signIn('ada')).id).toBe(ada.id);
});

test('a new role set brings its default role, and what names a lost role is reported', async () => {
  const defaultRole = async () => (await globex.admin.get('/tenant')).body.data.default_role;
  const useSet = (role_set) => restart({ acme: {}, globex: { role_set } });
  const rule = (await globex.admin.post('/rules', { group: 'Staff', role: 'analyst' })).body.data;
  const { session } = await globex.signIn('cy');

  await useSet('projects');
  expect([await defaultRole(), (await globex.session(session)).role]).toEqual([null, null]);
  expect(world.gateway.logs()).toContain(`rule ${rule.id} names analyst`);

  await globex.admin.patch('/tenant', { default_role: 'operator' });
  await useSet('projects');
  expect(await defaultRole()).toBe('operator');
  await useSet('ladder');
  expect(await defaultRole()).toBe(null);
});

test('a file that is empty, or cut short, takes nothing out of service', async () => {
  const { session } = await acme.signIn('ada');
  const before = await events();
  for (const content of ['', '# Rolegate\n']) {
    writeFileSync(world.gateway.configFile, content);
    await expect(world.gateway.restart()).rejects.toThrow('rolegate.yaml:1: the file has no settings');
  }
  const { apps, tenants } = await world.configWith();
  await expect(world.gateway.restart({ apps })).rejects.toThrow(
    'The config file has no `tenants`, but an earlier one declared acme, globex.',
  );
  await expect(world.gateway.restart({ tenants: tenants.slice(1) })).rejects.toThrow(
    'The config file has no `apps`, but an earlier one declared acme-app, globex-app.',
  );
  expect(await events()).toEqual(before);

  await world.gateway.restart({ apps, tenants: [] });
  expect(await acme.session(session)).toEqual({ active: false });
  await world.gateway.restart({ apps });
  await restart();
});

test("a role set that defines a tenant's custom role is refused, with a way out that works", async () => {
  for (const id of ['auditor', 'reviewer']) await globex.admin.post('/roles', { id, permissions: ['audit:read'] });
  const moved = { acme: {}, globex: { role_set: 'duties' } };
  await expect(restart(moved)).rejects.toThrow(
    /tenant "globex": the role set duties defines "auditor", "reviewer", which .* DELETE \/api\/v1\/admin\/roles/,
  );
  await restart();
  for (const id of ['auditor', 'reviewer']) await globex.admin.delete(`/roles/${id}`);
  await restart(moved);
  expect((await globex.admin.get('/roles/auditor')).body.data.custom).toBe(false);
});

test("a role set's path on the server is not shown to the tenant", async () => {
  writeFileSync(join(world.gateway.folder, 'private-name.yaml'), 'roles: [{ id: admin }]');
  await restart({ acme: {}, globex: { role_set: './private-name.yaml' }, initech: { role_set: 'private-name.yaml' } });
  const log = JSON.stringify(await world.gateway.sql('SELECT data FROM audit_events'));
  expect(log).not.toContain('private-name');
  expect((await globex.admin.get('/audit?event_type=tenant.updated')).body.data[0].data.new.role_set).toBe('custom');
});

test("the file cannot change a connection's protocol, as the API cannot", async () => {
  const connections = [{ id: 'sso', protocol: 'saml', metadata_url: `${world.provider.issuer}/metadata` }];
  await expect(restart({ acme: { connections }, globex: {} })).rejects.toThrow(
    'The connection "sso" uses oidc, and its protocol cannot change. Use another id.',
  );
  await restart();
});

test('the file cannot take over what the API made', async () => {
  await acme.admin.post('/connections', world.provider.connection('mine'));
  const clash = {
    acme: (provider) => ({ connections: [provider.connection(), provider.connection('mine')] }),
    globex: {},
  };
  await expect(restart(clash)).rejects.toThrow('The connection "mine" was made through the API');
});

test('a wrong secret is named at start-up', async () => {
  await expect(restart(undefined, { secret: secretFor('wrong') })).rejects.toThrow(
    '`secret` is not the one that this database was set up with',
  );
  await restart();
});

test.runIf(BACKEND === 'sqlite')('the generated secret and the database are private to their owner', () => {
  const path = (name) => join(world.gateway.folder, 'data', name);
  expect(['secret', 'rolegate.sqlite'].map((name) => statSync(path(name)).mode & 0o777)).toEqual([0o600, 0o600]);
  expect(world.gateway.logs()).not.toContain(readFileSync(path('secret'), 'utf8').trim());
});

test('replies carry a request id that the log has too, and security headers', async () => {
  const { headers } = await world.gateway.request('GET', '/login?email=secret-in-query');
  expect(headers.get('content-security-policy')).toContain("default-src 'none'");
  await expect.poll(world.gateway.logs).toContain(headers.get('x-request-id'));
  expect(world.gateway.logs()).not.toContain('secret-in-query');
});
