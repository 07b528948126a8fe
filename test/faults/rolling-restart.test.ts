import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { eventually } from '../support/apps.js';
import { secretFor } from '../support/gateway.js';
import { keepBusy, tally } from '../support/load.js';
import { freePort } from '../support/ports.js';
import { launch, untilAnswers } from '../support/processes.js';
import { SERVER_ENV } from '../support/stores.js';
import { openSocket, rawRequest } from '../support/sockets.js';
import { useWorld } from '../support/world.js';

const world = useWorld({ acme: {} }, { backend: 'mysql' });

/** As in docs/operations.md. nginx never sends a POST a second time, so one that a node drops shows as a 502. */
async function startNginx() {
  const { folder, nodeUrls } = world.gateway;
  const port = await freePort();
  const file = join(folder, 'nginx.conf');
  const kinds = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  writeFileSync(
    file,
    `daemon off; master_process off; pid ${folder}/nginx.pid; events {}
    http {
      access_log off; ${kinds.map((kind) => `${kind}_temp_path ${folder}/${kind};`).join(' ')}
      upstream rolegate {
        ${nodeUrls.map((url) => `server ${new URL(url).host} max_fails=0;`).join(' ')}
        keepalive 32;
      }
      server {
        listen 127.0.0.1:${port};
        location / { proxy_pass http://rolegate; proxy_http_version 1.1; proxy_set_header Connection ""; }
      }
    }`,
  );
  const nginx = launch('nginx', ['-e', join(folder, 'nginx.log'), '-c', file], { env: SERVER_ENV });
  onTestFinished(() => nginx.stop('SIGKILL'));
  await untilAnswers(nginx, `http://127.0.0.1:${port}/readyz`);
  return `http://127.0.0.1:${port}`;
}

test('restarting each node in turn behind nginx, under load, loses no request', async () => {
  const proxy = await startNginx();
  const { session } = await world.acme.signIn('ada');
  const send = (path, key, init) =>
    fetch(proxy + path, { ...init, headers: { authorization: `Bearer ${secretFor(key)}`, 'x-session': session } });
  const checks = keepBusy(
    8,
    async () => (await (await send('/api/v1/check?role=viewer', 'acme-app', {})).json()).allowed,
    10,
  );
  const writes = keepBusy(
    4,
    async (turn) => {
      const body = JSON.stringify({ userName: `user-${turn}@acme.example` });
      const reply = await send('/scim/v2/Users', 'acme-scim', { method: 'POST', body });
      await reply.text();
      return reply.status;
    },
    10,
  );

  for (const node of [0, 1, 0, 1]) {
    const before = writes.results.length;
    await eventually(() => expect(writes.results.length).toBeGreaterThan(before + 20));
    expect(await world.gateway.processes[node].stop()).toBe(0);
    await world.gateway.startNode(node);
  }
  const [answers, statuses] = await Promise.all([checks.stop(), writes.stop()]);
  expect(tally(answers)).toEqual({ true: answers.length });
  expect(tally(statuses)).toEqual({ 201: statuses.length });
  expect((await world.acme.admin.get('/users')).body.meta.total).toBe(statuses.length + 1);
}, 300_000);

test('a request whose body is still arriving at SIGTERM is served', async () => {
  const body = JSON.stringify({ userName: 'slow@acme.example' });
  const socket = connect(Number(new URL(world.gateway.url).port), '127.0.0.1');
  const headers = `Host: rolegate\r\nAuthorization: Bearer ${secretFor('acme-scim')}\r\nContent-Length: ${body.length}`;
  await new Promise((resolve) => socket.write(`POST /scim/v2/Users HTTP/1.1\r\n${headers}\r\n\r\n`, resolve));
  const idle = openSocket(world.gateway, rawRequest('HEAD /healthz'));
  await once(idle, 'data');
  const exited = world.gateway.processes[0].stop();
  // The node has now closed the connections that it takes to be idle.
  await once(idle.resume(), 'close');
  socket.write(body);
  expect(await text(socket)).toMatch(/^HTTP\/1.1 201 /);
  expect(await exited).toBe(0);
});
