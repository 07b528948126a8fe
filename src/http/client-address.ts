// Finds the client's IP address. Express trusts X-Forwarded-For only from `trusted_proxies`.
import { isIP } from 'node:net';
import type { Request } from 'express';
import ipaddr from 'ipaddr.js';

/** Some proxies, such as Azure's Application Gateway, forward the client's port too. */
const WITH_PORT = /^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/;

/** The client's IP address. If the proxy forwarded something that is not an IP address, the proxy's address is used. */
export function clientIpOf({ ip = '', socket }: Request): string {
  const forwarded = ip.replace(WITH_PORT, '$1$2').replace(/%.*/, '');
  return isIP(forwarded) === 0 ? (socket.remoteAddress ?? 'unknown') : forwarded;
}

/**
 * The key under which rate and connection limits count an IP address. For IPv6 that is its /64, since one host can use
 * any address in it. An IPv4 address counts by itself, even when it is embedded in an IPv6 address.
 */
export function networkOf(address: string): string {
  if (!ipaddr.IPv6.isValid(address)) return address;
  const parsed = ipaddr.IPv6.parse(address);
  if (['ipv4Mapped', 'rfc6052'].includes(parsed.range())) return parsed.toByteArray().slice(12).join('.');
  return `${new ipaddr.IPv6([...parsed.parts.slice(0, 4), 0, 0, 0, 0]).toString()}/64`;
}
