import { describe, expect, test } from 'vitest';
import { Browser } from '../../support/browser.js';
import { bearerClient, secretFor } from '../../support/gateway.js';
import { useWorld } from '../../support/world.js';
import { inSeconds, keyClient, ok, person, refused } from '../admin/support.js';

const world = useWorld(
  { acme: { role_set: 'environments' }, paused: {} },
  { config: { operator_key: secretFor('operator') } },
);
const { acme, paused } = world;
const client = (key, api) => bearerClient(world.gateway, key, `/api/v1/${api}`);
const operator = () => client(secretFor('operator'), 'operator');

describe('admin keys', () => {
  test('are shown once, stored as hashes and revoked at once', async () => {
    const key = await keyClient(world, acme.admin, 'member');
    await ok(key.get('/users'));
    const seen = [
      await acme.admin.get('/keys'),
      await acme.admin.get('/audit'),
      await world.gateway.sql('SELECT * FROM admin_keys'),
    ];
    expect(JSON.stringify(seen) + world.gateway.logs()).not.toContain(key.key);
    expect((await world.gateway.request('GET', '/api/v1/session', { key: key.key })).status).toBe(401);
    await ok(acme.admin.delete(`/keys/${key.id}`));
    await refused(key.get('/users'), 401, 'unauthenticated');
    await refused(acme.admin.delete('/keys/ops'), 409, 'managed_by_file');
  });

  test('expire', async () => {
    const key = await keyClient(world, acme.admin, 'member', { expires_at: inSeconds(3600) });
    await ok(key.get('/users'));
    await world.gateway.sql('UPDATE admin_keys SET expires_at = ? WHERE id = ?', [Date.now() - 1, key.id]);
    await refused(key.get('/users'), 401, 'unauthenticated');
  });

  test('are never stronger than their maker is now, and end with them', async () => {
    const bo = await person(acme, 'bo', 'manager');
    await refused(bo.admin.post('/keys', { name: 'Up', role: 'owner' }), 403, 'escalation');
    const key = await keyClient(world, bo.admin, 'manager');
    const child = await keyClient(world, key, 'manager');
    await ok(acme.admin.patch(`/users/${bo.id}`, { role: 'viewer' }));
    for (const each of [key, child]) await refused(each.get('/users'), 403, 'missing_permission');
    await ok(acme.admin.delete(`/users/${bo.id}`));
    await ok(acme.admin.patch(`/users/${bo.id}`, { status: 'active', role: 'manager' }));
    for (const each of [key, child]) await refused(each.get('/users'), 401, 'unauthenticated');
  });

  test('go three deep, and are revoked with the key that made them', async () => {
    const cy = await person(acme, 'cy', 'manager');
    const first = await keyClient(world, cy.admin, 'manager');
    const third = await keyClient(world, await keyClient(world, first, 'manager'), 'manager');
    await refused(third.post('/keys', { name: 'Fourth', role: 'viewer' }), 409, 'limit_reached');
    await ok(cy.admin.delete(`/keys/${first.id}`));
    expect((await ok(acme.admin.get('/keys'))).filter((key) => key.user_id === cy.id)).toEqual([]);
  });

  test('of someone higher cannot be revoked', async () => {
    const manager = await person(acme, 'di', 'manager');
    const owner = await person(acme, 'ed', 'owner');
    for (const key of [await keyClient(world, acme.admin, 'owner'), await keyClient(world, owner.admin, 'viewer')]) {
      await refused(manager.admin.delete(`/keys/${key.id}`), 403, 'escalation');
    }
  });
});

describe('the operator', () => {
  test('creates a tenant with its owner, a key and a seat limit', async () => {
    const body = {
      slug: 'fresh',
      role_set: 'duties',
      seat_limit: 1,
      owner_email: 'boss@fresh.example',
      create_admin_key: true,
    };
    const made = await ok(operator().post('/tenants', body));
    expect((await new Browser(world.gateway).visit(made.invite_url)).status).toBe(200);
    const admin = client(made.admin_key, 'admin');
    expect(await ok(admin.get('/users'))).toMatchObject([{ email: body.owner_email, invite: { role: 'admin' } }]);
    const invite = () => admin.post('/users', { email: 'two@fresh.example', role: 'auditor' });
    await refused(invite(), 409, 'seat_limit');
    expect((await ok(operator().patch('/tenants/fresh', { seat_limit: null }))).seat_limit).toBeNull();
    await ok(invite());
    const page = await operator().get('/tenants?limit=2');
    expect(page.body).toMatchObject({
      data: [{ slug: 'acme' }, { slug: 'fresh' }],
      meta: { total: 3, next_cursor: 'fresh' },
    });
  });

  test('is refused bad input, with nothing made', async () => {
    await refused(operator().post('/tenants', { slug: 'acme' }), 409, 'already_exists');
    for (const wrong of [
      { role_set: '../role-sets/ladder' },
      { role_set: 'nope' },
      { default_role: 'nope' },
      { slug: 'Bad!' },
    ]) {
      await refused(operator().post('/tenants', { slug: 'bad', ...wrong }), 400, 'invalid_request');
    }
    await refused(operator().get('/tenants/bad'), 404, 'not_found');
    await refused(operator().delete('/tenants/acme'), 405, 'method_not_allowed');
  });

  test('has a key that works nowhere else, and no other works here', async () => {
    for (const key of [undefined, secretFor('acme-admin'), secretFor('acme-app')]) {
      await refused(client(key, 'operator').get('/tenants'), 401, 'unauthenticated');
    }
    await refused(client(secretFor('operator'), 'admin').get('/users'), 401, 'unauthenticated');
  });

  test('suspends and resumes', async () => {
    const { session } = await paused.signIn('ada');
    expect((await ok(operator().post('/tenants/paused/suspend'))).status).toBe('suspended');
    expect(await paused.session(session)).toEqual({ active: false });
    await refused(paused.admin.get('/users'), 403, 'tenant_suspended');
    await ok(operator().post('/tenants/paused/resume'));
    expect(await paused.session(session)).toEqual({ active: false });
    await ok(paused.admin.get('/users'));
  });

  test('does the same by command, beside the running server', async () => {
    const { cli } = world.gateway;
    const created = await cli(
      'tenant',
      'create',
      'shell',
      '--name',
      'Shell Co',
      '--owner',
      'a@shell.example',
      '--admin-key',
    );
    expect(created).toMatchObject({ code: 0, stdout: expect.stringContaining(`${world.gateway.url}/`) });
    const admin = client(/rg_admin_\S+/.exec(created.stdout)[0], 'admin');
    await cli('tenant', 'suspend', 'shell');
    await refused(admin.get('/tenant'), 403, 'tenant_suspended');
    expect((await cli('tenant', 'list')).stdout).toContain('shell\tsuspended\tladder\tShell Co\n');
    await cli('tenant', 'resume', 'shell');
    expect((await ok(admin.get('/tenant'))).name).toBe('Shell Co');
    expect(await cli('tenant', 'suspend', 'nope')).toMatchObject({
      code: 1,
      stderr: 'There is no such tenant "nope".\n',
    });
  }, 180_000);
});

test('a sign-up cannot take a slug that an app names, but the command can', async () => {
  await ok(operator().post('/apps', { id: 'internal', tenants: ['acme', 'staff'] }));
  await refused(operator().post('/tenants', { slug: 'staff' }), 409, 'slug_reserved');
  await refused(operator().post('/tenants', { slug: 'acme' }), 409, 'already_exists');
  await ok(operator().post('/tenants', { slug: 'staf' }));
  expect((await world.gateway.cli('tenant', 'create', 'staff')).code).toBe(0);
});
