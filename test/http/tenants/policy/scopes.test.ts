import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Browser } from '../../../support/browser.js';
import { tenantClient, useWorld } from '../../../support/world.js';
import { events, inSeconds, keyClient, ok, person, refused, staffed } from '../../admin/support.js';

const environment = (id) => ({ id, kind: 'environment' });
const world = useWorld({
  forge: staffed('projects', 'viewer', { scopes: [{ id: 'red' }, { id: 'blue' }] }),
  envs: { role_set: 'environments', scopes: [environment('staging'), environment('production')] },
});
const { forge, envs } = world;

async function member(name, roles) {
  const user = await person(forge, name, 'viewer', []);
  for (const [scope, role] of Object.entries(roles))
    await ok(forge.admin.put(`/scopes/${scope}/members/${user.id}`, { role }));
  return user;
}

describe('projects', () => {
  test('a user has a role in each, and none outside them', async () => {
    const ada = await member('ada', { red: 'admin', blue: 'viewer' });
    expect(await forge.session(ada.session)).toMatchObject({
      role: null,
      scopes: { red: { role: 'admin' }, blue: { role: 'viewer' } },
    });
    const may = async (rest) => (await forge.check(ada.session, { permission: 'tasks:retry', ...rest })).allowed;
    expect([await may({ scope: 'red' }), await may({ scope: 'blue' }), await may({})]).toEqual([true, false, false]);
  });

  test("a project's admin manages its members and nothing else", async () => {
    const { admin, id } = await member('bo', { red: 'admin' });
    const cy = await member('cy', { blue: 'project_owner' });
    const lead = await member('lead', { red: 'project_owner' });
    await ok(admin.put(`/scopes/red/members/${cy.id}`, { role: 'viewer' }));
    await ok(admin.put(`/scopes/red/members/${cy.id}`, { role: 'operator' }));
    expect(await ok(admin.get('/scopes/red/members'))).toContainEqual(
      expect.objectContaining({ id: cy.id, role: 'operator' }),
    );

    await refused(admin.put(`/scopes/red/members/${id}`, { role: 'project_owner' }), 403, 'escalation');
    await refused(admin.put(`/scopes/red/members/${lead.id}`, { role: 'viewer' }), 403, 'escalation');
    await refused(admin.delete(`/scopes/red/members/${lead.id}`), 403, 'escalation');
    await refused(admin.put(`/scopes/blue/members/${id}`, { role: 'viewer' }), 403, 'missing_permission');
    for (const path of ['/users', `/users/${cy.id}`, '/scopes/blue/members'])
      await refused(admin.get(path), 403, 'missing_permission');
    await refused(admin.delete(`/users/${cy.id}`), 403, 'missing_permission');

    await ok(admin.delete(`/scopes/red/members/${cy.id}`));
    await refused(admin.delete(`/scopes/red/members/${cy.id}`), 404, 'not_found');
    expect(await forge.session(cy.session)).toEqual({ active: false });
    expect((await ok(forge.admin.get(`/users/${cy.id}`))).scopes).toEqual({ blue: { role: 'project_owner' } });
    const log = (await events(forge, { actor: id })).filter((event) => event.event_type.startsWith('membership.'));
    expect(log.map(({ event_type, data }) => [event_type, data.old_role, data.new_role])).toEqual([
      ['membership.removed', 'operator', null],
      ['membership.role_changed', 'viewer', 'operator'],
      ['membership.added', null, 'viewer'],
    ]);
  });

  test('its last owner must hand over first, and may delete it', async () => {
    await ok(forge.admin.post('/scopes', { id: 'green' }));
    const di = await member('di', { green: 'project_owner' });
    const ed = await member('ed', { green: 'viewer', red: 'admin' });
    await refused(di.admin.put(`/scopes/green/members/${di.id}`, { role: 'admin' }), 409, 'last_owner');
    await refused(di.admin.delete(`/scopes/green/members/${di.id}`), 409, 'last_owner');
    await ok(di.admin.put(`/scopes/green/members/${ed.id}`, { role: 'project_owner' }));
    await ok(di.admin.put(`/scopes/green/members/${di.id}`, { role: 'admin' }));
    await refused(di.admin.delete('/scopes/green'), 403, 'missing_permission');
    expect((await ok(ed.admin.patch('/scopes/green', { name: 'Green' }))).name).toBe('Green');
    expect((await ok(ed.admin.delete('/scopes/green?dry_run=true'))).affected).toBe(2);
    await ok(ed.admin.delete('/scopes/green'));
    await ok(forge.admin.post('/scopes', { id: 'green' }));
    expect((await forge.session(ed.session)).scopes).toEqual({ red: { role: 'admin' } });
  });

  test('a role that a rule gives is not removed here', async () => {
    await ok(forge.admin.post('/scopes', { id: 'ruled' }));
    await ok(forge.admin.post('/rules', { group: 'Ruled', role: 'operator', scope: 'ruled' }));
    const { id } = await forge.signIn('flo', { groups: ['Ruled'] });
    expect(await ok(forge.admin.get('/scopes/ruled/members'))).toMatchObject([{ id, role_source: 'rule' }]);
    await refused(forge.admin.delete(`/scopes/ruled/members/${id}`), 409, 'role_from_rule');
    await refused(forge.admin.delete('/scopes/ruled'), 409, 'in_use');
    await refused(forge.admin.delete('/scopes/red'), 409, 'managed_by_file');
    await refused(forge.admin.post('/scopes', { id: 'red' }), 409, 'already_exists');
  });

  test('removal takes the scope out of a pending invite', async () => {
    const { id } = await ok(
      forge.admin.post('/users', { email: 'gus@forge.example', role: 'operator', scopes: ['red', 'blue'] }),
    );
    expect(await ok(forge.admin.get('/users?scope=blue&role=operator'))).toMatchObject([{ id }]);
    await ok(forge.admin.delete(`/scopes/blue/members/${id}`));
    expect((await ok(forge.admin.get(`/users/${id}`))).invite.scopes).toEqual(['red']);
    await ok(forge.admin.delete(`/scopes/red/members/${id}`));
    expect((await ok(forge.admin.get(`/users/${id}`))).invite).toBeNull();
  });

  test('a link that an admin holds ends once it leads to more than they could give', async () => {
    const lesser = await person(forge, 'lesser', 'admin');
    const owner = await keyClient(world, forge.admin, 'owner');
    const opens = async ({ invite_url }) => (await new Browser(world.gateway).visit(invite_url)).status === 200;
    const invite = (admin, name) => ok(admin.post('/users', { email: `${name}@forge.example`, role: 'viewer' }));
    const [modest, raised, byEqual] = [
      await invite(lesser.admin, 'h1'),
      await invite(lesser.admin, 'h2'),
      await invite(owner, 'h3'),
    ];
    await ok(forge.admin.put(`/scopes/red/members/${modest.id}`, { role: 'operator' }));
    await ok(forge.admin.patch(`/users/${raised.id}`, { role: 'owner' }));
    await ok(forge.admin.patch(`/users/${byEqual.id}`, { role: 'owner' }));
    expect([await opens(modest), await opens(raised), await opens(byEqual)]).toEqual([true, false, true]);
    await ok(forge.admin.put(`/scopes/red/members/${modest.id}`, { role: 'project_owner' }));
    expect(await opens(modest)).toBe(false);
    await refused(
      forge.admin.patch(`/users/${raised.id}`, { role: 'admin', expires_at: inSeconds(60) }),
      409,
      'invite_pending',
    );
  });
});

