// Outbound calls through `outbound_proxy`. The proxy resolves the host name itself, so the SSRF guard cannot pin the
// address. Instead it checks the addresses that the name resolves to here, and requires https. If the name then
// resolves to another server at the proxy, that server fails the certificate check.
import type { RequestOptions } from 'node:https';
import { isIP } from 'node:net';
import { checkServerIdentity } from 'node:tls';
import ipaddr from 'ipaddr.js';
import { isListedByName, isInRanges, whyTargetIsBlocked } from './guard.js';
import { hostOf } from '../settings/service-url.js';

/** Host names that cannot be public: a single label, or a name with one of these suffixes. */
const PRIVATE_HOST_NAME =
  /^[^.]*\.?$|\.(localhost|local|localdomain|internal|intranet|lan|home|corp|svc|default|cluster|consul|private|arpa)\.?$/i;

/**
 * A domain in `no_proxy` also covers its subdomains. An IP address or a range there matches only URLs whose host is an
 * IP address.
 */
export function bypassesProxy(noProxy: readonly string[], url: URL): boolean {
  const host = hostOf(url).replace(/\.$/, '');
  if (noProxy.includes('*')) return true;
  if (isIP(host) !== 0) return isInRanges(noProxy, host);
  return noProxy.some(
    (entry) => !ipaddr.isValid(entry) && `.${host}`.endsWith(`.${entry.replace(/^\*?\./, '').toLowerCase()}`),
  );
}

/** `addresses` is empty if the name does not resolve here, as is usual where only the proxy sees public DNS. */
export function whyProxiedTargetIsBlocked(
  allowList: readonly string[],
  url: URL,
  addresses: readonly string[],
): string | null {
  const { hostname, protocol } = url;
  if (isListedByName(allowList, hostname)) return null;
  const denialReason = addresses.map((address) => whyTargetIsBlocked(allowList, url, address)).find(Boolean);
  if (denialReason) return denialReason;
  if (addresses.length === 0 && PRIVATE_HOST_NAME.test(hostname))
    return `${hostname} is a private address, and allow_private_hosts does not name it`;
  if (addresses.length === 0 && url.port !== '')
    return `${hostname} cannot be looked up here, so it is called only on port 443, unless allow_private_hosts names it`;
  if (protocol === 'https:' || isIP(hostOf(url)) !== 0) return null;
  return `${hostname} must be reached over https, or be in allow_private_hosts by name, or in no_proxy`;
}

/** Makes a new agent for each call, so that `signal` can also abort a connection to a proxy that never answers. */
export async function throughProxy(proxy: string, url: URL, signal: AbortSignal): Promise<RequestOptions> {
  if (url.protocol === 'http:') {
    const { HttpProxyAgent } = await import('http-proxy-agent');
    return { agent: new HttpProxyAgent(proxy, { signal }) };
  }
  const { HttpsProxyAgent } = await import('https-proxy-agent');
  return {
    agent: new HttpsProxyAgent(proxy, { signal }),
    // If the URL's host is an IP address, Node would otherwise check the certificate against the proxy's name.
    checkServerIdentity: (_name, certificate) => checkServerIdentity(hostOf(url), certificate),
  };
}

export function proxyRefusal(status: number, { host }: URL): string {
  // tinyproxy answers a wrong password with 401.
  return status === 407 || status === 401
    ? 'the proxy did not accept the user and the password in outbound_proxy'
    : `the proxy answered ${status} when it was asked for ${host}`;
}
