// A way in, or a role, must not outlive what gave it.
import { expect, test } from 'vitest';
import { enterPassword, localUser, problemOn, tokenOf } from '../../../support/accounts.js';
import { Browser } from '../../../support/browser.js';
import { bearerClient } from '../../../support/gateway.js';
import { useWorld } from '../../../support/world.js';

const world = useWorld({ acme: {}, closed: { just_in_time: false }, ruleless: { rules: [] } });
const { acme, closed, ruleless } = world;
const push = async (user) => (await acme.scim.post('/Users', user)).body.id;
const invite = async (admin, email, role) => (await admin.post('/users', { email, role })).body.data;
const statusOf = async (link) => (await new Browser(world.gateway).visit(link)).status;

async function newKey() {
  const { id, key } = (await acme.admin.post('/keys', { name: 'Script', role: 'admin' })).body.data;
  return { id, admin: bearerClient(world.gateway, key, '/api/v1/admin') };
}

test('a new rule does not trust groups from before a sign-in that withheld them', async () => {
  const current = await ruleless.signIn('current', { groups: ['Admins'] });
  await ruleless.signIn('moved', { groups: ['Admins'] });
  const moved = await ruleless.signIn('moved', { _claim_names: { groups: 'src1' } });
  expect((await ruleless.admin.post('/rules', { group: 'Admins', role: 'admin' })).status).toBe(201);
  expect((await ruleless.session(current.session)).role).toBe('admin');
  expect((await ruleless.session(moved.session)).role).toBe('viewer');
});

test('with just_in_time off, only a live invite admits', async () => {
  const invited = (name) => invite(closed.admin, `${name}@closed.example`, 'analyst');
  const [, withdrawn, expired] = [await invited('live'), await invited('withdrawn'), await invited('expired')];
  await closed.admin.delete(`/users/${withdrawn.id}/invite`);
  await world.gateway.sql('UPDATE users SET invite_expires_at = ? WHERE id = ?', [Date.now() - 1, expired.id]);
  expect((await closed.signIn('live')).role).toBe('analyst');
  expect((await closed.signIn('withdrawn')).page.reason).toBe('not_provisioned');
  expect((await closed.signIn('expired')).page.reason).toBe('not_provisioned');
});

test('a link that was handed to a key ends with the key, until it is sent again', async () => {
  const key = await newKey();
  const { id, invite_url } = await invite(key.admin, 'spare@elsewhere.example', 'admin');
  expect(await statusOf(invite_url)).toBe(200);
  await acme.admin.delete(`/keys/${key.id}`);
  expect(await statusOf(invite_url)).toBe(410);
  const { page } = await acme.signIn('spare@elsewhere.example', {}, { query: `?invite=${tokenOf(invite_url)}` });
  expect(page.reason).toBe('invite_invalid');
  expect(await statusOf((await acme.admin.post(`/users/${id}/resend-invite`)).body.data.invite_url)).toBe(200);
});

test.each([
  ['demoted', { role: 'analyst' }],
  ['deactivated', { status: 'deactivated' }],
])('an admin who is %s cannot return by a link that they were handed', async (name, changes) => {
  await acme.signIn('remaining', { groups: ['Admins'] });
  const admin = await acme.signIn(name, { groups: ['Admins'] });
  const made = await admin.browser.send('/api/v1/admin/users', {
    method: 'POST',
    headers: { origin: world.gateway.url, 'content-type': 'application/json' },
    body: JSON.stringify({ email: `${name}@elsewhere.example`, role: 'admin' }),
  });
  const link = JSON.parse(made.text).data.invite_url;
  expect(await statusOf(link)).toBe(200);
  expect((await acme.admin.patch(`/users/${admin.id}`, changes)).status).toBe(200);
  expect(await statusOf(link)).toBe(410);
});

test.each([
  ['sign-in', (name) => acme.signIn(name, { sub: name })],
  ['push', (name) => push({ userName: `${name}@acme.example`, externalId: name })],
])('a password set through a handed link is dropped when a %s proves the address', async (name, prove) => {
  const { id, email } = await localUser(world, acme, name);
  await acme.admin.put(`/users/${id}/identities/sso`, { subject: name });
  await prove(name);
  const { page } = await enterPassword(world.gateway, 'acme', email);
  expect(problemOn(page, 'password')).toBe('The address or the password is wrong.');
  expect((await acme.signIn(name, { sub: name })).id).toBe(id);
});
