// What tenants' audit logs and an app's webhooks learn when the operator changes the app.
import { expect, test } from 'vitest';
import { useReceiver } from '../../support/apps.js';
import { bearerClient, secretFor } from '../../support/gateway.js';
import { useWorld } from '../../support/world.js';

const receiver = useReceiver();
const world = useWorld({ acme: {}, globex: {} }, { config: { operator_key: secretFor('operator') } });
const { acme, globex } = world;
const gateway = { request: (...args) => world.gateway.request(...args) };
const operator = bearerClient(gateway, secretFor('operator'), '/api/v1/operator');

const eventsOf = async (tenant, app) =>
  (await tenant.admin.get(`/audit?target=${app}`)).body.data.map(({ event_type }) => event_type).reverse();
const hook = (app) => operator.post(`/apps/${app}/webhooks`, { id: 'main', url: `${receiver.url}/${app}` });
/** As a node whose clock is wrong would have written them. */
const shiftEvents = ({ id }, minutes) =>
  world.gateway.sql('UPDATE audit_events SET time = time + ? WHERE target_id = ?', [minutes * 60_000, id]);
/** Has the log read again, as when the feed is behind. */
const rewindFeed = () => world.gateway.sql('UPDATE webhook_cursors SET sequence = 0');

async function heardUpTo(app, tenant, name) {
  const { id } = await tenant.signIn(name);
  await receiver.next(`/${app}`, 'user.provisioned', id);
  const { data } = (await operator.get(`/apps/${app}/webhooks/main/deliveries`)).body;
  return [...new Set(data.map(({ payload }) => payload.data.user.email.split('@')[0]))].sort();
}

test('every tenant is told of the changes to an app that serves all', async () => {
  await operator.post('/apps', { id: 'suite', tenants: 'all' });
  await operator.post('/apps/suite/rotate-key', {});
  await operator.patch('/apps/suite', { tenants: ['acme'] });
  await operator.delete('/apps/suite');
  const toBoth = ['app.created', 'app.key_rotated', 'app.updated'];
  expect(await eventsOf(globex, 'suite')).toEqual(toBoth);
  expect(await eventsOf(acme, 'suite')).toEqual([...toBoth, 'app.deleted']);
});

test('a webhook hears what follows it in the log, whatever the clocks say', async () => {
  await shiftEvents(await acme.signIn('before'), 10);
  await operator.post('/apps', { id: 'clocks', tenants: 'all' });
  await hook('clocks');
  await shiftEvents(await acme.signIn('behind'), -10);
  expect(await heardUpTo('clocks', acme, 'last')).toEqual(['behind', 'last']);

  const { admin_key: key } = (await operator.post('/tenants', { slug: 'later', create_admin_key: true })).body.data;
  const admin = bearerClient(gateway, key, '/api/v1/admin');
  const { secret } = (await admin.post('/directories', { id: 'scim' })).body.data.credential;
  const { id } = (await bearerClient(gateway, secret, '/scim/v2').post('/Users', { userName: 'first' })).body;
  expect((await receiver.next('/clocks', 'user.provisioned', id)).data.tenant).toBe('later');
  await operator.delete('/apps/clocks');
  expect(await world.gateway.sql('SELECT * FROM webhook_starts')).toEqual([]);
});

test('it hears nothing from before its app served the tenant, or from while it was disabled', async () => {
  await operator.post('/apps', { id: 'grows', tenants: ['acme'] });
  await hook('grows');
  await globex.signIn('unserved');
  await operator.patch('/apps/grows', { tenants: 'all' });
  await rewindFeed();
  expect(await heardUpTo('grows', globex, 'served')).toEqual(['served']);

  await operator.patch('/apps/grows/webhooks/main', { enabled: false });
  await globex.signIn('missed');
  await operator.patch('/apps/grows/webhooks/main', { enabled: true });
  expect(await heardUpTo('grows', globex, 'woken')).toEqual(['served', 'woken']);
});
