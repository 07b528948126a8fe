// Requests that arrive together share reads and commits. Each must still get its own answer.
import { expect, test } from 'vitest';
import { useWorld } from '../../support/world.js';
import { directoryOf } from './client.js';

const world = useWorld({ acme: {}, globex: {} });
const lookUp = (tenant, userName, more = '') =>
  tenant.scim.get(`/Users?filter=${encodeURIComponent(`userName eq "${userName}"`)}${more}`);

test('look-ups from several tenants each find their own user, with that user’s groups', async () => {
  const expected = [];
  for (const tenant of [world.acme, world.globex]) {
    const scim = directoryOf(tenant);
    const users = await Promise.all(['ada', 'bob', 'cy'].map((userName) => scim.user({ userName })));
    await scim.group(users.slice(1), { displayName: 'Most' });
    await scim.group(users.slice(2), { displayName: 'Few' });
    for (const { id, userName } of users)
      expected.push([tenant, userName.toUpperCase(), [(await scim.get(`/Users/${id}`)).body]]);
    expected.push([tenant, 'nobody', []]);
  }
  expect(expected.map(([, , [user]]) => user?.groups.length)).toEqual([0, 1, 2, undefined, 0, 1, 2, undefined]);

  const asked = Array.from({ length: 10 }, () => expected).flat();
  const replies = await Promise.all(asked.map(([tenant, userName]) => lookUp(tenant, userName)));
  expect(replies.map(({ body }) => body.Resources)).toEqual(asked.map(([, , found]) => found));
});

test('a look-up is paged like any list', async () => {
  await directoryOf(world.acme).user({ userName: 'paged' });
  for (const more of ['&count=0', '&startIndex=2'])
    expect((await lookUp(world.acme, 'paged', more)).body).toMatchObject({ totalResults: 1, Resources: [] });
});

test('of creates with one userName in one commit, one succeeds', async () => {
  const names = Array.from({ length: 40 }, (_, index) => `twin${index % 4}`);
  const replies = await Promise.all(names.map((userName) => world.acme.scim.post('/Users', { userName })));
  const created = replies.filter(({ status }) => status === 201).map(({ body }) => body.userName);
  expect(created.sort()).toEqual(['twin0', 'twin1', 'twin2', 'twin3']);
  expect(replies.filter(({ status }) => status === 409)).toHaveLength(36);
});

test('creates in one commit each adopt their own person, or nobody', async () => {
  const { acme, globex } = world;
  const scim = directoryOf(acme);
  const cases = [];
  for (let index = 0; index < 8; index++) {
    const address = (name) => `${name}${index}@acme.example`;
    const admin = { groups: ['Admins'] };
    const [byName, byEmail] = [await acme.signIn(address('name'), admin), await acme.signIn(address('mail'), admin)];
    const bySubject = await acme.signIn(address('subject'), { ...admin, sub: `subject-${index}` });
    await globex.signIn(address('new'), { ...admin, sub: `new-${index}` });
    const former = await scim.user({ userName: `former${index}` });
    await scim.remove(former);
    cases.push(
      [{ userName: address('new'), externalId: `new-${index}` }, 'new'],
      [{ userName: address('NAME') }, byName.id],
      [{ userName: `fresh${index}` }, 'new'],
      [{ userName: `mail${index}`, emails: [{ value: address('mail') }] }, byEmail.id],
      [{ userName: `subject${index}`, externalId: `subject-${index}` }, bySubject.id],
      [{ userName: `former${index}` }, former.id],
    );
  }
  const known = new Set((await world.gateway.sql('SELECT id FROM users')).map(({ id }) => id));
  const created = await Promise.all(cases.map(([fields]) => scim.user(fields)));
  expect(created.map(({ id }) => (known.has(id) ? id : 'new'))).toEqual(cases.map(([, id]) => id));
});
