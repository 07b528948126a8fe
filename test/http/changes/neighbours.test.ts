// Where expiries, layers of overrides, invites and links meet.
import { describe, expect, test } from 'vitest';
import { localUser } from '../../support/accounts.js';
import { Browser } from '../../support/browser.js';
import { useWorld } from '../../support/world.js';
import { act, csrfOf, textOf, YES } from '../console/forms.js';
import { inSeconds, keyClient, ok, refused } from '../admin/support.js';
import { HOUR, passTime, readUser, setUser, signedIn } from './support.js';

const scopesOf = (kind, ...ids) => ids.map((id) => ({ id, kind }));
const world = useWorld({
  acme: {},
  envs: { role_set: 'environments', scopes: scopesOf('environment', 'staging', 'production') },
  projects: { role_set: 'projects', default_role: 'viewer', scopes: scopesOf('project', 'api', 'web') },
});
const { acme, envs, projects } = world;
const owner = (name) => signedIn(acme, name, { groups: ['Admins'] });
const forAnHour = (role) => ({ role, expires_at: inSeconds(HOUR) });
const statusOf = async (link) => (await new Browser(world.gateway).visit(link)).status;
let count = 0;

describe('a demotion', () => {
  test('raises nobody in a scope where they had less', async () => {
    const user = await signedIn(projects, 'mixed');
    await setUser(projects, user, { role: 'viewer', scopes: ['web'] });
    await ok(projects.admin.put(`/scopes/api/members/${user.id}`, { role: 'admin' }));
    const { scopes } = await setUser(projects, user, { role: 'operator', replace_assignments: true });
    expect(scopes).toEqual({ api: { role: 'operator' } });
  });

  test.each([
    ['was demoted for an hour first', (user) => setUser(envs, user, forAnHour('member'))],
    ['is manager everywhere for an hour', (user) => setUser(envs, user, forAnHour('manager'))],
  ])('keeps production closed to a manager of staging who %s', async (_name, meanwhile) => {
    const user = await signedIn(envs, `layered${++count}`);
    await setUser(envs, user, { role: 'manager', scopes: ['staging'] });
    await meanwhile(user);
    expect((await setUser(envs, user, { role: 'member' })).override.scopes).toEqual(['staging']);
  });

  test('does not make an hour in production last', async () => {
    const user = await signedIn(envs, 'visitor');
    await ok(envs.admin.put(`/scopes/staging/members/${user.id}`, { role: 'manager' }));
    await ok(envs.admin.put(`/scopes/production/members/${user.id}`, forAnHour('manager')));
    await setUser(envs, user, { role: 'member' });
    await passTime(world, user.id, 2 * HOUR);
    expect((await envs.check(user.session, { role: 'member', scope: 'production' })).allowed).toBe(false);
  });

  test('keeps the scopes of an invite that has ended', async () => {
    const key = await keyClient(world, envs.admin, 'owner');
    const user = await ok(key.post('/users', { email: 'late@envs.example', role: 'manager', scopes: ['staging'] }));
    await envs.admin.delete(`/keys/${key.id}`);
    expect((await setUser(envs, user, { role: 'member' })).invite).toMatchObject({
      expired: true,
      scopes: ['staging'],
    });
  });

  test('of someone invited names the assignment that awaits them', async () => {
    const user = await ok(acme.admin.post('/users', { email: 'awaited@acme.example', role: 'analyst' }));
    await ok(acme.admin.post(`/users/${user.id}/assignments`, { role: 'admin' }));
    expect((await setUser(acme, user, { role: 'viewer' })).still_held.holdings).toMatchObject([{ role: 'admin' }]);
  });

  test('of someone deactivated does not promise the lower role in the console', async () => {
    const [{ browser }, user] = [await owner('boss'), await signedIn(acme, 'away')];
    await ok(acme.admin.post(`/users/${user.id}/assignments`, { role: 'admin' }));
    await setUser(acme, user, { status: 'deactivated' });
    const demote = async (fields) =>
      textOf(await act(browser, '/console/users', 'set-role', { user: user.id, role: 'viewer', ...fields }));
    expect(await demote({})).toContain('Also end their extra roles');
    expect(await demote(YES)).toContain('still has more');
  });
});

