// Reading and changing a tenant's settings. `PERMISSION_BY_SETTING` says who may change each one.
import { z } from 'zod';
import { requirePermissions, hasRequiredPermissions, type AnyOfPermissions } from '../changes/actor.js';
import { changePolicy } from '../changes/change-policy.js';
import { change, refuseIfFileOwned, type Caller, type Change } from '../changes/change.js';
import type { Policy } from '../changes/policy.js';
import { canonicalJson } from '../platform/crypto/canonical-json.js';
import { AppError, conflict } from '../platform/errors.js';
import { throwIfIssues } from '../platform/validation.js';
import { connections } from '../store/tables/sso.js';
import type { TenantSettings } from '../store/tables/tenants.js';
import { roleReferenceIssues } from './policy/references.js';
import { roleSetLabel, tenantAuditRef, tenantSettingsSchema, writeTenant } from './tenants.js';

export const SETTINGS_PERMISSIONS: AnyOfPermissions = ['tenant:manage', 'sso:manage', 'roles:manage'];

const PERMISSION_BY_SETTING: Record<keyof TenantSettings, AnyOfPermissions> = {
  name: 'tenant:manage',
  invite_hours: 'tenant:manage',
  invite_guests: 'sso:manage',
  default_role: 'roles:manage',
  just_in_time: 'sso:manage',
  require_mfa: 'sso:manage',
  enforce_sso: 'sso:manage',
  break_glass: 'sso:manage',
  seat_limit: { actor: 'operator' },
};

export const tenantView = z.object({
  id: z.string(),
  slug: z.string(),
  source: z.enum(['file', 'api']),
  role_set: z.string(),
  owner_role: z.string(),
  ...tenantSettingsSchema.required().shape,
  file_settings: z.array(z.string()).readonly().describe('The settings that only the config file can change'),
});
export type TenantView = z.output<typeof tenantView>;

export function describeTenant({ tenant, settings, ownerRole }: Policy): TenantView {
  const role_set = roleSetLabel(tenant.role_set);
  return {
    ...tenant,
    role_set,
    owner_role: ownerRole,
    invite_guests: true,
    ...settings,
    break_glass: [...settings.break_glass],
  };
}

function refuseIfCannotChange(
  { caller: { actor }, authority, tenant }: Change,
  key: keyof TenantSettings,
  value: unknown,
): void {
  if (key === 'seat_limit' && !hasRequiredPermissions(actor, authority, PERMISSION_BY_SETTING[key])) {
    throw new AppError(403, 'missing_permission', 'Only the operator sets the seat limit.', { field: key });
  }
  requirePermissions(actor, authority, PERMISSION_BY_SETTING[key]);
  if (tenant.file_settings.includes(key) && canonicalJson(value) !== canonicalJson(tenant.settings[key])) {
    refuseIfFileOwned({ source: 'file' }, `setting, ${key}`);
  }
}

/** SSO can be enforced only once a sign-in or a test has succeeded through an active connection (`worked_at`). */
async function refuseUntriedSso({ db }: Change): Promise<void> {
  if (await db.get(connections, { status: 'active', worked_at: { not: null } })) return;
  throw conflict('sso_untested', 'Sign in through a connection, or test one, before you enforce SSO.', 'enforce_sso');
}

export function updateSettings(caller: Caller, changes: Partial<TenantSettings>): Promise<TenantView> {
  return change(caller, SETTINGS_PERMISSIONS, async (tx) => {
    const { tenant, policy } = tx;
    for (const [key, value] of Object.entries(changes)) refuseIfCannotChange(tx, key as keyof TenantSettings, value);
    if (changes.default_role) {
      throwIfIssues(roleReferenceIssues(policy, changes.default_role, [], { role: 'default_role' }));
    }
    if (changes.enforce_sso && !tenant.settings.enforce_sso) await refuseUntriedSso(tx);
    const cause = { ...tenantAuditRef(tenant), label: 'The default role' };
    await changePolicy(tx, cause, () => writeTenant(tx, { settings: { ...tenant.settings, ...changes } }));
    return describeTenant(tx.policy);
  });
}
