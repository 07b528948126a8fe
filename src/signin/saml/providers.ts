// Loads the details of each SAML connection's identity provider: its entity ID, URLs and certificates. If the
// connection has a metadata URL, the metadata is fetched on first use, on a schedule, and when a message is signed with
// an unknown key.
import { LRUCache } from 'lru-cache';
import type { Caller } from '../../changes/change.js';
import type { ServerContext } from '../../http/server-context.js';
import { samlMetadata, type SamlMetadataRow, type SamlProvider } from '../../store/tables/saml.js';
import type { SamlSettings } from '../../tenants/connections/connection-schema.js';
import { connectionAuditRef, findConnection } from '../../tenants/connections/connections.js';
import { providerWarnings } from '../../tenants/saml/metadata.js';
import { refreshMetadata, RETRY_MILLISECONDS } from '../../tenants/saml/refresh.js';
import { providerFromSettings } from '../../tenants/saml/settings.js';
import type { SsoContext } from '../context.js';
import { refuseSignIn } from '../refusals.js';

export type SamlContext = SsoContext<SamlSettings>;

/** Fetched metadata is saved on behalf of the connection itself, not of an admin. */
const FROM_CONNECTION = { actor: 'connection' } as const;
const FIRST_FETCH_RETRY_MILLISECONDS = 1000;
const FETCHES_FOR_UNKNOWN_KEYS = { limit: 2, seconds: 60 };
const SCHEDULE = { milliseconds: 60_000, batch: 20 };

const cacheKeyOf = ({ caller, connection }: SamlContext): string =>
  `${caller.tenantId} ${connection.id} ${connection.version}`;

export class Providers {
  readonly #configured = new LRUCache<string, SamlProvider>({ max: 2000 });
  readonly #fetching = new Map<string, Promise<SamlMetadataRow | null>>();

  constructor(private readonly server: ServerContext) {
    const work = (stopping: AbortSignal): Promise<void> => this.#refreshDue(stopping);
    void server.jobs.run('SAML metadata', work);
    server.jobs.every('SAML metadata', SCHEDULE.milliseconds, work);
  }

  /** Fetched metadata is read from the database every time, so that no node trusts a withdrawn certificate. */
  async get(context: SamlContext): Promise<SamlProvider> {
    const { settings } = context.connection;
    if (settings.metadata_url === undefined) {
      const provider = this.#configured.get(cacheKeyOf(context)) ?? providerFromSettings(settings);
      this.#configured.set(cacheKeyOf(context), provider);
      return provider;
    }
    let metadata = await this.#stored(context);
    if (!metadata || (!metadata.provider && Date.now() > metadata.attempted_at + FIRST_FETCH_RETRY_MILLISECONDS))
      metadata = await this.#fetch(context);
    if (metadata?.provider) return metadata.provider;
    throw refuseSignIn('provider_unreachable', {
      expected: settings.metadata_url,
      received: metadata?.error ?? undefined,
    });
  }

  /**
   * Fetches the metadata again after a message was signed with an unknown key. Anyone can send such a message, so these
   * fetches are rate-limited. Null if the metadata has no new certificate.
   */
  async withNewKeys(context: SamlContext, known: SamlProvider): Promise<SamlProvider | null> {
    if (context.connection.settings.metadata_url === undefined) return null;
    const { limit, seconds } = FETCHES_FOR_UNKNOWN_KEYS;
    const { count } = await this.server.ephemeral.count(`saml unknown key ${cacheKeyOf(context)}`, seconds);
    const metadata = await (count <= limit
      ? this.#fetch(context)
      : (this.#fetching.get(cacheKeyOf(context)) ?? this.#stored(context)));
    return metadata?.provider?.certificates.some((pem) => !known.certificates.includes(pem)) ? metadata.provider : null;
  }

  #stored({ caller, connection }: SamlContext): Promise<SamlMetadataRow | null> {
    return this.server.store.read(caller.tenantId).get(samlMetadata, { connection_id: connection.id });
  }

  #fetch(context: SamlContext): Promise<SamlMetadataRow | null> {
    const name = cacheKeyOf(context);
    const fetching =
      this.#fetching.get(name) ??
      refreshMetadata(context.caller, context.connection, { needs: FROM_CONNECTION }).finally(() =>
        this.#fetching.delete(name),
      );
    this.#fetching.set(name, fetching);
    return fetching;
  }

  async #refreshDue(stopping: AbortSignal): Promise<void> {
    for (let more = true; more && !stopping.aborted;) {
      const where = { due_at: { lte: Date.now() } };
      const due = await this.server.store.acrossTenants(samlMetadata, where, { limit: SCHEDULE.batch });
      await Promise.all(due.map((row) => this.#refreshOne(row, stopping)));
      more = due.length === SCHEDULE.batch;
    }
  }

  async #refreshOne(row: SamlMetadataRow & { tenant_id: string }, signal: AbortSignal): Promise<void> {
    const { server } = this;
    const { tenant_id: tenantId, connection_id, due_at } = row;
    // Several nodes may have seen that the row is due. The one that manages to advance `due_at` does the refresh.
    const connection = await server.store.write(tenantId, async ({ db }) => {
      const claimed = await db.update(
        samlMetadata,
        { connection_id, due_at },
        { due_at: Date.now() + RETRY_MILLISECONDS },
      );
      return claimed === 1 ? findConnection(db, connection_id) : null;
    });
    const policy = await server.policies.current(tenantId);
    if (connection?.settings.protocol !== 'saml' || !policy.inService) return;
    const { settings } = connection;
    const caller: Caller = { services: server, tenantId, actor: connectionAuditRef(settings) };
    const metadata = await refreshMetadata(caller, { ...connection, settings }, { needs: FROM_CONNECTION, signal });
    const warnings = [
      ...(metadata?.error ? [metadata.error] : []),
      ...(metadata?.provider ? providerWarnings(metadata.provider) : []),
    ];
    if (warnings.length > 0)
      server.log.warn(
        { tenant: policy.tenant.slug, connection: connection_id, warnings },
        'SAML metadata needs attention',
      );
  }
}
