// Case folding: the one normal form in which names, e-mail addresses, groups and attribute values are compared.
import punycode from 'punycode.js';

const NOT_ASCII = /[\u0080-\uffff]/;
const NOT_PLAIN = /[\u0080-\uffff]|xn--/i;
/**
 * Splits an address into its local part and its domain. It does not match a domain that the URL parser would alter, by
 * decoding a percent sign, dropping white space or stopping at a delimiter.
 */
const ADDRESS = /^(.*@)([^\s%/\\?#:@[\]]+)$/;
/**
 * Unicode normalisation would turn the Kelvin sign into the letter K, so that one name could impersonate another. That
 * sign is therefore left as it is.
 */
const ALL_BUT_KELVIN = /[^\u212a]+/g;

function foldCharacter(character: string): string {
  const lower = character.toLowerCase();
  if (lower.toUpperCase() !== character) return character === 'ς' ? 'σ' : character;
  return lower;
}

/** Folds case and nothing else. Prefer `fold`, unless a stored hash depends on this form. */
export function foldCase(text: string): string {
  return NOT_ASCII.test(text) ? Array.from(text, foldCharacter).join('') : text.toLowerCase();
}

function foldText(text: string): string {
  return text.replace(ALL_BUT_KELVIN, (part) => foldCase(part.normalize('NFC')).normalize('NFC'));
}

/** Normalises a domain to Unicode rather than Punycode, so that a search for a part of it still matches. */
function foldDomain(domain: string): string {
  try {
    return punycode.toUnicode(new URL(`http://${domain}`).hostname);
  } catch {
    return foldText(domain);
  }
}

/** Ignores case, whether a letter and its accent are one character or two, and whether a domain is in Punycode. */
export function fold(text: string): string {
  if (!NOT_PLAIN.test(text)) return text.toLowerCase();
  const [, localPart = text, domain = ''] = ADDRESS.exec(text) ?? [];
  return foldText(localPart) + (NOT_PLAIN.test(domain) ? foldDomain(domain) : domain.toLowerCase());
}
