import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { createConnection } from 'mysql2/promise';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { Store } from '../../src/store/store.js';
import { sweepExpiredRows } from '../../src/store/maintenance/sweep.js';
import { ALL_TABLES } from '../../src/store/tables/index.js';
import { eventually } from '../support/apps.js';
import { Browser } from '../support/browser.js';
import { secretFor } from '../support/gateway.js';
import { statusesOf, tally, times } from '../support/load.js';
import { burst, openMany, openSocket, rawRequest } from '../support/sockets.js';
import { useWorld } from '../support/world.js';

const MEGABYTE = 2 ** 20;

const unfinishedForm = (headers = {}) =>
  rawRequest('POST /login', {
    'content-type': 'application/x-www-form-urlencoded',
    'content-length': 100,
    ...headers,
  });

describe('with the heap capped at 256 MB', () => {
  const world = useWorld({ acme: {} }, { backend: 'sqlite', env: { NODE_OPTIONS: '--max-old-space-size=256' } });
  const { acme } = world;

  /** The costliest JSON for its size. */
  const emptyObjects = (key, bytes) => `{"displayName":"x","${key}":[${'{},'.repeat(bytes / 3 - 20)}{}]}`;

  const open = (sent) => openSocket(world.gateway, sent);

  async function expectServing() {
    expect(world.gateway.processes[0].ended, world.gateway.processes[0].stderr).toBe(false);
    await eventually(async () => expect((await acme.admin.get('/users')).status).toBe(200));
  }

  test('too large a header or body is refused by name', async () => {
    const header = open(`GET /api/v1/check HTTP/1.1\r\nHost: x\r\nCookie: ${'x'.repeat(65 * 1024)}\r\n\r\n`);
    expect(String((await once(header, 'data'))[0])).toMatch(/^HTTP\/1.1 431 /);
    const body = emptyObjects('a', 3 * MEGABYTE);
    expect(await acme.admin.post('/roles', body)).toMatchObject({ status: 413, body: { code: 'body_too_large' } });
    expect((await acme.scim.post('/Users', body)).status).toBe(413);
    const form = await new Browser(world.gateway).send('/login', {
      method: 'POST',
      body: new URLSearchParams({ body }),
    });
    expect([form.status, form.reason]).toEqual([413, 'body_too_large']);
  });

  test('a body that SCIM allows but the heap cannot hold is refused, declared or chunked', async () => {
    const body = emptyObjects('members', 30 * MEGABYTE);
    const refusal = { status: 413, body: { detail: expect.stringContaining('This node has room for') } };
    expect(await acme.scim.post('/Groups', body)).toMatchObject(refusal);
    const headers = { authorization: `Bearer ${secretFor('acme-scim')}` };
    const chunked = { method: 'POST', headers, body: new Blob([body]).stream(), duplex: 'half' };
    expect((await world.gateway.fetch('/scim/v2/Groups', chunked)).status).toBe(413);
    await expectServing();
  });

  test.each([
    ['scim', '/Groups', 'members', 8],
    ['scim', '/Bulk', 'Operations', 3.9],
    ['admin', '/roles', 'permissions', 1.9],
  ])(
    'costly bodies sent together to %s %s are each refused',
    async (client, path, key, megabytes) => {
      const body = emptyObjects(key, megabytes * MEGABYTE);
      const replies = [await acme[client].post(path, body), ...(await times(24, () => acme[client].post(path, body)))];
      expect(replies.filter(({ status }) => ![400, 413, 429, 503].includes(status))).toEqual([]);
      await expectServing();
    },
    180_000,
  );

  const nested = (count) => '['.repeat(count) + ']'.repeat(count);
  const sparse = `${'{"34":'.repeat(50)}0${'}'.repeat(50)}`;
  const padded = (count) => `{"members":[${Array(count).fill(sparse)}]}`.padEnd(8 * MEGABYTE);
  const authzen = (body) =>
    world.gateway.request('POST', '/access/v1/evaluation', { key: secretFor('acme-app'), body });

  test.each([
    ['4.9 million brackets to Groups', () => acme.scim.post('/Groups', nested(4_900_000)), 'nested more than 64 deep'],
    ['brackets that never close', () => acme.scim.post('/Bulk', '['.repeat(4_000_000)), 'nested more than 64 deep'],
    ['65 levels to Users', () => acme.scim.post('/Users', `{"a":${nested(64)}}`), 'nested more than 64 deep'],
    ['brackets to the admin API', () => acme.admin.post('/roles', nested(1_000_000)), 'nested more than 64 deep'],
    ['brackets to AuthZEN', () => authzen(nested(500_000)), 'nested more than 64 deep'],
    [
      'three million values',
      () => acme.scim.post('/Groups', emptyObjects('a', 9 * MEGABYTE)),
      'the limit for its size',
    ],
    [
      '13,000 objects with a numeric key, 50 deep',
      () => acme.scim.post('/Groups', padded(13_000)),
      'the limit for its size',
    ],
    ['as many of them as the limits allow', () => acme.scim.post('/Groups', padded(4400)), 'Each of members'],
  ])('%s: a 400', async (_, send, words) => {
    const { status, text: reply } = await send();
    expect([status, reply]).toEqual([400, expect.stringContaining(words)]);
    await expectServing();
  });

  test('brackets count in any encoding, and not inside a string', async () => {
    const headers = {
      authorization: `Bearer ${secretFor('acme-scim')}`,
      'content-type': 'application/json; charset=utf-16le',
    };
    const body = Buffer.from(`["\u2222",${nested(1_000_000)}]`, 'utf16le');
    expect(await (await world.gateway.fetch('/scim/v2/Groups', { method: 'POST', headers, body })).text()).toContain(
      '64 deep',
    );
    expect((await acme.scim.post('/Groups', { displayName: `\\"${'['.repeat(100)}` })).status).toBe(201);
  });

  test('uploads that stall fill their room, and small changes still get through', async () => {
    const headers = { authorization: `Bearer ${secretFor('acme-scim')}`, 'content-length': 9 * MEGABYTE };
    const large = () => acme.scim.post('/Groups', `{${' '.repeat(2 * MEGABYTE)}}`);
    const stalled = open(rawRequest('POST /scim/v2/Groups', headers));
    await new Promise((resolve) => stalled.write(' '.repeat(8.5 * MEGABYTE), resolve));
    await times(100, () => world.gateway.request('GET', '/healthz'));
    const refused = await large();
    expect([refused.status, refused.headers.get('retry-after')]).toEqual([503, '1']);
    expect((await acme.scim.post('/Users', { userName: 'small@acme.example' })).status).toBe(201);
    stalled.destroy();
    await eventually(async () => expect((await large()).status).toBe(400));
  });

  const manyFields = Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`x-${index}`, 'x'.repeat(620)]));

  test.each([
    ['whole', unfinishedForm({ cookie: 'x'.repeat(63_000) })],
    ['unfinished', rawRequest('GET /login', manyFields).slice(0, -2)],
  ])(
    'the largest heads, %s, on more connections than the heap has room for',
    async (_, request) => {
      const sockets = await openMany(world.gateway, 5000, request);
      for (const socket of sockets) socket.resume();
      await eventually(() => expect(sockets.filter(({ closed }) => closed).length).toBeGreaterThan(2000));
      for (const socket of sockets) socket.destroy();
      await expectServing();
    },
    180_000,
  );

  test('pipelined requests give their room back when their client hangs up', async () => {
    const [node] = world.gateway.processes;
    // The first waits for a commit, so the node sees the connection end while the other replies wait behind it.
    open().end(rawRequest('GET /sso/acme/sso/login') + rawRequest('GET /api/left-behind').repeat(5));
    // The line is written on the event that frees the room.
    await eventually(() => expect(node.stdout.match(/left-behind/g)).toHaveLength(5));
  });

  test('pipelined requests past their room cost their connection', async () => {
    const check = rawRequest('GET /api/v1/check?role=admin', {
      authorization: 'Bearer none',
      cookie: 'x'.repeat(3000),
    });
    await expect(burst(world.gateway, Array(17_000).fill(check))).rejects.toThrow('A connection was cut');
    await expectServing();
    expect(await burst(world.gateway, Array(1000).fill(check))).toHaveLength(1000);
  }, 180_000);

  test('a compressed body is refused, since its size says nothing of the room that it needs', async () => {
    const headers = { 'content-type': 'application/json', 'content-encoding': 'gzip' };
    const send = (path, key) =>
      world.gateway.fetch(path, {
        method: 'POST',
        headers: { ...headers, authorization: `Bearer ${secretFor(key)}` },
        body: gzipSync(emptyObjects('a', MEGABYTE / 2)),
      });
    const replies = [
      await send('/api/v1/admin/roles', 'acme-admin'),
      await send('/access/v1/evaluation', 'acme-app'),
      await send('/scim/v2/Groups', 'acme-scim'),
    ];
    expect(replies.map(({ status, headers }) => `${status} ${headers.get('content-type').split(';')[0]}`)).toEqual([
      '415 application/problem+json',
      '415 text/plain',
      '415 application/scim+json',
    ]);
  });

  test('too many header fields are refused, where Node would drop the last ones unseen', async () => {
    const withFields = async (count) => {
      const fields = Object.fromEntries(Array.from({ length: count - 3 }, (_, index) => [`x-${index}`, '']));
      return (await text(open(rawRequest('GET /healthz', { ...fields, connection: 'close' })))).slice(9, 12);
    };
    expect([await withFields(200), await withFields(201), await withFields(3000)]).toEqual(['200', '431', '431']);
  });

  test('an office of 300 signs in from one address', async () => {
    const roles = [];
    for (let floor = 0; floor < 6; floor++) {
      roles.push(...(await times(50, async (desk) => (await acme.signIn(`desk-${floor}-${desk}`)).role)));
    }
    expect(tally(roles)).toEqual({ viewer: 300 });
  }, 300_000);
});

