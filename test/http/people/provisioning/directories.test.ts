// Several directories in one tenant, groups in groups, and deactivations that nothing may stop.
import { beforeAll, describe, expect, test } from 'vitest';
import { ENTERPRISE, idsOf, valuesOf } from '../../scim/client.js';
import { events, ok } from '../../admin/support.js';
import { add, expectNewcomer, remove, set, useCompanies } from '../support.js';

const { acme, listed, moving } = await useCompanies({ acme: {}, listed: {}, moving: {} });
const { directory: first, admin, roleOf } = acme;
let second;
beforeAll(async () => {
  second = await acme.addSource();
});
const statusOf = async (user) => (await acme.read(user)).status;

/** A group of the first directory, with a rule that names it. */
async function groupGiving(role, members, rule = {}) {
  const group = await first.group(members);
  await acme.rule(group.displayName, role, rule);
  return group;
}

describe.each(['PUT', 'PATCH'])('two directories, by %s', (method) => {
  const replaceMembers = (directory, group, ...members) =>
    method === 'PUT'
      ? directory.replace(group, { displayName: group.displayName, members: valuesOf(...members) })
      : directory.change(group, set('members', valuesOf(...members)));

  test("a rule limited to a connection does not see another connection's members", async () => {
    const [lead, outsider] = [await first.user(), await second.user()];
    const leads = await groupGiving('admin', [lead], { connection: 'sso' });
    expect(idsOf(await second.find(`displayName eq "${leads.displayName}"`, 'Groups'))).toEqual([leads.id]);
    await replaceMembers(second, leads, outsider);
    expect([await roleOf(lead), await roleOf(outsider)]).toEqual(['admin', 'viewer']);
    expect((await acme.read(outsider, '/access')).groups).toMatchObject([{ directory: second.id }]);
  });

  test("replacing members replaces only the writer's, and a removal by name takes anyone's", async () => {
    const [ours, theirs, next] = [await first.user(), await second.user(), await second.user()];
    const group = await groupGiving('analyst', [ours]);
    await replaceMembers(second, group, theirs);
    await replaceMembers(second, group, next);
    expect((await first.members(group)).sort()).toEqual(idsOf([ours, next]));
    expect(await Promise.all([ours, theirs, next].map(roleOf))).toEqual(['analyst', 'viewer', 'analyst']);
    await second.change(group, remove(ours));
    expect([await roleOf(ours), await first.members(group)]).toEqual(['viewer', [next.id]]);
  });

  test("a write changes only the writer's own account", async () => {
    const user = await first.user({ title: 'First', externalId: `a-${method}` });
    const written = await second[method](user, { title: 'Second', externalId: `b-${method}` });
    expect(await first.read(user)).toEqual(user);
    expect(await second.read(user)).toEqual(written);
    const accounts = await acme.read(user, '/accounts');
    expect(accounts).toMatchObject([
      { directory: 'directory', external_id: `a-${method}`, linked_by: 'created' },
      { directory: second.id, external_id: `b-${method}`, linked_by: 'scim_id' },
    ]);
  });

  test('the latest change of active decides, and a repeat changes nothing', async () => {
    const user = await first.user();
    const steps = [
      [second, true, 'active'],
      [first, false, 'deactivated'],
      [second, true, 'deactivated'],
      [second, false, 'deactivated'],
      [second, true, 'active'],
      [first, false, 'active'],
      [first, true, 'active'],
      [second, false, 'deactivated'],
      [first, true, 'deactivated'],
    ];
    for (const [index, [directory, active, status]] of steps.entries()) {
      await directory[method](user, { active, title: `Step ${index}` });
      expect(await statusOf(user), `step ${index}`).toBe(status);
    }
    await ok(admin.patch(`/users/${user.id}`, { status: 'active' }));
    expect(await statusOf(user)).toBe('active');
  });

  test("a hire whom another directory writes over a leaver's record inherits nothing", async () => {
    const leaver = await first.user({ displayName: 'Kim Lee', externalId: `leaver-${method}` });
    await acme.promote(leaver);
    await first.PATCH(leaver, { active: false });
    await second[method](leaver, { displayName: 'Kim Novak', externalId: `hire-${method}`, active: true });
    expectNewcomer(await second.login(leaver.userName), leaver);
    expect(await first.read(leaver)).toMatchObject({ active: false, displayName: 'Kim Lee' });
  });

  test('what the new provider wrote stays when the old one and its leftovers are deleted', async () => {
    const [okta, entra] = [await moving.addDirectory(`okta-${method.toLowerCase()}`), moving.directory];
    const [stays, goes] = [await okta.user({ userName: `a${method}` }), await okta.user({ userName: `b${method}` })];
    const group = await okta.group([stays, goes], { displayName: `Moved by ${method}` });
    await moving.rule(group.displayName, 'analyst');
    await (method === 'PUT' ? replaceMembers(entra, group, stays) : entra.change(group, add(stays)));
    await ok(moving.admin.delete(`/directories/${okta.id}`));
    await ok(moving.admin.delete(`/directory-leftovers/${okta.id}`));
    expect([await moving.roleOf(stays), await moving.roleOf(goes)]).toEqual(['analyst', 'viewer']);
    expect(await entra.members(group)).toEqual([stays.id]);
  });
});

