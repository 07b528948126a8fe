// The HTTP server: its timeouts, its limits on connections and headers, and graceful shutdown.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer, type RequestListener, type Server, type ServerOptions } from 'node:http';
import { Server as Listener, type Socket } from 'node:net';
import { setImmediate as nextLoopIteration } from 'node:timers/promises';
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
const MAX_CONNECTIONS = 20_000;
/**
 * A connection can buffer `maxHeaderSize` bytes on the heap before our code sees the request. Allowing three times that
 * leaves most of the heap for everything else.
 */
const HEAP_BYTES_PER_CONNECTION = 3 * LIMITS.maxHeaderSize;
/**
 * The share of the open-file limit that incoming connections may use. The rest is for the stores, outbound calls and
 * modules that are loaded on demand.
 */
const OPEN_FILES_SHARE = 3 / 4;
const PIPELINED_HEAP_SHARE = 1 / 5;
const MAX_HEADER_FIELDS = 200;
const BACKLOG = 4096;
const DRAIN_MILLISECONDS = 15_000;
/** A client may have sent a request on an idle connection just as we stop. That request gets this long to arrive. */
const IDLE_GRACE_MILLISECONDS = 300;

/** The process's limit on open files. It can be read only on Linux, and is taken to be infinite elsewhere. */
function openFilesAllowed(): number {
  const limits = existsSync('/proc/self/limits') ? readFileSync('/proc/self/limits', 'utf8') : '';
  return Number(/^Max open files +(\d+)/m.exec(limits)?.[1] ?? Infinity);
}

function connectionsAllowed(heapBytes: number): number {
  return Math.floor(
    Math.min(MAX_CONNECTIONS, heapBytes / HEAP_BYTES_PER_CONNECTION, openFilesAllowed() * OPEN_FILES_SHARE),
  );
}

/**
 * Limits connections in total and for each client. A trusted proxy carries many clients' connections, so only the total
 * limit applies to it.
 */
function limitConnections(server: Server, limit: number, proxies: readonly string[], log: Log): void {
  const [slots, shouldLog] = [new FairShare(limit), onceAMinute()];
  const isTrustedProxy = rangeMatcher(proxies);
  const report = (address?: string): void => {
    if (shouldLog('drop')) log.warn({ limit, address }, 'too many connections');
  };
  server.maxConnections = limit;
  server.on('drop', () => report());
  server.on('connection', (socket: Socket) => {
    // Node remembers the address once it is read, so a client that hangs up early still has one in the audit log.
    const address = socket.remoteAddress ?? '';
    const release = slots.take(isTrustedProxy(address) ? null : networkOf(address));
    if (release) return void socket.once('close', release);
    socket.destroy();
    report(address);
  });
}

/**
 * Accepts the connections that are waiting in the kernel's backlog, which closing the port would reset. Node accepts
 * one in each event loop iteration, so this waits until an iteration accepts none.
 */
async function acceptBacklog(server: Server): Promise<void> {
  let accepted = 0;
  server.on('connection', () => accepted++);
  await nextLoopIteration();
  let before;
  do {
    before = accepted;
    await nextLoopIteration();
  } while (accepted > before && accepted < BACKLOG);
}

/** Starts listening. Returns a function that stops listening and waits for the requests in flight. */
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
      if (request.rawHeaders.length > 2 * MAX_HEADER_FIELDS) response.writeHead(431, { connection: 'close' }).end();
      else handle(request, response);
    },
  );
  limitConnections(server, connectionsAllowed(heapBytes), proxies, log);
  // Node silently drops header fields past this count, and the last field is often the one that the proxy added.
  // Keeping one more than our limit lets the handler above see the excess and answer 431.
  server.maxHeadersCount = MAX_HEADER_FIELDS + 1;
  await once(server.listen({ host, port, backlog: BACKLOG }), 'listening').catch((error: unknown) => {
    throw new Error(`Cannot listen on ${host}:${port}`, { cause: error });
  });
  return async () => {
    await acceptBacklog(server);
    stopping = true;
    const closeIdle = setInterval(() => setImmediate(() => server.closeIdleConnections()), IDLE_GRACE_MILLISECONDS);
    const giveUp = setTimeout(() => server.closeAllConnections(), DRAIN_MILLISECONDS);
    // Close the port first, so that a proxy is refused and tries another node. This calls `close` of net.Server,
    // because that of http.Server would also drop idle connections at once, with no grace period.
    await new Promise((resolve) => Listener.prototype.close.call(server, resolve));
    clearInterval(closeIdle);
    clearTimeout(giveUp);
  };
}
