// Resolves a session cookie to its principal (the signed-in user with their roles), at close to the speed of bare HTTP
// and never from stale data. Every lookup checks again that the session is live, and reads the user's version and the
// policy's version, which change with any write that affects access. Lookups that arrive together share those reads,
// which start only after all of them have arrived. The cache only saves loading facts and resolving roles while both
// versions are unchanged. A session's cookie key is the hash of its cookie's id.
import { LRUCache } from 'lru-cache';
import type { Services } from '../../changes/services.js';
import { LIST_LIMIT } from '../../store/query/conditions.js';
import { BatchedReads, type Answers } from '../../store/query/batched-reads.js';
import type { Versions } from '../../store/store.js';
import { loadPrincipals, type Principal } from './principals.js';

const CACHED_SESSIONS = 200_000;

export interface SessionLookup {
  /** Null unless the session is live and has passed MFA, where that is required. */
  readonly principal: Principal | null;
  /** A live session that has yet to pass MFA. Only the MFA pages and sign-out may use it. */
  readonly awaitingMfa: Principal | null;
  /** Changes whenever a registered app does. Every lookup reads it, so callers can tell when a cached app is stale. */
  readonly appsVersion: number;
}

interface Entry {
  readonly principal: Principal;
  extendedAt: number;
}

function isFresh({ id, userVersion, policy, validUntil }: Principal, versions: Versions, now: number): boolean {
  const current = versions.users.get(id);
  return current?.user === userVersion && current.policy === policy.version && now < validUntil;
}

export class SessionResolver {
  readonly #entries = new LRUCache<string, Entry>({ max: CACHED_SESSIONS });
  readonly #lookups = new BatchedReads('checks', LIST_LIMIT, (keys: readonly (string | null)[]) => this.#read(keys));
  readonly #reloads = new BatchedReads('checks', LIST_LIMIT, (keys: readonly string[]) => this.#reload(keys));
  readonly #toExtend = new Set<string>();
  /** A session's idle timeout is extended at most once in this many milliseconds, so it may expire this much early. */
  readonly #extendEvery: number;

  constructor(private readonly services: Services) {
    const { idle_seconds: idleSeconds } = services.settings.session;
    this.#extendEvery = Math.min(idleSeconds * 100, 600_000);
    services.jobs.every('extend sessions', Math.min(this.#extendEvery, 1000), async () => {
      const keys = [...this.#toExtend];
      this.#toExtend.clear();
      if (keys.length > 0) await services.ephemeral.cookies.extend(keys, idleSeconds);
    });
  }

  /** `key` is a session's cookie key, or null to read only the apps' version. Rejects with a 503 if a store is down. */
  resolve(key: string | null): Promise<SessionLookup> {
    return this.#lookups.get(key);
  }

  async #read(keys: readonly (string | null)[]): Promise<Answers<string | null, SessionLookup>> {
    const { store, ephemeral } = this.services;
    const entries = keys.map((key) => (key === null ? undefined : this.#entries.get(key)));
    const userIds: string[] = [];
    for (const entry of entries) if (entry) userIds.push(entry.principal.id);
    const [live, versions] = await Promise.all([
      ephemeral.cookies.areLive(keys.map((key) => key ?? '')),
      store.readVersions(userIds),
    ]);
    const now = Date.now();
    return (key, index) => {
      const entry = entries[index];
      if (key === null || !live[index]) {
        if (entry) this.#entries.delete(entry.principal.cookieKey);
        return this.#toLookup(undefined, versions.apps, now);
      }
      if (entry && isFresh(entry.principal, versions, now)) return this.#toLookup(entry, versions.apps, now);
      return this.#reloads.get(key).then((loaded) => this.#toLookup(loaded, versions.apps, Date.now()));
    };
  }

  async #reload(keys: readonly string[]): Promise<Answers<string, Entry | undefined>> {
    const principals = await loadPrincipals(this.services, keys);
    const loaded = new Map(principals.map((principal) => [principal.cookieKey, principal]));
    return (key) => {
      const principal = loaded.get(key);
      const entry = principal && { principal, extendedAt: this.#entries.peek(key)?.extendedAt ?? 0 };
      if (entry) this.#entries.set(key, entry);
      else this.#entries.delete(key);
      return entry;
    };
  }

  #toLookup(entry: Entry | undefined, appsVersion: number, now: number): SessionLookup {
    if (!entry) return { principal: null, awaitingMfa: null, appsVersion };
    const { principal } = entry;
    if (principal.awaitingMfa) return { principal: null, awaitingMfa: principal, appsVersion };
    if (now - entry.extendedAt >= this.#extendEvery) {
      entry.extendedAt = now;
      this.#toExtend.add(principal.cookieKey);
    }
    return { principal, awaitingMfa: null, appsVersion };
  }
}
