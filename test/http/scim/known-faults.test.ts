// Ways in which other SCIM servers are known to have failed their clients.
import { expect, test } from 'vitest';
import { useWorld } from '../../support/world.js';
import { CUSTOM, directoryOf, ENTERPRISE, idsOf, refusal, valuesOf } from './client.js';

const world = useWorld({ acme: {}, paged: {} });
const scim = directoryOf(world.acme);
const onMembers = (op, value) => ({ op, path: 'members', value });

test('"False" deactivates, the user stays findable, and "True" brings them back', async () => {
  const user = await scim.user();
  await scim.change(user, { op: 'Replace', path: 'active', value: 'False' });
  expect(await scim.find(`userName eq "${user.userName}"`)).toMatchObject([{ id: user.id, active: false }]);
  expect(await scim.change(user, { op: 'Replace', path: 'active', value: 'True' })).toMatchObject({
    id: user.id,
    active: true,
  });
});

test('a removal takes the listed members, and empties the group only with no value', async () => {
  const [leaver, stayer] = [await scim.user(), await scim.user()];
  const group = await scim.group([leaver, stayer]);
  await scim.change(group, onMembers('Remove', [{ $ref: null, value: leaver.id }]));
  await scim.change(group, onMembers('remove', []), onMembers('remove', null));
  expect(await scim.members(group)).toEqual([stayer.id]);
  await scim.change(group, { op: 'remove', path: 'members' });
  expect(await scim.members(group)).toEqual([]);
});

test('parallel additions lose nobody', async () => {
  const users = await Promise.all(Array.from({ length: 20 }, () => scim.user()));
  const group = await scim.group();
  await Promise.all(users.map((user) => scim.change(group, onMembers('Add', valuesOf(user)))));
  expect(await scim.members(group)).toEqual(idsOf(users));
});

test('excluded members are absent, not empty', async () => {
  const group = await scim.group([await scim.user()]);
  const listed = await scim.search(
    { filter: `displayName eq "${group.displayName}"`, excludedAttributes: 'members' },
    'Groups',
  );
  for (const each of [await scim.read(group, '?excludedAttributes=members'), listed.body.Resources[0]]) {
    expect(Object.keys(each)).toEqual(['schemas', 'id', 'displayName', 'meta']);
  }
});

test('adding a member twice changes nothing', async () => {
  const user = await scim.user();
  const group = await scim.group([user]);
  await scim.change(group, onMembers('add', [{ value: user.id, display: 'Someone' }]));
  expect(await scim.read(group)).toEqual(group);
});

test('an unknown member is skipped and logged, and the rest is applied', async () => {
  const [user, group] = [await scim.user(), await scim.group()];
  await scim.change(group, onMembers('Add', [{ value: 'ghost' }, { value: user.id }]));
  expect(await scim.members(group)).toEqual([user.id]);
  const [entry] = (await world.acme.admin.get('/directories/directory/requests?problems=true')).body.data;
  expect(entry).toMatchObject({
    status: 204,
    detail: 'Skipped members that name no user of the directory (1): "ghost".',
  });
});

test('members count in POST and PUT, and only an empty list empties the group', async () => {
  const [first, second] = [await scim.user(), await scim.user()];
  const group = await scim.group([first]);
  const { id, displayName } = group;
  expect(await scim.members(group)).toEqual([first.id]);
  await scim.replace(group, { id, displayName, members: [{ value: second.id, display: null }] });
  await scim.replace(group, { id, displayName });
  expect(await scim.members(group)).toEqual([second.id]);
  await scim.change(group, onMembers('replace', []));
  expect(await scim.members(group)).toEqual([]);
});

test('a rename with no path may carry the id', async () => {
  const user = await scim.user();
  const group = await scim.group([user]);
  await scim.change(group, { op: 'replace', value: { id: group.id, displayName: 'Night shift' } });
  expect(await scim.read(group)).toMatchObject({ displayName: 'Night shift', members: valuesOf(user) });
});

test.each([
  [
    'a manager as a bare string',
    { op: 'Add', path: `${ENTERPRISE}:manager`, value: 'm1' },
    ENTERPRISE,
    { organization: 'East', manager: { value: 'm1' } },
  ],
  [
    'a path into the extension',
    { op: 'Replace', path: `${ENTERPRISE}:organization`, value: 'West' },
    ENTERPRISE,
    { organization: 'West' },
  ],
  [
    'a dotted key',
    { op: 'replace', value: { 'name.givenName': 'Ivo' } },
    'name',
    { givenName: 'Ivo', familyName: 'Marsh' },
  ],
  [
    'an add to a missing entry',
    { op: 'Add', path: 'phoneNumbers[type eq "mobile"].value', value: '12' },
    'phoneNumbers',
    [{ type: 'mobile', value: '12' }],
  ],
  [
    'a replace of a missing entry',
    { op: 'Replace', path: 'emails[type eq "work"].value', value: 'i@m.example' },
    'emails',
    [{ type: 'work', value: 'i@m.example' }],
  ],
  [
    'a role as JSON in a string',
    { op: 'Add', path: 'roles', value: [{ value: '{"id":"7","value":"Clerk","displayName":"A clerk"}' }] },
    'roles',
    [{ value: 'Clerk', display: 'A clerk' }],
  ],
])('PATCH takes %s', async (_name, operation, key, expected) => {
  const user = await scim.user({
    name: { givenName: 'Ian', familyName: 'Marsh' },
    [ENTERPRISE]: { organization: 'East' },
  });
  await scim.change(user, operation);
  expect(await scim.read(user)).toEqual({ ...user, [key]: expected, meta: expect.anything() });
});

