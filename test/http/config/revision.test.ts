// A config file with a lower `revision` than the one last applied.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { eventually } from '../../support/apps.js';
import { secretFor, startGateway } from '../../support/gateway.js';
import { freePort } from '../../support/ports.js';
import { launchCli, runCli, untilAnswers } from '../../support/processes.js';
import { temporaryFolder } from '../upgrades/deployment.js';

const SLOW = { timeout: 180_000 };
const tenant = (slug, age) => ({
  slug,
  rules: [{ group: age, role: 'admin' }],
  admin_keys: [{ id: 'ops', key: secretFor(`${age}-${slug}`), role: 'admin' }],
});
/** Every key and rule differs between the ages 'old' and 'new'. */
const file = (age, revision, more = {}) => ({
  revision,
  operator_key: secretFor(`${age}-operator`),
  metrics_key: secretFor(`${age}-metrics`),
  apps: [{ id: 'wiki', key: secretFor(`${age}-app`), tenants: ['acme'] }],
  tenants: [tenant('acme', age)],
  ...more,
});
const ROUTES = {
  acme: '/api/v1/admin/rules',
  app: '/api/v1/session',
  operator: '/api/v1/operator/tenants',
  metrics: '/metrics',
};

const get = (url, path, name, headers = {}) =>
  fetch(url + path, { headers: { authorization: `Bearer ${secretFor(name)}`, ...headers } });
const dataOf = async (...request) => (await (await get(...request)).json()).data;

async function expectInForce(urls, age) {
  for (const url of urls) {
    for (const [name, path] of Object.entries(ROUTES)) {
      for (const each of ['old', 'new'])
        expect((await get(url, path, `${each}-${name}`)).status, `${each}-${name}`).toBe(each === age ? 200 : 401);
    }
    expect(await dataOf(url, ROUTES.acme, `${age}-acme`)).toMatchObject([{ group: age }]);
  }
}

async function start(config) {
  const gateway = await startGateway(config, { nodes: 1 });
  onTestFinished(gateway.stop);
  return gateway;
}

/** One more node on the same database, with a file of its own. Gives the function that starts it. */
async function prepareNode(gateway, config) {
  const port = await freePort();
  await gateway.writeConfig({ ...config, listen: { port } });
  const path = join(gateway.folder, `${port}.yaml`);
  copyFileSync(gateway.configFile, path);
  return async () => {
    const running = launchCli(['serve', '--config', path]);
    onTestFinished(() => running.discard());
    await untilAnswers(running, `http://127.0.0.1:${port}/readyz`);
    return `http://127.0.0.1:${port}`;
  };
}

const warned = (gateway, text) => eventually(() => expect(gateway.logs()).toContain(text));

test('in a rolling deploy, neither a running node nor a restarted one keeps an old key or rule', SLOW, async () => {
  const gateway = await start(file('old', 7));
  await expectInForce([gateway.url], 'old');
  const newer = await (await prepareNode(gateway, file('new', 8)))();
  expect((await get(gateway.url, ROUTES.operator, 'old-operator')).status).toBe(401);
  await eventually(() => expectInForce([gateway.url, newer], 'new'));

  await gateway.restart(file('old', 7));
  await expectInForce([gateway.url, newer], 'new');
  await warned(gateway, 'The config has revision 7, and the database has revision 8. The config is not applied');
  expect(gateway.logs()).not.toContain('partly applied');
  expect(await gateway.cli('config', 'check')).toMatchObject({
    code: 0,
    stderr: 'warning: The config has revision 7, and the database has revision 8. It would not be applied.\n',
  });

  // With no lists it would not even start, if it were applied.
  await gateway.restart(file('old', undefined, { apps: undefined, tenants: undefined }));
  await expectInForce([gateway.url, newer], 'new');
  await warned(gateway, 'The config has no `revision`, which counts as lower than any');

  const changed = ['operator_key', 'metrics_key'];
  const events = await dataOf(newer, '/api/v1/operator/audit?actor=config', 'new-operator');
  expect(events.filter(({ target }) => target.type === 'installation').reverse()).toMatchObject([
    { event_type: 'config.revised', data: { old_revision: null, new_revision: 7 } },
    { event_type: 'config.applied', data: { revision: 7 } },
    { event_type: 'config.revised', data: { old_revision: 7, new_revision: 8, changed } },
    { event_type: 'config.applied', data: { revision: 8 } },
  ]);
});

test('files with no revision, an equal one or a higher one are applied', SLOW, async () => {
  const gateway = await start(file('new', undefined));
  for (const [age, revision] of [
    ['old', undefined],
    ['new', 0],
    ['old', 0],
    ['new', 1],
  ]) {
    await gateway.restart(file(age, revision));
    await expectInForce([gateway.url], age);
    expect(gateway.logs()).not.toContain('not applied');
  }
  expect(await gateway.cli('config', 'check')).toMatchObject({ code: 0, stderr: '' });
});

