import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import type { LookupFunction } from 'node:net';
import { whyTargetIsBlocked } from './guard.js';

/** Resolves host names for outbound calls, and filters their IP addresses through the SSRF guard. */
export class GuardedResolver {
  readonly #inFlight = new Map<string, Promise<LookupAddress[]>>();

  constructor(private readonly allowList: readonly string[]) {}

  /**
   * Concurrent calls for one host name share a single DNS look-up. The process has only two threads for look-ups, which
   * the database and Redis clients need too, and a look-up cannot be cancelled. Sharing means that a name whose DNS
   * server never answers blocks only one thread.
   */
  resolve(hostname: string, hints?: number): Promise<LookupAddress[]> {
    const found =
      this.#inFlight.get(hostname) ??
      lookup(hostname, { all: true, hints }).finally(() => this.#inFlight.delete(hostname));
    this.#inFlight.set(hostname, found);
    return found;
  }

  /**
   * A socket's `lookup` function that returns only allowed addresses. The addresses that are checked are the ones that
   * the socket connects to, which defeats DNS rebinding.
   */
  lookupFor(url: URL): LookupFunction {
    return (hostname, options, callback) => {
      const keepAllowed = (found: LookupAddress[]): void => {
        const denialReasons = found.map(({ address }) => whyTargetIsBlocked(this.allowList, url, address));
        const allowed = found.filter((_, index) => denialReasons[index] === null);
        const [first] = allowed;
        if (!first) callback(new Error(denialReasons[0] ?? `${hostname} has no address`), []);
        else if (options.all) callback(null, allowed);
        else callback(null, first.address, first.family);
      };
      this.resolve(hostname, options.hints).then(keepAllowed, (error: unknown) => callback(error as Error, []));
    };
  }
}
