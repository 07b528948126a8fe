import express from 'express';
import { createClient } from 'rolegate/client';
import { beforeAll, expect, test } from 'vitest';
import { useServer } from '../../support/apps.js';
import { readReply, secretFor } from '../../support/gateway.js';
import { freePort } from '../../support/ports.js';
import { useWorld } from '../../support/world.js';

const app = express();
const server = useServer(app);
const silent = useServer(() => undefined);
const stranger = useServer((_request, response) => response.end('{"allowed":"true"}'));
const world = useWorld({ acme: { scopes: [{ id: 'staging', kind: 'environment' }] } });
const { acme } = world;
let rolegate, ada;

beforeAll(async () => {
  const options = { url: world.gateway.url, key: secretFor('acme-app'), tenant: 'acme' };
  const reply = (_request, response) => response.json(response.locals.rolegate);
  const viewerWith = (changes) => createClient({ ...options, ...changes }).requireRole('viewer');
  rolegate = createClient(options);
  app.get('/me', rolegate.requireSession(), reply);
  app.all('/reports', rolegate.requireRole('analyst'), reply);
  app.get('/edit', rolegate.requirePermission('policies:write', { scope: async ({ query }) => query.scope }), reply);
  app.get('/thrown', rolegate.requireRole('viewer', { scope: () => Promise.reject(undefined) }), reply);
  app.get('/wrong-key', viewerWith({ key: 'wrong' }), reply);
  app.get('/silent', viewerWith({ url: silent.url, timeoutMs: 100 }), reply);
  app.get('/stranger', viewerWith({ url: stranger.url }), reply);
  app.get('/down', viewerWith({ url: `http://127.0.0.1:${await freePort()}` }), reply);
  ada = await acme.signIn('ada');
});

async function visit(path, who, { accept = '*/*', method = 'GET' } = {}) {
  const headers = { accept, ...(who && { cookie: `a=b; rolegate_session=${who.session}` }) };
  return readReply(await fetch(server.url + path, { method, headers, redirect: 'manual' }));
}

test('a signed-out browser is sent to sign in and back, and any other caller gets 401', async () => {
  const { status, headers } = await visit('/reports?year=2030', null, { accept: 'text/html' });
  const back = encodeURIComponent(`${server.url}/reports?year=2030`);
  expect([status, headers.get('location')]).toEqual([302, `${world.gateway.url}/login/acme?return_to=${back}`]);
  expect(await visit('/me', null)).toMatchObject({ status: 401, body: { reason: 'no_session' } });
  expect((await visit('/reports', null, { accept: 'text/html', method: 'POST' })).status).toBe(401);
});

test('a promotion opens the route at the next request', async () => {
  const bo = await acme.signIn('bo');
  expect(await visit('/reports', bo)).toMatchObject({ status: 403, body: { reason: 'missing_role' } });
  await acme.admin.patch(`/users/${bo.id}`, { role: 'analyst' });
  expect((await visit('/reports', bo)).body).toMatchObject({ tenant: 'acme', user: { id: bo.id }, role: 'analyst' });
  expect((await visit('/me', bo)).body.permissions).toContain('annotations:write');
});

test('a scope can come from the request, and one that does not refuses', async () => {
  await acme.admin.put(`/scopes/staging/members/${ada.id}`, { role: 'policy_author' });
  expect((await visit('/edit?scope=staging', ada)).body.role).toBe('policy_author');
  expect((await visit('/edit?scope=staging%26x', ada)).body.reason).toBe('unknown_scope');
  for (const query of ['', '?scope=', '?scope=staging&scope=b'])
    expect(await visit(`/edit${query}`, ada)).toMatchObject({ status: 403, body: { reason: 'incomplete_question' } });
});

test.each([
  ['/silent', 503],
  ['/down', 503],
  ['/stranger', 503],
  ['/wrong-key', 500],
  ['/thrown', 500],
])('%s fails closed with %d', async (path, status) => {
  expect((await visit(path, ada)).status).toBe(status);
});

test('the fetch client gives answers, and throws on a mistake', async () => {
  expect(await rolegate.check(ada.session, { role: 'viewer' })).toMatchObject({ allowed: true });
  for (const none of ['line\nbreak', null]) expect(await rolegate.session(none)).toEqual({ active: false });
  await expect(rolegate.check(ada.session, {})).rejects.toMatchObject({
    name: 'RolegateError',
    code: 'invalid_request',
  });
  expect(() => createClient({ url: world.gateway.url, key: undefined })).toThrow("the app's key");
});
