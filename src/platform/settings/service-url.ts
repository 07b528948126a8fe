// Validates the URLs of the operator's own servers: MySQL, Redis, SMTP and the proxy. These URLs contain passwords, so
// error messages never quote them.
import { z } from 'zod';

const ENCODING_ADVICE = 'Percent-encode it: # is %23, / is %2F, ? is %3F and % is %25';

function decodes(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

/**
 * Finds an unencoded "/", "?" or "#" in the password. Each ends the authority part of a URL, so the rest of the
 * password would be read as a path, a query or a fragment.
 */
function delimiterInPassword(text: string): string | undefined {
  const [, authority = '', delimiter, rest = ''] = /^[^/]*\/\/([^/?#]*)([/?#])(.*)$/s.exec(text) ?? [];
  if (!authority.includes(':') || !rest.includes('@')) return undefined;
  if (delimiter === '?' && authority.includes('@') && /^\w+=/.test(rest) && URL.canParse(text)) return undefined;
  const hasPlausiblePath = delimiter === '/' && (authority.includes('@') || !/^[^?]*@/.test(rest));
  return hasPlausiblePath && URL.canParse(text) && !/#.*@/s.test(rest) ? undefined : delimiter;
}

function syntaxIssue(text: string, schemes: readonly string[]): string | undefined {
  const starts = schemes.map((scheme) => `${scheme}://`);
  if (!starts.some((start) => text.trimStart().toLowerCase().startsWith(start)))
    return `must be a URL that starts with ${starts.join(' or ')}`;
  const delimiter = delimiterInPassword(text);
  if (delimiter !== undefined) return `has a "${delimiter}" in its password. ${ENCODING_ADVICE}`;
  if (!URL.canParse(text)) return 'has a host or a port that cannot be read';
  const { username, password, pathname } = new URL(text);
  // SMTP is exempt, because nodemailer treats a "%" that it cannot decode as a literal character.
  if (!schemes.includes('smtp') && !decodes(`${username}:${password}`))
    return `has a "%" in its user name or password. ${ENCODING_ADVICE}`;
  return decodes(pathname) ? undefined : `has a "%" in its path. ${ENCODING_ADVICE}`;
}

export function serviceUrl(...schemes: string[]): z.ZodString {
  return z.string().check(({ value, issues }) => {
    const message = syntaxIssue(value, schemes);
    if (message !== undefined) issues.push({ code: 'custom', input: value, message });
  });
}

/** The host in the form that a socket expects, with no brackets around an IPv6 address. */
export function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, '');
}

/** A hint to append when a server rejects the password, in case percent-decoding changed a literal "%" in it. */
export function passwordAdvice(url: string): string {
  return new URL(url).password.includes('%') ? ' A "%" that belongs to the password is written %25.' : '';
}

export function ignoredOptionsWarning(names: readonly string[]): string[] {
  const shown = names.slice(0, 10).map((name) => name.slice(0, 40));
  return names.length === 0 ? [] : [`has options that mean nothing here, and are ignored: ${shown.join(', ')}`];
}
