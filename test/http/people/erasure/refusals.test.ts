// When an erasure is refused, and that nothing brings an erased user back.
import { expect, test } from 'vitest';
import { ALL_TABLES } from '../../../../dist/store/tables/index.js';
import { joinByLink } from '../../../support/accounts.js';
import { useWorld } from '../../../support/world.js';
import { directoryOf } from '../../scim/client.js';
import { deactivateAndErase, dump, ok } from './support.js';

const world = useWorld({ acme: { break_glass: ['root@acme.example'] }, beta: {} });
const { acme, beta } = world;

/** Any request may count against a rate limit or extend a session. */
const LASTING_TABLES = ALL_TABLES.filter(({ name }) => !['ephemeral_values', 'cookie_records'].includes(name));

async function expectRefusal(admin, id, status, code) {
  const before = await dump(world.gateway, LASTING_TABLES);
  const reply = await admin.post(`/users/${id}/erase`);
  expect([reply.status, reply.body.code]).toEqual([status, code]);
  expect(await dump(world.gateway, LASTING_TABLES)).toEqual(before);
  return reply.body.detail;
}

async function leaver(name, tenant = acme) {
  const user = await tenant.signIn(name);
  await ok(tenant.admin.delete(`/users/${user.id}`));
  return user;
}

test('only a deactivated user is erased, so the last owner is not', async () => {
  const owner = await acme.signIn('ada', { groups: ['Admins'] });
  const invited = await ok(acme.admin.post('/users', { email: 'kim@x.example', role: 'viewer' }));
  for (const { id } of [owner, invited]) await expectRefusal(acme.admin, id, 409, 'user_not_deactivated');
});

test('it needs users:manage, in the same tenant', async () => {
  const { id } = await leaver('bo');
  await expectRefusal((await acme.signIn('cy')).browser.admin, id, 403, 'missing_permission');
  await expectRefusal(beta.admin, id, 404, 'not_found');
});

test('an admin cannot erase someone who would outrank them', async () => {
  await ok(acme.admin.post('/roles', { id: 'hr', name: 'HR', inherits: ['analyst'], permissions: ['users:manage'] }));
  const hr = await acme.signIn('hr');
  await ok(acme.admin.patch(`/users/${hr.id}`, { role: 'hr' }));
  const boss = await acme.signIn('boss', { groups: ['Admins'] });
  await ok(acme.admin.delete(`/users/${boss.id}`));
  await expectRefusal(hr.browser.admin, boss.id, 403, 'escalation');
  await ok(hr.browser.admin.post(`/users/${(await leaver('temp')).id}/erase`));
});

test("the config file's break_glass is the operator's to change", async () => {
  expect(await expectRefusal(acme.admin, (await leaver('root')).id, 409, 'managed_by_file')).toContain('break_glass');
});

test('a rule that names the person must go first', async () => {
  const { id, email } = await leaver('di');
  const rule = await ok(acme.admin.post('/rules', { attribute: 'userName', equals: email, role: 'analyst' }));
  expect(await expectRefusal(acme.admin, id, 409, 'named_by_rule')).toContain(rule.id);
  await ok(acme.admin.delete(`/rules/${rule.id}`));
  await ok(acme.admin.post(`/users/${id}/erase`));
});

test('an event that was tampered with is not redacted', async () => {
  const { id } = await leaver('eve', beta);
  const [{ sequence }] = await ok(beta.admin.get(`/audit?target=${id}`));
  await world.gateway.sql("UPDATE audit_events SET actor_id = 'other' WHERE target_id = ? AND sequence = ?", [
    id,
    sequence,
  ]);
  expect(await expectRefusal(beta.admin, id, 409, 'audit_chain_damaged')).toContain(`event ${sequence} `);
});

test('nothing revives an erased user', async () => {
  const scim = directoryOf(acme);
  const { id } = await scim.user({ userName: 'gone@acme.example' });
  const other = await acme.signIn('other');
  const erased = await deactivateAndErase(acme, id);
  const { admin } = acme;
  const grant = { resource_type: 'doc', resource_id: '1', permissions: ['audit:read'] };
  const replies = [
    await admin.post(`/users/${id}/erase`),
    await admin.patch(`/users/${id}`, { status: 'active' }),
    await admin.patch(`/users/${id}`, { role: 'admin' }),
    await admin.post(`/users/${id}/assignments`, { role: 'analyst' }),
    await admin.post(`/users/${id}/grants`, grant),
    await admin.put(`/users/${id}/identities/sso`, { subject: 'back' }),
    await admin.post(`/users/${id}/merge`, { into: other.id }),
    await admin.post(`/users/${other.id}/merge`, { into: id }),
  ];
  expect(replies.map(({ status, body }) => `${status} ${body.code}`)).toEqual(replies.map(() => '409 user_erased'));
  for (const path of ['resend-invite', 'reset-password'])
    expect((await admin.post(`/users/${id}/${path}`)).status).toBe(409);
  expect((await acme.scim.put(`/Users/${id}`, { userName: 'gone@acme.example', active: true })).status).toBe(404);
  expect(await scim.members(await scim.group([{ id }]))).toEqual([]);

  const { stdout } = await world.gateway.cli('recover', '--tenant', 'acme', '--email', 'gone@acme.example');
  await joinByLink(world.gateway, /http\S+/.exec(stdout)[0]);
  expect(await ok(admin.get('/users?email=gone@acme.example'))).toMatchObject([{ status: 'active', erased_at: null }]);
  expect(await ok(admin.get(`/users/${id}`))).toEqual(erased);
});
