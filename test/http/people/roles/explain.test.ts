import { expect, test } from 'vitest';
import { useWorld } from '../../../support/world.js';
import { events, ok, person, refused } from '../../admin/support.js';

const world = useWorld({ acme: { scopes: [{ id: 'lab' }] }, review: {} });
const { acme, review } = world;

test('the explanation names each source, and what an override hides', async () => {
  const rule = await ok(acme.admin.post('/rules', { group: 'ops', role: 'analyst' }));
  const bo = await acme.signIn('bo', { groups: ['Ops'] });
  const explain = () => ok(acme.admin.get(`/users/${bo.id}/access`));
  const byRule = {
    role: 'analyst',
    because: 'In the group Ops, from the connection sso',
    source: { type: 'rule', rule_id: rule.id, matched: 'Ops', connection: 'sso' },
  };
  expect(await explain()).toMatchObject({ holdings: [byRule], hidden_by_override: [], groups: [{ name: 'Ops' }] });

  await ok(acme.admin.patch(`/users/${bo.id}`, { role: 'viewer', reason: 'On leave' }));
  await ok(acme.admin.put(`/scopes/lab/members/${bo.id}`, { role: 'policy_author' }));
  const holdings = [
    { role: 'policy_author', scope: 'lab', source: { type: 'assignment' } },
    {
      role: 'viewer',
      source: { type: 'override', author: { id: 'ops' }, reason: 'On leave', created_at: expect.any(String) },
    },
  ];
  expect(await explain()).toMatchObject({ role: 'viewer', holdings, hidden_by_override: [byRule] });
  expect(await ok(bo.browser.admin.get(`/users/${bo.id}/access`))).toMatchObject({ holdings });
  await ok(acme.admin.delete(`/users/${bo.id}`));
  expect(await explain()).toMatchObject({ holdings: [], permissions: [], withheld: holdings });
});

test('holders and filters find people, a page at a time', async () => {
  const wide = await person(acme, 'wide', 'policy_author');
  const narrow = await person(acme, 'narrow', 'analyst', ['lab']);
  const granted = await acme.signIn('granted');
  const grant = { resource_type: 'doc', resource_id: '1', permissions: ['annotations:write'] };
  await ok(acme.admin.post(`/users/${granted.id}/grants`, grant));
  const ids = async (path) => (await ok(acme.admin.get(path))).map((each) => (each.user ?? each).id);
  expect(await ids('/holders?role=analyst')).toEqual([wide.id, narrow.id]);
  expect(await ids('/holders?permission=annotations:write')).toEqual([wide.id, narrow.id, granted.id]);
  expect(await ids('/users?role=analyst')).toEqual([narrow.id]);
  expect(await ids('/users?scope=lab')).toEqual([narrow.id]);
  expect(await ids('/users?scope=lab&search=wide')).toEqual([]);

  const first = await acme.admin.get('/holders?permission=annotations:write&limit=2');
  expect(first.body.meta).toMatchObject({ total: 3, next_cursor: narrow.id });
  const second = await acme.admin.get(`/holders?permission=annotations:write&limit=2&cursor=${narrow.id}`);
  expect(second.body).toMatchObject({
    data: [{ holdings: [], grants: [grant] }],
    meta: { total: 3, next_cursor: null },
  });
  for (const query of ['', 'role=nope', 'role=viewer&permission=agents:read', 'role=viewer&scope=nope']) {
    await refused(acme.admin.get(`/holders?${query}`), 400, 'invalid_request');
  }
});

test('a review marks what deserves a look, and audits each decision', async () => {
  const owners = [];
  for (const name of ['a', 'b', 'c']) owners.push(await review.signIn(name, { groups: ['Admins'] }));
  const promoted = await person(review, 'd', 'admin');
  const idle = await review.signIn('idle');
  await world.gateway.sql('UPDATE users SET last_sign_in_at = ? WHERE id = ?', [Date.now() - 31 * 86_400_000, idle.id]);
  const path = `/reviews/${(await ok(review.admin.post('/reviews', { name: 'Q1', dormant_days: 30 }))).id}`;
  await refused(review.admin.post('/reviews', {}), 409, 'review_open');
  expect(await ok(review.admin.get(path))).toMatchObject({
    users: 5,
    undecided: 5,
    owners: 4,
    too_many_owners: true,
    dormant: 1,
  });
  expect((await ok(review.admin.get(`${path}/users`))).slice(2)).toMatchObject([
    { flags: ['owner'], holdings: [{ because: 'In the group Admins, from the connection sso' }], decision: null },
    { flags: ['override', 'owner'], last_sign_in_at: expect.any(String) },
    { flags: ['dormant'] },
  ]);

  const reviewer = owners[0].browser.admin;
  await ok(reviewer.put(`${path}/users/${idle.id}`, { decision: 'keep' }));
  await ok(reviewer.put(`${path}/users/${promoted.id}`, { decision: 'remove', note: 'Left the team' }));
  expect(await review.session(promoted.session)).toEqual({ active: false });
  await refused(reviewer.put(`${path}/users/${promoted.id}`, { decision: 'keep' }), 409, 'user_deactivated');
  expect(await ok(review.admin.get(path))).toMatchObject({ undecided: 3, kept: 1, removed: 1, too_many_owners: false });
  expect(await events(review, { event_type: 'review.decided' })).toMatchObject([
    {
      actor: { id: owners[0].id },
      target: { id: promoted.id },
      data: { decision: 'remove', roles: [{ role: 'admin' }] },
    },
    { target: { id: idle.id }, data: { decision: 'keep' } },
  ]);

  for (const { id } of owners.slice(1)) await ok(reviewer.put(`${path}/users/${id}`, { decision: 'remove' }));
  await refused(reviewer.put(`${path}/users/${owners[0].id}`, { decision: 'remove' }), 409, 'last_owner');
  await ok(reviewer.post(`${path}/complete`));
  await refused(reviewer.put(`${path}/users/${idle.id}`, { decision: 'remove' }), 409, 'review_completed');
});
