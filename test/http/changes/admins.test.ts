// Temporary access, demotions, and what an admin may do to their own account.
import { describe, expect, test } from 'vitest';
import { joinByLink, localUser } from '../../support/accounts.js';
import { Browser } from '../../support/browser.js';
import { useWorld } from '../../support/world.js';
import { act, textOf, YES } from '../console/forms.js';
import { events, inSeconds, keyClient, ok, refused } from '../admin/support.js';
import { HOUR, passTime, readUser, setUser, signedIn } from './support.js';

const scopesOf = (kind, ...ids) => ids.map((id) => ({ id, kind }));
const world = useWorld({
  acme: {},
  solo: {},
  envs: { role_set: 'environments', scopes: scopesOf('environment', 'staging', 'production') },
  projects: {
    role_set: 'projects',
    default_role: null,
    rules: [{ group: 'Web', role: 'viewer', scope: 'web' }],
    scopes: scopesOf('project', 'api', 'secret', 'web'),
  },
  catalog: { role_set: 'catalog' },
  duties: { role_set: 'duties' },
});
const { acme, solo, envs, projects, catalog, duties } = world;
const roleOf = async ({ session }, tenant = acme) => (await tenant.session(session)).role;
const allowed = async (tenant, { session }, query) => (await tenant.check(session, query)).allowed;
const forAnHour = () => ({ role: 'admin', expires_at: inSeconds(HOUR) });
let count = 0;

describe.each([
  ['an override', (user) => setUser(acme, user, forAnHour())],
  ['an assignment', ({ id }) => ok(acme.admin.post(`/users/${id}/assignments`, forAnHour()))],
])('an admin for an hour, by %s', (_name, promote) => {
  async function temporary() {
    const user = await signedIn(acme, `temp${++count}`, { groups: [`Oncall${count}`], team: `t${count}` });
    await promote(user);
    return { ...user, group: `Oncall${count}`, team: `t${count}` };
  }

  test.each([
    ['a group rule', ({ admin, group }) => admin.post('/rules', { group, role: 'admin' })],
    ['a preview of one', ({ admin, group }) => admin.post('/rules?dry_run=true', { group, role: 'analyst' })],
    [
      'an attribute rule',
      ({ admin, team }) => admin.post('/rules', { attribute: 'team', equals: team, role: 'admin' }),
    ],
    ['a domain rule', ({ admin }) => admin.post('/rules', { domain: 'acme.example', role: 'analyst' })],
    ['the default role', ({ admin }) => admin.patch('/tenant', { default_role: 'analyst' })],
    ['an override', ({ admin, id }) => admin.patch(`/users/${id}`, { role: 'admin' })],
    ['an assignment', ({ admin, id }) => admin.post(`/users/${id}/assignments`, { role: 'analyst' })],
    [
      'a key',
      async ({ admin, group }) => (await keyClient(world, admin, 'admin')).post('/rules', { group, role: 'admin' }),
    ],
    [
      'a merge',
      async ({ admin, id }) => {
        const lasting = await signedIn(acme, `lasting${count}`, { groups: ['Admins'] });
        return admin.post(`/users/${id}/merge`, { into: lasting.id });
      },
    ],
    [
      'a custom role that they keep',
      async ({ admin, id }) => {
        await ok(acme.admin.post('/roles', { id: `kept${count}` }));
        await ok(acme.admin.post(`/users/${id}/assignments`, { role: `kept${count}` }));
        return admin.patch(`/roles/kept${count}`, { permissions: ['users:manage'] });
      },
    ],
  ])('cannot make it last by %s', async (_route, attempt) => {
    const user = await temporary();
    await refused(attempt(user), 403, 'escalation', expect.stringContaining('last longer'));
    await passTime(world, user.id, 2 * HOUR);
    expect(await allowed(acme, user, { role: 'analyst' })).toBe(false);
    expect(await allowed(acme, user, { permission: 'users:manage' })).toBe(false);
  });

  test('can still give others a role, but one from a link that they saw ends with their own', async () => {
    const user = await temporary();
    await ok(user.admin.post('/rules', { group: `Others${count}`, role: 'analyst' }));
    const { id, invite_url } = await ok(user.admin.post('/users', { email: `me${count}@home.example`, role: 'admin' }));
    await joinByLink(world.gateway, invite_url);
    const { holdings } = await ok(acme.admin.get(`/users/${user.id}/access`));
    expect((await readUser(acme, { id })).override).toMatchObject({
      role: 'admin',
      expires_at: holdings[0].expires_at,
    });
  });

  test('leaves no invite behind, even when they are promoted again', async () => {
    const user = await temporary();
    const { invite_url } = await ok(user.admin.post('/users', { email: `late${count}@acme.example`, role: 'admin' }));
    await passTime(world, user.id, 2 * HOUR);
    expect((await new Browser(world.gateway).visit(invite_url)).status).toBe(410);
    await setUser(acme, user, { role: 'admin' });
    expect((await new Browser(world.gateway).visit(invite_url)).status).toBe(410);
    expect((await acme.signIn(`late${count}`)).role).toBe('viewer');
  });
});

