import type { PageRequest } from '../../platform/collections.js';
import { invalid } from '../../platform/errors.js';

const PAGE_SIZE = 25;
const HOUR = 3600 * 1000;

/** The fields of a query string or a posted form, with methods that convert them to a use-case's input. */
export class Fields {
  readonly entries: readonly (readonly [name: string, value: string])[];

  constructor(parsed: unknown) {
    this.entries = Object.entries(parsed ?? {}).flatMap(([name, values]) =>
      [values].flat().flatMap((value) => (typeof value === 'string' ? [[name, value] as const] : [])),
    );
  }

  /** Every value of a repeated field, such as a set of checkboxes. */
  all(name: string): string[] {
    return this.entries.filter(([key]) => key === name).map(([, value]) => value);
  }

  /** The field's trimmed value, or undefined if it was left empty. */
  text(name: string): string | undefined {
    return this.all(name)[0]?.trim() || undefined;
  }

  required(name: string): string {
    const value = this.text(name);
    if (value === undefined) throw invalid(`${name}: is required`, name);
    return value;
  }

  /** The named fields as an object. Empty ones are left out. */
  pick(...names: readonly string[]): Record<string, string> {
    return Object.fromEntries(names.flatMap((name) => (this.text(name) ? [[name, this.required(name)]] : [])));
  }

  /** Like `pick`, but includes an empty field as undefined, so that spreading the result clears the old value. */
  pickOrClear(...names: readonly string[]): Record<string, string | undefined> {
    return Object.fromEntries(names.map((name) => [name, this.text(name)]));
  }

  /** The values listed in one field, split at commas, semicolons and white space. */
  words(name: string): string[] {
    return (this.text(name) ?? '').split(/[\s,;]+/).filter(Boolean);
  }

  lines(name: string): string[] {
    return (this.text(name) ?? '').split(/\s*\n\s*/).filter(Boolean);
  }

  checked(name: string): boolean {
    return this.all(name).length > 0;
  }

  number(name: string): number | undefined {
    return this.text(name) === undefined ? undefined : Number(this.text(name));
  }

  /** Converts the number of hours chosen in an `<Expiry>` field to a timestamp. */
  expiry(name = 'expires_at'): string | undefined {
    const hours = this.text(name);
    if (hours === undefined) return undefined;
    if (!/^\d{1,5}$/.test(hours)) throw invalid(`${name}: must be a number of hours`, name);
    return new Date(Date.now() + Number(hours) * HOUR).toISOString();
  }

  page(): PageRequest {
    return { limit: PAGE_SIZE, cursor: this.text('cursor') };
  }

  /**
   * These fields as a query string, with `changes` applied. It drops `do` (the form action) and `done` (the flash
   * message's id), which apply to one request only.
   */
  with(changes: Readonly<Record<string, string | undefined>> = {}): string {
    const kept = this.entries.filter(([name]) => !['do', 'done'].includes(name) && !Object.hasOwn(changes, name));
    const pairs = [...kept, ...Object.entries(changes)].flatMap(([name, value]): [string, string][] =>
      value ? [[name, value]] : [],
    );
    return pairs.length === 0 ? '' : `?${new URLSearchParams(pairs).toString()}`;
  }
}