describe('two directories', () => {
  test("a directory's first deactivation counts, although it first wrote while the user was inactive", async () => {
    const user = await first.user({ active: false });
    await second.PATCH(user, { title: 'Noted' });
    await first.PATCH(user, { active: true });
    await second.PATCH(user, { active: false });
    expect(await statusOf(user)).toBe('deactivated');
  });

  test('but not if it had said so then', async () => {
    const user = await first.user({ active: false });
    await second.PATCH(user, { title: 'Noted' });
    await second.PATCH(user, { active: false });
    await first.PATCH(user, { active: true });
    await second.PATCH(user, { active: false });
    expect(await statusOf(user)).toBe('active');
  });

  test('a name that one has deleted and used again does not lead to the user whom the other keeps', async () => {
    const mover = await first.user();
    await acme.login(mover.userName);
    await acme.promote(mover);
    await second.PATCH(mover, { active: false });
    await first.remove(mover);
    await second.PATCH(mover, { active: true });
    const hire = await first.user({ userName: mover.userName });
    expectNewcomer(await acme.login(mover.userName), mover);
    expect(hire.id).not.toBe(mover.id);
  });

  test('nor does a push by that name alone', async () => {
    const leaver = await first.user();
    await acme.promote(leaver);
    await second.PATCH(leaver, { active: false });
    await first.remove(leaver);
    expect(await roleOf(await first.user({ userName: leaver.userName }))).toBe('viewer');
  });

  test("a leaver is still known by a deleted account's externalId while the other holds them", async () => {
    const leaver = await first.user({ externalId: 'known' });
    await second.PATCH(leaver, { active: false });
    await first.remove(leaver);
    await first.user({ userName: leaver.userName, externalId: 'next' });
    expect(await acme.login('known', { email: leaver.userName })).toEqual({ reason: 'user_deactivated' });
  });

  test("a change of address to a colleague's does not catch the colleague's first sign-in", async () => {
    const [own, theirs] = [acme.address('own'), acme.address('theirs')];
    const user = await first.user({ userName: 'u1', emails: [{ value: own }] });
    await first.user({ userName: 'u2', emails: [{ value: theirs }] });
    expect((await acme.login(own)).id).toBe(user.id);
    await first.PATCH(user, { emails: [{ value: theirs }] });
    expect(await acme.login(theirs)).toEqual({ reason: 'identity_conflict' });
  });

  test('each can keep writing to its own record when both come to hold one person under two ids', async () => {
    const { userName, ...leaver } = await first.user();
    await second.PATCH(leaver, { externalId: 'reused-1', active: false });
    await first.remove(leaver);
    const hire = await first.user({ userName });
    await second.PATCH(leaver, { externalId: 'reused-2', active: true });
    const renamed = { userName: acme.address('renamed') };
    await first.PATCH(hire, renamed);
    await second.PATCH(leaver, renamed);
    expect(await acme.read(hire, '/accounts')).toMatchObject([{ scim_id: hire.id }, { scim_id: leaver.id }]);
  });

  test('a deletion of a group removes only the part of the directory that sent it', async () => {
    const [ours, theirs] = [await first.user(), await second.user()];
    const group = await groupGiving('analyst', [ours]);
    await second.change(group, add(theirs));
    await first.remove(group);
    expect([await roleOf(ours), await roleOf(theirs)]).toEqual(['viewer', 'analyst']);
    await second.remove(group);
    expect([await roleOf(theirs), (await first.get(`/Groups/${group.id}`)).status]).toEqual(['viewer', 404]);
  });

  test.each(['disabled', 'deleted'])('what a %s directory pushed passes to the first that writes', async (fate) => {
    const old = await moving.addDirectory(fate);
    const user = await old.user({ userName: fate, title: 'Kept' });
    const group = await old.group([user], { displayName: fate });
    const path = `/directories/${fate}`;
    await ok(fate === 'deleted' ? moving.admin.delete(path) : moving.admin.patch(path, { status: fate }));
    expect(await moving.directory.PATCH(user, { nickName: 'New' })).toMatchObject({ title: 'Kept' });
    await moving.directory.change(group, set('displayName', `${fate} once`));
    expect(await moving.read(user, '/accounts')).toMatchObject([{ directory: 'directory' }]);
    expect((await moving.read(user, '/access')).groups).toMatchObject([{ directory: 'directory' }]);
    await moving.directory.change(group, set('members', []));
    expect(await moving.directory.members(group)).toEqual([]);
  });

  test('a directory made again under an old id does not speak for what the old one pushed', async () => {
    const old = await moving.addDirectory('again');
    const user = await old.user({ userName: 'again@agency.example' });
    await old.group([user], { displayName: 'Again' });
    await moving.rule('Again', 'analyst', { connection: 'sso' });
    await ok(moving.admin.delete('/directories/again'));
    await moving.addDirectory('again', 'sso');
    expect(await moving.roleOf(user)).toBe('viewer');
    expectNewcomer(await moving.login(user.userName), user);
    expect(await ok(moving.admin.get('/directory-leftovers'))).toContainEqual(
      expect.objectContaining({ directory: 'again', groups: 1 }),
    );
  });

  test('each sees every user once, in its own words, in filters, pages, counts and ETags', async () => {
    const [one, two] = [listed.directory, await listed.addDirectory('two')];
    const users = [];
    for (const name of 'abcde') users.push(await one.user({ userName: name, externalId: name, title: 'One' }));
    const [renamed, deleted] = users;
    const written = await two.PATCH(renamed, { userName: 'z', externalId: 'z', title: 'Two' });
    await two.remove(deleted);

    const found = async (filter) => [idsOf(await one.find(filter)), idsOf(await two.find(filter))];
    for (const name of ['userName', 'externalId']) {
      expect(await found(`${name} eq "a"`)).toEqual([[renamed.id], []]);
      expect(await found(`${name} eq "z"`)).toEqual([[], [renamed.id]]);
      expect(await found(`${name} eq "b"`)).toEqual([[deleted.id], []]);
    }
    expect(await found('title eq "One"')).toEqual([idsOf(users), idsOf(users.slice(2))]);
    for (const [directory, visible] of [
      [one, users],
      [two, users.filter((user) => user !== deleted)],
    ]) {
      const pages = await Promise.all([1, 3, 5].map((startIndex) => directory.search({ startIndex, count: 2 })));
      expect(pages.map(({ body }) => body.totalResults)).toEqual(pages.map(() => visible.length));
      expect(idsOf(pages.flatMap(({ body }) => body.Resources))).toEqual(idsOf(visible));
      expect((await directory.search({ count: 0 })).body.totalResults).toBe(visible.length);
    }
    const patchIf = async (directory, { meta }) => {
      const [body, headers] = [{ Operations: [set('nickName', 'N')] }, { 'if-match': meta.version }];
      return (await directory.patch(`/Users/${renamed.id}`, body, { headers })).status;
    };
    expect([await patchIf(two, renamed), await patchIf(one, renamed), await patchIf(two, written)]).toEqual([
      412, 200, 200,
    ]);
  });
});

