// Loads a tenant's policy (its roles, rules, scopes, domains, connections and settings), and caches it until the
// tenant's `policy_version` changes.
import { LRUCache } from 'lru-cache';
import { fold } from '../access/fold.js';
import type { AccessPolicy } from '../access/model.js';
import { compileCatalog, type Catalog, type RoleSet } from '../access/roles.js';
import { notFound } from '../platform/errors.js';
import type { Reader } from '../store/query/rows.js';
import type { Store } from '../store/store.js';
import { directories } from '../store/tables/directory.js';
import { roleSets } from '../store/tables/installation.js';
import type { UserRow } from '../store/tables/people.js';
import { connections, domains, type ServiceStatus } from '../store/tables/sso.js';
import { customRoles, rules, scopes, tenants, type TenantRow, type TenantSettings } from '../store/tables/tenants.js';

export interface Policy extends AccessPolicy {
  readonly version: number;
  readonly tenant: Pick<TenantRow, 'id' | 'slug' | 'source' | 'role_set' | 'file_settings'>;
  /** False while the tenant is suspended or retired (removed from the config file). */
  readonly inService: boolean;
  readonly settings: TenantSettings;
  /** The roles that the tenant starts with, without its custom roles. */
  readonly roleSet: RoleSet;
  /** The tenant's verified domains. */
  readonly domains: ReadonlySet<string>;
  /** The active connections, each with its `allowed_domains`. */
  readonly allowedDomains: ReadonlyMap<string, readonly string[]>;
  /** For each connection that has been switched to another identity provider, the time of the latest switch. */
  readonly repointedAt: ReadonlyMap<string, number>;
  /** Each directory's status, by instance id. Facts may name a directory that is not here, because it was deleted. */
  readonly directories: ReadonlyMap<string, ServiceStatus>;
}

/** When SSO is enforced, only the emergency accounts listed in `break_glass` may use a password. */
export function mayUsePassword({ settings }: Policy, user: Pick<UserRow, 'email_key'>): boolean {
  return !settings.enforce_sso || settings.break_glass.some((email) => fold(email) === user.email_key);
}

/** A tenant's rows at one moment: a transaction, or a snapshot. */
export interface PolicySource {
  readonly db: Reader;
  readonly installation: Reader<'installation'>;
  readonly tenant: TenantRow;
}

const CACHED_TENANTS = 20_000;

export class Policies {
  readonly #byTenant = new LRUCache<string, Policy>({ max: CACHED_TENANTS });
  /** Tenants with the same role set and no custom roles share one catalog. */
  readonly #roleSets = new LRUCache<string, { roleSet: RoleSet; catalog: Catalog }>({ max: 100 });

  constructor(private readonly store: Store) {}

  /** The policy as it is now. */
  async current(tenantId: string): Promise<Policy> {
    const policy = await this.#find({ id: tenantId });
    if (!policy) throw notFound('tenant');
    return policy;
  }

  bySlug(slug: string): Promise<Policy | null> {
    return this.#find({ slug });
  }

  /** The policy as seen by a transaction or a snapshot. */
  async at(source: PolicySource): Promise<Policy> {
    const policy = this.#cached(source.tenant) ?? (await this.read(source));
    this.#byTenant.set(source.tenant.id, policy);
    return policy;
  }

  /** Loads the policy from the database, without reading or updating the cache. */
  async read({ db, installation, tenant }: PolicySource): Promise<Policy> {
    const { roleSet, catalog } = await this.#roleSet(installation, tenant.role_set_digest);
    const custom = (await db.list(customRoles, {})).map((row) => row.definition);
    const ruleRows = (await db.list(rules, {}, { orderBy: ['id'] })).filter(
      ({ lapsed }) => lapsed === null || lapsed === 'scope_removed',
    );
    const scopeRows = await db.list(scopes, {}, { orderBy: ['id'] });
    const connectionRows = await db.list(connections, { status: 'active' }, { orderBy: ['id'] });
    const directoryRows = await db.list(directories, {}, { orderBy: ['id'] });
    const { id, slug, source, role_set, file_settings } = tenant;
    return {
      ...(custom.length === 0 ? catalog : compileCatalog(roleSet, custom)),
      version: tenant.policy_version,
      tenant: { id, slug, source, role_set, file_settings },
      inService: !tenant.suspended && !tenant.retired,
      settings: tenant.settings,
      roleSet,
      defaultRole: tenant.settings.default_role,
      rules: ruleRows.map((row) => ({
        id: row.id,
        match: row.matcher,
        role: row.role,
        scope: row.scope,
        connection: row.connection,
        ...(row.lapsed !== null && { lapsed: true }),
      })),
      scopes: new Set(scopeRows.map((row) => row.id)),
      environments: new Set(scopeRows.flatMap((row) => (row.kind === 'environment' ? row.id : []))),
      domains: new Set((await db.list(domains, {})).flatMap((row) => row.verified_domain ?? [])),
      connections: new Map(connectionRows.map((row) => [row.id, row.allowed_roles])),
      allowedDomains: new Map(
        connectionRows.map((row) => [row.id, (row.settings as { allowed_domains: string[] }).allowed_domains]),
      ),
      repointedAt: new Map(
        connectionRows.flatMap((row) => (row.repointed_at === null ? [] : [[row.id, row.repointed_at]])),
      ),
      directories: new Map(directoryRows.map((row) => [row.instance, row.status])),
      directoryConnections: new Map(
        directoryRows.flatMap((row) => (row.connection_id ? [[row.instance, row.connection_id]] : [])),
      ),
    };
  }

  #cached(tenant: TenantRow): Policy | undefined {
    const policy = this.#byTenant.get(tenant.id);
    return policy?.version === tenant.policy_version ? policy : undefined;
  }

  async #find(where: { id: string } | { slug: string }): Promise<Policy | null> {
    const found = await this.store.installation.get(tenants, where);
    if (!found) return null;
    return (
      this.#cached(found) ??
      this.store.snapshot(async (view) => {
        const tenant = await view.installation.get(tenants, { id: found.id });
        return tenant && this.at({ db: view.read(tenant.id), installation: view.installation, tenant });
      })
    );
  }

  async #roleSet(
    installation: Reader<'installation'>,
    digest: string,
  ): Promise<{ roleSet: RoleSet; catalog: Catalog }> {
    const cached = this.#roleSets.get(digest);
    if (cached) return cached;
    const row = await installation.get(roleSets, { digest });
    if (!row) throw new Error(`The role set ${digest} is missing from the database.`);
    const compiled = { roleSet: row.definition, catalog: compileCatalog(row.definition, []) };
    this.#roleSets.set(digest, compiled);
    return compiled;
  }
}
