import { expect, test } from 'vitest';
import { bearerClient, secretFor } from '../../support/gateway.js';
import { useWorld } from '../../support/world.js';
import { directoryOf, refusal } from './client.js';

const world = useWorld({ acme: {} });
const { admin } = world.acme;
const as = (token) => bearerClient(world.gateway, token, '/scim/v2');
const statusesWith = (...tokens) => Promise.all(tokens.map(async (token) => (await as(token).get('/Users')).status));
const create = async (body) => (await admin.post('/directories', body)).body.data;
const askForToken = (form, headers = {}) =>
  world.gateway.request('POST', '/scim/oauth/token', {
    body: String(new URLSearchParams({ grant_type: 'client_credentials', ...form })),
    headers: { 'content-type': 'application/x-www-form-urlencoded', ...headers },
  });

test('only a directory token opens SCIM, and it opens nothing else', async () => {
  expect(await statusesWith(undefined, 'wrong', secretFor('acme-admin'), secretFor('acme-app'))).toEqual([
    401, 401, 401, 401,
  ]);
  expect(await as('wrong').post('/Users', '{')).toMatchObject(refusal(401));
  expect((await admin.get('/users', undefined, { key: secretFor('acme-scim') })).status).toBe(401);
});

test('a token rotates with an overlap, is stored hashed, and can be revoked', async () => {
  const { credential: first } = await create({ id: 'rotating' });
  const rotate = async (body) => (await admin.post('/directories/rotating/credentials', body)).body.data;
  const second = await rotate({});
  expect(await statusesWith(first.secret, second.secret)).toEqual([200, 200]);
  const third = await rotate({ overlap_seconds: 0 });
  expect(await statusesWith(first.secret, second.secret, third.secret)).toEqual([401, 401, 200]);
  const kept = [
    await world.gateway.sql('SELECT * FROM directory_credentials'),
    await admin.get('/directories'),
    world.gateway.logs(),
  ];
  expect(JSON.stringify(kept)).not.toContain(third.secret);
  await world.gateway.sql('UPDATE directory_credentials SET expires_at = 1 WHERE id = ?', [third.id]);
  expect(await statusesWith(third.secret)).toEqual([401]);
});

test('client credentials give an access token that ends with its secret', async () => {
  const { client_id, credential } = await create({ id: 'oauth', credential: 'client_secret' });
  const { body } = await askForToken({ client_id, client_secret: credential.secret });
  expect(body).toMatchObject({ token_type: 'Bearer', expires_in: 3600 });
  expect((await askForToken({}, { authorization: `Basic ${btoa(`${client_id}:${credential.secret}`)}` })).status).toBe(
    200,
  );
  expect(await statusesWith(body.access_token, credential.secret)).toEqual([200, 401]);
  for (const form of [
    { client_id: 'acme.other', client_secret: credential.secret },
    { client_id, client_secret: body.access_token },
  ]) {
    expect(await askForToken(form)).toMatchObject({ status: 401, body: { error: 'invalid_client' } });
  }
  expect((await askForToken({ grant_type: 'password' })).body.error).toBe('unsupported_grant_type');
  await admin.delete(`/directories/oauth/credentials/${credential.id}`);
  expect(await statusesWith(body.access_token)).toEqual([401]);
});

test('a pending directory passes a connection test, and learns and changes nothing until it is confirmed', async () => {
  const user = await directoryOf(world.acme).user();
  const pending = as((await create({ id: 'new' })).credential.secret);
  await world.gateway.sql("UPDATE directories SET status = 'pending' WHERE id = 'new'");
  expect((await pending.get('/Schemas')).status).toBe(200);
  for (const reply of [pending.get('/Users'), pending.post('/.search', {})])
    expect((await reply).body).toMatchObject({ totalResults: 0, Resources: [] });
  expect(await pending.get(`/Users/${user.id}`)).toMatchObject(refusal(404));
  for (const reply of [pending.post('/Users', user), pending.delete(`/Users/${user.id}`), pending.post('/Bulk', {})])
    expect(await reply).toMatchObject(refusal(403));
  expect((await admin.get('/directories/new/requests?problems=true')).body.meta.total).toBe(4);

  await world.gateway.sql("UPDATE directories SET status = 'active' WHERE id = 'new'");
  expect((await pending.get(`/Users/${user.id}`)).status).toBe(200);
  await admin.patch('/directories/new', { status: 'disabled' });
  expect(await pending.get('/Users')).toMatchObject(refusal(403));
});

test("a deleted directory's users stay, and the next one takes them over", async () => {
  const { secret } = (await create({ id: 'old' })).credential;
  const { body: user } = await as(secret).post('/Users', { userName: 'inherited' });
  await admin.delete('/directories/old');
  expect(await statusesWith(secret)).toEqual([401]);
  await directoryOf(world.acme).replace(user, user);
  expect((await admin.get(`/users/${user.id}`)).body.data).toMatchObject({ status: 'active', directory: 'directory' });
});

test('the request log is bounded and redacted, and successes do not push out problems', async () => {
  const client = as((await create({ id: 'logged' })).credential.secret);
  await client.post('/Users', { password: 'hunter2-secret' });
  await Promise.all(Array.from({ length: 120 }, () => client.get('/Users?filter=userName eq "private"')));
  const read = () => admin.get('/directories/logged/requests?limit=1000');
  await expect.poll(async () => (await read()).body.meta.total, { timeout: 10_000 }).toBe(101);
  const { body, text } = await read();
  expect([body.data[0], body.data[100]]).toMatchObject([
    { path: '/scim/v2/Users?filter=userName eq ?', status: 200 },
    { status: 400, detail: 'userName is required.' },
  ]);
  expect(text + world.gateway.logs()).not.toContain('hunter2');
});

test('mistakes in the admin API are named', async () => {
  expect((await admin.post('/directories', { id: 'directory' })).body.code).toBe('already_exists');
  expect((await admin.post('/directories', { id: 'x', connection: 'nope' })).body.field).toBe('connection');
  expect((await admin.delete('/directories/directory')).status).toBe(409);
});

test("the file rotates its token, and the operator's rate limit has a whole-second Retry-After", async () => {
  const [old, token] = [secretFor('acme-scim'), secretFor('next')];
  const restart = async (directory, rest = {}) =>
    world.gateway.restart(await world.configWith({ acme: { directories: [{ id: 'directory', ...directory }] } }, rest));
  await restart({ token, previous_token: old });
  expect(await statusesWith(old, token)).toEqual([200, 200]);
  await restart({ token }, { scim_requests_per_second: 1 });
  expect(await statusesWith(old)).toEqual([401]);
  const replies = await Promise.all(Array.from({ length: 20 }, () => as(token).get('/Users')));
  expect(replies.find(({ status }) => status === 429).headers.get('retry-after')).toBe('1');
});
