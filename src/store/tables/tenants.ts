// Tenants, their policy (scopes, custom roles and rules) and their admin keys.
import type { Author, RuleMatch } from '../../access/model.js';
import type { RoleDefinition } from '../../access/roles.js';
import {
  boolean,
  digest,
  installationTable,
  integer,
  json,
  name,
  nullable,
  source,
  string,
  tenantTable,
  time,
  uuid,
  type RowOf,
} from './table.js';

export interface TenantSettings {
  readonly name: string;
  readonly default_role: string | null;
  /** Whether a first sign-in may create a user. */
  readonly just_in_time: boolean;
  readonly invite_hours: number;
  /** Missing in settings that release 1.0.0 stored, and then taken as true. */
  readonly invite_guests?: boolean;
  readonly seat_limit: number | null;
  readonly require_mfa: 'local_accounts' | 'everyone';
  readonly enforce_sso: boolean;
  /** The e-mail addresses that may still use a password when SSO is enforced. */
  readonly break_glass: readonly string[];
}

export const tenants = installationTable(
  'tenants',
  {
    id: uuid,
    policy_version: integer,
    slug: name,
    source,
    suspended: boolean,
    /** The tenant was in the config file and has been removed from it. */
    retired: boolean,
    /** The name of the tenant's role set (the roles that it starts with). The digest finds its copy in `role_sets`. */
    role_set: string(255),
    role_set_digest: digest,
    audit_sequence: integer,
    audit_hash: digest,
    audit_mac: string(64),
    created_at: time,
    settings: json<TenantSettings>(),
    /** The names of the settings that the config file sets. */
    file_settings: json<readonly (keyof TenantSettings)[]>(),
  },
  { primary: ['id'], unique: [['slug']] },
);
export type TenantRow = RowOf<typeof tenants>;

export const scopes = tenantTable(
  'scopes',
  { id: name, kind: string<'project' | 'environment'>(16), name: string(200), source },
  { primary: ['tenant_id', 'id'] },
);
export type ScopeRow = RowOf<typeof scopes>;

export const customRoles = tenantTable(
  'custom_roles',
  { id: name, definition: json<RoleDefinition>() },
  { primary: ['tenant_id', 'id'] },
);

export const rules = tenantTable(
  'rules',
  {
    id: uuid,
    matcher: json<RuleMatch>(),
    role: name,
    scope: nullable(name),
    connection: nullable(name),
    source,
    /** Why the rule is suspended, or null if it applies. See `tenants/policy/suspended-rules.ts`. */
    lapsed: nullable(string<'scope_removed' | 'domain_removed' | 'domain_unproved'>(16)),
  },
  { primary: ['tenant_id', 'id'] },
);
export type RuleRow = RowOf<typeof rules>;

export const adminKeys = tenantTable(
  'admin_keys',
  {
    id: name,
    name: string(200),
    key_hash: digest,
    role: name,
    source,
    /**
     * The user or key that created this key. A key can do no more than its creator. Null if the operator created it.
     */
    maker: nullable(json<Author>()),
    /** The user at the start of the chain of creators. Deactivating them revokes the key. */
    user_id: nullable(uuid),
    created_at: time,
    expires_at: nullable(time),
  },
  { primary: ['tenant_id', 'id'], unique: [['key_hash']] },
);
export type AdminKeyRow = RowOf<typeof adminKeys>;