describe('an admin for an hour', () => {
  test('is not handed the reset link of an account that outlasts their role', async () => {
    const user = await signedIn(acme, 'helper');
    await setUser(acme, user, forAnHour('admin'));
    const [lasting, peer] = [await localUser(world, acme, 'lasting', 'admin'), await localUser(world, acme, 'peer')];
    for (const client of [user.admin, await keyClient(world, user.admin, 'admin')])
      await refused(client.post(`/users/${lasting.id}/reset-password`), 403, 'escalation');
    expect((await ok(user.admin.post(`/users/${peer.id}/reset-password`))).reset_url).toContain('/reset');
  });

  test('leaves no rule that makes them admin when their override is cleared', async () => {
    const user = await signedIn(acme, 'oncall', { groups: ['Oncall'] });
    await setUser(acme, user, { role: 'viewer' });
    await setUser(acme, user, forAnHour('admin'));
    await refused(user.admin.post('/rules', { group: 'Oncall', role: 'admin' }), 403, 'escalation');
    expect((await setUser(acme, user, { role: null })).role).toBe('viewer');
  });

  test('does not keep the role by deactivating themselves in the same change', async () => {
    const [user] = [await signedIn(acme, 'pausing'), await owner('boss')];
    await setUser(acme, user, forAnHour('admin'));
    await refused(user.admin.patch(`/users/${user.id}`, { role: 'admin', status: 'deactivated' }), 403, 'escalation');
    await ok(user.admin.patch(`/users/${user.id}`, { status: 'deactivated' }));
  });

  test('who still manages users afterwards does not get an invite back with the next promotion', async () => {
    await ok(acme.admin.post('/roles', { id: 'hr', inherits: ['viewer'], permissions: ['users:manage'] }));
    const user = await signedIn(acme, 'recruiter');
    await setUser(acme, user, { role: 'hr' });
    await setUser(acme, user, forAnHour('admin'));
    const { invite_url } = await ok(user.admin.post('/users', { email: 'me@home.example', role: 'admin' }));
    await passTime(world, user.id, 2 * HOUR);
    await setUser(acme, user, { role: 'admin' });
    expect(await statusOf(invite_url)).toBe(410);
  });
});

test('a handed link that ended when its user was given more stays ended', async () => {
  await ok(acme.admin.post('/roles', { id: 'desk', inherits: ['viewer'], permissions: ['users:manage'] }));
  const desk = await keyClient(world, acme.admin, 'desk');
  const invited = await ok(desk.post('/users', { email: 'rising@acme.example', role: 'viewer' }));
  const local = await localUser(world, acme, 'forgetful');
  const { reset_url } = await ok(desk.post(`/users/${local.id}/reset-password`));
  for (const { id } of [invited, local]) {
    const extra = await ok(acme.admin.post(`/users/${id}/assignments`, { role: 'analyst' }));
    await acme.admin.delete(`/users/${id}/assignments/${extra.id}`);
  }
  expect([await statusOf(invited.invite_url), await statusOf(reset_url)]).toEqual([410, 410]);
});

test('an invite ends with its sender, even after another admin has changed its role', async () => {
  const [leaver] = [await owner('sender'), await owner('boss')];
  const invited = await ok(leaver.admin.post('/users', { email: 'edited@acme.example', role: 'admin' }));
  await setUser(acme, invited, { role: 'analyst' });
  await setUser(acme, leaver, { status: 'deactivated' });
  expect((await readUser(acme, invited)).invite.expired).toBe(true);
  expect((await acme.signIn('edited')).role).toBe('viewer');
});

describe("a leaver's page", () => {
  test('lists the token that was made through their set-up link', async () => {
    const leaver = await owner('linker');
    const { id, url } = await ok(leaver.admin.post('/setup-links', { name: 'IT' }));
    const browser = new Browser(world.gateway);
    await browser.visit(url);
    const csrf = csrfOf(await browser.send('/setup/directories/new'));
    await act(browser, '/setup/directories/new', 'create', { csrf, name: 'Okta' });
    await setUser(acme, leaver, { status: 'deactivated' });
    const { goes_on } = await ok(acme.admin.get(`/users/${leaver.id}/offboarding`));
    expect(goes_on).toMatchObject([{ directory: id, maker: { type: 'setup_link' } }]);
  });

  test("does not list someone else's invite", async () => {
    const [bystander, key] = [await signedIn(acme, 'bystander'), await keyClient(world, acme.admin, 'admin')];
    const invited = await ok(key.post('/users', { email: 'other@acme.example', role: 'viewer' }));
    await world.gateway.sql('UPDATE admin_keys SET expires_at = ? WHERE id = ?', [Date.now() - 1, key.id]);
    await setUser(acme, bystander, { status: 'deactivated' });
    expect((await ok(acme.admin.get(`/users/${bystander.id}/offboarding`))).ended.invites).toEqual([]);
    expect((await readUser(acme, invited)).status).toBe('invited');
  });
});
