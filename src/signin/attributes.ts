// What a provider said of someone, by name. Case is ignored.
import { fold } from '../access/fold.js';
import type { VerifiedClaims } from './verified-claims.js';

type Lists = Map<string, string[]>;

function add(lists: Lists, name: string, values: readonly string[]): void {
  const list = lists.get(fold(name)) ?? [];
  for (const value of values) if (value.trim() !== '') list.push(value.trim());
  lists.set(fold(name), list);
}

/** In any other namespace, the same ending may belong to a value that people can edit themselves. */
const MICROSOFT_CLAIM = /^https?:\/\/schemas\.(?:xmlsoap\.org|microsoft\.com)\/(?:[\w/]*\/)?(\w+)$/i;

/** Consoles show an attribute by its FriendlyName, or by the end of Microsoft's URI. One that two share names neither. */
function shortNames(byName: Lists, { friendlyNames = [], attributes }: VerifiedClaims): Map<string, string> {
  const endings = attributes.flatMap(([name]) => {
    const ending = MICROSOFT_CLAIM.exec(name)?.[1];
    return ending === undefined ? [] : [[name, ending] as const];
  });
  const meanings = new Map<string, string | null>();
  for (const [name, short] of [...friendlyNames, ...endings].map((pair) => [fold(pair[0]), fold(pair[1])] as const))
    meanings.set(short, meanings.has(short) && meanings.get(short) !== name ? null : name);
  return new Map([...meanings].flatMap(([short, name]) => (name === null || byName.has(short) ? [] : [[short, name]])));
}

export class Attributes {
  readonly #byName: Lists = new Map();
  readonly #objectKeys: Lists = new Map();
  readonly #fullNames: ReadonlyMap<string, string>;

  constructor(statement: VerifiedClaims) {
    for (const [name, values] of statement.attributes) add(this.#byName, name, values);
    for (const [name, keys] of statement.objectKeys ?? []) add(this.#objectKeys, name, keys);
    this.#fullNames = shortNames(this.#byName, statement);
  }

  /** The names to try: the one that an admin gave, in full, or else the usual ones. */
  named(given: string | undefined, usual: readonly string[] = []): readonly string[] {
    return given === undefined ? usual : [this.#fullNames.get(fold(given)) ?? given];
  }

  /** For groups and roles: the values under the first name that is present, even with none, and the keys of `objectName`. */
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

  /** The dotted names of what lies inside an object. */
  fieldsOf(name: string): string[] {
    return [...this.#byName.keys()].filter((each) => each.startsWith(`${fold(name)}.`));
  }

  /** Under their full names, and then once more under their short ones. */
  entries(): [full: [string, string[]][], short: [string, string[]][]] {
    return [[...this.#byName], [...this.#fullNames].map(([short, name]) => [short, this.#byName.get(name) ?? []])];
  }
}
