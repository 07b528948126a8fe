// The installation's own audit chain.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { declareApp, eventually, useReceiver, WEBHOOK_SECRET } from '../../support/apps.js';
import { BACKEND, bearerClient, secretFor } from '../../support/gateway.js';
import { runCli } from '../../support/processes.js';
import { appConfig, useWorld } from '../../support/world.js';

const receiver = useReceiver();
const [OLD, NEW] = ['old', 'new'].map(secretFor);
const SLOW = { timeout: 180_000 };
const wiki = (key = 'wiki') =>
  declareApp('wiki', ['acme'], {
    key: secretFor(key),
    webhooks: [{ id: 'main', url: `${receiver.url}/wiki?token=in-the-url`, secret: WEBHOOK_SECRET }],
  });
const config = () => ({ secret: OLD, operator_key: secretFor('operator'), apps: [appConfig('acme'), wiki()] });
const world = useWorld({ acme: {} }, { config });
const { acme } = world;
const gateway = { request: (...args) => world.gateway.request(...args) };
const operator = bearerClient(gateway, secretFor('operator'), '/api/v1/operator');

const events = async (query = '') => (await operator.get(`/audit?${query}`)).body.data.reverse();
const typesOf = async (target) => (await events(`target=${target}`)).map(({ event_type }) => event_type);
const verify = (...more) => world.gateway.cli('audit', 'verify', '--installation', ...more);
function save(name, text) {
  const path = join(world.gateway.folder, name);
  writeFileSync(path, text);
  return path;
}

test("the file's apps are recorded once, however many nodes start and however often", SLOW, async () => {
  await world.gateway.restart();
  expect(await events('target=wiki')).toMatchObject([
    { event_type: 'app.created', actor: { type: 'config' }, data: { new: { tenants: ['acme'] } } },
    { event_type: 'webhook.created', data: { webhook: 'main', origin: receiver.url } },
  ]);
  await world.gateway.restart(
    await world.configWith(undefined, { ...config(), apps: [appConfig('acme'), wiki('next')] }),
  );
  expect(await typesOf('wiki')).toEqual(['app.created', 'webhook.created', 'app.key_rotated']);
});

test('each change to an app is recorded, even if it serves no tenant, and no event holds a secret', async () => {
  const created = await operator.post('/apps', { id: 'crm', tenants: ['nobody'] });
  const rotated = await operator.post('/apps/crm/rotate-key', {});
  const hook = await operator.post('/apps/crm/webhooks', { id: 'main', url: `${receiver.url}/in-the-url` });
  const renewed = await operator.post('/apps/crm/webhooks/main/rotate-secret', {});
  await operator.patch('/apps/crm', { tenants: ['other'] });
  expect((await operator.post('/apps', { id: 'crm', tenants: 'all' })).status).toBe(409);
  await operator.delete('/apps/crm');

  expect(await events('target=crm')).toMatchObject([
    {
      event_type: 'app.created',
      actor: { type: 'operator' },
      request_id: created.body.meta.request_id,
      detail: { ip: '127.0.0.1' },
    },
    { event_type: 'app.key_rotated' },
    { event_type: 'webhook.created' },
    { event_type: 'webhook.secret_rotated' },
    { event_type: 'app.updated', data: { old: { tenants: ['nobody'] }, new: { tenants: ['other'] } } },
    { event_type: 'webhook.deleted' },
    { event_type: 'app.deleted' },
  ]);
  const { text } = await operator.get('/audit/export');
  const made = [created.body.data.key, rotated.body.data.key, hook.body.data.secret, renewed.body.data.secret];
  for (const secret of [...made, WEBHOOK_SECRET, secretFor('wiki'), secretFor('operator'), OLD, 'in-the-url'])
    expect(text).not.toContain(secret);
});

test("tenants hear of the operator's apps as before, and read nothing of the chain", async () => {
  await operator.post('/apps', { id: 'shared', tenants: ['acme', 'someone-else'] });
  await acme.admin.post('/apps', { id: 'own' });
  const told = (await acme.admin.get('/audit?target=shared')).body.data;
  expect(told.map(({ event_type, data }) => [event_type, data])).toEqual([['app.created', {}]]);
  expect((await acme.admin.get('/audit/export')).text).not.toMatch(/someone-else|"crm"/);
  expect(await typesOf('acme.own')).toEqual([]);

  const { browser } = await acme.signIn('ada', { groups: ['Admins'] });
  for (const route of ['', '/export', '/checkpoint', '/public-key', '/verify']) {
    const path = `/api/v1/operator/audit${route}`;
    for (const key of [undefined, secretFor('acme-admin'), secretFor('acme-app')])
      expect((await gateway.request('GET', path, { key })).status).toBe(401);
    expect((await browser.send(world.gateway.url + path)).status).toBe(401);
  }
});

test('a webhook that its receiver turns off is recorded in both logs', async () => {
  receiver.replies['/gone'] = (response) => response.writeHead(410).end();
  await operator.post('/apps', { id: 'gone', tenants: ['acme'] });
  await operator.post('/apps/gone/webhooks', { id: 'main', url: `${receiver.url}/gone` });
  await acme.signIn('bo');
  const disabled = [{ actor: { type: 'system' }, data: { enabled: false } }];
  for (const api of [operator, acme.admin]) {
    const list = async () => (await api.get('/audit?target=gone&event_type=webhook.updated')).body.data;
    await eventually(async () => expect(await list()).toMatchObject(disabled));
  }
});

