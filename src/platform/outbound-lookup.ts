import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import type { LookupFunction } from 'node:net';
import { objectionToTarget } from './outbound-guard.js';

/** Judges the very addresses that the socket will use, so a name that resolves differently later gains nothing. */
export function guardedLookups(allowList: readonly string[]): (url: URL) => LookupFunction {
  // The process has two threads for look-ups, the stores' included, and a look-up cannot be cancelled.
  // Calls to one name share theirs, so that a name whose DNS is dead holds only one thread.
  const underWay = new Map<string, Promise<LookupAddress[]>>();

  function resolve(hostname: string, hints: number | undefined): Promise<LookupAddress[]> {
    const found =
      underWay.get(hostname) ?? lookup(hostname, { all: true, hints }).finally(() => underWay.delete(hostname));
    underWay.set(hostname, found);
    return found;
  }

  return (url) => (hostname, options, callback) => {
    function judge(found: LookupAddress[]): void {
      const objections = found.map(({ address }) => objectionToTarget(allowList, url, address));
      const allowed = found.filter((_, index) => objections[index] === null);
      const [first] = allowed;
      if (!first) callback(new Error(objections[0] ?? `${hostname} has no address`), []);
      else if (options.all) callback(null, allowed);
      else callback(null, first.address, first.family);
    }
    resolve(hostname, options.hints).then(judge, (error: unknown) => callback(error as Error, []));
  };
}
