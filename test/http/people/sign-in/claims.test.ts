// Reading groups and keeping roles right, in the shapes that providers send.
import { describe, expect, test } from 'vitest';
import { useWorld } from '../../../support/world.js';

const rules = [
  { group: 'Admins', role: 'admin' },
  { group: 'Staff', role: 'analyst' },
];
const world = useWorld({
  acme: (provider) => ({
    scopes: [{ id: 'staging', kind: 'environment' }],
    rules: [
      ...rules,
      { group: 'Deployers', role: 'policy_author', scope: 'staging' },
      { attribute: 'department', equals: 'Legal', role: 'analyst' },
      { domain: 'partner.example', role: 'analyst' },
      { group: 'Authors', role: 'policy_author', connection: 'joined' },
    ],
    connections: [
      provider.connection(),
      provider.connection('joined', { groups_separator: ',' }),
      provider.connection('onelogin', { preset: 'onelogin' }),
      provider.connection('nested', { groups_attribute: 'realm_access.roles' }),
      provider.connection('dotted', {
        groups_attribute: 'https://acme.example/groups',
        email_attribute: 'work.mail',
        name_attribute: 'nick',
      }),
      provider.connection('roles', { role_attribute: 'app_roles', allowed_roles: ['analyst', 'policy_author'] }),
    ],
  }),
  strict: { default_role: null, rules },
  ruleless: { default_role: null, rules: [] },
  lone: {},
  pushed: {},
});
const { acme, strict, ruleless, lone, pushed } = world;
const OVERAGE = { _claim_names: { groups: 'src1' }, _claim_sources: { src1: { endpoint: 'unused' } } };

describe('the shapes of a group list', () => {
  test.each([
    ['an array', 'sso', { groups: ['Staff', 'Admins'] }, 'admin'],
    ['one string', 'sso', { groups: 'Admins' }, 'admin'],
    ['another case', 'sso', { groups: ['ADMINS'] }, 'admin'],
    ['a longer name', 'sso', { groups: 'NotAdmins' }, 'viewer'],
    ['a look-alike letter', 'sso', { groups: ['ſtaff', 'Admıns'] }, 'viewer'],
    ["AD FS's singular name", 'sso', { group: 'Staff' }, 'analyst'],
    ['joined, with a separator set', 'joined', { groups: 'Staff, Admins' }, 'admin'],
    ["joined in OneLogin's way", 'onelogin', { groups: 'Staff;Admins' }, 'admin'],
    ['a nested claim', 'nested', { realm_access: { roles: ['Admins'] }, groups: [] }, 'admin'],
    ['a name with dots in it', 'dotted', { 'https://acme.example/groups': ['Staff'], groups: ['Admins'] }, 'analyst'],
    ['no claim at all', 'sso', {}, 'viewer'],
    ['objects in the list', 'sso', { groups: [{ name: 'Admins' }, null] }, 'viewer'],
  ])('%s', async (name, connection, claims, role) => {
    expect((await acme.signIn(name.replace(/\W/g, ''), claims, { connection })).role).toBe(role);
  });

  test('a joined list with no separator set is one group, and the admin gets a hint', async () => {
    expect((await acme.signIn('hinted', { groups: 'Staff,Admins' })).role).toBe('viewer');
    const [trace] = (await acme.admin.get('/sign-in-traces')).body.data;
    expect(trace).toMatchObject({
      outcome: 'admitted',
      groups: ['Staff,Admins'],
      hints: [expect.stringContaining('groups_separator')],
    });
  });

  test('a thousand long groups leave the cookies small', async () => {
    const groups = [...Array.from({ length: 1000 }, (_, index) => `${index}`.padEnd(120, 'g')), 'Admins'];
    const { role, page } = await acme.signIn('many', { groups });
    expect(role).toBe('admin');
    expect(page.headers.getSetCookie().join().length).toBeLessThan(600);
    expect((await acme.signIn('many', { groups: groups.slice(0, 400) })).role).toBe('viewer');
  });
});

describe('userinfo', () => {
  test('supplies what a thin ID token leaves out', async () => {
    const userinfo = { email: 'thin@acme.example', name: 'Thin Token', groups: ['Admins'] };
    const { session } = await world.provider.signIn(world.gateway, 'acme', { sub: 'thin' }, { userinfo });
    expect(await acme.session(session)).toMatchObject({
      role: 'admin',
      user: { email: 'thin@acme.example', name: 'Thin Token' },
    });
  });

  test.each([401, 500, {}])('is not needed when the ID token has it all: %j', async (userinfo) => {
    expect((await acme.signIn('full', { groups: ['Admins'] }, { userinfo })).role).toBe('admin');
  });

  test('that fails leaves the groups unknown, not empty', async () => {
    const before = await acme.signIn('flaky', {}, { userinfo: { groups: ['Staff'] } });
    expect((await acme.signIn('flaky', {}, { userinfo: 500 })).page.reason).toBe('groups_unknown');
    expect((await acme.session(before.session)).role).toBe('analyst');
  });

  test('about another person is refused', async () => {
    expect((await acme.signIn('mixed', {}, { userinfo: { sub: 'other', groups: ['Admins'] } })).page.reason).toBe(
      'wrong_userinfo_subject',
    );
  });
});

