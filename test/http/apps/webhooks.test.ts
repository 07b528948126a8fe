import { expect, test } from 'vitest';
import { declareApp, eventually, useReceiver, verifyWebhook, WEBHOOK_SECRET } from '../../support/apps.js';
import { appConfig, useWorld } from '../../support/world.js';

const receiver = useReceiver();
const hook = (path) => ({ webhooks: [{ id: 'main', url: receiver.url + path, secret: WEBHOOK_SECRET }] });
const config = () => ({
  apps: [
    ...['acme', 'globex'].map(appConfig),
    declareApp('wiki', ['acme'], hook('/wiki')),
    declareApp('suite', 'all', hook('/suite')),
  ],
});
const world = useWorld({ acme: {}, globex: {} }, { config });
const { acme, globex } = world;

/** An app of acme's own, with one webhook at /{id}. */
async function subscribe(id, settings = {}) {
  await acme.admin.post('/apps', { id });
  const path = `/apps/acme.${id}/webhooks/main`;
  const body = { id: 'main', url: `${receiver.url}/${id}`, events: ['user.provisioned'], ...settings };
  const { secret } = (await acme.admin.post(`/apps/acme.${id}/webhooks`, body)).body.data;
  const log = async () => (await acme.admin.get(`${path}/deliveries`)).body.data;
  const logged = (...expected) => eventually(async () => expect(await log()).toMatchObject(expected));
  return { path, secret, log, logged, remove: () => acme.admin.delete(`/apps/acme.${id}`) };
}

test("a user's life is announced, signed, to the apps that serve their tenant", async () => {
  const stranger = await globex.signIn('gil');
  const { id } = await acme.signIn('bo');
  await acme.signIn('bo', { name: 'Bo Brown' });
  await acme.admin.patch(`/users/${id}`, { role: 'analyst', reason: 'A private reason' });
  await acme.admin.delete(`/users/${id}`);
  await acme.admin.patch(`/users/${id}`, { status: 'active' });
  await eventually(() => expect(receiver.at('/wiki')).toHaveLength(5));
  const messages = receiver.at('/wiki').map((each) => verifyWebhook(each));
  messages.sort((left, right) => left.data.sequence - right.data.sequence);
  expect(messages.map(({ type }) => type)).toEqual(
    ['provisioned', 'updated', 'role_changed', 'deactivated', 'reactivated'].map((verb) => `user.${verb}`),
  );
  expect(messages[2].data).toMatchObject({
    tenant: 'acme',
    user: { id, email: 'bo@acme.example', name: 'Bo Brown' },
    old_role: 'viewer',
    new_role: 'analyst',
  });
  expect(JSON.stringify(messages)).not.toMatch(/private reason|globex/);
  expect((await receiver.next('/suite', 'user.provisioned', stranger.id)).data.tenant).toBe('globex');
});

test('a role change is announced when a rule, a group or an expiry causes it', async () => {
  const [byRule, byGroup, byExpiry] = [
    await acme.signIn('cy', { groups: ['Legal'] }),
    await acme.signIn('di'),
    await acme.signIn('ed'),
  ];
  await acme.admin.post('/rules', { group: 'Legal', role: 'analyst' });
  await acme.signIn('di', { groups: ['Legal'] });
  const newRoles = ({ id }) => receiver.at('/wiki', 'user.role_changed', id).map(({ data }) => data.new_role);
  await world.gateway.withClockStopped(async (now) => {
    const expires_at = new Date(now + 1).toISOString();
    await acme.admin.patch(`/users/${byExpiry.id}`, { role: 'policy_author', expires_at });
    // Messages that are due together may arrive in any order.
    await receiver.next('/wiki', 'user.role_changed', byExpiry.id);
  });
  await eventually(() =>
    expect([byRule, byGroup, byExpiry].map(newRoles)).toEqual([['analyst'], ['analyst'], ['policy_author', 'viewer']]),
  );
});

