// Validates domains and e-mail addresses, and normalises domains so that they can be compared.
import { domainToASCII } from 'node:url';

const DOMAIN = /^(?=.{1,253}$)([a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?\.)+[a-z]([a-z0-9-]{0,61}[a-z0-9])?$/;
const LOCAL_PART = /^[^\s\p{Cc}@<>(),;:"\\[\]]{1,64}$/u;

/** The domain in lower case and Punycode, or null if the text is not a domain name. */
export function normalizeDomain(text: string): string | null {
  // The URL parser would decode a percent sign, drop white space and stop at a delimiter.
  if (/[\s%/\\?#:@]/.test(text)) return null;
  const ascii = domainToASCII(text);
  return DOMAIN.test(ascii) ? ascii : null;
}

/** The normalised domain of an e-mail address, or null if the text is not a valid address. */
export function domainOfEmail(email: string): string | null {
  const at = email.lastIndexOf('@');
  if (at < 1 || email.length > 254 || !LOCAL_PART.test(email.slice(0, at))) return null;
  return normalizeDomain(email.slice(at + 1));
}

export function isEmail(text: string): boolean {
  return domainOfEmail(text) !== null;
}
