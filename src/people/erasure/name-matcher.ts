// Finds the names of a person being erased in text, as whole words and ignoring case.
import { fold } from '../../access/fold.js';

export const ERASED_TEXT = '[erased]';

/** Each name, with the time from which it may mean someone else. That is Infinity if nobody else has it. */
export type Names = ReadonlyMap<string, number>;

/** Word boundaries, so that "mary-jo@acme.example" and "jo@acme.example.org" do not match "jo@acme.example". */
const START = String.raw`(?<![\p{L}\p{N}]|[\p{L}\p{N}][._+\-@])`;
const END = String.raw`(?![\p{L}\p{N}]|[._+\-@][\p{L}\p{N}])`;

const escaped = (name: string): string => name.replace(/[\\^$.*+?()[\]{}|/]/g, String.raw`\$&`);

/**
 * Whether text that contains this name is very likely about the person. "Jo", "admin" and "1001" could mean anything.
 */
export function isDistinctive(name: string): boolean {
  const isFullName = /\p{L}\S*\s+\S*\p{L}/u.test(name) || /^[\p{sc=Han}\p{sc=Hangul}]{3,}$/u.test(name);
  const isLongId = name.length >= 8 && /[\p{N}._|\\]/u.test(name);
  return name.includes('@') || isFullName || isLongId;
}

export class NameMatcher {
  readonly #names: readonly (readonly [string, number])[];
  /**
   * Compiled patterns, keyed by the number of names in each. The names that apply at an earlier time always include
   * those that apply at a later one, so the number identifies the set.
   */
  readonly #patterns = new Map<number, RegExp>();

  constructor(names: Names, shouldMatch: (name: string) => boolean) {
    this.#names = [...names].filter(([name]) => shouldMatch(name)).sort(([a], [b]) => b.length - a.length);
  }

  /** Whether the text contains one of the names. `time` is when the text was written. */
  isIn(text: string, time: number): boolean {
    return this.removeFrom(text, time) !== text;
  }

  /** Replaces each name with "[erased]". Text that contains none is returned unchanged. */
  removeFrom(text: string, time: number): string {
    const pattern = this.#patternAt(time);
    if (!pattern) return text;
    const normal = text.normalize('NFC');
    if (normal.search(pattern) >= 0) return normal.replace(pattern, ERASED_TEXT);
    // `fold` decodes Punycode, so this also finds an e-mail address whose domain is written that way.
    return /xn--/i.test(text) && fold(text).search(pattern) >= 0 ? fold(text).replace(pattern, ERASED_TEXT) : text;
  }

  #patternAt(time: number): RegExp | null {
    const names = this.#names.filter(([, until]) => time < until);
    if (names.length === 0) return null;
    const pattern =
      this.#patterns.get(names.length) ??
      new RegExp(`${START}(?:${names.map(([name]) => escaped(name)).join('|')})${END}`, 'giu');
    this.#patterns.set(names.length, pattern);
    return pattern;
  }
}
