import { expect } from 'vitest';
import { bearerClient } from '../../support/gateway.js';

/** The reply's data. Any refusal fails the test, with its text. */
export async function ok(pending) {
  const reply = await pending;
  expect(reply.status, reply.text).toBeLessThan(300);
  return reply.body?.data;
}

export async function refused(pending, status, code, detail = undefined) {
  const reply = await pending;
  expect(reply.body, reply.text).toMatchObject({ status, code, ...(detail && { detail }) });
}

/** Signs someone in and sets their override, also where the tenant has no default role. */
export async function person(tenant, name, role, scopes = undefined) {
  const user = await tenant.signIn(name, { groups: ['Staff'] });
  await ok(tenant.admin.patch(`/users/${user.id}`, { role, scopes }));
  return { ...user, admin: user.browser.admin };
}

/** The settings of a tenant in which the group Staff may sign in. */
export const staffed = (role_set, role, rest = {}) => ({ role_set, rules: [{ group: 'Staff', role }], ...rest });

export async function keyClient(world, maker, role, rest = {}) {
  const made = await ok(maker.post('/keys', { name: role, role, ...rest }));
  return { ...bearerClient(world.gateway, made.key, '/api/v1/admin'), id: made.id, key: made.key };
}

export const events = (tenant, query) => ok(tenant.admin.get(`/audit?${new URLSearchParams(query)}`));
export const inSeconds = (seconds) => new Date(Date.now() + seconds * 1000).toISOString();
