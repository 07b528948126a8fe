// Where a request came from. Express believes X-Forwarded-For only from `trusted_proxies`.
import { isIP } from 'node:net';
import type { Request } from 'express';
import ipaddr from 'ipaddr.js';

/** Some proxies, such as Azure's Application Gateway, forward the client's port too. */
const WITH_PORT = /^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/;

/** Express passes on whatever text the proxy sent. If that is no address, the proxy's own stands in. */
export function fullAddress({ ip = '', socket }: Request): string {
  const forwarded = ip.replace(WITH_PORT, '$1$2').replace(/%.*/, '');
  return isIP(forwarded) === 0 ? (socket.remoteAddress ?? 'unknown') : forwarded;
}

/** One IPv6 host can use any address of its /64. An IPv4 address counts by itself, also when it comes inside an IPv6 one. */
export function networkOf(address: string): string {
  if (!ipaddr.IPv6.isValid(address)) return address;
  const parsed = ipaddr.IPv6.parse(address);
  if (['ipv4Mapped', 'rfc6052'].includes(parsed.range())) return parsed.toByteArray().slice(12).join('.');
  return `${new ipaddr.IPv6([...parsed.parts.slice(0, 4), 0, 0, 0, 0]).toString()}/64`;
}
