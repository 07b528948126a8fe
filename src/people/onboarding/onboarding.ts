// Onboarding: the operator creates a tenant, optionally with an invite for its first owner and an admin key for the
// operator's own code. first-run.ts creates an installation's first tenant. A role set is the roles that a tenant
// starts with.
import { z } from 'zod';
import type { Change } from '../../changes/change.js';
import { emailAddress, identifier, throwIfIssues, slug } from '../../platform/validation.js';
import { invalid } from '../../platform/errors.js';
import { issueKey } from '../../tenants/keys/issued-keys.js';
import { describeTenantRow, tenantRowView, type Operator } from '../../tenants/operator.js';
import { roleReferenceIssues } from '../../tenants/policy/references.js';
import { shippedRoleSet, shippedRoleSetNames } from '../../tenants/policy/role-sets.js';
import { createTenant, tenantSettingsSchema } from '../../tenants/tenants.js';
import { inviteFirstOwner } from '../invites/invites.js';

export const newTenantSchema = z.strictObject({
  slug,
  role_set: identifier.default('ladder').describe('A shipped role set'),
  ...tenantSettingsSchema.pick({ name: true, default_role: true, seat_limit: true }).shape,
  owner_email: emailAddress.optional().describe('Invites this person as the first owner'),
  create_admin_key: z.boolean().default(false).describe('Also makes an admin key with the owner role'),
});

export const newTenantView = tenantRowView.extend({
  invite_url: z.string().nullable().describe("The first owner's link. It is not mailed, and is shown this once"),
  admin_key: z.string().nullable().describe('Shown this once'),
});
export type NewTenantView = z.output<typeof newTenantView>;

export async function onboardTenant(
  operator: Operator,
  input: z.output<typeof newTenantSchema>,
): Promise<NewTenantView> {
  const { slug: tenantSlug, role_set: name, owner_email, create_admin_key, ...settings } = input;
  const definition = shippedRoleSet(name);
  if (!definition) throw invalid(`role_set: must be one of: ${shippedRoleSetNames().join(', ')}`, 'role_set');

  const firstAccess: Pick<NewTenantView, 'invite_url' | 'admin_key'> = { invite_url: null, admin_key: null };
  const setUp = async (tx: Change): Promise<void> => {
    const { policy } = tx;
    if (settings.default_role) {
      throwIfIssues(roleReferenceIssues(policy, settings.default_role, [], { role: 'default_role' }));
    }
    if (owner_email !== undefined) firstAccess.invite_url = await inviteFirstOwner(tx, owner_email);
    if (create_admin_key)
      firstAccess.admin_key = (await issueKey(tx, { name: 'First key', role: policy.ownerRole })).key;
  };
  const tenant = await createTenant(operator, { slug: tenantSlug, roleSet: { name, definition }, settings }, setUp);
  return { ...describeTenantRow(tenant), ...firstAccess };
}
