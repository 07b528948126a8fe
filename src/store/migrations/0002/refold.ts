// Release 1.0.0 normalised names by case alone. To "refold" is to convert the look-up keys that it stored to the form
// that `fold` gives, which also normalises Unicode and Punycode.
import { fold, foldCase } from '../../../access/fold.js';
import type { Dialect } from '../../engines/dialect.js';

/** SQL that is true if any of the columns can fold differently now: it is not ASCII, or may be in Punycode. */
export function mayDiffer(dialect: Dialect, columns: readonly string[]): string {
  return columns
    .map((each) => `OCTET_LENGTH(${each}) > ${dialect.characterLength(each)} OR ${each} LIKE '%xn--%'`)
    .join(' OR ');
}

/**
 * Gives the new key for an old one. It folds the original text if that is among `texts`, and otherwise the old key.
 * The results can differ: "I" with a combining dot normalises to one letter, but its old key, "i" with that dot, does
 * not. If the new key would be longer than `limit`, the old one is kept.
 */
export function refold(key: string, limit: number, texts: readonly (string | null)[] = []): string {
  const original = texts.find((text) => text?.length === key.length && foldCase(text) === key);
  const folded = fold(original ?? key).toWellFormed();
  return folded.length > limit ? key : folded;
}

export function refoldNullable(key: string | null, limit: number, texts: readonly (string | null)[]): string | null {
  return key === null ? null : refold(key, limit, texts);
}

/** Folds the attributes' names. If two names become equal, their values are merged. */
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
