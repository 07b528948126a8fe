// HTTP over bare sockets, for what fetch will not send: half a request, or thousands in one instant.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { onTestFinished, vi } from 'vitest';

/** Fits the kernel's buffer for one connection, so it can all arrive while the node is stopped. */
const BYTES_A_CONNECTION = 48 * 1024;

/** `from` is another loopback address, for a second client. */
export function openSocket(gateway, sent = '', from = undefined) {
  const socket = connect({ port: Number(new URL(gateway.url).port), host: '127.0.0.1', localAddress: from }).on(
    'error',
    () => undefined,
  );
  onTestFinished(() => void socket.destroy());
  socket.write(sent);
  return socket;
}

/** `singleLine` is the method and the path. */
export function rawRequest(line, headers = {}, body = '') {
  const fields = Object.entries({ host: 'x', 'content-length': body.length, ...headers });
  return `${line} HTTP/1.1\r\n${fields.map(([name, value]) => `${name}: ${value}\r\n`).join('')}\r\n${body}`;
}

/** Opens `count` connections that each send `request`, no faster than the node takes them. */
export async function openMany(gateway, count, request) {
  const sockets = [];
  while (sockets.length < count) {
    const batch = Array.from({ length: Math.min(250, count - sockets.length) }, () => openSocket(gateway, request));
    await Promise.all(batch.map((socket) => once(socket, 'connect').catch(() => undefined)));
    sockets.push(...batch);
  }
  return sockets;
}

/** The node reads all of `requests` in one turn of its event loop, however fast the machine. Gives the replies. */
export async function burst(gateway, requests) {
  const parts = [''];
  for (const request of requests) {
    if (parts.at(-1).length > BYTES_A_CONNECTION) parts.push('');
    parts[parts.length - 1] += request;
  }
  const sockets = await openMany(gateway, parts.length, rawRequest('HEAD /healthz'));
  await Promise.all(sockets.map((socket) => once(socket, 'readable').then(() => socket.read())));
  const last = rawRequest('HEAD /healthz', { connection: 'close' });
  const { child } = gateway.processes[0];
  child.kill('SIGSTOP');
  await vi.waitUntil(() => readFileSync(`/proc/${child.pid}/status`, 'utf8').includes('(stopped)'), 20_000);
  await Promise.all(sockets.map((socket, index) => new Promise((sent) => socket.write(parts[index] + last, sent))));
  child.kill('SIGCONT');
  const streams = await Promise.all(sockets.map((socket) => text(socket).catch(() => '')));
  const replies = streams.flatMap((stream) => stream.split(/(?=HTTP\/1\.1 \d{3} )/).slice(0, -1));
  if (replies.length !== requests.length) throw new Error('A connection was cut');
  return replies.map((reply) => ({ status: Number(reply.slice(9, 12)), text: reply }));
}
