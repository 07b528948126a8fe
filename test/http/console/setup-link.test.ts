import { expect, onTestFinished, test } from 'vitest';
import { Browser } from '../../support/browser.js';
import { startSamlProvider } from '../../support/saml-provider.js';
import { useWorld } from '../../support/world.js';
import { act, copyable, csrfOf, textOf, YES } from './forms.js';

const world = useWorld({ acme: { directories: [] }, other: {}, busy: {} });
const { acme, other, busy } = world;

async function follow(url) {
  const browser = new Browser(world.gateway);
  await browser.visit(url);
  const csrf = csrfOf(await browser.send('/setup/directories/new'));
  const post = (path, action, fields = {}) => act(browser, `/setup${path}`, action, { csrf, ...fields });
  const { issuer, client_id, client_secret } = world.provider.connection();
  const connect = (fields = {}) =>
    post('/sso/new/generic/oidc', 'create', { issuer, client_id, client_secret, ...fields });
  return { browser, post, connect, open: (path = '') => browser.send(`/setup${path}`) };
}

async function newLink(admin = acme.admin) {
  const { id, url } = (await admin.post('/setup-links', { name: 'IT' })).body.data;
  return { id, url, ...(await follow(url)) };
}

const outcome = ({ status, reason, body }) => [status, reason ?? body?.code];
const ENDED = [403, 'setup_link_ended'];

test('IT sets up and tests SSO and SCIM, which affect nobody until they are confirmed', async () => {
  const it = await newLink();
  await it.connect({ id: 'chosen', role_attribute: 'role', allowed_roles: 'admin' });
  const { data: connection } = (await acme.admin.get(`/connections/${it.id}`)).body;
  expect(connection).toMatchObject({ status: 'pending', allowed_roles: [] });

  const form = await it.open(`/sso/connections/${it.id}`);
  const { location } = await it.browser.submit(
    form,
    {},
    { action: 'do=test', until: (url) => url.startsWith(world.provider.issuer) },
  );
  const result = await it.browser.send(world.provider.authorize(location, { email: 'it@acme.example' }));
  expect(textOf(result)).toContain('The test sign-in worked');
  expect(textOf(await it.open(`/sso/traces/${result.reference}`))).toContain('it@acme.example');

  const key = copyable(
    await it.post('/directories/new', 'create', { name: 'Okta', connection: 'sso' }),
    'Bearer token',
  );
  expect((await acme.admin.get(`/directories/${it.id}`)).body.data).toMatchObject({
    status: 'pending',
    connection: null,
  });
  const push = () => world.gateway.request('POST', '/scim/v2/Users', { key, body: { userName: 'new@acme.example' } });
  const signIn = () => acme.signIn('it', {}, { connection: it.id });
  expect((await world.gateway.request('GET', '/scim/v2/Users', { key })).status).toBe(200);
  expect((await push()).status).not.toBe(201);
  expect((await signIn()).session).toBeUndefined();
  expect((await acme.admin.get('/users')).body.meta.total).toBe(0);

  const owner = await acme.signIn('ada', { groups: ['Admins'] });
  expect(textOf(await owner.browser.send('/console'))).toContain('A set-up by IT waits for you');
  await owner.browser.submit(await owner.browser.send(`/console/setup-links/${it.id}`), YES, { action: 'do=confirm' });
  expect((await push()).status).toBe(201);
  expect((await signIn()).role).toBe('viewer');
  expect((await acme.admin.get(`/directories/${it.id}`)).body.data.connection).toBe(it.id);
  expect(outcome(await it.open())).toEqual(ENDED);
  expect(outcome(await it.post(`/sso/connections/${it.id}`, 'delete', YES))).toEqual(ENDED);
  expect(world.gateway.logs()).not.toContain(new URL(it.url).searchParams.get('token'));
});

test("a link reaches neither the tenant's own things nor another link's", async () => {
  const [mine, theirs] = [await newLink(other.admin), await newLink(other.admin)];
  await theirs.connect();
  await theirs.post('/directories/new', 'create', { name: 'Theirs' });
  const refused = await other.signIn('bo', { nonce: 'wrong' });

  for (const path of [
    '/sso/connections/sso',
    `/sso/connections/${theirs.id}`,
    '/directories/directory',
    `/directories/${theirs.id}`,
    `/sso/traces/${refused.page.reference}`,
    '/users',
    '/sso',
    '/setup-links',
  ]) {
    expect([path, (await mine.open(path)).status]).toEqual([path, 404]);
  }
  const before = (await other.admin.get('/audit')).body.meta.total;
  for (const action of ['test', 'fetch', 'save', 'delete'])
    expect((await mine.post(`/sso/connections/${theirs.id}`, action, YES)).status).toBe(404);
  for (const action of ['rotate', 'revoke', 'delete'])
    expect((await mine.post(`/directories/${theirs.id}`, action, { ...YES, id: 'any' })).status).toBe(404);
  for (const part of ['sso/connections', 'directories'])
    expect(outcome(await theirs.post(`/${part}/${theirs.id}`, 'enable', YES))).toEqual([403, 'missing_permission']);
  expect(outcome(await theirs.post(`/directories/${theirs.id}`, 'delete', { ...YES, csrf: 'wrong' }))).toEqual([
    403,
    'forged_request',
  ]);
  expect((await other.admin.get('/audit')).body.meta.total).toBe(before);

  expect((await mine.browser.send('/console/users')).location).toContain('/login');
  expect((await mine.browser.admin.get('/connections')).status).toBe(401);
  expect((await acme.admin.get(`/setup-links/${mine.id}`)).status).toBe(404);
});