describe('environments', () => {
  const may = async ({ session }, scope, rest = {}) =>
    (await envs.check(session, { permission: 'agents:update', ...(scope && { scope }), ...rest })).allowed;

  test('access is tenant-wide or scoped, with single scopes granted and revoked', async () => {
    const jo = await person(envs, 'jo', 'manager', ['staging']);
    const reach = async () => [await may(jo, 'staging'), await may(jo, 'production'), await may(jo)];
    expect(await reach()).toEqual([true, false, false]);
    await ok(envs.admin.put(`/scopes/production/members/${jo.id}`, { role: 'manager' }));
    await ok(envs.admin.delete(`/scopes/staging/members/${jo.id}`));
    expect(await reach()).toEqual([false, true, false]);
    await ok(envs.admin.delete(`/scopes/production/members/${jo.id}`));
    expect(await envs.session(jo.session)).toMatchObject({ active: true, role: null, permissions: [] });
    await ok(envs.admin.patch(`/users/${jo.id}`, { scopes: ['staging', 'production'] }));
    expect(await reach()).toEqual([true, true, false]);
    await ok(envs.admin.patch(`/users/${jo.id}`, { scopes: null }));
    expect(await reach()).toEqual([true, true, true]);
  });

  test('a grant gives its permissions on one resource until it is revoked or the user is deactivated', async () => {
    const kim = await person(envs, 'kim', 'member', ['staging']);
    const path = `/users/${kim.id}/grants`;
    const body = { resource_type: 'agent', resource_id: 'sales:bot', permissions: ['agents:update'], scope: 'staging' };
    const grant = await ok(envs.admin.post(path, body));
    expect(await ok(envs.admin.get(path))).toEqual([grant]);
    const on = (scope, id = 'sales:bot') => may(kim, scope, { resource: `agent:${id}` });
    expect([await on('staging'), await on('staging', 'other'), await on('production')]).toEqual([true, false, false]);
    await ok(envs.admin.delete(`${path}/${grant.id}`));
    expect(await on('staging')).toBe(false);

    for (const wrong of [{ permissions: ['nope'] }, { permissions: [] }, { scope: 'nope' }, { resource_type: 'a:b' }]) {
      await refused(envs.admin.post(path, { ...body, ...wrong }), 400, 'invalid_request');
    }
    await ok(envs.admin.post(path, body));
    await ok(envs.admin.delete(`/users/${kim.id}`));
    await refused(envs.admin.post(path, body), 409, 'user_deactivated');
    await ok(envs.admin.patch(`/users/${kim.id}`, { status: 'active' }));
    expect(await ok(envs.admin.get(path))).toEqual([]);
  });

  test('an assignment is held on top, until it is removed', async () => {
    const lu = await envs.signIn('lu');
    const path = `/users/${lu.id}/assignments`;
    const { id } = await ok(envs.admin.post(path, { role: 'manager' }));
    await refused(envs.admin.post(path, { role: 'manager' }), 409, 'already_exists');
    expect((await envs.session(lu.session)).roles).toEqual(['manager', 'viewer']);
    await ok(envs.admin.delete(`${path}/${id}`));
    expect((await envs.session(lu.session)).roles).toEqual(['viewer']);
  });

  test('each expiry is announced once', async () => {
    const mo = await envs.signIn('mo');
    await world.gateway.withClockStopped(async (now) => {
      const expires_at = new Date(now + 1).toISOString();
      await Promise.all([
        ok(envs.admin.patch(`/users/${mo.id}`, { role: 'member', expires_at })),
        ok(envs.admin.post(`/users/${mo.id}/assignments`, { role: 'manager', expires_at })),
        ok(
          envs.admin.post(`/users/${mo.id}/grants`, {
            resource_type: 'a',
            resource_id: 'b',
            permissions: ['billing:read'],
            expires_at,
          }),
        ),
      ]);
    });
    const announced = () => events(envs, { target: mo.id, actor: 'system' });
    await expect.poll(announced, { timeout: 30_000, interval: 300 }).toMatchObject([
      {
        event_type: 'user.role_changed',
        data: { old_role: 'manager', new_role: 'viewer', cause: { type: 'expiry' } },
      },
      { event_type: 'grant.expired' },
      { event_type: 'assignment.expired' },
      { event_type: 'user.override_expired' },
    ]);
  });
});

