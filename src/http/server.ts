import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer, type RequestListener, type Server, type ServerOptions } from 'node:http';
import { Server as Listener, type Socket } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { getHeapStatistics } from 'node:v8';
import { FairShare } from '../platform/concurrency/fair-share.js';
import { onceAMinute, type Log } from '../platform/log.js';
import { rangeMatcher } from '../platform/outbound/guard.js';
import type { Settings } from '../platform/settings/settings.js';
import { networkOf } from './client-address.js';
import { PipelinedReplies } from './pipelining.js';

const LIMITS = {
  headersTimeout: 30_000,
  requestTimeout: 120_000,
  connectionsCheckingInterval: 5000,
  maxHeaderSize: 64 * 1024,
};
const CONNECTIONS = 20_000;
/** Each can hold a whole head on the heap before any code of ours sees it, and the node needs the rest. */
const HEAP_BYTES_PER_CONNECTION = 3 * LIMITS.maxHeaderSize;
/** The rest are for the stores, outbound calls and modules that load late. */
const OPEN_FILES_SHARE = 3 / 4;
const PIPELINED_HEAP_SHARE = 1 / 5;
const HEADER_FIELDS = 200;
const BACKLOG = 4096;
const DRAIN_MILLISECONDS = 15_000;
/** A client may have sent a request on an idle connection just as we stop. It gets this long to arrive. */
const IDLE_GRACE_MILLISECONDS = 300;

/** Only Linux tells it. */
function openFilesAllowed(): number {
  const limits = existsSync('/proc/self/limits') ? readFileSync('/proc/self/limits', 'utf8') : '';
  return Number(/^Max open files +(\d+)/m.exec(limits)?.[1] ?? Infinity);
}

function connectionsAllowed(heapBytes: number): number {
  return Math.floor(
    Math.min(CONNECTIONS, heapBytes / HEAP_BYTES_PER_CONNECTION, openFilesAllowed() * OPEN_FILES_SHARE),
  );
}

/** A trusted proxy carries everyone's connections, so it has no share of its own. */
function limitConnections(server: Server, limit: number, proxies: readonly string[], log: Log): void {
  const [places, isDueALine] = [new FairShare(limit), onceAMinute()];
  const isTrustedProxy = rangeMatcher(proxies);
  const report = (address?: string): void => {
    if (isDueALine('drop')) log.warn({ limit, address }, 'too many connections');
  };
  server.maxConnections = limit;
  server.on('drop', () => report());
  server.on('connection', (socket: Socket) => {
    // Node remembers the address once it is read, so a client that hangs up early still has one in the audit log.
    const address = socket.remoteAddress ?? '';
    const free = places.take(isTrustedProxy(address) ? null : networkOf(address));
    if (free) return void socket.once('close', free);
    socket.destroy();
    report(address);
  });
}

/** Closing the port resets connections that the kernel holds for us, and Node takes one of those in each turn. */
async function acceptWaiting(server: Server): Promise<void> {
  let accepted = 0;
  server.on('connection', () => accepted++);
  await nextTurn();
  let before;
  do {
    before = accepted;
    await nextTurn();
  } while (accepted > before && accepted < BACKLOG);
}

/** Gives the function that stops listening and waits for the requests in flight. */
export async function listen(
  { listen: { host, port }, keep_alive_seconds: keepAliveSeconds, trusted_proxies: proxies }: Settings,
  options: ServerOptions,
  log: Log,
  handle: RequestListener,
): Promise<() => Promise<void>> {
  let stopping = false;
  const heapBytes = getHeapStatistics().heap_size_limit;
  const pipelined = new PipelinedReplies(heapBytes * PIPELINED_HEAP_SHARE);
  const server = createServer(
    { ...LIMITS, ...options, keepAliveTimeout: keepAliveSeconds * 1000 },
    (request, response) => {
      if (!response.socket && !pipelined.admit(response)) return;
      if (stopping) response.setHeader('connection', 'close');
      if (request.rawHeaders.length > 2 * HEADER_FIELDS) response.writeHead(431, { connection: 'close' }).end();
      else handle(request, response);
    },
  );
  limitConnections(server, connectionsAllowed(heapBytes), proxies, log);
  // Node drops later fields unseen, and the last is often the proxy's own. One more than we take shows that it did.
  server.maxHeadersCount = HEADER_FIELDS + 1;
  await once(server.listen({ host, port, backlog: BACKLOG }), 'listening').catch((error: unknown) => {
    throw new Error(`Cannot listen on ${host}:${port}`, { cause: error });
  });
  return async () => {
    await acceptWaiting(server);
    stopping = true;
    const closeIdle = setInterval(() => setImmediate(() => server.closeIdleConnections()), IDLE_GRACE_MILLISECONDS);
    const giveUp = setTimeout(() => server.closeAllConnections(), DRAIN_MILLISECONDS);
    // The port closes first, so that a proxy is refused and tries another node. HTTP's own close gives no grace.
    await new Promise((resolve) => Listener.prototype.close.call(server, resolve));
    clearInterval(closeIdle);
    clearTimeout(giveUp);
  };
}
