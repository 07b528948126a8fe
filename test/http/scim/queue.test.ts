// What one directory may have under way on a node.
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { readReply, secretFor } from '../../support/gateway.js';
import { useWorld } from '../../support/world.js';
import { refusal } from './client.js';

const MIB = 2 ** 20;
const world = useWorld({ acme: {}, globex: {} }, { nodes: 1 });
const headers = { authorization: `Bearer ${secretFor('acme-scim')}` };

/** A request whose body never ends. */
function hold(length) {
  const held = request(`${world.gateway.url}/scim/v2/Groups`, {
    method: 'POST',
    headers: { ...headers, ...(length && { 'content-length': length }) },
  });
  held.on('error', () => undefined).write(' ');
  return held;
}

async function postChunked(path, text) {
  const body = new Blob([text]).stream();
  return readReply(await world.gateway.fetch(`/scim/v2${path}`, { method: 'POST', headers, body, duplex: 'half' }));
}

const searchOf = (bytes) => '{}'.padEnd(bytes);
const search = (tenant, bytes) => tenant.scim.post('/Groups/.search', searchOf(bytes));
const untilStatus = (status, bytes) =>
  expect.poll(async () => (await search(world.acme, bytes)).status, { timeout: 20_000 }).toBe(status);

test('bodies count toward the limit, with a declared length or without, until their requests end', async () => {
  let [held, chunked] = [[], undefined];
  // A probe that overtakes these bodies takes the room of one of them, so each try starts afresh.
  const fillAndProbe = async () => {
    for (const each of [...held, chunked]) each?.destroy();
    await sleep(100);
    held = [32, 32, 32, 31].map((size) => hold(size * MIB));
    chunked = hold();
    chunked.write(' '.repeat(MIB - 1000));
    await sleep(300);
    return (await search(world.acme, 2000)).status;
  };
  await expect.poll(fillAndProbe, { timeout: 20_000 }).toBe(429);

  for (const reply of [await search(world.acme, 2000), await postChunked('/Groups/.search', searchOf(MIB))]) {
    expect(reply).toMatchObject(refusal(429));
    expect(reply.headers.get('retry-after')).toBe('1');
  }
  expect((await postChunked('/Groups/.search', searchOf(500))).status).toBe(200);
  expect((await search(world.globex, 2000)).status).toBe(200);

  chunked.destroy();
  await untilStatus(200, MIB);
  expect(await postChunked('/Users', searchOf(2 * MIB))).toMatchObject(refusal(413));
  for (const each of held) each.destroy();
  await untilStatus(200, 2 * MIB);
});
