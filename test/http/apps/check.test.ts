import { beforeAll, expect, test } from 'vitest';
import { declareApp } from '../../support/apps.js';
import { secretFor } from '../../support/gateway.js';
import { appConfig, useWorld } from '../../support/world.js';

const roles = `
default_role: reader
permissions:
  - { key: notes:read, category: Notes, description: Read }
  - { key: notes:edit, category: Notes, description: Edit }
roles:
  - { id: admin }
  - { id: editor, inherits: [reader], permissions: [notes:edit] }
  - { id: reader, permissions: [notes:read], own_permissions: [notes:edit] }
`;
const world = useWorld(
  { acme: { role_set: './roles.yaml', scopes: [{ id: 'staging', kind: 'environment' }] }, globex: {} },
  {
    config: {
      apps: [
        appConfig('acme'),
        appConfig('globex'),
        declareApp('pair', ['acme', 'globex']),
        declareApp('every', 'all'),
      ],
    },
    files: { 'roles.yaml': roles },
  },
);
const { acme, globex } = world;
let ada;
beforeAll(async () => {
  ada = await acme.signIn('ada', { name: 'Ada' });
  await acme.admin.put(`/scopes/staging/members/${ada.id}`, { role: 'editor' });
  await acme.admin.post(`/users/${ada.id}/grants`, {
    resource_type: 'note',
    resource_id: 'a:1',
    permissions: ['notes:edit'],
  });
});

const ask = (path, { key = secretFor('acme-app'), headers = { 'x-session': ada.session } } = {}) =>
  world.gateway.request('GET', `/api/v1/${path}`, { key, headers });

test('a session is described whole, and never cached', async () => {
  const { body, headers } = await ask('session');
  expect(body).toEqual({
    active: true,
    tenant: 'acme',
    user: { id: ada.id, email: 'ada@acme.example', email_verified: true, name: 'Ada' },
    role: 'reader',
    roles: ['reader'],
    permissions: ['notes:read'],
    own_permissions: ['notes:edit'],
    scopes: { staging: { role: 'editor' } },
  });
  expect(headers.get('cache-control')).toBe('no-store');
});

test('the cookie may come as received, decoded, or in the Cookie header', async () => {
  const cookie = `a=b; rolegate_session=${ada.session}; c=d`;
  for (const headers of [{ 'x-session': decodeURIComponent(ada.session) }, { cookie }])
    expect((await ask('session', { headers })).body.user.id).toBe(ada.id);
  expect((await ask('session', { headers: { cookie, 'x-session': 'other' } })).body).toEqual({ active: false });
});

test("a session that is unknown, altered, ended or another tenant's is just inactive", async () => {
  const ended = await acme.signIn('bo');
  await ended.browser.submit(await ended.browser.send('/logout'));
  const altered = ada.session.replace(/\.(.)/, (_, first) => (first === 'A' ? '.B' : '.A'));
  const foreign = (await globex.signIn('gil', { groups: ['Admins'] })).session;
  for (const session of [undefined, '%', 'x'.repeat(43), 'x'.repeat(9000), altered, ended.session, foreign]) {
    expect(await acme.session(session)).toEqual({ active: false });
    expect(await acme.check(session, { role: 'admin', tenant: 'globex' })).toEqual({
      allowed: false,
      reason: 'no_session',
    });
  }
});

test('only an app key is accepted, and only here', async () => {
  for (const key of ['', 'wrong', secretFor('acme-admin'), secretFor('acme-scim')]) {
    for (const path of ['session', 'check?role=reader', 'check?nonsense=1']) {
      const { status, body, headers } = await ask(path, { key });
      expect([status, body.code, headers.get('www-authenticate')]).toEqual([401, 'unauthenticated', 'Bearer']);
    }
  }
  for (const path of ['/api/v1/admin/users', '/scim/v2/Users'])
    expect((await world.gateway.request('GET', path, { key: secretFor('acme-app') })).status).toBe(401);
});

