// Creates and updates a tenant's own row: its settings, its role set (the roles that it starts with), and whether it is
// suspended or retired (removed from the config file).
import { z } from 'zod';
import type { RoleSet } from '../access/roles.js';
import { FIRST_HASH, headStatement, type AuditRef } from '../audit/chain.js';
import { change, type Caller, type Change } from '../changes/change.js';
import type { Policy } from '../changes/policy.js';
import type { Services } from '../changes/services.js';
import { canonicalJson } from '../platform/crypto/canonical-json.js';
import { newId, sha256 } from '../platform/crypto/crypto.js';
import { conflict, notFound } from '../platform/errors.js';
import { emailAddress, identifier, singleLine } from '../platform/validation.js';
import { newVersion } from '../store/store.js';
import { apps } from '../store/tables/apps.js';
import { roleSets } from '../store/tables/installation.js';
import { tenants, type TenantRow, type TenantSettings } from '../store/tables/tenants.js';

export const tenantSettingsSchema = z
  .strictObject({
    name: singleLine(200).describe('Shown to people. Defaults to the slug'),
    default_role: identifier
      .nullable()
      .describe("For people whom no rule matches; null refuses them. Defaults to the role set's"),
    just_in_time: z.boolean().describe('Whether a first sign-in may create a user. True by default'),
    invite_hours: z
      .number()
      .positive()
      .max(24 * 90)
      .describe('How long an invite lasts. 72 by default'),
    invite_guests: z.boolean().describe("Whether an address off the tenant's domains may be invited. True by default"),
    seat_limit: z.int().min(1).nullable().describe('The most active users and live invites. None by default'),
    require_mfa: z
      .enum(['local_accounts', 'everyone'])
      .describe('Who needs a second factor. Local accounts by default'),
    enforce_sso: z.boolean().describe('Refuses passwords, apart from those of `break_glass`. False by default'),
    break_glass: z.array(emailAddress).max(20).describe('Addresses that keep their password under `enforce_sso`'),
  })
  .partial();

export interface NamedRoleSet {
  readonly name: string;
  readonly definition: RoleSet;
}

export function defaultSettings(slug: string, roleSet: RoleSet): TenantSettings {
  return {
    name: slug,
    default_role: roleSet.default_role,
    just_in_time: true,
    invite_hours: 72,
    invite_guests: true,
    seat_limit: null,
    require_mfa: 'local_accounts',
    enforce_sso: false,
    break_glass: [],
  };
}

/**
 * The role set's name as a tenant sees it. The operator's own set is named by a server path, so it shows as "custom".
 */
export function roleSetLabel(name: string): string {
  return /^[\w-]+$/.test(name) ? name : 'custom';
}

export function tenantAuditRef({ id, slug }: Pick<TenantRow, 'id' | 'slug'>): AuditRef {
  return { type: 'tenant', id, label: slug };
}

export async function tenantBySlug({ store }: Services, slug: string): Promise<TenantRow> {
  const tenant = await store.installation.get(tenants, { slug });
  if (!tenant) throw notFound(`tenant "${slug}"`);
  return tenant;
}

/** Stores a copy of the role set in the database, and returns its digest. */
export async function storeRoleSet({ store }: Services, definition: RoleSet): Promise<string> {
  const digest = sha256(canonicalJson(definition));
  if ((await store.installation.count(roleSets, { digest })) === 0) {
    await store.writeInstallation((db) => db.insertIfAbsent(roleSets, { digest, definition }));
  }
  return digest;
}

/**
 * Refuses a slug that an app already lists, when the tenant is created through the operator API. A sign-up flow lets
 * strangers choose slugs, and they must not get access to an app that was meant for someone else.
 */
async function refuseReservedSlug({ caller, installation, tenant: { slug } }: Change): Promise<void> {
  if (!caller.request || caller.services.settings.operator_key === undefined) return;
  const candidates = await installation.list(apps, { tenants: { contains: slug } });
  const app = candidates.find(({ tenants: served }) => served !== 'all' && served.includes(slug));
  if (!app) return;
  const message = `The app "${app.id}" names this slug. Make the tenant with \`rolegate tenant create\`, or choose another.`;
  throw conflict('slug_reserved', message, 'slug');
}

/** `populate` adds the tenant's initial data in the same transaction, so a tenant is never left half made. */
export async function createTenant(
  operator: Omit<Caller, 'tenantId'>,
  input: { slug: string; roleSet: NamedRoleSet; settings: Partial<TenantSettings> },
  populate?: (change: Change) => Promise<unknown>,
): Promise<TenantRow> {
  const { services, actor } = operator;
  const { slug, roleSet } = input;
  const id = newId();
  const row: TenantRow = {
    id,
    slug,
    policy_version: newVersion(),
    source: actor.type === 'config' ? 'file' : 'api',
    suspended: false,
    retired: false,
    role_set: roleSet.name,
    role_set_digest: await storeRoleSet(services, roleSet.definition),
    audit_sequence: 0,
    audit_hash: FIRST_HASH,
    audit_mac: services.keyring.authenticate(headStatement(id, 0, FIRST_HASH)),
    created_at: Date.now(),
    settings: { ...defaultSettings(slug, roleSet.definition), ...input.settings },
    file_settings: [],
  };
  const record = async (created: Change): Promise<void> => {
    await refuseReservedSlug(created);
    created.record({
      type: 'tenant.created',
      target: tenantAuditRef(row),
      data: { role_set: roleSetLabel(roleSet.name), new: row.settings },
    });
    await populate?.(created);
  };
  try {
    await change({ ...operator, tenantId: id }, { actor: 'operator' }, record, row);
  } catch (error) {
    const holder = await services.store.installation.get(tenants, { slug });
    throw holder && holder.id !== id
      ? conflict('already_exists', `There is a tenant "${slug}" already.`, 'slug')
      : error;
  }
  return row;
}

type Editable = Pick<
  TenantRow,
  'role_set' | 'role_set_digest' | 'suspended' | 'retired' | 'settings' | 'file_settings'
>;

function flatten({ settings, role_set, role_set_digest, suspended, retired }: Editable): Record<string, unknown> {
  return { ...settings, role_set: roleSetLabel(role_set), role_set_digest, suspended, retired };
}

/** Updates the tenant's row, and records an audit event if any value changed. Call once, inside `changePolicy`. */
export async function writeTenant(change: Change, changes: Partial<Editable>): Promise<void> {
  const { tenant } = change;
  const before = flatten(tenant);
  const differing = Object.entries(flatten({ ...tenant, ...changes })).filter(
    ([key, value]) => canonicalJson(value) !== canonicalJson(before[key] ?? null),
  );
  await change.installation.update(tenants, { id: tenant.id }, changes);
  if (differing.length === 0) return;
  const data = {
    old: Object.fromEntries(differing.map(([key]) => [key, before[key]])),
    new: Object.fromEntries(differing),
  };
  change.record({ type: 'tenant.updated', target: tenantAuditRef(tenant), data });
}

/** The tenant of a single-tenant installation. Null if there are none, or several. */
export async function onlyTenant({ store, policies }: Services): Promise<Policy | null> {
  const [first, second] = await store.installation.list(tenants, { retired: false }, { limit: 2 });
  return first && !second ? policies.current(first.id) : null;
}
