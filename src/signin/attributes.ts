// Looks up a person's OIDC claims or SAML attributes by name, ignoring case.
import { fold } from '../access/fold.js';
import type { VerifiedClaims } from './verified-claims.js';

type Lists = Map<string, string[]>;

function add(lists: Lists, name: string, values: readonly string[]): void {
  const list = lists.get(fold(name)) ?? [];
  for (const value of values) if (value.trim() !== '') list.push(value.trim());
  lists.set(fold(name), list);
}

/**
 * Captures the last segment of a Microsoft claim URI, such as "department". Other namespaces get no short name, because
 * there the same segment may name a value that people can edit themselves.
 */
const MICROSOFT_CLAIM = /^https?:\/\/schemas\.(?:xmlsoap\.org|microsoft\.com)\/(?:[\w/]*\/)?(\w+)$/i;

/**
 * Maps short names to full ones. Providers' consoles show an attribute by its FriendlyName, or by the last segment of
 * Microsoft's URI, so admins type those. A short name that two attributes share is left out.
 */
function shortNames(byName: Lists, { friendlyNames = [], attributes }: VerifiedClaims): Map<string, string> {
  const endings = attributes.flatMap(([name]) => {
    const ending = MICROSOFT_CLAIM.exec(name)?.[1];
    return ending === undefined ? [] : [[name, ending] as const];
  });
  const fullNameByShort = new Map<string, string | null>();
  for (const [name, short] of [...friendlyNames, ...endings].map((pair) => [fold(pair[0]), fold(pair[1])] as const))
    fullNameByShort.set(short, fullNameByShort.has(short) && fullNameByShort.get(short) !== name ? null : name);
  return new Map(
    [...fullNameByShort].flatMap(([short, name]) => (name === null || byName.has(short) ? [] : [[short, name]])),
  );
}

export class Attributes {
  readonly #byName: Lists = new Map();
  readonly #objectKeys: Lists = new Map();
  readonly #fullNames: ReadonlyMap<string, string>;

  constructor(claims: VerifiedClaims) {
    for (const [name, values] of claims.attributes) add(this.#byName, name, values);
    for (const [name, keys] of claims.objectKeys ?? []) add(this.#objectKeys, name, keys);
    this.#fullNames = shortNames(this.#byName, claims);
  }

  /** The names to look up: the one that an admin configured, expanded if it is a short name, or else `defaults`. */
  named(given: string | undefined, defaults: readonly string[] = []): readonly string[] {
    return given === undefined ? defaults : [this.#fullNames.get(fold(given)) ?? given];
  }

  /**
   * Reads a list of groups or roles from the first of `names` that is present, even if its list is empty. If that name
   * is `objectName` and the claim is an object, the object's keys count too. Undefined if no name is present.
   */
  memberships(names: readonly string[], objectName: string | undefined = names[0]): string[] | undefined {
    const keysIn = (name: string): string[] | undefined =>
      name === fold(objectName ?? '') ? this.#objectKeys.get(name) : undefined;
    const name = names.map(fold).find((each) => this.#byName.has(each) || keysIn(each) !== undefined);
    return name === undefined ? undefined : [...(this.#byName.get(name) ?? []), ...(keysIn(name) ?? [])];
  }

  all(names: readonly string[]): string[] {
    return names.flatMap((name) => this.#byName.get(fold(name)) ?? []);
  }

  first(names: readonly string[]): string | undefined {
    return this.all(names)[0];
  }

  /** The dotted names of an object-valued claim's fields, such as `groups.name` for `groups`. */
  fieldsOf(name: string): string[] {
    return [...this.#byName.keys()].filter((each) => each.startsWith(`${fold(name)}.`));
  }

  /** The attributes as two lists: all of them by full name, and those that have a short name by that name. */
  entries(): [full: [string, string[]][], short: [string, string[]][]] {
    return [[...this.#byName], [...this.#fullNames].map(([short, name]) => [short, this.#byName.get(name) ?? []])];
  }
}
