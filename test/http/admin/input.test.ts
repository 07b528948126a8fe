// What every route and command does with input that it did not ask for.
import { expect, test } from 'vitest';
import { secretFor } from '../../support/gateway.js';
import { useWorld } from '../../support/world.js';

const world = useWorld({ acme: {} }, { config: { operator_key: secretFor('operator') } });
const { admin } = world.acme;

test('a route that takes no body refuses one, so a misplaced dry_run deletes nothing', async () => {
  const { id } = (await admin.post('/rules', { group: 'Ops', role: 'analyst' })).body.data;
  const { status, body } = await admin.delete(`/rules/${id}`, { dry_run: true });
  expect([status, body.code, body.field]).toEqual([400, 'invalid_request', 'dry_run']);
  expect((await admin.get('/rules')).text).toContain(id);
  expect((await admin.delete(`/rules/${id}`, {})).status).toBe(200);

  const suspension = { key: secretFor('operator'), body: { dry_run: true } };
  expect((await world.gateway.request('POST', '/api/v1/operator/tenants/acme/suspend', suspension)).status).toBe(400);
});

test('a flag in a query is true or false, and nothing else', async () => {
  const statusOf = async (value) => (await admin.get(`/directories/directory/requests?problems=${value}`)).status;
  expect(await Promise.all(['true', 'false', 'yes'].map(statusOf))).toEqual([200, 200, 400]);
});

test("the reference keeps the operator's routes apart, and names each PATCH alike", async () => {
  const { paths } = (await world.gateway.request('GET', '/openapi.json')).body;
  expect(paths['/api/v1/operator/apps'].get.tags).toEqual(['operator']);
  expect(paths['/api/v1/admin/apps'].get.tags).toEqual(['apps']);
  for (const collection of ['admin/connections/{id}', 'admin/directories/{id}', 'operator/tenants/{slug}']) {
    expect(paths[`/api/v1/${collection}`].patch.operationId).toMatch(/^(update|operatorUpdate)/);
  }
});

test.each([
  ['tenant create new --owner nobody', '--owner: must be an e-mail address'],
  ['tenant create new --seat-limit ten', '--seat-limit: must be a number'],
  ['setup-link create IT --tenant acme --expires-at soon', '--expires-at: must be an ISO 8601 time'],
  ['recover --tenant acme --email nobody', '--email'],
])('rolegate %s names the flag at fault', async (line, message) => {
  expect(await world.gateway.cli(...line.split(' '))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(message),
  });
});
