// A pushed person whose address is too weak to link by gets a second user. It must not outlive the first.
import { expect, test } from 'vitest';
import { enterPassword, joinByLink, localUser } from '../../../support/accounts.js';
import { secretFor } from '../../../support/gateway.js';
import { useWorld } from '../../../support/world.js';
import { act, textOf } from '../../console/forms.js';
import { events, keyClient, ok, refused } from '../../admin/support.js';

const world = useWorld({ acme: {}, lone: {} });
const { acme, lone } = world;
const push = async (user, tenant = acme) => (await tenant.scim.post('/Users', user)).body.id;
const patch = (id, value, tenant = acme) =>
  tenant.scim.patch(`/Users/${id}`, { Operations: [{ op: 'replace', value }] });
const read = (id, tenant = acme) => ok(tenant.admin.get(`/users/${id}`));
const statusOf = async (id, tenant = acme) => (await read(id, tenant)).status;

async function pair(name, claims = {}, tenant = acme) {
  const email = `${name}@contractor.example`;
  const pushed = await push({ userName: email, externalId: `x-${name}` }, tenant);
  const second = await tenant.signIn(email, { sub: name, ...claims });
  expect(second.id).not.toBe(pushed);
  return { email, pushed, second };
}

async function mayRead(id) {
  const body = {
    subject: { type: 'user', id },
    action: { name: 'dashboards:read' },
    resource: { type: 'page', id: '1' },
  };
  return (await world.gateway.request('POST', '/access/v1/evaluation', { key: secretFor('acme-app'), body })).body
    .decision;
}

test.each([
  ['deactivates', (id) => patch(id, { active: false })],
  ['renames', (id) => patch(id, { active: false, userName: `left-${id}` })],
  ['renames-first', (id) => patch(id, { userName: `left-${id}` }).then(() => patch(id, { active: false }))],
  ['deletes', (id) => acme.scim.delete(`/Users/${id}`)],
  ['admin', (id) => acme.admin.delete(`/users/${id}`)],
])('the second user is deactivated with the first: %s', async (name, leave) => {
  const { email, pushed, second } = await pair(name);
  expect(await mayRead(second.id)).toBe(true);
  await leave(pushed);
  expect(await acme.session(second.session)).toEqual({ active: false });
  expect(await mayRead(second.id)).toBe(false);
  for (const address of [email, `new-${email}`])
    expect((await acme.signIn(address, { sub: name })).page.reason).toBe('user_deactivated');
  expect(await read(second.id)).toMatchObject({
    deactivation_causes: ['suspected_duplicate'],
    deactivated_by: ['namesake'],
    deactivated_with: pushed,
  });
  expect(await events(acme, { event_type: 'user.deactivated', target: second.id })).toMatchObject([
    { data: { by: 'namesake', namesake_id: pushed, old_role: 'viewer', new_role: null } },
  ]);
});

test('its password stops working, and so does an invite that is still pending', async () => {
  const local = await localUser(world, acme, 'local@contractor.example');
  await push({ userName: local.email, active: false });
  expect((await enterPassword(world.gateway, 'acme', local.email)).page.status).toBe(403);

  const pushed = await push({ userName: 'late@contractor.example', emails: [{ value: 'late@home.example' }] });
  const invited = await ok(acme.admin.post('/users', { email: 'late@contractor.example', role: 'analyst' }));
  await patch(pushed, { active: false });
  expect(await read(invited.id)).toMatchObject({ status: 'deactivated', invite: null });
});

test('it comes back with the first, unless an admin has deactivated it too', async () => {
  const { email, pushed, second } = await pair('back');
  await patch(pushed, { active: false });
  await acme.admin.delete(`/users/${pushed}`);
  await patch(pushed, { active: true });
  expect(await statusOf(second.id)).toBe('deactivated');
  await ok(acme.admin.patch(`/users/${pushed}`, { status: 'active' }));
  expect((await acme.signIn(email, { sub: 'back' })).id).toBe(second.id);
  expect(await acme.session(second.session)).toEqual({ active: false });

  await patch(pushed, { active: false });
  await acme.admin.delete(`/users/${second.id}`);
  await patch(pushed, { active: true });
  expect((await read(second.id)).deactivated_by).toEqual(['admin']);
});

test('an admin is told of it, and can reactivate someone who only shares the name', async () => {
  const { email, pushed, second } = await pair('other');
  const { browser } = await acme.signIn('boss', { groups: ['Admins'] });
  expect(textOf(await act(browser, `/console/users/${pushed}`, 'deactivate'))).toContain(
    `suspected duplicate ${email}`,
  );
  await patch(pushed, { active: false });
  expect((await browser.visit(`/console/users/${second.id}`)).text).toContain(`/console/users/${pushed}`);
  expect(await ok(acme.admin.patch(`/users/${second.id}`, { status: 'active' }))).toMatchObject({ status: 'active' });
  expect((await acme.signIn(email, { sub: 'other' })).id).toBe(second.id);
});

