// The HTTP client for every URL that a tenant admin can enter, such as those of identity providers and webhooks. It
// applies the SSRF guard, the outbound proxy, and limits on time and size.
import { once } from 'node:events';
import http, { type IncomingMessage } from 'node:http';
import https, { type RequestOptions } from 'node:https';
import { isIP } from 'node:net';
import { withDeadline } from '../concurrency/deadline.js';
import { messageOf } from '../errors.js';
import { whyTargetIsBlocked } from './guard.js';
import { GuardedResolver } from './lookup.js';
import { bypassesProxy, whyProxiedTargetIsBlocked, proxyRefusal, throughProxy } from './proxy.js';
import { hostOf } from '../settings/service-url.js';
import type { Settings } from '../settings/settings.js';

export interface OutboundRequest {
  readonly method?: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | undefined;
  readonly timeoutSeconds?: number;
  readonly maxBytes?: number;
  /** Discards the body, for a caller that wants only the status and the headers. */
  readonly ignoreBody?: boolean;
  /**
   * How many redirects to follow. Once they are used up, the 3xx is returned. Set it only for a GET that carries no
   * credentials.
   */
  readonly redirects?: number;
  readonly signal?: AbortSignal | undefined;
}

export type Outbound = (url: string, request?: OutboundRequest) => Promise<Response>;

/** The message is safe to show to the tenant's admin. */
export class OutboundError extends Error {}

const BODILESS_STATUSES = [204, 205, 304];
/** On a network where only the proxy can query public DNS, our own look-up may never be answered. */
const LOOKUP_BEFORE_PROXY_MILLISECONDS = 2000;
const AGENT_OPTIONS = { keepAlive: true, timeout: 4000 };

async function readBody(reply: IncomingMessage, maxBytes: number): Promise<Buffer<ArrayBuffer>> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const part of reply as AsyncIterable<Buffer>) {
    size += part.length;
    if (size > maxBytes) throw new OutboundError(`the answer is larger than ${maxBytes} bytes`);
    parts.push(part);
  }
  return Buffer.concat(parts);
}

/** Discards the body. The connection can be reused if the whole body has already arrived, and is closed if not. */
function dropBody(reply: IncomingMessage): null {
  if (reply.complete) reply.resume();
  else reply.destroy();
  return null;
}

function toResponse(
  { statusCode: status = 502, headers }: IncomingMessage,
  body: Buffer<ArrayBuffer> | null,
): Response {
  const fields = Object.entries(headers).map(([name, value]): [string, string] => [name, String(value)]);
  return new Response(BODILESS_STATUSES.includes(status) ? null : body, { status, headers: fields });
}

export function createOutbound(
  allowList: readonly string[],
  { outbound_proxy: proxy, no_proxy: noProxy = [] }: Partial<Pick<Settings, 'outbound_proxy' | 'no_proxy'>> = {},
): Outbound {
  const agents = { 'http:': new http.Agent(AGENT_OPTIONS), 'https:': new https.Agent(AGENT_OPTIONS) };
  const resolver = new GuardedResolver(allowList);

  function directOptions(url: URL): RequestOptions {
    // Node does not call `lookup` for an IP address, so the guard must check it here.
    const denialReason = isIP(hostOf(url)) ? whyTargetIsBlocked(allowList, url, hostOf(url)) : null;
    if (denialReason) throw new OutboundError(denialReason);
    return { agent: agents[url.protocol as keyof typeof agents], lookup: resolver.lookupFor(url) };
  }

  async function proxiedOptions(proxyUrl: string, url: URL, signal: AbortSignal): Promise<RequestOptions> {
    const found = isIP(hostOf(url))
      ? [{ address: hostOf(url) }]
      : await withDeadline(resolver.resolve(url.hostname), LOOKUP_BEFORE_PROXY_MILLISECONDS, 'DNS').catch(() => []);
    const denialReason = whyProxiedTargetIsBlocked(
      allowList,
      url,
      found.map(({ address }) => address),
    );
    if (denialReason) throw new OutboundError(denialReason);
    return throughProxy(proxyUrl, url, signal);
  }

  async function send(url: URL, request: OutboundRequest, signal: AbortSignal): Promise<Response> {
    if (url.protocol !== 'https:' && url.protocol !== 'http:')
      throw new OutboundError('only http and https are fetched');
    const isProxied = proxy !== undefined && !bypassesProxy(noProxy, url);
    const outgoing = (url.protocol === 'https:' ? https : http).request(url, {
      ...(isProxied ? await proxiedOptions(proxy, url, signal) : directOptions(url)),
      method: request.method ?? 'GET',
      headers: { 'user-agent': 'Rolegate', ...request.headers },
      signal,
    });
    // If the proxy refuses the CONNECT, the agent would return that reply as if it came from the target server.
    outgoing.on('proxyConnect', ({ statusCode = 200 }: { statusCode?: number }) => {
      if (statusCode !== 200) outgoing.emit('error', new OutboundError(proxyRefusal(statusCode, url)));
    });
    // Without an 'upgrade' listener, Node drops the connection and emits no error.
    outgoing.on('upgrade', (_reply, socket) => {
      socket.destroy();
      outgoing.emit('error', new OutboundError('the server switched to another protocol'));
    });
    // Errors are handled elsewhere: by `once` below until the response starts, and after that by reading the body.
    outgoing.on('error', () => undefined).end(request.body);
    const [reply] = (await once(outgoing, 'response', { signal })) as [IncomingMessage];
    const body = request.ignoreBody ? dropBody(reply) : await readBody(reply, request.maxBytes ?? 1024 * 1024);
    // A body with no declared length ends when the connection closes, so one cut short by an abort looks complete.
    signal.throwIfAborted();
    if (isProxied && reply.statusCode === 407) throw new OutboundError(proxyRefusal(407, url));
    const response = toResponse(reply, body);

    const { redirects = 0 } = request;
    const location = response.status >= 300 && response.status < 400 ? response.headers.get('location') : null;
    if (location === null || redirects === 0) return response;
    return send(new URL(location, url), { ...request, redirects: redirects - 1 }, signal);
  }

  return async (url, request = {}) => {
    const { timeoutSeconds = 10, signal: callerSignal } = request;
    // AbortSignal.any is avoided because on Node 20 each call leaks memory on a long-lived signal.
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    const timer = setTimeout(abort, timeoutSeconds * 1000);
    callerSignal?.addEventListener('abort', abort);
    try {
      callerSignal?.throwIfAborted();
      return await send(new URL(url), request, controller.signal);
    } catch (error) {
      if (controller.signal.aborted && !callerSignal?.aborted)
        throw new OutboundError(`no answer within ${timeoutSeconds} s`);
      throw new OutboundError(messageOf(error) || 'the connection failed');
    } finally {
      clearTimeout(timer);
      callerSignal?.removeEventListener('abort', abort);
    }
  };
}
