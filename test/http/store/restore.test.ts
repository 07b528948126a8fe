// What an app's webhook receives around a restore, and from nodes whose clocks differ.
import { expect, test } from 'vitest';
import { ALL_TABLES } from '../../../src/store/tables/index.js';
import { declareApp, eventually, useReceiver, WEBHOOK_SECRET } from '../../support/apps.js';
import { bearerClient, secretFor } from '../../support/gateway.js';
import { appConfig, useWorld } from '../../support/world.js';
import { insertRows } from '../upgrades/rows.js';

const receiver = useReceiver();
const config = () => ({
  operator_key: secretFor('operator'),
  apps: [
    appConfig('acme'),
    declareApp('wiki', ['acme'], { webhooks: [{ id: 'main', url: `${receiver.url}/wiki`, secret: WEBHOOK_SECRET }] }),
  ],
});
const world = useWorld({ acme: {} }, { config });
const { acme } = world;

async function whileStopped(work) {
  await world.gateway.stopNodes();
  await work(world.gateway);
  await world.gateway.restart();
}

test('the sequence keeps rising after a restore, and no id comes twice', { timeout: 180_000 }, async () => {
  const { id } = await acme.signIn('bo');
  await receiver.next('/wiki', 'user.provisioned', id);
  const backup = new Map();
  await whileStopped(async ({ sql }) => {
    for (const { name } of ALL_TABLES) backup.set(name, await sql(`SELECT * FROM ${name}`));
  });
  for (const role of ['analyst', 'policy_author', 'analyst']) await acme.admin.patch(`/users/${id}`, { role });
  await eventually(() => expect(receiver.at('/wiki', 'user.role_changed', id)).toHaveLength(3));
  const before = receiver.at('/wiki');

  await whileStopped(async (gateway) => {
    for (const [name, rows] of backup) {
      await gateway.sql(`DELETE FROM ${name}`);
      if (rows.length > 0) await insertRows(gateway, name, rows);
    }
  });
  await acme.admin.delete(`/users/${id}`);
  const { data, headers, body } = await receiver.next('/wiki', 'user.deactivated', id);
  expect(data.audit_sequence).toBeLessThan(Math.max(...before.map((each) => each.data.audit_sequence)));
  expect(data.sequence).toBeGreaterThan(Math.max(...before.map((each) => each.data.sequence)));
  expect(Number.isSafeInteger(data.sequence)).toBe(true);
  expect(before.map((each) => each.headers['webhook-id'])).not.toContain(headers['webhook-id']);
  const [event] = (await acme.admin.get(`/audit?limit=1&cursor=${data.audit_sequence + 1}`)).body.data;
  expect(event).toMatchObject({ event_type: 'user.deactivated', target: { id } });

  const operator = bearerClient(world.gateway, secretFor('operator'), '/api/v1/operator');
  await operator.post(`/apps/wiki/webhooks/main/deliveries/${headers['webhook-id']}/replay`);
  await eventually(() =>
    expect(receiver.at('/wiki', 'user.deactivated').map((each) => each.body)).toEqual([body, body]),
  );
  expect((await operator.get('/audit/verify')).body.data).toMatchObject({ sound: true, events: 4 });
});

test('the sequence follows the log where an event is dated before an earlier one', async () => {
  const first = await acme.signIn('cy');
  const { data } = await receiver.next('/wiki', 'user.provisioned', first.id);
  const second = await acme.signIn('di');
  await receiver.next('/wiki', 'user.provisioned', second.id);
  const { sql } = world.gateway;
  await sql('UPDATE audit_events SET time = time - 600000 WHERE target_id = ?', [second.id]);
  await sql('UPDATE webhook_cursors SET sequence = ?', [data.audit_sequence]);
  await eventually(() => expect(receiver.at('/wiki', 'user.provisioned', second.id)).toHaveLength(2));
  expect(receiver.at('/wiki', 'user.provisioned', second.id)[1].data.sequence).toBeGreaterThan(data.sequence);
});
