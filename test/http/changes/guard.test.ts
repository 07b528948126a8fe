import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { useWorld } from '../../support/world.js';
import { inSeconds, keyClient, ok, person, refused, staffed } from '../admin/support.js';

const SCOPES = ['red', 'blue'];
const world = useWorld({
  race: { rules: [] },
  project: staffed('projects', 'viewer', { scopes: [{ id: 'red' }] }),
  timed: {},
  random: { rules: [], scopes: SCOPES.map((id) => ({ id })) },
});
const { race, project, timed, random } = world;
const outcomes = async (...calls) => (await Promise.all(calls)).map(({ status, body }) => body?.code ?? status).sort();

describe('racing admins', () => {
  const takings = {
    demote: (admin, { id }) => admin.patch(`/users/${id}`, { role: 'viewer' }),
    clear: (admin, { id }) => admin.patch(`/users/${id}`, { role: null }),
    'set an expiry': (admin, { id }) => admin.patch(`/users/${id}`, { role: 'admin', expires_at: inSeconds(3600) }),
    deactivate: (admin, { id }) => admin.delete(`/users/${id}`),
  };
  async function twoOwners() {
    const owners = await ok(race.admin.get('/users'));
    for (const { id } of owners) await ok(race.admin.patch(`/users/${id}`, { role: 'admin', status: 'active' }));
    return [await person(race, 'ada', 'admin'), await person(race, 'bo', 'admin')];
  }

  test.each(Object.keys(takings))('who both %s an owner leave one', async (name) => {
    for (let round = 0; round < 3; round++) {
      const owners = await twoOwners();
      expect(await outcomes(...owners.map((owner) => takings[name](race.admin, owner)))).toEqual([200, 'last_owner']);
    }
  });

  test('who demote each other: the second has lost the right', async () => {
    const [ada, bo] = await twoOwners();
    expect(await outcomes(takings.demote(ada.admin, bo), takings.demote(bo.admin, ada))).toEqual([
      200,
      'missing_permission',
    ]);
  });

  test('a deleted rule and a demotion leave one owner', async () => {
    const [ada, bo] = await twoOwners();
    const rule = await ok(race.admin.post('/rules', { group: 'Leads', role: 'admin' }));
    await race.signIn('bo', { groups: ['Leads'] });
    await ok(takings.clear(race.admin, bo));
    expect(await outcomes(race.admin.delete(`/rules/${rule.id}`), takings.demote(race.admin, ada))).toEqual([
      200,
      'last_owner',
    ]);
  });

  test('a role is not both deleted and given', async () => {
    const { id } = await race.signIn('cy');
    await ok(race.admin.post('/roles', { id: 'brief' }));
    const found = await outcomes(
      race.admin.delete('/roles/brief'),
      race.admin.patch(`/users/${id}`, { role: 'brief' }),
    );
    expect(found).toEqual([200, expect.stringMatching(/^(in_use|invalid_request)$/)]);
  });

  test("a project's two owners cannot both leave", async () => {
    const owners = [
      await person(project, 'a', 'project_owner', ['red']),
      await person(project, 'b', 'project_owner', ['red']),
    ];
    expect(await outcomes(...owners.map(({ admin, id }) => admin.delete(`/scopes/red/members/${id}`)))).toEqual([
      200,
      'last_owner',
    ]);
  });
});

test('an admin for a time cannot prolong that, in person or by key', async () => {
  const { id, browser } = await timed.signIn('temp');
  await ok(timed.admin.patch(`/users/${id}`, { role: 'admin', expires_at: inSeconds(3600) }));
  for (const admin of [browser.admin, await keyClient(world, browser.admin, 'admin')]) {
    await refused(admin.patch(`/users/${id}`, { role: 'admin' }), 403, 'escalation');
    await refused(admin.patch(`/users/${id}`, { role: 'admin', expires_at: inSeconds(7200) }), 403, 'escalation');
    await refused(admin.post(`/users/${id}/assignments`, { role: 'analyst' }), 403, 'escalation');
    const grant = { resource_type: 'a', resource_id: 'b', permissions: ['billing:manage'] };
    await refused(admin.post(`/users/${id}/grants`, grant), 403, 'escalation');
  }
  await ok(browser.admin.patch(`/users/${id}`, { role: 'admin', expires_at: inSeconds(1800) }));
});