describe('with the heap capped at 1 GB', () => {
  const env = { NODE_OPTIONS: '--max-old-space-size=1024' };
  const world = useWorld({ acme: {} }, { backend: 'sqlite', env, config: { trusted_proxies: ['127.0.0.1'] } });
  const { acme } = world;

  test('one address gets 3,750 requests under way and all get 5,000, while checks and probes are answered', async () => {
    const { session } = await acme.signIn('ada');
    const from = (host) => ({ 'x-forwarded-for': `192.0.2.${host}` });
    const codeFor = async (host) => (await acme.admin.get('/users', undefined, { headers: from(host) })).body.code;
    const sockets = await openMany(world.gateway, 3800, unfinishedForm(from(1)));
    await eventually(async () => expect(await codeFor(1)).toBe('overloaded'));
    expect(await codeFor(2)).toBeUndefined();
    for (let host = 10; host < 23; host++)
      sockets.push(...(await openMany(world.gateway, 100, unfinishedForm(from(host)))));
    await eventually(async () => expect(await codeFor(2)).toBe('overloaded'));
    expect(
      await text(openSocket(world.gateway, 'GET /readyz HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n')),
    ).toMatch(/^HTTP\/1.1 200 /);
    expect((await acme.check(session, { role: 'viewer' })).allowed).toBe(true);
    for (const socket of sockets) socket.destroy();
    await eventually(async () => expect((await acme.admin.get('/users')).status).toBe(200));
  }, 180_000);
});

