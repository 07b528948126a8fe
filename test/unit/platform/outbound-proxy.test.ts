import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { bypassesProxy, whyProxiedTargetIsBlocked } from '../../../src/platform/outbound/proxy.js';
import { createOutbound } from '../../../src/platform/outbound/outbound.js';
import { listenOnLoopback } from '../../support/ports.js';

test.each([
  ['corp.invalid', 'https://corp.invalid', true],
  ['CORP.invalid', 'https://sts.corp.invalid.:8443', true],
  ['.corp.invalid', 'https://sts.corp.invalid', true],
  ['*.corp.invalid', 'https://sts.corp.invalid', true],
  ['corp.invalid', 'https://notcorp.invalid', false],
  ['10.0.0.0/8', 'https://10.1.2.3', true],
  ['fd00::/8', 'https://[fd00::1]', true],
  ['2.3', 'https://10.1.2.3', false],
  ['*', 'https://any.invalid', true],
])('no_proxy %s covers %s: %s', (entry, url, covers) => expect(bypassesProxy([entry], new URL(url))).toBe(covers));

test.each([
  ['a public name', [], 'https://a.invalid', ['1.2.3.4'], null],
  ['a name that only the proxy can resolve', [], 'https://a.invalid', [], null],
  ['a listed name', ['sts'], 'http://sts', [], null],
  ['a listed address', ['10.0.0.0/8'], 'http://10.0.0.1', ['10.0.0.1'], null],
  ['one private address among public ones', [], 'https://a.invalid', ['1.2.3.4', '10.0.0.1'], 'private address'],
  ['a name with one label', [], 'https://vault', [], 'private address'],
  ['a service in a cluster', [], 'https://kubernetes.default', [], 'private address'],
  ['another port of an unknown name', [], 'https://a.invalid:8200', [], 'only on port 443'],
  ['an inner name', [], 'https://vault.corp.internal.', [], 'private address'],
  ['plain http to an unknown name', [], 'http://a.invalid', [], 'over https'],
  ['plain http to a name that could move', ['10.0.0.0/8'], 'http://a.invalid', ['10.0.0.1'], 'by name'],
])('through a proxy, the guard judges %s', (_, allowed, url, addresses, words) => {
  expect(whyProxiedTargetIsBlocked(allowed, new URL(url), addresses)).toEqual(words && expect.stringContaining(words));
});

async function callThrough(onConnection) {
  const server = createServer(onConnection);
  onTestFinished(() => void server.close());
  const port = await listenOnLoopback(server);
  const outbound = createOutbound(['127.0.0.1'], { outbound_proxy: `http://127.0.0.1:${port}` });
  return outbound(`https://127.0.0.1:${port}/`, { timeoutSeconds: 0.5 });
}

test("a proxy's refusal is not taken for the server's answer", async () => {
  const refuse = (socket) => socket.resume().end('HTTP/1.1 302 Found\r\nlocation: /blocked\r\n\r\n');
  await expect(callThrough(refuse)).rejects.toThrow('the proxy answered 302');
});

test('a proxy that never answers is hung up on', async () => {
  let closed;
  await expect(callThrough((socket) => (closed = once(socket.resume(), 'close')))).rejects.toThrow('no answer within');
  await closed;
});