test('an old file brings back no key, private host or proxy that the new one removed', SLOW, async () => {
  const removed = { operator_key: undefined, metrics_key: undefined, allow_private_hosts: [] };
  const gateway = await start(file('new', 2, removed));
  await gateway.restart(file('old', 1, { trusted_proxies: ['127.0.0.1'] }));
  for (const name of ['operator', 'metrics'])
    expect((await get(gateway.url, ROUTES[name], `old-${name}`)).status).toBe(401);

  const admin = (method, path, body = undefined) =>
    gateway.request(method, `/api/v1/admin${path}`, {
      key: secretFor('new-acme'),
      body,
      headers: { 'x-forwarded-for': '192.0.2.1' },
    });
  await admin('POST', '/apps', { id: 'crm' });
  expect((await admin('GET', '/audit?target=acme.crm')).body.data).toMatchObject([{ detail: { ip: '127.0.0.1' } }]);
  await admin('POST', '/apps/acme.crm/webhooks', { id: 'main', url: `${gateway.url}/hook` });
  await admin('POST', '/directories', { id: 'hr' });
  const { secret } = (await admin('POST', '/directories/hr/credentials', {})).body.data;
  await gateway.request('POST', '/scim/v2/Users', { key: secret, body: { userName: 'bo@acme.example' } });
  await eventually(async () => {
    const [delivery] = (await admin('GET', '/apps/acme.crm/webhooks/main/deliveries')).body.data;
    expect(delivery.last_error).toContain('allow_private_hosts');
  });
});

test('of nodes that start together, the higher revision wins everywhere', SLOW, async () => {
  const gateway = await start(file('old', 1));
  const many = (age, prefix) => Array.from({ length: 40 }, (_, index) => tenant(`${prefix}-${index}`, age));
  const withTenants = (age, revision) =>
    file(age, revision, { tenants: [...many(age, age), ...many(age, 'both'), tenant('acme', age)] });
  const [older, newer] = [
    await prepareNode(gateway, withTenants('old', 2)),
    await prepareNode(gateway, withTenants('new', 3)),
  ];
  const urls = await Promise.all([older(), newer()]);
  await eventually(() => expectInForce(urls, 'new'));
  for (const { admin_keys } of withTenants('old', 2).tenants)
    expect((await gateway.request('GET', ROUTES.acme, { key: admin_keys[0].key })).status).toBe(401);
  const stored = await dataOf(urls[0], `${ROUTES.operator}?limit=1000`, 'new-operator');
  expect(stored.filter(({ status }) => status === 'active').map(({ slug }) => slug)).toEqual(
    withTenants('new', 3)
      .tenants.map(({ slug }) => slug)
      .sort(),
  );
});

test('a file that is overtaken half-way stops there, and its node starts', SLOW, async () => {
  const gateway = await start(file('new', 1));
  // Stands in for a node that stores revision 3 while this one is writing its tenant.
  const overtake = `UPDATE installation SET applied_config = REPLACE(applied_config, '"revision":2', '"revision":3')`;
  await gateway.sql(`CREATE TRIGGER overtake AFTER INSERT ON role_sets FOR EACH ROW BEGIN ${overtake}; END`);
  await gateway.restart(file('old', 2, { tenants: [{ ...tenant('acme', 'old'), role_set: 'duties' }] }));
  await warned(gateway, 'The config has revision 2, and the database has revision 3.');
  for (const name of ['acme', 'app']) {
    expect((await get(gateway.url, ROUTES[name], `old-${name}`)).status).toBe(401);
    expect((await get(gateway.url, ROUTES[name], `new-${name}`)).status).toBe(200);
  }
});

test(
  'a file that stopped half-way is not undone by an older one, and is finished at its next start',
  SLOW,
  async () => {
    const gateway = await start(file('old', 1));
    await gateway.cli('tenant', 'create', 'taken');
    const failing = file('new', 2, { tenants: [tenant('acme', 'new'), tenant('taken', 'new')] });
    await expect(gateway.restart(failing)).rejects.toThrow('Cannot apply tenant "taken"');

    await gateway.restart(file('old', 1));
    await warned(gateway, 'Revision 2 is only partly applied.');
    expect((await get(gateway.url, ROUTES.acme, 'old-acme')).status).toBe(401);
    await gateway.restart(file('new', 2));
    await expectInForce([gateway.url], 'new');
  },
);

test('an old file cannot turn a rotation of the secret back', SLOW, async () => {
  const [before, after] = ['before', 'after'].map(secretFor);
  const old = file('old', 1, { secret: before, previous_secrets: [after] });
  const rotating = file('new', 2, { secret: after, previous_secrets: [before] });
  const gateway = await start(old);
  await gateway.restart(rotating);
  await gateway.writeConfig(old);
  expect((await gateway.cli('secret', 'rotate')).stderr).toBe(
    'The config has revision 1, and the database has revision 2. Run this with the newer config.\n',
  );
  await gateway.writeConfig(rotating);
  expect((await gateway.cli('secret', 'rotate')).code).toBe(0);
  await expect(gateway.restart(old)).rejects.toThrow('Its `secret` does not fit the database. Use the newer config.');
});

test('config check names a wrong revision, and needs no database', async () => {
  const cwd = temporaryFolder();
  const check = (text) => {
    writeFileSync(join(cwd, 'rolegate.yaml'), text);
    return runCli(['config', 'check'], { cwd });
  };
  for (const wrong of ['-1', '1.5', 'v2'])
    expect((await check(`revision: ${wrong}`)).stderr).toContain('revision: must be a whole number, 0 or more');
  expect(await check('revision: 3')).toMatchObject({ code: 0, stderr: '' });
  const away = `database_url: mysql://127.0.0.1:${await freePort()}/none\nsecret: ${secretFor('secret')}`;
  expect(await check(away)).toMatchObject({ code: 0, stderr: '' });
  expect(await check(`revision: 3\n${away}`)).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/^warning: The revision was not compared with the database's: .*ECONNREFUSED/),
  });
});
