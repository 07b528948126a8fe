import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import type { LookupFunction } from 'node:net';
import { whyTargetIsBlocked } from './guard.js';

export class Lookups {
  readonly #underWay = new Map<string, Promise<LookupAddress[]>>();

  constructor(private readonly allowList: readonly string[]) {}

  /**
   * The process has two threads for look-ups, the stores' included, and a look-up cannot be cancelled.
   * Calls to one name share theirs, so that a name whose DNS is dead holds only one thread.
   */
  resolve(hostname: string, hints?: number): Promise<LookupAddress[]> {
    const found =
      this.#underWay.get(hostname) ??
      lookup(hostname, { all: true, hints }).finally(() => this.#underWay.delete(hostname));
    this.#underWay.set(hostname, found);
    return found;
  }

  /** Judges the very addresses that the socket will use, so a name that resolves differently later gains nothing. */
  guardedFor(url: URL): LookupFunction {
    return (hostname, options, callback) => {
      const judge = (found: LookupAddress[]): void => {
        const objections = found.map(({ address }) => whyTargetIsBlocked(this.allowList, url, address));
        const allowed = found.filter((_, index) => objections[index] === null);
        const [first] = allowed;
        if (!first) callback(new Error(objections[0] ?? `${hostname} has no address`), []);
        else if (options.all) callback(null, allowed);
        else callback(null, first.address, first.family);
      };
      this.resolve(hostname, options.hints).then(judge, (error: unknown) => callback(error as Error, []));
    };
  }
}