test('userName keeps its case, and is found and unique in any case but nothing looser', async () => {
  await scim.user({ userName: 'José.Marsh' });
  expect(await scim.find('userName eq "JOSÉ.MARSH"')).toMatchObject([{ userName: 'José.Marsh' }]);
  expect(await scim.post('/Users', { userName: 'josé.marsh' })).toMatchObject(refusal(409, 'uniqueness'));
  await scim.user({ userName: 'Jose.Marsh' });
  await scim.user({ userName: 'José.Marsh ' });
});

test('externalId and e-mail may be shared', async () => {
  const shared = { externalId: 'rehired', emails: [{ value: 'shared@acme.example', primary: true }] };
  const users = [await scim.user({ ...shared, active: false }), await scim.user(shared)];
  expect(idsOf(await scim.find('externalId eq "rehired"'))).toEqual(idsOf(users));
  expect(users[0].id).not.toBe(users[1].id);
});

test('a deleted user is gone, can be created again, and has no groups then', async () => {
  const user = await scim.user();
  const group = await scim.group([user]);
  await scim.remove(user);
  expect(await scim.get(`/Users/${user.id}`)).toMatchObject(refusal(404));
  expect(await scim.find(`userName eq "${user.userName}"`)).toEqual([]);
  await scim.user({ userName: user.userName });
  expect(await scim.members(group)).toEqual([]);
});

test('a renamed user stays active under the same id', async () => {
  const user = await scim.user();
  await scim.change(user, { op: 'Replace', path: 'userName', value: 'renamed' });
  expect(await scim.find('userName eq "renamed"')).toMatchObject([{ id: user.id, active: true }]);
});

test('an unknown attribute never gives the whole list', async () => {
  expect(await scim.search({ filter: 'hatSize eq "7"' })).toMatchObject(refusal(400, 'invalidFilter'));
});

test('pages are distinct, and each has the true total', async () => {
  const paged = directoryOf(world.paged);
  const users = await Promise.all(Array.from({ length: 130 }, () => paged.user()));
  const queries = [{}, { startIndex: 101, count: 100 }, { startIndex: 200 }, { startIndex: -3, count: 0 }];
  const pages = await Promise.all(queries.map(async (query) => (await paged.search(query)).body));
  expect(pages.map((page) => [page.totalResults, page.startIndex, page.itemsPerPage])).toEqual([
    [130, 1, 100],
    [130, 101, 30],
    [130, 200, 0],
    [130, 1, 0],
  ]);
  expect(idsOf(pages.flatMap((page) => page.Resources))).toEqual(idsOf(users));
  expect((await paged.search({ filter: Array(60).fill('active eq true').join(' and ') })).body.totalResults).toBe(130);
});

test('an id in any form is a 404', async () => {
  expect(await scim.get('/Users/31337')).toMatchObject(refusal(404));
});

test.each(['application/scim+json; charset=utf-8', 'application/json'])('a body may be %s', async (type) => {
  expect((await scim.post('/Users', { userName: type }, { headers: { 'content-type': type } })).status).toBe(201);
});

test('old schema names, a stray "?" and no user agent are fine', async () => {
  const { id, userName } = await scim.user();
  const body = { schemas: ['urn:scim:schemas:core:2.0'], userName, title: 'Cook' };
  expect((await scim.put(`/Users/${id}?`, body, { headers: { 'user-agent': '' } })).body.title).toBe('Cook');
});

test('discovery advertises PATCH and filters', async () => {
  expect((await scim.get('/ServiceProviderConfig')).body).toMatchObject({
    patch: { supported: true },
    filter: { supported: true },
  });
});

test('a PATCH with no operations changes nothing', async () => {
  const user = await scim.user();
  expect(await scim.change(user)).toEqual(user);
});

test('a failing database is never a 404', async () => {
  const user = await scim.user();
  await world.gateway.sql('ALTER TABLE directory_users RENAME TO away');
  expect([500, 503]).toContain((await scim.get(`/Users/${user.id}`)).status);
  await world.gateway.sql('ALTER TABLE away RENAME TO directory_users');
  expect(await scim.read(user)).toEqual(user);
});

test('a null among the attributes of a group keeps its members, and a path to them with null does not', async () => {
  const user = await scim.user();
  const group = await scim.group([user]);
  await scim.change(group, { op: 'replace', value: { displayName: 'Renamed', members: null } });
  expect(await scim.read(group)).toMatchObject({ displayName: 'Renamed', members: [{ value: user.id }] });
  const [logged] = (await world.acme.admin.get('/directories/directory/requests?problems=true')).body.data;
  expect(JSON.stringify(logged)).toContain('Kept the members, which were null. An empty list removes them.');
  await scim.replace(group, { displayName: 'Renamed', members: null });
  expect(await scim.members(group)).toEqual([user.id]);

  for (const emptying of [onMembers('replace', null), { op: 'replace', value: { members: [] } }]) {
    await scim.change(group, onMembers('add', valuesOf(user)), emptying);
    expect(await scim.members(group)).toEqual([]);
  }
});

test('a filter on a custom attribute is refused as such, and never answered with an empty list', async () => {
  await scim.user({ [CUSTOM]: { badge: '7' } });
  for (const filter of [`${CUSTOM}:badge eq "7"`, `userName pr and not (${CUSTOM}:badge pr)`]) {
    for (const reply of [await scim.search({ filter }), await scim.post('/.search', { filter })]) {
      expect(reply).toMatchObject(refusal(400, 'invalidFilter'));
      expect(reply.body.detail).toBe(`"${CUSTOM}:badge" lies in a custom extension, which no filter can search.`);
    }
  }
  expect(await scim.search({ filter: 'badge eq "7"' })).toMatchObject(refusal(400, 'invalidFilter'));
  expect(await scim.search({ sortBy: `${CUSTOM}:badge` })).toMatchObject(refusal(400, 'invalidValue'));
});