describe('groups', () => {
  test('may share a name if their externalIds differ, and a rule can name one by its id', async () => {
    const [east, west] = [await first.user(), await first.user()];
    const group = await first.group([east], { displayName: 'Sales', externalId: 'east' });
    await first.group([west], { displayName: 'Sales', externalId: 'west' });
    for (const externalId of ['east', undefined])
      expect((await first.post('/Groups', { displayName: 'SALES', externalId })).status).toBe(409);
    await acme.rule(group.id, 'analyst');
    await first.change(group, set('displayName', 'Sales East'), { op: 'remove', path: 'externalId' });
    expect([await roleOf(east), await roleOf(west)]).toEqual(['analyst', 'viewer']);
  });

  test('a role from the role attribute ends with the membership', async () => {
    const source = await acme.addSource({ role_attribute: 'groups', allowed_roles: ['analyst'] });
    const user = await source.user({ userName: acme.address('claimant') });
    const group = await source.group([user], { displayName: 'analyst' });
    expect((await source.login(user.userName, { groups: ['analyst'] })).role).toBe('analyst');
    await source.change(group, remove(user));
    expect(await roleOf(user)).toBe('viewer');
    expect((await source.login(user.userName, { groups: ['analyst'] })).role).toBe('viewer');
    await source.remove(group);
    expect(await roleOf(user)).toBe('viewer');
  });

  test('a role that a claim to the parent gave is kept when the child is pushed as its member', async () => {
    await acme.rule('Parent', 'analyst');
    const userName = acme.address('nested');
    const { session } = await acme.login(userName, { groups: ['Parent', 'Child'] });
    const user = await first.user({ userName });
    const child = await first.group([user], { displayName: 'Child' });
    const parent = await first.group([], { displayName: 'Parent' });
    await first.change(parent, { op: 'add', path: 'members', value: [{ value: child.id, type: 'Group' }] });
    expect((await acme.session(session)).role).toBe('analyst');
    expect((await first.read(parent)).members).toMatchObject([
      { value: child.id, type: 'Group', display: 'Child', $ref: child.meta.location },
    ]);
    expect(idsOf(await first.find(`members[value eq "${child.id}"]`, 'Groups'))).toEqual([parent.id]);
    expect((await acme.read(user, '/access')).holdings[0].source.path).toEqual(['Child', 'Parent']);
  });

  test.each([
    ['the user leaves the inner group', ({ inner, user }) => first.change(inner, remove(user))],
    ['the inner group leaves the middle one', ({ middle, inner }) => first.change(middle, remove(inner))],
    ['the members of the outer group are replaced', ({ outer }) => first.change(outer, set('members', []))],
    ['the outer group is renamed', ({ outer }) => first.change(outer, set('displayName', outer.id.slice(1)))],
    ...['inner', 'middle', 'outer'].map((name) => [`the ${name} group is deleted`, (all) => first.remove(all[name])]),
  ])('a role through a cycle of groups comes and goes with one event each when %s', async (_, end) => {
    const user = await first.user();
    const inner = await first.group([user]);
    const middle = await first.group();
    const outer = await groupGiving('analyst', [middle]);
    await first.change(inner, add(outer, inner));
    await first.change(middle, add(inner));
    expect(await roleOf(user)).toBe('analyst');
    await end({ user, inner, middle, outer });
    expect(await roleOf(user)).toBe('viewer');
    const changes = await events(acme, { event_type: 'user.role_changed', target: user.id });
    expect(changes.map(({ data }) => data.new_role)).toEqual(['viewer', 'analyst']);
  });

  test('a membership counts through ten enclosing groups, made here by one Bulk request', async () => {
    const user = await first.user();
    await acme.rule('Level 10', 'analyst');
    await acme.rule('Level 11', 'policy_author');
    const Operations = Array.from({ length: 12 }, (_, level) => ({
      method: 'POST',
      path: '/Groups',
      bulkId: `g${level}`,
      data: { displayName: `Level ${level}`, members: [{ value: level === 0 ? user.id : `bulkId:g${level - 1}` }] },
    })).reverse();
    const { body } = await first.post('/Bulk', { Operations });
    expect(body.Operations.map(({ status }) => status)).toEqual(Operations.map(() => '201'));
    const { role, holdings } = await acme.read(user, '/access');
    expect([role, holdings[0].source.path.length]).toEqual(['analyst', 11]);
    expect(await events(acme, { event_type: 'user.role_changed', target: user.id })).toHaveLength(1);
  });

  test("another connection's directory cannot reach a limited rule through a nested group", async () => {
    const [byMember, byGroup] = [await second.user(), await first.user()];
    const child = await first.group();
    const parent = await groupGiving('analyst', [child], { connection: 'sso' });
    await second.change(child, add(byMember));
    await second.change(parent, add(await first.group([byGroup])));
    expect([await roleOf(byMember), await roleOf(byGroup)]).toEqual(['viewer', 'viewer']);
  });
});