describe('a temporary override', () => {
  test('gives way to the lasting one beneath it, before and after the expiry is announced', async () => {
    const user = await signedIn(acme, 'held', { groups: ['Admins'] });
    await signedIn(acme, 'another-owner', { groups: ['Admins'] });
    await setUser(acme, user, { role: 'viewer' });
    await setUser(acme, user, { role: 'analyst', expires_at: inSeconds(24 * HOUR) });
    const { override } = await setUser(acme, user, { role: 'policy_author', expires_at: inSeconds(HOUR) });
    expect(override.beneath.map(({ role }) => role)).toEqual(['analyst', 'viewer']);
    await passTime(world, user.id, 2 * HOUR);
    expect(await roleOf(user)).toBe('analyst');
    await passTime(world, user.id, 24 * HOUR);
    expect(await roleOf(user)).toBe('viewer');
    const stored = async () =>
      (await world.gateway.sql('SELECT override_expires_at AS at FROM users WHERE id = ?', [user.id]))[0].at;
    await expect.poll(stored, { timeout: 30_000 }).toBeNull();
    expect(await readUser(acme, user)).toMatchObject({
      role: 'viewer',
      override: { role: 'viewer', expires_at: null },
    });
  });

  test('of the same role only sets an end', async () => {
    const user = await signedIn(acme, 'ending');
    await setUser(acme, user, { role: 'analyst' });
    await setUser(acme, user, { role: 'analyst', expires_at: inSeconds(HOUR) });
    await passTime(world, user.id, 2 * HOUR);
    expect(await roleOf(user)).toBe('viewer');
  });

  test('hides no role from the escalation guard', async () => {
    const user = await signedIn(acme, 'resting');
    await setUser(acme, user, { role: 'policy_author' });
    await setUser(acme, user, { role: 'viewer', expires_at: inSeconds(HOUR) });
    await ok(acme.admin.post('/roles', { id: 'hr', inherits: ['viewer'], permissions: ['users:manage'] }));
    await refused((await keyClient(world, acme.admin, 'hr')).delete(`/users/${user.id}`), 403, 'escalation');
  });
});