describe('with 400 open files allowed', () => {
  const world = useWorld({ acme: {} }, { backend: 'sqlite', runUnder: ['prlimit', '--nofile=400'] });

  test("one address's connections past its share are closed, and leave room for others and the node's own work", async () => {
    const early = openSocket(world.gateway, rawRequest('GET /healthz'));
    await once(early, 'data');
    const sockets = await openMany(world.gateway, 500, '');
    for (const socket of sockets) socket.resume();
    await eventually(() => expect(sockets.at(-1).closed).toBe(true));
    await eventually(() => expect(world.gateway.logs()).toContain('too many connections'));
    const [other] = await once(openSocket(world.gateway, rawRequest('GET /healthz'), '127.0.0.2'), 'data');
    expect(String(other)).toMatch(/^HTTP\/1.1 200 /);
    // This loads modules and calls the provider.
    early.write(rawRequest('GET /sso/acme/sso/login'));
    expect(String((await once(early, 'data'))[0])).toMatch(/^HTTP\/1.1 30\d /);
    for (const socket of sockets) socket.destroy();
    await eventually(async () => expect((await world.acme.signIn('ada')).role).toBe('viewer'));
  });
});

describe('on two nodes', () => {
  const world = useWorld({ acme: {} }, { backend: 'mysql' });

  /** Ten wrong passwords are allowed for one account from one address. */
  async function guess(email, addressOf) {
    const browser = new Browser(world.gateway);
    const page = await browser.send('/login/acme/password');
    const replies = [];
    for (let turn = 0; turn < 12; turn++) {
      const options = { node: turn % 2, headers: { 'x-forwarded-for': addressOf(turn) } };
      replies.push(await browser.submit(page, { email, password: 'not the password' }, options));
    }
    return statusesOf(replies)[429] ?? 0;
  }

  test('a rate limit is shared, and a forwarded address counts only from a trusted proxy', async () => {
    expect(await guess('ada@acme.example', (turn) => `192.0.2.${turn}`)).toBe(2);
    await world.gateway.restart(await world.configWith(undefined, { trusted_proxies: ['127.0.0.1'] }));
    expect(await guess('bo@acme.example', (turn) => `192.0.2.${turn}`)).toBe(0);
    expect(await guess('cy@acme.example', (turn) => `192.0.2.${turn}, 198.51.100.7`)).toBe(2);
  }, 180_000);

  test.each([
    ['one IPv6 network', 2, (turn) => `2001:db8:0:1:${turn}::1`],
    ['several IPv6 networks', 0, (turn) => `2001:db8:0:${turn}::1`],
    ['one IPv4 address in IPv6 forms', 2, (turn) => ['192.0.2.1', '::ffff:c000:201', '64:ff9b::192.0.2.1'][turn % 3]],
    ['several IPv4 addresses in IPv6 form', 0, (turn) => `::ffff:192.0.2.${turn}`],
    ['one address with its ports', 2, (turn) => `192.0.2.1:${4000 + turn}`],
    ['text that is no address', 2, (turn) => `_hidden${turn}`],
  ])('of 12 guesses from %s, %i are refused', async (name, refused, addressOf) => {
    expect(await guess(`${name.replaceAll(' ', '-')}@acme.example`, addressOf)).toBe(refused);
  });

  test('the audit log has the address of a client that hung up at once', async () => {
    const { id } = await world.acme.signIn('gone');
    const authorization = `Bearer ${secretFor('acme-admin')}`;
    // The key cannot be read until the connection has closed.
    const lock = await createConnection(parse(readFileSync(world.gateway.configFile, 'utf8')).database_url);
    await lock.query('LOCK TABLES admin_keys WRITE');
    openSocket(world.gateway).end(rawRequest(`DELETE /api/v1/admin/users/${id}`, { authorization }));
    await eventually(() => expect(world.gateway.logs()).toContain(`/users/${id}","status":null`));
    await lock.end();
    await eventually(async () =>
      expect((await world.acme.admin.get('/audit?event_type=user.deactivated')).text).toContain('"ip":"127.0.0.1"'),
    );
  });

  test.each([
    ['2001:db8:0:1:2:3:4:5', '2001:db8:0:1:2:3:4:5'],
    ['[2001:db8::5]:4000', '2001:db8::5'],
    ['192.0.2.1:4000', '192.0.2.1'],
    ['unknown', '127.0.0.1'],
  ])('the audit log records %s as %s', async (forwarded, recorded) => {
    const { admin } = world.acme;
    await admin.patch('/tenant', { name: forwarded }, { headers: { 'x-forwarded-for': forwarded } });
    expect((await admin.get('/audit?limit=1')).text).toContain(`"ip":"${recorded}"`);
  });
});

