// What an invite, a link or a session gave must end with it, and stay ended.
import { describe, expect, test } from 'vitest';
import { localUser } from '../../../support/accounts.js';
import { Browser } from '../../../support/browser.js';
import { useWorld } from '../../../support/world.js';
import { events, keyClient, ok, person, refused } from '../../admin/support.js';

const world = useWorld({ acme: {}, paused: {}, strict: {} });
const { acme, paused, strict } = world;
const statusOf = async (link) => (await new Browser(world.gateway).visit(link)).status;
const invite = (name, role = 'analyst', admin = acme.admin) =>
  ok(admin.post('/users', { email: `${name}@acme.example`, role }));
const expire = (id) => world.gateway.sql('UPDATE users SET invite_expires_at = 1 WHERE id = ?', [id]);
const resetLink = async (admin, id) => (await ok(admin.post(`/users/${id}/reset-password`))).reset_url;
const push = (name) => acme.scim.post('/Users', { userName: `${name}@acme.example` });
const GRANT = { resource_type: 'agent', resource_id: '1', permissions: ['credentials:rotate'] };

describe('what is given to an invited user', () => {
  async function endowed(name) {
    const { id } = await invite(name);
    await ok(acme.admin.patch(`/users/${id}`, { role: 'admin' }));
    await ok(acme.admin.post(`/users/${id}/assignments`, { role: 'policy_author' }));
    await ok(acme.admin.post(`/users/${id}/grants`, GRANT));
    return id;
  }
  const held = async (id) => {
    const { roles, grants } = await ok(acme.admin.get(`/users/${id}/access`));
    return [...roles, ...grants.map(({ resource_type }) => resource_type)];
  };

  test('counts once the invite is accepted, a resent one too', async () => {
    const id = await endowed('kept');
    await expire(id);
    await ok(acme.admin.post(`/users/${id}/resend-invite`));
    await acme.signIn('kept');
    expect(await held(id)).toEqual(['admin', 'policy_author', 'agent']);
  });

  test.each([
    ['expired', expire, acme.signIn],
    ['pushed', expire, push],
    ['reinvited', expire, (name) => invite(name, 'viewer').then(() => acme.signIn(name))],
    [
      'blocked',
      (id) => acme.admin.delete(`/users/${id}`).then(() => acme.admin.patch(`/users/${id}`, { status: 'active' })),
      acme.signIn,
    ],
  ])('ends with the invite: %s', async (name, end, arrive) => {
    const id = await endowed(name);
    await end(id);
    await arrive(name);
    expect(await held(id)).toEqual(['viewer']);
  });

  test('is refused once the invite is withdrawn', async () => {
    const { id } = await invite('withdrawn');
    await ok(acme.admin.delete(`/users/${id}/invite`));
    await refused(acme.admin.patch(`/users/${id}`, { role: 'admin' }), 409, 'not_invited');
    await refused(acme.admin.post(`/users/${id}/assignments`, { role: 'admin' }), 409, 'not_invited');
    await refused(acme.admin.post(`/users/${id}/grants`, GRANT), 409, 'not_invited');
  });

  test('can be taken back after a directory has pushed them', async () => {
    const [withdrawn, cleared] = [await invite('adopted', 'admin'), await invite('cleared')];
    await Promise.all([push('adopted'), push('cleared')]);
    await ok(acme.admin.delete(`/users/${withdrawn.id}/invite`));
    for (const role of ['admin', null]) await ok(acme.admin.patch(`/users/${cleared.id}`, { role }));
    expect([(await acme.signIn('adopted')).role, (await acme.signIn('cleared')).role]).toEqual(['viewer', 'viewer']);
  });
});

