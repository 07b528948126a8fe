// The SSRF guard: which IP addresses an outbound call may reach. Tenant admins enter the URLs, so only public addresses
// are allowed, plus whatever the operator lists in `allow_private_hosts`.
import ipaddr from 'ipaddr.js';

function parseRange(entry: string): ReturnType<typeof ipaddr.parseCIDR> | null {
  if (ipaddr.isValidCIDR(entry)) return ipaddr.parseCIDR(entry);
  if (!ipaddr.isValid(entry)) return null;
  const address = ipaddr.process(entry);
  return [address, address.kind() === 'ipv4' ? 32 : 128];
}

export function isPublicAddress(text: string): boolean {
  if (!ipaddr.isValid(text)) return false;
  const address = ipaddr.process(text);
  // Obsolete IPv6 forms that embed an IPv4 address lie outside 2000::/3, yet ipaddr.js classes them as unicast.
  if (address.kind() === 'ipv6' && !address.match(ipaddr.parseCIDR('2000::/3'))) return false;
  return address.range() === 'unicast';
}

/** Parses the addresses and CIDR ranges in `entries` once, to test many addresses. Host names in it are ignored. */
export function rangeMatcher(entries: readonly string[]): (address: string) => boolean {
  const ranges = entries.map(parseRange);
  return (text) => {
    if (!ipaddr.isValid(text)) return false;
    const address = ipaddr.process(text);
    return ranges.some((range) => range?.[0].kind() === address.kind() && address.match(range));
  };
}

export function isInRanges(entries: readonly string[], address: string): boolean {
  return rangeMatcher(entries)(address);
}

export function isListedByName(allowList: readonly string[], hostname: string): boolean {
  return allowList.some((entry) => !parseRange(entry) && entry.toLowerCase() === hostname.toLowerCase());
}

/** Why the URL may not be fetched from this address, or null. Plain http is only for hosts that the operator lists. */
export function whyTargetIsBlocked(allowList: readonly string[], url: URL, address: string): string | null {
  if (isInRanges(allowList, address) || (ipaddr.isValid(address) && isListedByName(allowList, url.hostname)))
    return null;
  if (!isPublicAddress(address))
    return `${url.hostname} is a private address, and allow_private_hosts does not name it`;
  return url.protocol === 'https:' ? null : `${url.hostname} must be reached over https`;
}
