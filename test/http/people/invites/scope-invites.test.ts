import { beforeAll, expect, test } from 'vitest';
import { joinByLink } from '../../../support/accounts.js';
import { Browser } from '../../../support/browser.js';
import { useWorld } from '../../../support/world.js';

const world = useWorld({
  acme: {
    role_set: 'projects',
    default_role: null,
    scopes: [{ id: 'web' }, { id: 'vault' }],
    rules: [
      { group: 'Owners', role: 'owner' },
      { group: 'Web', role: 'admin', scope: 'web' },
      { group: 'Vault', role: 'admin', scope: 'vault' },
    ],
  },
});
const { acme } = world;
let web;
beforeAll(async () => void (web = (await acme.signIn('wes', { groups: ['Web'] })).browser.admin));
const invite = async (email, role = 'operator', scope = 'web') =>
  (await web.post(`/scopes/${scope}/invites`, { email, role })).body;
const statusOf = async (link) => (await new Browser(world.gateway).visit(link)).status;

test('a new person becomes a member of that project alone', async () => {
  const { data } = await invite('new@partner.example');
  const { browser } = await joinByLink(world.gateway, data.invite_url);
  expect(await acme.session(browser.session)).toMatchObject({ role: null, scopes: { web: { role: 'operator' } } });
  expect((await invite('new@partner.example')).code).toBe('already_member');
});

test("the invite does not mask what the tenant's rules give", async () => {
  await invite('ceo@acme.example', 'viewer');
  expect((await acme.signIn('ceo', { groups: ['Owners'] })).role).toBe('owner');
});

test('an existing user is added with no link, and the reply says nothing else of them', async () => {
  const val = await acme.signIn('val', { groups: ['Vault'], name: 'Val' });
  expect((await invite('VAL@acme.example')).data).toEqual({
    user_id: val.id,
    email: 'VAL@acme.example',
    scope: 'web',
    role: 'operator',
    invite_url: null,
  });
  expect((await acme.session(val.session)).scopes).toEqual({ vault: { role: 'admin' }, web: { role: 'operator' } });
});

test("another admin's pending invite keeps its link, and gains the project", async () => {
  const { data } = (await acme.admin.post('/users', { email: 'pen@acme.example', role: 'admin', scopes: ['vault'] }))
    .body;
  expect((await invite('pen@acme.example')).data.invite_url).toBe(null);
  const { browser } = await joinByLink(world.gateway, data.invite_url);
  expect((await acme.session(browser.session)).scopes).toEqual({ vault: { role: 'admin' }, web: { role: 'operator' } });
});

test('one refusal covers the deactivated, the higher ranked, and a link that would open another project', async () => {
  await acme.admin.delete(`/users/${(await acme.signIn('gone', { groups: ['Vault'] })).id}`);
  await acme.signIn('boss', { groups: ['Owners'] });
  const { data } = await invite('both@acme.example');
  await acme.admin.put(`/scopes/vault/members/${data.user_id}`, { role: 'admin' });
  for (const email of ['gone@acme.example', 'boss@acme.example', 'both@acme.example']) {
    expect(await invite(email)).toMatchObject({
      status: 409,
      code: 'cannot_invite',
      detail: `You cannot invite ${email}. Ask an administrator of the organisation.`,
    });
  }
});

test('inviting again ends the old link, and removing the member ends the new one', async () => {
  const [first, second] = [(await invite('re@acme.example')).data, (await invite('re@acme.example', 'viewer')).data];
  expect([await statusOf(first.invite_url), await statusOf(second.invite_url)]).toEqual([410, 200]);
  expect((await web.get('/scopes/web/members')).body.data).toContainEqual(
    expect.objectContaining({ id: first.user_id, status: 'invited', role: 'viewer' }),
  );
  await web.delete(`/scopes/web/members/${first.user_id}`);
  expect(await statusOf(second.invite_url)).toBe(410);
});

test("a project's admin cannot invite elsewhere, or above their own role", async () => {
  expect((await invite('x@acme.example', 'viewer', 'vault')).code).toBe('missing_permission');
  expect((await web.post('/users', { email: 'x@acme.example', role: 'viewer' })).body.code).toBe('missing_permission');
  expect((await invite('x@acme.example', 'project_owner')).code).toBe('escalation');
  expect((await acme.admin.post('/scopes/moon/invites', { email: 'x@acme.example', role: 'viewer' })).status).toBe(404);
});