describe('an Entra overage', () => {
  test('is refused with its cure, and rewrites nothing', async () => {
    const before = await acme.signIn('busy', { groups: ['Admins'] });
    const { page, session } = await acme.signIn('busy', { ...OVERAGE, roles: ['Staff'] });
    expect([page.status, page.reason, session]).toEqual([403, 'groups_unknown', undefined]);
    expect((await acme.admin.get(`/sign-in-traces/${page.reference}`)).body.data.cure).toContain('assigned to the app');
    expect((await acme.session(before.session)).role).toBe('admin');
  });

  test("does not matter when the directory supplies the user's groups", async () => {
    const { id } = (await pushed.scim.post('/Users', { userName: 'busy@pushed.example' })).body;
    await pushed.scim.post('/Groups', { displayName: 'Admins', members: [{ value: id }] });
    expect(await pushed.signIn('busy', OVERAGE)).toMatchObject({ id, role: 'admin' });
  });
});

describe('roles', () => {
  test('follow the latest sign-in, in sessions that are open already', async () => {
    const first = await acme.signIn('rising', { groups: ['Staff'] });
    await acme.signIn('rising', { groups: ['Staff', 'Admins'] });
    expect(await acme.session(first.session)).toMatchObject({ role: 'admin', roles: ['admin', 'analyst'] });
    await acme.signIn('rising', { groups: [] });
    expect((await acme.session(first.session)).role).toBe('viewer');
  });

  test('come from attribute, domain, scoped and per-connection rules', async () => {
    expect((await acme.signIn('lawyer', { Department: 'legal' })).role).toBe('analyst');
    expect((await acme.signIn('kim@Partner.Example')).role).toBe('analyst');
    expect((await acme.signIn('kim@sub.partner.example')).role).toBe('viewer');
    expect((await acme.signIn('lee@partner.example', { email_verified: false })).role).toBe('viewer');
    expect((await acme.signIn('author', { groups: 'Authors' })).role).toBe('viewer');
    expect((await acme.signIn('author', { groups: 'Authors' }, { connection: 'joined' })).role).toBe('policy_author');
    const { session } = await acme.signIn('deployer', { groups: ['Deployers'] });
    expect(await acme.session(session)).toMatchObject({ role: null, scopes: { staging: { role: 'policy_author' } } });
  });

  test('come from the role attribute only where the connection may give them', async () => {
    expect((await acme.signIn('named', { app_roles: ['Policy_Author'] }, { connection: 'roles' })).role).toBe(
      'policy_author',
    );
    expect((await acme.signIn('named', { app_roles: ['admin'] }, { connection: 'roles' })).role).toBe('viewer');
    expect((await acme.signIn('unnamed', { app_roles: ['analyst'] })).role).toBe('viewer');
  });

  test('are required where there is no default, and no user is made without one', async () => {
    for (const tenant of [strict, ruleless]) {
      expect((await tenant.signIn('nobody')).page).toMatchObject({ status: 403, reason: 'no_role' });
      expect((await tenant.admin.get('/users?email=nobody@' + tenant.slug + '.example')).body.meta.total).toBe(0);
    }
  });

  test('are taken from open sessions by a sign-in that is refused for having none', async () => {
    const before = await strict.signIn('leaver', { groups: ['Staff'] });
    expect((await strict.signIn('leaver', { groups: [] })).page.reason).toBe('no_role');
    expect(await strict.check(before.session, { role: 'viewer' })).toMatchObject({ allowed: false, role: null });
  });

  test('that an admin assigned outlast a sign-in, beside the mapped one', async () => {
    const { id } = await acme.signIn('assigned', { groups: ['Staff'] });
    expect((await acme.admin.post(`/users/${id}/assignments`, { role: 'policy_author' })).status).toBe(201);
    const { session } = await acme.signIn('assigned', { groups: ['Staff'] });
    expect((await acme.session(session)).roles).toEqual(['policy_author', 'analyst']);
  });

  test("of the last owner follow the provider's word, with an alert", async () => {
    await lone.signIn('ada', { groups: ['Admins'] });
    expect((await lone.signIn('ada', { groups: [] })).role).toBe('viewer');
    expect((await lone.admin.get('/audit?event_type=alert.last_owner_lost')).body.meta.total).toBe(1);
  });
});

test('the address and the name come from configured attributes', async () => {
  const { session } = await acme.signIn(
    'ignored',
    { work: { mail: 'real@acme.example' }, nick: 'Rea\nL' },
    { connection: 'dotted' },
  );
  expect((await acme.session(session)).user).toMatchObject({ email: 'real@acme.example', name: 'Rea L' });
});

test('with no address, the refusal lists the attributes that arrived', async () => {
  const { page } = await world.provider.signIn(world.gateway, 'acme', {
    sub: 'u1',
    shoe_size: 9,
    preferred_username: 'ceo@acme.example',
  });
  const trace = (await acme.admin.get(`/sign-in-traces/${page.reference}`)).body.data;
  expect(trace).toMatchObject({ reason: 'no_email', attribute_names: ['sub', 'shoe_size', 'preferred_username'] });
});