test.each([
  ['role=reader', true, 'has_role'],
  ['role=editor', false, 'missing_role'],
  ['role=editor&scope=staging', true, 'has_role'],
  ['role=reader&scope=production', false, 'unknown_scope'],
  ['role=Reader', false, 'unknown_role'],
  ['role=__proto__', false, 'unknown_role'],
  ['permission=notes:read', true, 'has_permission'],
  ['permission=notes:burn', false, 'unknown_permission'],
  ['permission=users:manage', false, 'missing_permission'],
  ['permission=notes:read&role=admin', false, 'missing_role'],
  ['permission=notes:edit', false, 'not_owner'],
  ['permission=notes:edit&owner=ADA@acme.example', true, 'owns_resource'],
  ['permission=notes:edit&owner=bo@acme.example', false, 'not_owner'],
  ['permission=notes:edit&resource=note:a:1', true, 'has_grant'],
  ['permission=notes:edit&resource=note:a', false, 'not_owner'],
  ['role=reader&tenant=acme', true, 'has_role'],
])('%s gives %s, %s', async (query, allowed, reason) => {
  const { status, body } = await ask(`check?${query}`);
  const role = query.includes('staging') ? 'editor' : 'reader';
  const user = { id: ada.id, email: 'ada@acme.example' };
  expect([status, body]).toEqual([200, { allowed, reason, tenant: 'acme', user, role }]);
});

test('an address that is not proved owns nothing, but the id does', async () => {
  const { id, email, session } = await acme.signIn('cy@elsewhere.example', { email_verified: false });
  expect((await acme.check(session, { permission: 'notes:edit', owner: email })).reason).toBe('not_owner');
  expect((await acme.check(session, { permission: 'notes:edit', owner: id })).reason).toBe('owns_resource');
});

test('someone with only a scoped role has no tenant-wide one', async () => {
  const { id, session } = await acme.signIn('di');
  await acme.admin.patch(`/users/${id}`, { role: 'editor', scopes: ['staging'] });
  expect(await acme.session(session)).toMatchObject({ active: true, role: null, roles: [], permissions: [] });
});

test.each([
  ['check', 'Give role or permission.'],
  ['check?role=', 'Give role once, with a value.'],
  ['check?role=admin&role=reader', 'Give role once, with a value.'],
  ['check?permission=notes:read&resource=note', 'Give resource as TYPE:ID.'],
  [
    'check?role=reader&scpoe=x',
    '"scpoe" is not a parameter here. Use: role, permission, scope, resource, owner, tenant.',
  ],
  ['session?role=admin', '"role" is not a parameter here. Use: tenant.'],
])('%s is a 400', async (path, detail) => {
  expect((await ask(path)).body).toMatchObject({ status: 400, code: 'invalid_request', detail });
});

test.each(['pair', 'every'])('the app %s serves several tenants, so it must name one', async (app) => {
  const key = secretFor(app);
  expect((await ask('check?role=reader', { key })).body).toMatchObject({ status: 400, field: 'tenant' });
  expect((await ask('check?role=reader&tenant=acme', { key })).body.allowed).toBe(true);
  expect((await ask('check?role=reader&tenant=globex', { key })).body).toEqual({
    allowed: false,
    reason: 'wrong_tenant',
  });
  expect((await ask('session', { key })).body.tenant).toBe('acme');
  expect((await ask('session?tenant=globex', { key })).body).toEqual({ active: false });
});

test('every check after a change sees it, while other checks are in flight', async () => {
  const { id, session } = await acme.signIn('ed');
  const burst = () => Promise.all(Array.from({ length: 8 }, () => acme.check(session, { role: 'editor' })));
  for (let round = 0; round < 10; round++) {
    const role = round % 2 ? 'reader' : 'editor';
    const inFlight = burst();
    await acme.admin.patch(`/users/${id}`, { role });
    expect((await burst()).map((answer) => answer.role)).toEqual(Array(8).fill(role));
    await inFlight;
  }
});
