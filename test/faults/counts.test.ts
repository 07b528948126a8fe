// The limits of docs/operations.md on how many there may be, and how often. Each is reached and then passed.
import { afterAll, expect, test } from 'vitest';
import { Browser } from '../support/browser.js';
import { tally, times } from '../support/load.js';
import { startSmtp } from '../support/smtp.js';
import { useWorld } from '../support/world.js';

const smtp = await startSmtp();
afterAll(() => smtp.stop());
const rules = Array.from({ length: 990 }, (_, index) => ({ group: `declared ${index}`, role: 'viewer' }));
const world = useWorld(
  { acme: {}, initech: { rules }, globex: {} },
  { backend: 'sqlite', config: { smtp_url: smtp.url, trusted_proxies: ['127.0.0.1'] } },
);
const { acme, globex } = world;

async function repeat(count, send) {
  const replies = [];
  while (replies.length < count) {
    const first = replies.length;
    replies.push(...(await times(Math.min(20, count - first), (index) => send(first + index))));
  }
  return replies;
}
const statusesOf = (replies) => tally(replies.map(({ status }) => status));

/** The last ones race each other for the last place. */
async function expectLimit({ admin }, path, limit, make, present = undefined) {
  const room = limit - (present ?? (await admin.get(path)).body.meta.total);
  const replies = await repeat(room + 2, (index) => admin.post(path, make(`n${index}`)));
  expect(statusesOf(replies)).toEqual({ 201: room, 409: 2 });
  expect(replies.find(({ status }) => status === 409).body).toMatchObject({
    code: 'limit_reached',
    detail: expect.stringContaining(` ${limit} `),
  });
}

test.each([
  ['/connections', 50, (id) => world.provider.connection(id)],
  ['/directories', 20, (id) => ({ id })],
  ['/directories/n0/credentials', 10, () => ({}), 1],
  ['/domains', 500, (id) => ({ domain: `${id}.acme.example` })],
  ['/keys', 200, (name) => ({ name, role: 'viewer' })],
  ['/apps', 50, (id) => ({ id }), 0],
  ['/apps/acme.n0/webhooks', 5, (id) => ({ id, url: `${world.gateway.url}/healthz`, events: ['user.deactivated'] })],
  ['/scopes', 1000, (id) => ({ id })],
  ['/roles', 200, (id) => ({ id, permissions: ['users:read'] }), 0],
])('%s holds %i', (path, limit, make, present) => expectLimit(acme, path, limit, make, present), 180_000);

test('/rules holds 1000', () => expectLimit(world.initech, '/rules', 1000, (group) => ({ group, role: 'viewer' })));

test.each([
  ['assignments', 500, (scope) => ({ role: 'analyst', scope })],
  ['grants', 1000, (id) => ({ resource_type: 'page', resource_id: id, permissions: ['annotations:write'] })],
])(
  "a user's %s stop at %i",
  async (kind, limit, make) => expectLimit(acme, `/users/${(await acme.signIn(kind)).id}/${kind}`, limit, make),
  180_000,
);

test("a user's 501st session ends their oldest, and nobody else's", async () => {
  const [bystander, oldest, second] = [await globex.signIn('bo'), await globex.signIn('cy'), await globex.signIn('cy')];
  const areLive = (...all) =>
    Promise.all(all.map(async ({ session }) => (await globex.check(session, { role: 'viewer' })).allowed));
  await repeat(498, () => globex.signIn('cy'));
  expect(await areLive(bystander, oldest, second)).toEqual([true, true, true]);
  expect(await areLive(bystander, oldest, second, await globex.signIn('cy'))).toEqual([true, false, true, true]);
  expect((await globex.admin.get('/audit?event_type=user.signed_out')).body.data).toMatchObject([
    { target: { id: oldest.id }, data: { reason: 'too_many_sessions', sessions: 1 } },
  ]);
}, 180_000);

test('a page holds 1,000', async () => {
  const replies = [await globex.admin.get('/users?limit=1000'), await globex.admin.get('/users?limit=1001')];
  expect(replies.map(({ status }) => status)).toEqual([200, 400]);
});

test('a sign-in brings 5,000 groups', async () => {
  const withGroups = (length) => globex.signIn('ada', { groups: Array.from({ length }, (_, index) => `g${index}`) });
  expect((await withGroups(5000)).role).toBe('viewer');
  expect((await withGroups(5001)).page.reason).toBe('too_many_groups');
});

test('a return address is measured as it is stored', async () => {
  const start = (path) => world.gateway.request('GET', `/sso/globex/sso/login?return_to=${encodeURIComponent(path)}`);
  expect((await start(`/${'e'.repeat(3000)}`)).status).toBeLessThan(400);
  expect((await start(`/${'é'.repeat(3000)}`)).status).toBe(400);
});

test('one network is refused 600 sign-ins in a minute, and a tenant keeps 1,000 traces', async () => {
  const from = (network) => (host) =>
    world.gateway.request('GET', '/sso/globex/sso/callback?state=none', {
      headers: { 'x-forwarded-for': `2001:db8:0:${network}::${host}` },
    });
  expect(statusesOf(await repeat(610, from(1)))).toEqual({ 400: 600, 429: 10 });
  expect(statusesOf(await repeat(410, from(2)))).toEqual({ 400: 410 });
  expect((await globex.admin.get('/sign-in-traces')).body.meta.total).toBe(1000);
}, 180_000);

test('one network asks for 100 password resets in an hour', async () => {
  const browser = new Browser(world.gateway);
  const page = await browser.send('/login/globex/forgot-password');
  const ask = (index) =>
    browser.submit(
      page,
      { email: `${index}@globex.example` },
      { headers: { 'x-forwarded-for': `2001:db8::${index}` } },
    );
  expect(statusesOf(await repeat(102, ask))).toEqual({ 200: 100, 429: 2 });
});