describe('a deactivation goes through', () => {
  beforeAll(() => first.user({ userName: 'taken' }));
  const FAULTS = [
    ['an unknown enterprise attribute', `${ENTERPRISE}:location`, 'Oslo'],
    ['an unknown attribute', 'shoeSize', 44],
    ['a value of the wrong type', 'emails', 7],
    ['a read-only attribute', 'id', 'other'],
    ['a broken path', 'emails[type eq', 'x'],
    ['a userName that is taken', 'userName', 'taken'],
    ['an empty userName', 'userName', null],
    ['a value that is too long', 'externalId', 'x'.repeat(300)],
    ['a resource that is too large', 'title', 'x'.repeat(90_000)],
    ['text that is not well formed', 'userName', 'a\u0000\ud800'],
    ['a reference to nothing', `${ENTERPRISE}:manager`, { value: 'bulkId:nobody' }],
  ];

  test.each(FAULTS)('beside %s', async (_, path, value) => {
    const requests = ({ userName }) => [
      ['PUT', { userName, [path]: value, active: false }],
      ['PATCH', { Operations: [set(path, value), { op: 'Replace', path: 'active', value: 'False' }] }],
      ['PATCH', { Operations: [{ op: 'replace', value: { active: false, [path]: value } }, { op: 'shuffle' }] }],
    ];
    for (const index of requests({}).keys()) {
      const [direct, inBulk] = [await first.user(), await first.user()];
      const [method, body] = requests(direct)[index];
      const reply = await first[method.toLowerCase()](`/Users/${direct.id}?attributes=[`, body);
      const Operations = [{ method, path: `/Users/${inBulk.id}`, data: requests(inBulk)[index][1] }];
      const bulk = await first.post('/Bulk', { Operations });
      expect([reply.status, bulk.body.Operations?.[0].status], reply.text).toEqual([200, '200']);
      expect([await statusOf(direct), await statusOf(inBulk)]).toEqual(['deactivated', 'deactivated']);
    }
  });

  test('and what was skipped is logged, while the same fault alone is refused', async () => {
    const user = await second.user();
    expect((await second.tryChange(user, set('emails', 7))).status).toBe(400);
    await second.change(user, set(`${ENTERPRISE}:location`, 'Oslo'), set('title', 'Gone'), set('active', 'False'));
    expect(await second.read(user)).toMatchObject({ active: false, title: 'Gone' });
    const logged = async () => JSON.stringify(await ok(admin.get(`/directories/${second.id}/requests`)));
    await expect.poll(logged, { timeout: 30_000 }).toContain('location');
  });
});
