// Updates the database to match the config file. Nodes that start at the same time may all do so, since each tenant is
// changed under its own lock. "Declared" means written in the config file. A role set is the set of roles that a tenant
// starts with.
import { CONFIG_FILE } from '../changes/actor.js';
import { changePolicy } from '../changes/change-policy.js';
import { change, type Change } from '../changes/change.js';
import type { Services } from '../changes/services.js';
import { chunks } from '../platform/collections.js';
import { AppError, messageOf } from '../platform/errors.js';
import { apps } from '../store/tables/apps.js';
import { domains } from '../store/tables/sso.js';
import { tenants, type TenantRow, type TenantSettings } from '../store/tables/tenants.js';
import { declareAdminKeys } from '../tenants/keys/admin-keys.js';
import { declareApps } from '../tenants/apps/apps.js';
import { declareConnections } from '../tenants/connections/connections.js';
import { declareDirectories } from '../tenants/directories/directories.js';
import { declareDomains, releaseDomains } from '../tenants/domains/domains.js';
import { applyRevocations } from '../tenants/connections/provider-change.js';
import { declareRules } from '../tenants/policy/rules.js';
import { declareScopes } from '../tenants/policy/scopes.js';
import {
  createTenant,
  defaultSettings,
  storeRoleSet,
  tenantBySlug,
  tenantSettingsSchema,
  writeTenant,
} from '../tenants/tenants.js';
import type { DeclaredTenant } from './inspect.js';
import type { Config, FileList } from './load.js';
import { beginRevision, finishRevision, refuseIfSuperseded, warnIfOutdated } from './revision.js';
import { defaultRoleUnder, referencesToMissingRoles, refuseRoleClash } from './role-set-change.js';

const TENANTS_AT_ONCE = 8;

function declaredSettings(declared: DeclaredTenant): Partial<TenantSettings> {
  return Object.fromEntries(Object.entries(declared).filter(([key]) => key in tenantSettingsSchema.shape));
}

async function writeDeclaredTenant(tx: Change, declared: DeclaredTenant, digest: string): Promise<void> {
  const { tenant } = tx;
  if (tenant.source === 'api') throw new Error('it was made through the API, so the file cannot declare it.');
  refuseRoleClash(declared.role_set, declared.roleSet, tx.policy);

  const settings = declaredSettings(declared);
  const default_role = defaultRoleUnder(declared.roleSet, tx.policy);
  const defaults = defaultSettings(tenant.slug, declared.roleSet);
  // A setting that is removed from the config file returns to its default. One that the file never set keeps its value.
  const resetSettings = Object.fromEntries(tenant.file_settings.map((key) => [key, defaults[key]]));
  // New settings for a connection can invalidate its sessions and stored claims. Those are revoked after this change.
  const revocationsByConnection = await changePolicy(tx, CONFIG_FILE, async () => {
    await writeTenant(tx, {
      retired: false,
      role_set: declared.role_set,
      role_set_digest: digest,
      settings: { ...tenant.settings, default_role, ...resetSettings, ...settings },
      file_settings: Object.keys(settings) as (keyof TenantSettings)[],
    });
    await declareDomains(tx, declared.domains);
    await declareScopes(tx, declared.scopes);
    const connectionRevocations = await declareConnections(tx, declared.connections);
    await declareDirectories(tx, declared.directories);
    await declareRules(tx, declared.rules);
    await declareAdminKeys(tx, declared.admin_keys);
    return connectionRevocations;
  });
  for (const revocations of revocationsByConnection) await applyRevocations(tx, revocations);

  const lost = tenant.role_set_digest === digest ? [] : await referencesToMissingRoles(tx);
  if (lost.length > 0)
    tx.caller.services.log.warn({ tenant: tenant.slug, lost }, 'the role set no longer has roles that are in use');
}

async function applyTenant(services: Services, declared: DeclaredTenant, exists: boolean): Promise<void> {
  const { slug, role_set, roleSet } = declared;
  const digest = await storeRoleSet(services, roleSet);
  const declare = async (tx: Change): Promise<void> => {
    await writeDeclaredTenant(tx, declared, digest);
    await refuseIfSuperseded(services, tx.installation);
  };
  if (!exists) {
    try {
      const input = { slug, roleSet: { name: role_set, definition: roleSet }, settings: declaredSettings(declared) };
      await createTenant({ services, actor: CONFIG_FILE }, input, declare);
      return;
    } catch (error) {
      if (!(error instanceof AppError && error.code === 'already_exists')) throw error;
    }
  }
  const { id } = await tenantBySlug(services, slug);
  await change({ services, tenantId: id, actor: CONFIG_FILE }, [], declare);
}