describe('a demotion', () => {
  const mayIn = (user, scope, role = 'member') => allowed(envs, user, { role, scope });

  test.each([
    ['an override', (user) => setUser(envs, user, { role: 'manager', scopes: ['staging'] })],
    ['a membership', ({ id }) => ok(envs.admin.put(`/scopes/staging/members/${id}`, { role: 'manager' }))],
  ])('of a manager of staging by %s does not open production', async (_name, promote) => {
    const user = await signedIn(envs, `staging${++count}`);
    await promote(user);
    for (const attempt of ['first', 'repeated']) {
      await setUser(envs, user, { role: 'member' });
      expect([await mayIn(user, 'staging'), await mayIn(user, 'production')], attempt).toEqual([true, false]);
    }
    await setUser(envs, user, { role: 'member', scopes: null });
    expect(await mayIn(user, 'production')).toBe(true);
  });

  test('to a role that cannot be limited is refused, unless it is meant to widen', async () => {
    const user = await signedIn(envs, 'unlimited');
    await setUser(envs, user, { role: 'manager', scopes: ['staging'] });
    await refused(
      envs.admin.patch(`/users/${user.id}`, { role: 'viewer' }),
      400,
      'invalid_request',
      expect.stringContaining('every scope'),
    );
    expect((await setUser(envs, user, { role: 'viewer', scopes: null })).role).toBe('viewer');
  });

  test('names what still gives more, and replace_assignments ends it', async () => {
    const user = await signedIn(envs, 'both');
    await setUser(envs, user, { role: 'manager', scopes: ['staging'] });
    await ok(envs.admin.put(`/scopes/production/members/${user.id}`, { role: 'manager' }));
    expect(await setUser(envs, user, { role: 'member' })).toMatchObject({
      scopes: { staging: { role: 'member' }, production: { role: 'manager' } },
      still_held: { holdings: [{ role: 'manager', scope: 'production', because: 'Assigned by ops' }] },
    });
    const replaced = await setUser(envs, user, { role: 'member', replace_assignments: true });
    expect([replaced.scopes, replaced.still_held.holdings]).toEqual([{ staging: { role: 'member' } }, []]);
    expect(await mayIn(user, 'production')).toBe(false);
    expect(await events(envs, { event_type: 'assignment.removed', target: user.id })).toHaveLength(1);
  });

  test('in a scope names the role that still applies there', async () => {
    const user = await signedIn(envs, 'wide');
    await setUser(envs, user, { role: 'manager' });
    const member = await ok(envs.admin.put(`/scopes/staging/members/${user.id}`, { role: 'member' }));
    expect(member).toMatchObject({ role: 'member', effective_role: 'manager' });
  });

  test('in the console ends an assignment too, or says that it stays', async () => {
    const { browser } = await signedIn(acme, 'boss', { groups: ['Admins'] });
    const user = await signedIn(acme, 'assigned');
    await ok(acme.admin.post(`/users/${user.id}/assignments`, { role: 'admin' }));
    const demote = async (fields) =>
      textOf(await act(browser, '/console/users', 'set-role', { user: user.id, role: 'viewer', ...fields }));
    expect(await demote({})).toContain('Also end their extra roles');
    expect(await demote(YES)).toContain('still has more');
    expect(await roleOf(user)).toBe('admin');
    expect(await demote({ ...YES, replace_assignments: 'on' })).toContain('now has the role Viewer');
    expect(await roleOf(user)).toBe('viewer');
  });
});

test('a grant with no scope counts in an environment only beside a role there', async () => {
  const user = await signedIn(envs, 'granted');
  await setUser(envs, user, { role: 'member', scopes: ['staging'] });
  const grant = { resource_type: 'agent', resource_id: 'bot', permissions: ['agents:update'] };
  await ok(envs.admin.post(`/users/${user.id}/grants`, grant));
  const mayIn = (scope) => allowed(envs, user, { permission: 'agents:update', resource: 'agent:bot', scope });
  expect([await mayIn('staging'), await mayIn('production')]).toEqual([true, false]);
  const holders = await ok(envs.admin.get('/holders?permission=agents:update&scope=production'));
  expect(holders.map((holder) => holder.user.id)).not.toContain(user.id);
});