test('a failure is logged, tried again under the same id, and can be replayed', async () => {
  const { path, secret, log, logged, remove } = await subscribe('flaky');
  receiver.replies['/flaky'] = (response) => response.writeHead(302, { location: '/elsewhere' }).end();
  await acme.signIn('flo');
  await world.gateway.withClockStopped(async (now, setClock) => {
    await logged({ status: 'pending', attempts: 1, last_status: 302, last_error: 'The receiver answered 302.' });
    delete receiver.replies['/flaky'];
    await setClock(now + 6000);
    await logged({ status: 'delivered', attempts: 2, last_status: 204, next_attempt_at: null });
  });

  const [{ id, payload }] = await log();
  expect((await acme.admin.post(`${path}/deliveries/${id}/replay`)).body.data).toEqual({ replayed: 1 });
  await eventually(() => expect(receiver.at('/flaky')).toHaveLength(3));
  for (const each of receiver.at('/flaky'))
    expect([each.headers['webhook-id'], verifyWebhook(each, secret)]).toEqual([id, payload]);
  expect(receiver.at('/elsewhere')).toEqual([]);
  expect((await globex.admin.get(`${path}/deliveries`)).status).toBe(404);
  expect((await acme.admin.post(`${path}/deliveries/none/replay`)).status).toBe(404);
  await remove();
});

test('410 disables a webhook until an admin enables it', async () => {
  const { path, logged, remove } = await subscribe('gone');
  receiver.replies['/gone'] = (response) => response.writeHead(410).end();
  await acme.signIn('gus');
  await logged({ status: 'failed', last_status: 410 });
  await eventually(async () =>
    expect((await acme.admin.get('/apps/acme.gone/webhooks')).body.data).toMatchObject([{ enabled: false }]),
  );
  expect((await acme.admin.post(`${path}/replay-failed`)).body.code).toBe('webhook_disabled');
  delete receiver.replies['/gone'];
  await acme.admin.patch(path, { enabled: true });
  await acme.admin.post(`${path}/replay-failed`);
  await logged({ status: 'delivered' });
  await remove();
});

test('both secrets sign during an overlap, and neither is stored in clear', async () => {
  const { path, secret: first, remove } = await subscribe('turn');
  const rotate = async (body) => (await acme.admin.post(`${path}/rotate-secret`, body)).body.data.secret;
  const second = await rotate({});
  const during = await receiver.next('/turn', 'user.provisioned', (await acme.signIn('hal')).id);
  expect(verifyWebhook(during, first)).toEqual(verifyWebhook(during, second));
  const third = await rotate({ overlap_seconds: 0 });
  const after = await receiver.next('/turn', 'user.provisioned', (await acme.signIn('ivy')).id);
  expect(verifyWebhook(after, third).type).toBe('user.provisioned');
  expect(() => verifyWebhook(after, second)).toThrow('No matching signature found');
  expect(JSON.stringify(await world.gateway.sql('SELECT * FROM webhooks')) + world.gateway.logs()).not.toContain(
    'whsec_',
  );
  await remove();
});

test('a receiver that hangs delays no other, and a kill loses nothing', async () => {
  const { secret, log, remove } = await subscribe('slow');
  receiver.replies['/slow'] = () => undefined;
  const people = await Promise.all(Array.from({ length: 20 }, (_, index) => acme.signIn(`p${index}`)));
  const arrivals = (path) => people.map(({ id }) => receiver.at(path, 'user.provisioned', id).length);
  await eventually(() => expect(arrivals('/wiki')).toEqual(people.map(() => 1)));
  expect((await log()).map(({ attempts }) => attempts)).toEqual(people.map(() => 0));

  const last = await acme.signIn('last');
  await Promise.all(world.gateway.processes.map((node) => node.stop('SIGKILL')));
  delete receiver.replies['/slow'];
  await world.gateway.restart();
  await world.gateway.withClockStopped(async (now, setClock) => {
    // The killed nodes hold their deliveries for 20 seconds.
    await setClock(now + 21_000);
    await eventually(async () => expect((await log()).filter(({ status }) => status === 'delivered')).toHaveLength(21));
  });
  expect(verifyWebhook(await receiver.next('/slow', 'user.provisioned', last.id), secret).data.tenant).toBe('acme');
  await remove();
});

test('a reply of any length is a success', async () => {
  const { logged, remove } = await subscribe('wordy');
  receiver.replies['/wordy'] = (response) => response.writeHead(200).end('x'.repeat(2_000_000));
  await acme.signIn('wes');
  await logged({ status: 'delivered', attempts: 1 });
  await remove();
});

test('a private address that the operator has not listed is never called', async () => {
  await world.gateway.restart(await world.configWith(undefined, { ...config(), allow_private_hosts: [] }));
  const { logged } = await subscribe('inner');
  await acme.scim.post('/Users', { userName: 'new@acme.example' });
  await logged({ last_status: null, last_error: expect.stringContaining('127.0.0.1 is a private address') });
  expect(receiver.at('/inner')).toEqual([]);
});
