import { createHook } from 'node:async_hooks';
import { getEventListeners } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, describe, expect, test } from 'vitest';
import { isPublicAddress, whyTargetIsBlocked } from '../../../src/platform/outbound/guard.js';
import { createOutbound } from '../../../src/platform/outbound/outbound.js';
import { times } from '../../support/load.js';
import { closeServer, listenOnLoopback } from '../../support/ports.js';

describe('the address list, as a pure function', () => {
  const PRIVATE = `0.0.0.0 127.0.0.1 127.255.0.9 10.0.0.1 172.16.0.1 172.31.255.255 192.168.1.1 169.254.0.1 100.64.0.1 198.18.0.1 192.0.0.1
    224.0.0.1 240.0.0.1 255.255.255.255 :: ::1 fe80::1 fc00::1 fd12::1 ff02::1 ::ffff:127.0.0.1 ::ffff:a00:1 ::7f00:1 64:ff9b::a00:1
    2002:a00:1:: 2001::1 fec0::1 nonsense`;

  test.each(PRIVATE.split(/\s+/))('%s is not public', (address) => expect(isPublicAddress(address)).toBe(false));
  test.each(['1.2.3.4', '172.32.0.1', '2a00::1', '::ffff:1.2.3.4'])('%s is public', (address) =>
    expect(isPublicAddress(address)).toBe(true),
  );

  test('allow_private_hosts takes names, addresses and ranges, and alone permits plain http', () => {
    const objection = (list, url, address) => whyTargetIsBlocked(list, new URL(url), address);
    for (const entry of ['STS.corp.invalid', '10.1.2.3', '10.0.0.0/8'])
      expect(objection([entry], 'http://sts.corp.invalid', '10.1.2.3')).toBeNull();
    for (const entry of ['corp.invalid', '10.1.2.4', '::/0'])
      expect(objection([entry], 'https://sts.corp.invalid', '10.1.2.3')).toContain('private address');
    expect([objection([], 'https://a.invalid', '1.2.3.4'), objection([], 'http://a.invalid', '1.2.3.4')]).toEqual([
      null,
      'a.invalid must be reached over https',
    ]);
  });
});

describe('the client, against a server of our own', async () => {
  const seen = [];
  const server = createServer(({ url }, response) => {
    seen.push(url);
    if (url === '/large') response.end(Buffer.alloc(2000));
    else if (url === '/loop') response.writeHead(302, { location: '/loop' }).end();
    else if (url === '/by-address') response.writeHead(302, { location: `http://127.0.0.1:${port}/secret` }).end();
    else if (url === '/slow') response.write('never ends');
    else if (url === '/unframed') response.socket.write('HTTP/1.1 200 OK\r\n\r\nhalf of it');
    else if (url === '/upgrade') response.writeHead(101, { connection: 'upgrade', upgrade: 'other' }).end();
    else response.end('ok');
  });
  const port = await listenOnLoopback(server);
  afterAll(() => closeServer(server));
  const outbound = createOutbound(['localhost']);
  const at = (path) => `http://localhost:${port}${path}`;

  test.each(['127.0.0.1', 'localhost', '0x7f.1', '[::ffff:127.0.0.1]'])(
    'connects to %s only if it is listed',
    async (host) => {
      await expect(createOutbound([])(`http://${host}:${port}/secret`)).rejects.toThrow('private address');
      expect(seen).not.toContain('/secret');
    },
  );

  test('judges each redirect again, and follows only as many as allowed', async () => {
    expect(await (await outbound(at('/'))).text()).toBe('ok');
    await expect(outbound(at('/by-address'), { redirects: 3 })).rejects.toThrow('private address');
    expect((await outbound(at('/loop'), { redirects: 2 })).status).toBe(302);
    expect(seen.filter((url) => url === '/loop')).toHaveLength(3);
  });

  test('bounds size and time', async () => {
    await expect(outbound(at('/large'), { maxBytes: 1000 })).rejects.toThrow('larger than 1000 bytes');
    await expect(outbound(at('/slow'), { timeoutSeconds: 0.1 })).rejects.toThrow('no answer within 0.1 s');
  });

  test('does not take a body that the deadline cut for a whole one', async () => {
    await expect(outbound(at('/unframed'), { timeoutSeconds: 0.1 })).rejects.toThrow('no answer within 0.1 s');
  });

  test('ends when the server switches protocols', async () => {
    await expect(outbound(at('/upgrade'))).rejects.toThrow('the server switched to another protocol');
  });

  test('can leave the body unread', async () => {
    for (const path of ['/large', '/slow']) {
      const reply = await outbound(at(path), { maxBytes: 1000, ignoreBody: true });
      expect([reply.status, await reply.text()]).toEqual([200, '']);
    }
  });

  test("stops at the caller's signal, and leaves nothing on it", async () => {
    const stopping = new AbortController();
    const { signal } = stopping;
    await outbound(at('/'), { signal });
    expect(getEventListeners(signal, 'abort')).toEqual([]);
    const slow = outbound(at('/slow'), { signal });
    stopping.abort();
    await expect(slow).rejects.toThrow('aborted');
    await expect(outbound(at('/'), { signal })).rejects.toThrow('aborted');
  });

  test('calls to one name share a look-up', async () => {
    let lookUps = 0;
    const hook = createHook({ init: (_, type) => void (lookUps += Number(type === 'GETADDRINFOREQWRAP')) }).enable();
    const fresh = createOutbound(['localhost']);
    const replies = await times(8, () => fresh(at('/'))).finally(() => hook.disable());
    expect([lookUps, replies.every(({ ok }) => ok)]).toEqual([1, true]);
  });
});