test('signing keys are recorded', async () => {
  const kids = async () => (await gateway.request('GET', '/oidc/jwks')).body.keys.map(({ kid }) => kid);
  const [first] = await kids();
  await world.gateway.cli('oidc-key', 'rotate');
  const [, second] = await kids();
  await world.gateway.cli('oidc-key', 'rotate', '--now');
  const [third] = await kids();
  expect((await events()).filter(({ target }) => target.type === 'signing_key')).toMatchObject([
    { event_type: 'signing_key.created', actor: { type: 'system' }, target: { id: first } },
    { event_type: 'signing_key.rotated', target: { id: second }, data: { at_once: false, withdrawn: [] } },
    { actor: { type: 'operator' }, target: { id: third }, data: { at_once: true, withdrawn: [second, first] } },
  ]);
});

test('a change whose event cannot be stored is not made', async () => {
  const refuse = {
    sqlite: "BEGIN SELECT RAISE(ABORT, 'no events'); END",
    mysql: "FOR EACH ROW SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'no events'",
  };
  const keys = (await gateway.request('GET', '/oidc/jwks')).body;
  await world.gateway.sql(`CREATE TRIGGER no_events BEFORE INSERT ON audit_events ${refuse[BACKEND]}`);
  const created = await operator.post('/apps', { id: 'unrecorded', tenants: ['nobody'] });
  const rotated = await world.gateway.cli('oidc-key', 'rotate', '--now');
  await world.gateway.sql('DROP TRIGGER no_events');
  expect(created.status).toBeGreaterThanOrEqual(500);
  expect(rotated.code).toBe(1);
  expect((await operator.get('/apps/unrecorded')).status).toBe(404);
  expect((await gateway.request('GET', '/oidc/jwks')).body).toEqual(keys);
});

test('changes that arrive together, some of them refused, form one chain', async () => {
  const create = (_, index) => operator.post('/apps', { id: `app-${index % 20}`, tenants: ['acme'] });
  const own = (_, index) => acme.admin.post('/apps', { id: `own-${index}` });
  const replies = await Promise.all([...Array.from({ length: 30 }, create), ...Array.from({ length: 10 }, own)]);
  expect(replies.map(({ status }) => status).sort()).toEqual([...Array(30).fill(201), ...Array(10).fill(409)]);
  const { total } = (await operator.get('/audit?limit=1')).body.meta;
  expect((await operator.get('/audit/verify')).body.data).toEqual({ sound: true, events: total, problem: null });
  expect(await verify()).toEqual({ code: 0, stdout: `The chain is sound: ${total} events.\n`, stderr: '' });
});

test("an export verifies with the public key alone, and not against a tenant's checkpoint", async () => {
  const file = save('export.jsonl', (await operator.get('/audit/export')).text);
  const key = save('key.json', (await operator.get('/audit/public-key')).text);
  const saved = save('saved.json', (await operator.get('/audit/checkpoint')).text);
  expect((await runCli(['audit', 'verify', '--file', file, '--public-key', key, '--checkpoint', saved])).code).toBe(0);
  const foreign = save('acme.json', (await acme.admin.get('/audit/checkpoint')).text);
  expect((await verify('--checkpoint', foreign)).stderr).toBe('The saved checkpoint is of another tenant, acme.\n');
  expect((await verify('--tenant', 'acme')).stderr).toMatch(/^Give either --tenant, --installation, or --file/);
  expect((await operator.get('/audit/export?format=csv&target=crm')).text.trim().split('\r\n')).toHaveLength(8);
});

test('a rotation of the secret is recorded once, and the chain verifies under the new one alone', SLOW, async () => {
  const withSecrets = (secret, ...previous_secrets) =>
    world.configWith(undefined, { ...config(), secret, previous_secrets });
  await world.gateway.restart(await withSecrets(NEW, OLD));
  for (let run = 0; run < 2; run++) expect((await world.gateway.cli('secret', 'rotate')).code).toBe(0);
  await world.gateway.restart(await withSecrets(NEW));
  const recorded = (await events('limit=1000')).filter(({ target }) => target.type === 'installation');
  expect(recorded.map(({ event_type }) => event_type)).toEqual(['secret.rotation_started', 'secret.rotated']);
  expect((await verify()).code).toBe(0);
});

test('an edited event and a cut tail are found, and later changes do not hide them', async () => {
  const { sql } = world.gateway;
  const [{ tenant_id: id, sequence, hash }, last] = await events('limit=2');
  const setActor = (actor) =>
    sql('UPDATE audit_events SET actor_id = ? WHERE tenant_id = ? AND sequence = 1', [actor, id]);
  await setActor('someone');
  expect(await verify()).toMatchObject({ code: 1, stderr: 'Event 1 was altered.\n' });
  await setActor('config');

  await sql('DELETE FROM audit_events WHERE tenant_id = ? AND sequence = ?', [id, last.sequence]);
  const [{ audit_head }] = await sql('SELECT audit_head FROM installation');
  const forged = { ...JSON.parse(audit_head), audit_sequence: sequence, audit_hash: hash };
  await sql('UPDATE installation SET audit_head = ?', [JSON.stringify(forged)]);
  expect((await operator.post('/apps', { id: 'later', tenants: ['acme'] })).status).toBe(201);
  expect((await operator.get('/audit/verify')).body.data).toEqual({
    sound: false,
    events: null,
    problem: `The chain up to event ${last.sequence} was rewritten or cut short by someone without the secret.`,
  });
  expect((await operator.get('/audit/checkpoint')).body.code).toBe('audit_chain_damaged');
});