test('under random admin actions, nobody gives or takes what they do not hold, and an owner remains', async () => {
  const MANAGING = ['users:manage', 'roles:manage'];
  await ok(random.admin.post('/roles', { id: 'lead', inherits: ['analyst'], permissions: MANAGING }));
  await ok(random.admin.post('/roles', { id: 'helper', inherits: ['viewer'], permissions: MANAGING }));
  await ok(random.admin.post('/roles', { id: 'extra' }));
  const cast = [['admin'], ['lead'], ['helper'], ['lead', ['red']], ['policy_author'], [null], [null]];
  const people = [];
  async function reset() {
    for (const [index, [role, scopes]] of cast.entries()) {
      if (people[index])
        await ok(random.admin.patch(`/users/${people[index].id}`, { status: 'active', role: role ?? 'viewer' }));
      people[index] = await random.signIn(`p${index}`, { groups: [`g${index}`] });
      await ok(random.admin.patch(`/users/${people[index].id}`, { role, scopes }));
    }
  }

  /** For each user, "place permission" for all that they hold. Worked out from the lists, apart from the guard. */
  async function holdings() {
    const [users, roles] = await Promise.all([ok(random.admin.get('/users')), ok(random.admin.get('/roles'))]);
    const permissionsOf = (id) => roles.find((role) => role.id === id).effective_permissions;
    const explained = await Promise.all(users.map(({ id }) => ok(random.admin.get(`/users/${id}/access`))));
    const placesOf = (scope) => (scope ? [scope] : ['tenant', ...SCOPES]);
    const held = explained.map(({ holdings, grants }) => [
      ...holdings.flatMap(({ role, scope }) =>
        placesOf(scope).flatMap((at) => permissionsOf(role).map((key) => `${at} ${key}`)),
      ),
      ...grants.flatMap(({ permissions }) => permissions.map((key) => `tenant ${key} on a resource`)),
    ]);
    return { held, owners: users.filter(({ role }) => role === 'admin').length };
  }

  const role = fc.constantFrom('admin', 'policy_author', 'lead', 'analyst', 'helper', 'viewer', 'extra');
  const scope = fc.constantFrom(...SCOPES);
  const permission = fc.constantFrom(
    'policies:write',
    'annotations:write',
    'agents:read',
    'sso:manage',
    'users:manage',
  );
  const action = fc.record({ actor: fc.nat(3), target: fc.nat(6), kind: fc.nat(11), role, scope, permission });
  let accepted = 0;
  let before;
  for (const [step, { actor, target, kind, role: id, scope: place, permission: key }] of fc
    .sample(action, { seed: 5, numRuns: 240 })
    .entries()) {
    if (step % 30 === 0) before = await reset().then(holdings);
    const { admin } = people[actor].browser;
    const user = `/users/${people[target].id}`;
    const member = `/scopes/${place}/members/${people[target].id}`;
    const { status, text } = await [
      () => admin.patch(user, { role: id }),
      () => admin.patch(user, { role: id, scopes: [place] }),
      () => admin.patch(user, { role: null }),
      () => admin.patch(user, { status: step % 2 ? 'active' : 'deactivated' }),
      () => admin.post(`${user}/assignments`, { role: id }),
      () => admin.post(`${user}/grants`, { resource_type: 'a', resource_id: 'b', permissions: [key] }),
      () => admin.put(member, { role: id }),
      () => admin.delete(member),
      () => admin.post('/rules', { group: `g${target}`, role: id }),
      async () => admin.delete(`/rules/${(await ok(random.admin.get('/rules'))).at(-1)?.id}`),
      () => admin.patch('/roles/extra', { permissions: [key] }),
      () => admin.patch('/tenant', { default_role: id }),
    ][kind]();
    expect(status, text).toBeLessThan(500);
    const after = await holdings();
    expect(after.owners).toBeGreaterThan(0);
    if (status >= 400) expect(after).toEqual(before);
    else accepted++;
    const moved = after.held.flatMap((is, index) => {
      const was = before.held[index];
      return [...is.filter((each) => !was.includes(each)), ...was.filter((each) => !is.includes(each))];
    });
    const beyond = moved.filter((each) => !before.held[actor].includes(each.replace(' on a resource', '')));
    expect(beyond, `step ${step}`).toEqual([]);
    before = after;
  }
  expect(accepted).toBeGreaterThan(40);
}, 180_000);
