import express from 'express';
import { createClient } from 'rolegate/client';
import { expect, test } from 'vitest';
import { CALLBACK, relyingParty, useReceiver, useServer, verifyWebhook, WEBHOOK_SECRET } from '../../support/apps.js';
import { secretFor } from '../../support/gateway.js';
import { appConfig, useWorld } from '../../support/world.js';

const app = express();
const server = useServer(app);
const receiver = useReceiver();
const settings = () => ({
  redirect_uris: [CALLBACK],
  webhooks: [{ id: 'main', url: `${receiver.url}/`, secret: WEBHOOK_SECRET }],
});
const world = useWorld({ acme: {} }, { config: () => ({ apps: [{ ...appConfig('acme'), ...settings() }] }) });

test('a SCIM deactivation refuses the very next request in every way, and is announced', async () => {
  const { acme, gateway } = world;
  const key = secretFor('acme-app');
  const { id } = (await acme.scim.post('/Users', { userName: 'ada@acme.example', externalId: 'ext-ada' })).body;
  const { session, browser } = await acme.signIn('ada');
  const ref = await relyingParty(gateway, 'acme-app');
  const tokens = await ref.tokensFor(browser);
  const rolegate = createClient({ url: gateway.nodeUrls.at(-1), key });
  app.get('/', rolegate.requireRole('viewer'), (_request, response) => response.end());

  const headers = { cookie: `rolegate_session=${session}` };
  const question = { action: { name: 'policies:read' }, resource: { type: 'policy', id: '1' } };
  const evaluate = async (type, subject) =>
    (
      await gateway.request('POST', '/access/v1/evaluation', {
        key,
        body: { ...question, subject: { type, id: subject } },
      })
    ).body.decision;
  const outcome = (promise) =>
    promise.then(
      () => 200,
      ({ status }) => status,
    );
  const ways = [
    ['middleware', 200, 401, async () => (await fetch(server.url, { headers })).status],
    [
      'middleware, by token',
      200,
      401,
      async () => (await fetch(server.url, { headers: { authorization: `Bearer ${tokens.access_token}` } })).status,
    ],
    ['forward-auth', 200, 401, async () => (await gateway.fetch('/forward-auth/acme-app', { headers })).status],
    ['AuthZEN, by session', true, false, () => evaluate('session', session)],
    ['AuthZEN, by token', true, false, () => evaluate('session', tokens.access_token)],
    ['AuthZEN, by user', true, false, () => evaluate('user', 'ext-ada')],
    ['userinfo', 200, 401, () => outcome(ref.userinfo(tokens.access_token))],
    ['refresh', 200, 400, () => outcome(ref.refresh(tokens.refresh_token))],
    ['introspection', true, false, async () => (await ref.introspect(tokens.access_token)).active],
  ];
  const askAll = () => Promise.all(ways.map(async ([name, , , ask]) => [name, await ask()]));

  expect(await askAll()).toEqual(ways.map(([name, before]) => [name, before]));
  await acme.scim.patch(`/Users/${id}`, {
    schemas: ['urn:ietf:params:scim:api:messages:2.0:PatchOp'],
    Operations: [{ op: 'replace', path: 'active', value: false }],
  });
  expect(await askAll()).toEqual(ways.map(([name, , after]) => [name, after]));
  expect(verifyWebhook(await receiver.next('/', 'user.deactivated')).data).toMatchObject({
    tenant: 'acme',
    user: { id, external_id: 'ext-ada', status: 'deactivated', role: null },
    old_role: 'viewer',
  });
});