describe.each(['sqlite', 'mysql'])('on %s', (kind) => {
  const world = useWorld({ acme: {} }, { backend: kind, nodes: 1 });

  test('the sweep deletes expired rows, however many, and no others', async () => {
    const { sql, folder, configFile } = world.gateway;
    const [ada, bo] = [await world.acme.signIn('ada'), await world.acme.signIn('bo')];
    await sql('UPDATE sessions SET expires_at = 1 WHERE user_id = ?', [bo.id]);
    const rows = Array.from({ length: 1500 }, (_, index) => `('old ${index}', '', 0, ${index})`);
    await sql(`INSERT INTO ephemeral_values (id, value, counter, expires_at) VALUES ${rows.join()}`);

    const { database_url } = parse(readFileSync(configFile, 'utf8'));
    const store = await Store.open({ database_url, data_dir: join(folder, 'data') });
    await sweepExpiredRows(store, new AbortController().signal).finally(() => store.close());
    expect(await sql('SELECT user_id FROM sessions')).toEqual([{ user_id: ada.id }]);
    expect(await sql("SELECT id FROM ephemeral_values WHERE id LIKE 'old %'")).toEqual([]);
  });
});

test('every swept table can be swept by an index', () => {
  const swept = ALL_TABLES.filter(({ layout }) => layout.sweepAfter);
  const unindexed = swept.filter(({ layout }) => !layout.indexes?.some(([first]) => first === layout.sweepAfter));
  expect([swept.length > 5, unindexed.map(({ name }) => name)]).toEqual([true, []]);
});
