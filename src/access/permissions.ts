export interface Permission {
  readonly key: string;
  readonly category: string;
  readonly description: string;
}

/** The permissions that guard Rolegate's own admin API and console. Every tenant has them, whatever its roles. */
export const BUILT_IN_PERMISSIONS = [
  { key: 'users:read', category: 'People', description: 'See people, groups and their access' },
  { key: 'users:manage', category: 'People', description: 'Invite, promote and deactivate people' },
  { key: 'roles:manage', category: 'People', description: 'Change custom roles, rules and the default role' },
  { key: 'scopes:manage', category: 'Tenant', description: 'Create and delete projects and environments' },
  { key: 'sso:manage', category: 'Tenant', description: 'Set up connections, directories, domains and sign-in policy' },
  { key: 'keys:manage', category: 'Tenant', description: 'Create and revoke admin keys' },
  { key: 'apps:manage', category: 'Tenant', description: 'Register apps and webhooks' },
  { key: 'tenant:manage', category: 'Tenant', description: 'Change the settings of the tenant' },
  { key: 'audit:read', category: 'Audit', description: 'Read the audit log' },
  { key: 'audit:read_own', category: 'Audit', description: 'Read audit events by or about oneself' },
  { key: 'audit:read_sensitive', category: 'Audit', description: 'See addresses and reasons in audit events' },
  { key: 'audit:export', category: 'Audit', description: 'Export the audit log' },
] as const satisfies readonly Permission[];

export type BuiltInPermission = (typeof BUILT_IN_PERMISSIONS)[number]['key'];