/**
 * Takes a tenant out of service once it is removed from the config file. Its users, rules and audit log are kept. Its
 * domains, and the directories and admin keys that the file declared, are released for other tenants to use.
 */
function retireTenant(services: Services, tenant: TenantRow): Promise<void> {
  return change({ services, tenantId: tenant.id, actor: CONFIG_FILE }, [], async (tx) => {
    await changePolicy(tx, CONFIG_FILE, async () => {
      await writeTenant(tx, { retired: true });
      await releaseDomains(tx);
      await declareDirectories(tx, []);
      await declareAdminKeys(tx, []);
    });
    await refuseIfSuperseded(services, tx.installation);
  });
}

/**
 * A config file that lacks a whole list may be truncated, so it must not take everything in that list out of service.
 */
function refuseIfListMissing({ omitted }: Config, list: FileList, inService: readonly string[]): void {
  if (!omitted.includes(list) || inService.length === 0) return;
  const names = inService.toSorted().slice(0, 5).join(', ') + (inService.length > 5 ? ' and more' : '');
  throw new Error(
    `The config file has no \`${list}\`, but an earlier one declared ${names}. ` +
      `If it was cut short, restore it. To take them all out of service, write \`${list}: []\`.`,
  );
}

async function refuseIfListsMissing({ store }: Services, config: Config): Promise<void> {
  const slugs = (await store.installation.list(tenants, { source: 'file', retired: false })).map(({ slug }) => slug);
  refuseIfListMissing(config, 'tenants', slugs);
  const appIds = (await store.installation.list(apps, { source: 'file' })).map(({ id }) => id);
  refuseIfListMissing(config, 'apps', appIds);
}

async function applyTenants(services: Services, config: Config): Promise<void> {
  const known = await services.store.installation.list(tenants, { source: 'file' });
  const knownSlugs = new Set(known.map((tenant) => tenant.slug));
  const declaredSlugs = new Set(config.tenants.map((tenant) => tenant.slug));
  const removed = known.filter((tenant) => !tenant.retired && !declaredSlugs.has(tenant.slug));
  for (const tenant of removed) await retireTenant(services, tenant);
  // Release 1.0.0 let a retired tenant keep the domains that it had verified by DNS. Retiring it again releases them.
  for (const tenant of known.filter(({ retired, slug }) => retired && !declaredSlugs.has(slug))) {
    if (await services.store.read(tenant.id).get(domains, { verified_domain: { not: null } }))
      await retireTenant(services, tenant);
  }
  const apply = (declared: DeclaredTenant): Promise<void> =>
    applyTenant(services, declared, knownSlugs.has(declared.slug));

  // A domain or a key that moves between tenants is free only once its old tenant has been applied. So tenants that
  // fail are retried, for as long as each round makes progress.
  let waiting = [...config.tenants];
  while (waiting.length > 0) {
    const failed: { declared: DeclaredTenant; error: unknown }[] = [];
    for (const batch of chunks(waiting, TENANTS_AT_ONCE)) {
      await Promise.all(
        batch.map((declared) => apply(declared).catch((error: unknown) => failed.push({ declared, error }))),
      );
    }
    if (failed.length === waiting.length) {
      throw new Error(
        failed.map(({ declared, error }) => `Cannot apply tenant "${declared.slug}": ${messageOf(error)}`).join('\n'),
      );
    }
    waiting = failed.map(({ declared }) => declared);
  }
}

export async function applyConfig(services: Services, config: Config): Promise<void> {
  if (await warnIfOutdated(services)) return;
  try {
    if (config.hasFile) await refuseIfListsMissing(services, config);
    // Once this file's `revision` number is stored, no node with an older file can commit. So the reads below see
    // everything that such a node wrote.
    await beginRevision(services);
    if (config.hasFile) {
      await applyTenants(services, config);
      await declareApps(services, config.apps, (db) => refuseIfSuperseded(services, db));
    }
    await finishRevision(services);
  } catch (error) {
    // If another node has stored a newer revision meanwhile, this file is outdated and its error can be ignored.
    if (!(await warnIfOutdated(services))) throw error;
  }
}
