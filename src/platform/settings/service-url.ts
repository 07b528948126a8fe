// The URLs of the operator's own servers. They hold passwords, so no message quotes one.
import { z } from 'zod';

const ENCODE = 'Percent-encode it: # is %23, / is %2F, ? is %3F and % is %25';

function decodes(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

/** These three end the host part, so the rest of the password would be read as something else. */
function delimiterInPassword(text: string): string | undefined {
  const [, authority = '', delimiter, rest = ''] = /^[^/]*\/\/([^/?#]*)([/?#])(.*)$/s.exec(text) ?? [];
  if (!authority.includes(':') || !rest.includes('@')) return undefined;
  if (delimiter === '?' && authority.includes('@') && /^\w+=/.test(rest) && URL.canParse(text)) return undefined;
  const hasPlausiblePath = delimiter === '/' && (authority.includes('@') || !/^[^?]*@/.test(rest));
  return hasPlausiblePath && URL.canParse(text) && !/#.*@/s.test(rest) ? undefined : delimiter;
}

function spellingMistake(text: string, schemes: readonly string[]): string | undefined {
  const starts = schemes.map((scheme) => `${scheme}://`);
  if (!starts.some((start) => text.trimStart().toLowerCase().startsWith(start)))
    return `must be a URL that starts with ${starts.join(' or ')}`;
  const delimiter = delimiterInPassword(text);
  if (delimiter !== undefined) return `has a "${delimiter}" in its password. ${ENCODE}`;
  if (!URL.canParse(text)) return 'has a host or a port that cannot be read';
  const { username, password, pathname } = new URL(text);
  // nodemailer takes a "%" that it cannot decode as it is.
  if (!schemes.includes('smtp') && !decodes(`${username}:${password}`))
    return `has a "%" in its user name or password. ${ENCODE}`;
  return decodes(pathname) ? undefined : `has a "%" in its path. ${ENCODE}`;
}

export function serviceUrl(...schemes: string[]): z.ZodString {
  return z.string().check(({ value, issues }) => {
    const message = spellingMistake(value, schemes);
    if (message !== undefined) issues.push({ code: 'custom', input: value, message });
  });
}

/** As a socket takes it: an IPv6 address has no brackets. */
export function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, '');
}

/** To add to a refusal of the password, which may have been changed by decoding it. */
export function passwordAdvice(url: string): string {
  return new URL(url).password.includes('%') ? ' A "%" that belongs to the password is written %25.' : '';
}

export function ignoredOptionsWarning(names: readonly string[]): string[] {
  const shown = names.slice(0, 10).map((name) => name.slice(0, 40));
  return names.length === 0 ? [] : [`has options that mean nothing here, and are ignored: ${shown.join(', ')}`];
}