test('what is pending goes into service only by confirming its link', async () => {
  const it = await newLink();
  await it.connect();
  await it.post('/directories/new', 'create', { name: 'Okta' });
  const { browser } = await acme.signIn('ada', { groups: ['Admins'] });
  const csrf = csrfOf(await browser.send('/console/setup-links'));
  for (const [api, page] of [
    [`/connections/${it.id}`, `/console/sso/connections/${it.id}`],
    [`/directories/${it.id}`, `/console/directories/${it.id}`],
  ]) {
    for (const status of ['active', 'disabled'])
      expect(outcome(await acme.admin.patch(api, { status }))).toEqual([409, 'setup_pending']);
    expect((await act(browser, page, 'enable', { csrf })).status).toBe(409);
    expect((await acme.admin.get(api)).body.data.status).toBe('pending');
  }
});

test('metadata that was fetched after the set-up was read is a change to it', async () => {
  const idp = await startSamlProvider();
  onTestFinished(() => idp.stop());
  const it = await newLink();
  await it.post('/sso/new/generic/saml', 'create', { metadata_url: `${idp.url}/metadata` });
  const fetchAndRead = async () => {
    await it.post(`/sso/connections/${it.id}`, 'fetch');
    return (await acme.admin.get(`/setup-links/${it.id}`)).body.data.revision;
  };
  const revision = await fetchAndRead();
  expect(await fetchAndRead()).toBe(revision);
  idp.served['/metadata'] = [200, idp.metadata({ entityId: 'urn:another' })];
  const later = await fetchAndRead();
  const confirm = (body) => acme.admin.post(`/setup-links/${it.id}/confirm`, body);
  expect(outcome(await confirm({ revision }))).toEqual([409, 'setup_changed']);
  expect((await confirm({ revision: later })).body.data.status).toBe('confirmed');
});

async function confirmAsItIs({ id }) {
  const { revision } = (await acme.admin.get(`/setup-links/${id}`)).body.data;
  return acme.admin.post(`/setup-links/${id}/confirm`, { revision });
}

test('it stops when it is revoked, and its work cannot then be confirmed', async () => {
  const it = await newLink();
  await it.connect();
  expect((await acme.admin.delete(`/setup-links/${it.id}`)).status).toBe(204);
  expect(outcome(await it.open())).toEqual(ENDED);
  expect(outcome(await confirmAsItIs(it))).toEqual([409, 'setup_link_ended']);
});

test('it stops when it expires, and its work can still be confirmed', async () => {
  const it = await newLink();
  await it.connect();
  await world.gateway.sql('UPDATE setup_links SET expires_at = ? WHERE id = ?', [Date.now(), it.id]);
  expect(outcome(await it.open())).toEqual(ENDED);
  expect((await acme.admin.get(`/setup-links/${it.id}`)).body.data).toMatchObject({
    status: 'expired',
    pending: ['connection'],
  });
  expect((await confirmAsItIs(it)).body.data).toMatchObject({
    status: 'confirmed',
    pending: [],
  });
});

test('it stops when its maker loses sso:manage', async () => {
  const maker = await acme.signIn('maker', { groups: ['Admins'] });
  await acme.signIn('ada', { groups: ['Admins'] });
  const it = await newLink(maker.browser.admin);
  await acme.admin.patch(`/users/${maker.id}`, { role: 'viewer' });
  expect(outcome(await it.connect())).toEqual(ENDED);
  expect((await acme.admin.get(`/setup-links/${it.id}`)).body.data.status).toBe('suspended');
});

test('a set-up that is empty, or has changed since it was read, is not confirmed', async () => {
  const it = await newLink();
  const confirm = (body) => acme.admin.post(`/setup-links/${it.id}/confirm`, body);
  expect(outcome(await confirmAsItIs(it))).toEqual([409, 'nothing_to_confirm']);
  await it.connect();
  expect(await confirm({})).toMatchObject({ status: 400, body: { field: 'revision' } });
  const { revision } = (await acme.admin.get(`/setup-links/${it.id}`)).body.data;
  await it.post(`/sso/connections/${it.id}`, 'save', { issuer: world.provider.issuer, client_id: 'another' });
  expect(outcome(await confirm({ revision }))).toEqual([409, 'setup_changed']);
  expect((await it.open()).status).toBe(200);
});

test('a wrong token, a long life and an eleventh link are refused', async () => {
  expect(outcome(await new Browser(world.gateway).visit('/setup?token=wrong'))).toEqual([404, 'unknown_setup_link']);
  const create = (extra = {}) => busy.admin.post('/setup-links', { name: 'IT', ...extra });
  expect((await create({ expires_at: new Date(Date.now() + 31 * 86_400_000).toISOString() })).body.detail).toBe(
    'expires_at: must be within 30 days',
  );
  for (let made = 0; made < 10; made++) expect((await create()).status).toBe(201);
  expect(outcome(await create())).toEqual([409, 'limit_reached']);
});

test('the operator makes, lists and confirms one by command', async () => {
  const run = (...args) => world.gateway.cli('setup-link', ...args, '--tenant', 'other');
  const [, id, url] = /The link (\S+) works until \S+ (\S+)/.exec((await run('create', 'Customer IT')).stdout);
  await (await follow(url)).connect();
  const [, status, revision, ...rest] = (await run('list')).stdout.split('\n')[0].split('\t');
  expect([status, ...rest]).toEqual(['open', 'connection', world.provider.issuer, 'Customer IT']);
  expect((await run('confirm', id, '--revision', revision)).code).toBe(0);
  expect((await other.admin.get(`/connections/${id}`)).body.data.status).toBe('active');
  expect(await run('revoke', id)).toMatchObject({ code: 1, stderr: 'This set-up link was confirmed.\n' });
});