test('a scope or a role with an earlier id does not revive what named it', async () => {
  const roleSet = (...ids) => JSON.stringify({ roles: ['admin', ...ids].map((id) => ({ id })) });
  const restartWith = async (roles, scopes) => {
    writeFileSync(`${world.gateway.folder}/set.yaml`, roleSet(...roles));
    const settings = { role_set: 'set.yaml', default_role: 'base', scopes: scopes.map((id) => ({ id })) };
    await world.gateway.restart(await world.configWith({ old: settings }));
  };
  await restartWith(['gone', 'base'], ['lost']);
  const old = tenantClient(world, 'old');
  const byRole = await person(old, 'role', 'gone');
  const byScope = await person(old, 'scope', 'base', ['lost']);
  await ok(old.admin.post(`/users/${byScope.id}/assignments`, { role: 'gone' }));
  const key = await keyClient(world, old.admin, 'gone');

  await restartWith(['base'], []);
  await ok(old.admin.post('/roles', { id: 'gone', permissions: ['users:read'] }));
  await ok(old.admin.post('/scopes', { id: 'lost' }));
  for (const { id } of [byRole, byScope]) expect((await ok(old.admin.get(`/users/${id}/access`))).holdings).toEqual([]);
  await refused(key.get('/users'), 401, 'unauthenticated');
  expect((await ok(old.admin.get('/tenant'))).role_set).toBe('custom');
}, 180_000);