describe("an admin's own account", () => {
  test('is out of reach of the resets, by session and by key', async () => {
    const { id, browser } = await localUser(world, acme, 'self', 'admin');
    for (const client of [browser.admin, await keyClient(world, browser.admin, 'admin')]) {
      for (const reset of ['reset-password', 'reset-mfa'])
        await refused(client.post(`/users/${id}/${reset}`), 403, 'own_account');
    }
    expect((await readUser(acme, { id })).mfa_enabled).toBe(true);
  });

  test('gains no way round its second factor without that factor', async () => {
    const { id, browser } = await localUser(world, acme, 'linker', 'admin');
    const [key, other] = [await keyClient(world, browser.admin, 'admin'), await signedIn(acme, 'thief')];
    await refused(key.put(`/users/${id}/identities/sso`, { subject: 'thief' }), 403, 'mfa_required');
    await refused(key.post(`/users/${other.id}/merge`, { into: id }), 403, 'mfa_required');
    await ok(browser.admin.put(`/users/${id}/identities/sso`, { subject: 'mine' }));
  });

  test('is kept in a review only while nobody else could decide', async () => {
    const only = await signedIn(solo, 'only', { groups: ['Admins'] });
    const { id } = await ok(only.admin.post('/reviews', {}));
    const keep = (client) => client.put(`/reviews/${id}/users/${only.id}`, { decision: 'keep' });
    await ok(keep(only.admin));
    const second = await signedIn(solo, 'second', { groups: ['Admins'] });
    await refused(keep(only.admin), 403, 'own_account');
    await refused(keep(await keyClient(world, only.admin, 'admin')), 403, 'own_account');
    await ok(keep(second.admin));
  });
});

describe('the shipped role sets', () => {
  test('catalog: a custom role with all that the default role holds invites at the default role, and no higher', async () => {
    const own = ['use_gateway', 'request_exceptions', 'audit:read_own'];
    const inviter = async (id, permissions) => {
      await ok(catalog.admin.post('/roles', { id, permissions: ['users:manage', ...permissions] }));
      return keyClient(world, catalog.admin, id);
    };
    const [full, short] = [await inviter('full', own), await inviter('short', own.slice(1))];
    const invite = (client, role) => client.post('/users', { email: `new${++count}@catalog.example`, role });
    expect((await invite(full, 'user')).status).toBe(201);
    await refused(invite(full, 'auditor'), 403, 'escalation');
    await refused(invite(short, 'user'), 403, 'escalation');
  });

  test('projects: the switcher and the list have every project that someone has a role in', async () => {
    const user = await signedIn(projects, 'switcher', { groups: ['Web'] });
    await ok(projects.admin.put(`/scopes/api/members/${user.id}`, { role: 'admin' }));
    const { text } = await user.browser.visit('/console/scopes/api');
    expect(['api', 'web', 'secret'].map((id) => text.includes(`href="/console/scopes/${id}"`))).toEqual([
      true,
      true,
      false,
    ]);
    expect((await ok(user.admin.get('/scopes'))).map(({ id }) => id)).toEqual(['api', 'web']);
    const viewed = await user.browser.visit('/console/scopes/web');
    expect([viewed.status, textOf(viewed).includes('Members')]).toEqual([200, false]);
    await refused(user.admin.get('/scopes/web/members'), 403, 'missing_permission');
    await refused(user.admin.get('/scopes/secret'), 403, 'missing_permission');
  });

  test('environments: a viewer lists the environments', async () => {
    const viewer = await signedIn(envs, 'looker');
    for (const client of [viewer.admin, await keyClient(world, envs.admin, 'viewer')])
      expect((await ok(client.get('/scopes'))).map(({ id }) => id)).toEqual(['production', 'staging']);
    await refused((await signedIn(acme, 'ladder-viewer')).admin.get('/scopes'), 403, 'missing_permission');
  });

  test('duties: a tenant can refuse to invite anyone off its domains', async () => {
    const invite = (email) => duties.admin.post('/users', { email, role: 'auditor' });
    const { invite_url } = await ok(invite('early@partner.example'));
    expect((await ok(duties.admin.patch('/tenant', { invite_guests: false }))).invite_guests).toBe(false);
    await refused(invite('guest@partner.example'), 409, 'guests_not_allowed');
    await refused(
      duties.admin.post('/invites', { emails: ['guest@partner.example'], role: 'auditor' }),
      409,
      'guests_not_allowed',
    );
    await ok(invite('staff@duties.example'));
    await ok(duties.admin.patch('/tenant', { invite_guests: true }));
    expect((await new Browser(world.gateway).visit(invite_url)).status).toBe(410);
  });
});
