// Release 1.0.0 folded only case. These give a key that it stored in the wider normal form.
import { fold, foldCase } from '../../../access/fold.js';
import type { Dialect } from '../../engines/engine.js';

/** SQL that is true if any of the columns can fold differently now: it is not ASCII, or may be in Punycode. */
export function mayDiffer(dialect: Dialect, columns: readonly string[]): string {
  const characters = dialect === 'mysql' ? 'CHAR_LENGTH' : 'LENGTH';
  return columns.map((each) => `OCTET_LENGTH(${each}) > ${characters}(${each}) OR ${each} LIKE '%xn--%'`).join(' OR ');
}

/**
 * Folds whichever of `texts` the key was made from, and otherwise the key. The two can differ: "I" with a combining
 * dot is one letter now, but its old key, "i" with that dot, is not. A key that would pass `limit` stays as it is.
 */
export function refold(key: string, limit: number, texts: readonly (string | null)[] = []): string {
  const original = texts.find((text) => text?.length === key.length && foldCase(text) === key);
  const folded = fold(original ?? key).toWellFormed();
  return folded.length > limit ? key : folded;
}

export function refoldNullable(key: string | null, limit: number, texts: readonly (string | null)[]): string | null {
  return key === null ? null : refold(key, limit, texts);
}

/** Names that become equal keep the values of both. */
export function refoldAttributes(json: string): string {
  const merged = new Map<string, string[]>();
  for (const [name, values] of Object.entries(JSON.parse(json) as Record<string, string[]>))
    merged.set(fold(name), (merged.get(fold(name)) ?? []).concat(values));
  return JSON.stringify(Object.fromEntries(merged));
}

/** Every string in a stored SCIM resource. */
export function textsIn(resource: string | null): string[] {
  const texts: string[] = [];
  JSON.parse(resource ?? '{}', (_key, value: unknown) => {
    if (typeof value === 'string') texts.push(value);
    return value;
  });
  return texts;
}
