import { sha256 } from '../platform/crypto/crypto.js';
import type { Store } from '../store/store.js';
import { appKeys, apps, type AppRow } from '../store/tables/apps.js';

/**
 * A cache of apps, by key and by id. It is valid for one apps version: a number that changes whenever an app or its
 * keys change, and that the session resolver reads on every check. Rows are read after the version, so they are at
 * least as new. Misses are not cached, so the maps cannot grow beyond the number of apps and keys.
 */
export class AppRegistry {
  #version = NaN;
  readonly #byKey = new Map<string, { readonly app: AppRow; readonly expiresAt: number | null }>();
  readonly #byId = new Map<string, AppRow>();

  constructor(private readonly store: Store) {}

  cachedByKey(key: string, version: number): AppRow | undefined {
    const found = version === this.#version ? this.#byKey.get(key) : undefined;
    return found && (found.expiresAt === null || Date.now() < found.expiresAt) ? found.app : undefined;
  }

  cachedById(id: string, version: number): AppRow | undefined {
    return version === this.#version ? this.#byId.get(id) : undefined;
  }

  async byKey(key: string, version: number): Promise<AppRow | null> {
    const cached = this.cachedByKey(key, version);
    if (cached) return cached;
    const row = await this.store.installation.get(appKeys, { key_hash: sha256(key) });
    if (!row || (row.expires_at ?? Infinity) <= Date.now()) return null;
    const app = await this.byId(row.app_id, version);
    if (app && version === this.#version) this.#byKey.set(key, { app, expiresAt: row.expires_at });
    return app;
  }

  async byId(id: string, version: number): Promise<AppRow | null> {
    const cached = this.cachedById(id, version);
    if (cached) return cached;
    const app = await this.store.installation.get(apps, { id });
    if (version !== this.#version) {
      this.#version = version;
      this.#byKey.clear();
      this.#byId.clear();
    }
    if (app) this.#byId.set(app.id, app);
    return app;
  }
}