test('it stays while the directory has an active user of that address', async () => {
  const { session, email, id } = await acme.signIn('rehired@contractor.example');
  const former = await push({ userName: 'rehired-1', emails: [{ value: email }] });
  const present = await push({ userName: 'rehired-2', emails: [{ value: email }] });
  await patch(former, { active: false });
  expect((await acme.session(session)).active).toBe(true);
  await patch(present, { active: false });
  expect(await statusOf(id)).toBe('deactivated');
});

test("a leaver cannot stay by taking a colleague's address", async () => {
  const { pushed, second } = await pair('stayer');
  const email = 'colleague@contractor.example';
  await push({ userName: email });
  await patch(pushed, { emails: [{ value: email }] });
  expect((await acme.signIn(email, { sub: 'stayer' })).id).toBe(second.id);
  await patch(pushed, { active: false });
  expect(await read(second.id)).toMatchObject({ status: 'deactivated', deactivated_with: pushed });
});

test('it comes back only when everyone whom it is tied to has', async () => {
  const { email, pushed: first, second } = await pair('shared');
  const other = await push({ userName: 'shared-upn@contractor.example' });
  await acme.signIn(email, { sub: 'shared', upn: 'shared-upn@contractor.example' });
  await patch(first, { active: false });
  await patch(other, { active: false });
  await patch(first, { active: true });
  expect(await read(second.id)).toMatchObject({ status: 'deactivated', deactivated_with: other });
  await patch(other, { active: true });
  expect(await statusOf(second.id)).toBe('active');
});

test("a leaver who took someone else's address does not take them along", async () => {
  const other = await acme.signIn('bystander@contractor.example');
  const leaver = await push({ userName: 'leaver', emails: [{ value: 'leaver@contractor.example' }] });
  await patch(leaver, { emails: [{ value: other.email }] });
  await acme.signIn(other.email);
  await patch(leaver, { active: false });
  expect((await acme.session(other.session)).active).toBe(true);
  expect((await acme.signIn(other.email)).id).toBe(other.id);
});

test('nor does one who claimed it, unverified, before its owner arrived', async () => {
  const leaver = await push({ userName: 'early-1', emails: [{ value: 'early@contractor.example' }] });
  const claims = { sub: 'early', email_verified: false, upn: 'early@contractor.example' };
  const { id } = await acme.signIn('newcomer', claims);
  expect(await events(acme, { event_type: 'user.namesake_found', target: id })).toHaveLength(1);
  const owner = await acme.signIn('newcomer');
  await patch(leaver, { active: false });
  expect(await acme.session(owner.session)).toMatchObject({ active: true, user: { id } });
});

test('deactivating whoever claimed the address of a pushed user leaves that user alone', async () => {
  const pushed = await push({ userName: 'real@acme.example' });
  const claimant = await acme.signIn('real', { sub: 'claimant', email_verified: false });
  await ok(acme.admin.delete(`/users/${claimant.id}`));
  expect((await acme.signIn('real')).id).toBe(pushed);
});

test("a new person who is given a leaver's address gets nothing of the leaver's second user", async () => {
  const pushed = await push({ userName: 'pat@acme.example', externalId: 'first' });
  const second = await acme.signIn('pat', { sub: 'old', email_verified: false });
  await acme.scim.delete(`/Users/${pushed}`);
  const next = await push({ userName: 'pat@acme.example', externalId: 'next' });
  expect([next === second.id, await statusOf(second.id)]).toEqual([false, 'deactivated']);
  expect((await acme.signIn('pat', { sub: 'new' })).id).toBe(next);
});

test('an admin cannot reach a higher role through its namesake', async () => {
  const { pushed, second } = await pair('chief', { groups: ['Admins'] });
  await ok(acme.admin.post('/roles', { id: 'hr', inherits: ['viewer'], permissions: ['users:manage'] }));
  await refused((await keyClient(world, acme.admin, 'hr')).delete(`/users/${pushed}`), 403, 'escalation');
  expect([await statusOf(pushed), await statusOf(second.id)]).toEqual(['active', 'active']);
});

test('the last owner is safe from an admin but not from the directory, and can be recovered', async () => {
  const { email, pushed, second } = await pair('owner', { groups: ['Admins'] }, lone);
  await refused(lone.admin.delete(`/users/${pushed}`), 409, 'last_owner');
  await patch(pushed, { active: false }, lone);
  expect(await events(lone, { event_type: 'alert.last_owner_lost' })).toHaveLength(1);

  const { stdout } = await world.gateway.cli('recover', '--tenant', 'lone', '--email', email);
  const { browser } = await joinByLink(world.gateway, /http\S+/.exec(stdout)[0]);
  await patch(pushed, { active: true }, lone);
  await patch(pushed, { active: false }, lone);
  expect(await lone.session(browser.session)).toMatchObject({ role: 'admin', user: { id: second.id } });
});
