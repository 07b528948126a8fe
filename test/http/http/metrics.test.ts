import { expect, test } from 'vitest';
import { secretFor } from '../../support/gateway.js';
import { parseMetrics } from '../../support/load.js';
import { useWorld } from '../../support/world.js';

const world = useWorld({ acme: {} }, { nodes: 1, config: { metrics_key: secretFor('metrics') } });
const { acme } = world;
const scrape = (key = 'metrics') => world.gateway.request('GET', '/metrics', { key: key && secretFor(key) });

test('only the metrics key may scrape', async () => {
  for (const key of ['', 'acme-admin', 'acme-app']) {
    expect(await scrape(key)).toMatchObject({ status: 401, body: { code: 'unauthenticated' } });
  }
  expect((await scrape()).headers.get('content-type')).toBe('text/plain; version=0.0.4; charset=utf-8');
});

test('decisions and requests are counted, under labels that name no one', async () => {
  const { id, session } = await acme.signIn('ada');
  for (const query of [{ role: 'viewer' }, { role: 'viewer' }, { role: 'admin' }, { rol: 'admin' }]) {
    await acme.check(session, query);
  }
  await world.gateway.request('GET', '/forward-auth/acme-app');
  await world.gateway.request('POST', '/access/v1/evaluation', {
    key: secretFor('acme-app'),
    body: { subject: { type: 'user', id }, action: { name: 'users:manage' }, resource: { type: 'page', id: '1' } },
  });
  await acme.admin.get(`/users/${id}`);
  await acme.scim.get('/Users/nobody');
  await scrape();

  const { text } = await scrape();
  expect(parseMetrics(text)).toMatchObject({
    'rolegate_decisions_total{route="check",outcome="allowed"}': 2,
    'rolegate_decisions_total{route="check",outcome="denied"}': 1,
    'rolegate_decisions_total{route="check",outcome="invalid"}': 1,
    'rolegate_decisions_total{route="check",outcome="failed"}': 0,
    'rolegate_decisions_total{route="session",outcome="allowed"}': 1,
    'rolegate_decisions_total{route="forward_auth",outcome="denied"}': 1,
    'rolegate_decisions_total{route="authzen",outcome="denied"}': 1,
    'rolegate_request_duration_seconds_count{area="admin_api",status="200"}': 1,
    'rolegate_request_duration_seconds_count{area="scim",status="404"}': 1,
    'rolegate_store_up{store="database"}': 1,
    'rolegate_store_up{store="sessions"}': 1,
    rolegate_job_failures_total: 0,
    process_resident_memory_bytes: expect.any(Number),
  });
  expect(text).not.toMatch(new RegExp(`acme|nobody|${id}`));
});

test('there are no metrics without a key', async () => {
  await world.gateway.restart(await world.configWith(undefined, {}));
  expect((await scrape()).status).toBe(404);
});