describe('a link that an admin was handed', () => {
  test.each([
    ['demoted', { role: 'analyst' }],
    ['deactivated', { status: 'deactivated' }],
  ])('ends when they are %s, even if it opens a low role', async (name, changes) => {
    await person(acme, 'remaining', 'admin');
    const { id, admin } = await person(acme, name, 'admin');
    const user = await localUser(world, acme, `of-${name}`);
    const links = [await resetLink(admin, user.id), (await invite(`by-${name}`, 'viewer', admin)).invite_url];
    expect(await Promise.all(links.map(statusOf))).toEqual([200, 200]);
    await ok(acme.admin.patch(`/users/${id}`, changes));
    expect(await Promise.all(links.map(statusOf))).toEqual([410, 410]);
  });

  test('resets no password once its user outranks them', async () => {
    await ok(acme.admin.post('/roles', { id: 'desk', inherits: ['viewer'], permissions: ['users:manage'] }));
    const { id } = await localUser(world, acme, 'rising');
    const link = await resetLink(await keyClient(world, acme.admin, 'desk'), id);
    expect(await statusOf(link)).toBe(200);
    await ok(acme.admin.patch(`/users/${id}`, { role: 'admin' }));
    expect(await statusOf(link)).toBe(410);
  });

  test('ends when the real owner of their address takes over their account', async () => {
    const { admin } = (await localUser(world, acme, 'claimed', 'admin')).browser;
    const links = [
      await resetLink(admin, (await localUser(world, acme, 'target')).id),
      (await invite('spare', 'admin', admin)).invite_url,
    ];
    const setup = await ok(admin.post('/setup-links', { name: 'IT' }));
    expect((await acme.signIn('claimed')).role).toBe('admin');
    expect(await Promise.all(links.map(statusOf))).toEqual([410, 410]);
    expect((await ok(acme.admin.get(`/setup-links/${setup.id}`))).status).toBe('revoked');
  });
});

test('resuming a tenant brings back no session and no link', async () => {
  const [{ session }, local] = [await paused.signIn('ada'), await localUser(world, paused, 'bo')];
  const invited = await invite('cy', 'viewer', paused.admin);
  const setup = await ok(paused.admin.post('/setup-links', { name: 'IT' }));
  const { stdout } = await world.gateway.cli('recover', '--tenant', 'paused', '--email', local.email);
  const links = [invited.invite_url, await resetLink(paused.admin, local.id), /http\S+/.exec(stdout)[0]];
  const bystander = await acme.signIn('bystander');
  for (const command of ['suspend', 'resume']) await world.gateway.cli('tenant', command, 'paused');

  for (const ended of [session, local.browser.session]) expect(await paused.session(ended)).toEqual({ active: false });
  expect(await Promise.all(links.map(statusOf))).toEqual([410, 410, 410]);
  expect((await ok(paused.admin.get(`/setup-links/${setup.id}`))).status).toBe('revoked');
  expect(await events(paused, { event_type: 'tenant.sessions_ended' })).toMatchObject([
    { data: { reason: 'out_of_service', sessions: 2 } },
  ]);
  expect(await statusOf((await ok(paused.admin.post(`/users/${invited.id}/resend-invite`))).invite_url)).toBe(200);
  expect((await acme.session(bystander.session)).active).toBe(true);
});

test('nor does lifting enforce_sso, or putting an address back on break_glass', async () => {
  const users = [await strict.signIn('sso'), await localUser(world, strict, 'a'), await localUser(world, strict, 'b')];
  const [, plain, emergency] = users;
  const live = () => Promise.all(users.map(async ({ browser }) => (await strict.session(browser.session)).active));
  const links = [await resetLink(strict.admin, plain.id), await resetLink(strict.admin, emergency.id)];
  const set = (settings, query = '') => ok(strict.admin.patch(`/tenant${query}`, settings));

  await set({ enforce_sso: true }, '?dry_run=true');
  expect(await live()).toEqual([true, true, true]);
  await set({ enforce_sso: true, break_glass: [emergency.email.toUpperCase()] });
  await set({ enforce_sso: false });
  expect(await live()).toEqual([true, false, true]);
  expect(await Promise.all(links.map(statusOf))).toEqual([410, 200]);

  await set({ enforce_sso: true });
  await set({ break_glass: [] });
  await set({ break_glass: [emergency.email] });
  expect(await live()).toEqual([true, false, false]);
});
