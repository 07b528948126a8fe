import { expect, test } from 'vitest';
import { useWorld } from '../../../support/world.js';

const world = useWorld({ acme: {}, solo: {} });
const { acme, solo } = world;

test('a promotion shows in the next check, survives a sign-in, and can be cleared', async () => {
  const bo = await acme.signIn('bo');
  expect(await acme.check(bo.session, { role: 'analyst' })).toEqual({
    allowed: false,
    reason: 'missing_role',
    tenant: 'acme',
    user: { id: bo.id, email: 'bo@acme.example' },
    role: 'viewer',
  });

  const promoted = await acme.admin.patch(`/users/${bo.id}`, {
    role: 'policy_author',
    reason: 'Joined the policy team',
  });
  expect(promoted.body.data).toMatchObject({
    role: 'policy_author',
    role_source: 'override',
    override: { author: { id: 'ops' } },
  });
  expect(await acme.check(bo.session, { role: 'analyst' })).toMatchObject({ allowed: true, role: 'policy_author' });
  expect((await acme.signIn('bo')).role).toBe('policy_author');

  await acme.admin.patch(`/users/${bo.id}`, { role: null });
  expect(await acme.session(bo.session)).toMatchObject({ active: true, role: 'viewer', roles: ['viewer'] });
});

test('deactivation ends every session for good, and reactivation restores the role', async () => {
  const [first, second] = [await acme.signIn('cy'), await acme.signIn('cy')];
  await acme.admin.patch(`/users/${first.id}`, { role: 'analyst' });
  expect((await acme.admin.delete(`/users/${first.id}`)).body.data).toMatchObject({
    status: 'deactivated',
    role: null,
  });
  expect(await acme.session(first.session)).toEqual({ active: false });
  expect((await acme.signIn('cy')).page).toMatchObject({ status: 403, reason: 'user_deactivated' });

  await acme.admin.patch(`/users/${first.id}`, { status: 'active' });
  expect(await acme.session(second.session)).toEqual({ active: false });
  expect(await acme.signIn('cy')).toMatchObject({ id: first.id, role: 'analyst' });
});

test('an override stops counting the moment it expires', async () => {
  const di = await acme.signIn('di');
  await world.gateway.withClockStopped(async (now, setClock) => {
    await acme.admin.patch(`/users/${di.id}`, { role: 'analyst', expires_at: new Date(now + 1).toISOString() });
    expect((await acme.session(di.session)).role).toBe('analyst');
    await setClock(now + 1);
    expect((await acme.session(di.session)).role).toBe('viewer');
  });
});

test('the last owner cannot be demoted or deactivated', async () => {
  const ada = await solo.signIn('ada', { groups: ['Admins'] });
  expect((await ada.browser.admin.patch(`/users/${ada.id}`, { role: 'viewer' })).body).toMatchObject({
    status: 409,
    code: 'last_owner',
  });
  expect((await solo.admin.delete(`/users/${ada.id}`)).body.code).toBe('last_owner');
  expect((await solo.session(ada.session)).role).toBe('admin');
});

test('the audit chain of all that verifies', async () => {
  expect(await world.gateway.cli('audit', 'verify', '--tenant', 'acme')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('sound'),
  });
});
