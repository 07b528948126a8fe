// A role set is the set of roles that a tenant starts with. When the config file changes it, these functions deal with
// the tenant's existing data: custom roles, the default role, and references to roles that are gone.
import type { RoleSet } from '../access/roles.js';
import type { Change } from '../changes/change.js';
import type { Policy } from '../changes/policy.js';
import { adminKeys } from '../store/tables/tenants.js';

/**
 * Throws if the new role set has a role with the id of a custom role. It would replace the custom role, and everyone
 * who holds that role would get different permissions.
 */
export function refuseRoleClash(name: string, next: RoleSet, { roles }: Policy): void {
  const clashes = next.roles.flatMap(({ id }) => (roles.get(id)?.custom ? `"${id}"` : [])).sort();
  if (clashes.length === 0) return;
  throw new Error(
    `the role set ${name} defines ${clashes.join(', ')}, which the tenant has among its custom roles. ` +
      'Set its role_set to a copy of the set that uses other ids. Or start with the earlier set, ' +
      'remove each custom role with DELETE /api/v1/admin/roles/{id}, and try again.',
  );
}

/**
 * The tenant's default role under the new role set. A tenant that uses the old set's default gets the new set's. A
 * default that an admin chose is kept if that role still exists, and otherwise there is none.
 */
export function defaultRoleUnder(next: RoleSet, { defaultRole, roleSet, roles }: Policy): string | null {
  if (defaultRole === roleSet.default_role) return next.default_role;
  const exists = next.roles.some(({ id }) => id === defaultRole) || roles.get(defaultRole ?? '')?.custom;
  return exists ? defaultRole : null;
}

/**
 * Describes the rules, admin keys, connections and roles that refer to a role which does not exist. Such references
 * give no access. They are kept, so that restoring the old role set undoes a mistaken change.
 */
export async function referencesToMissingRoles({ db, policy }: Change): Promise<string[]> {
  const uses = [
    ...policy.rules.map(({ id, role }) => ({ by: `rule ${id}`, role })),
    ...(await db.list(adminKeys, {})).map(({ id, role }) => ({ by: `admin key ${id}`, role })),
    ...[...policy.connections].flatMap(([id, allowed]) => allowed.map((role) => ({ by: `connection ${id}`, role }))),
    ...[...policy.roles].flatMap(([id, { definition }]) =>
      definition.inherits.map((role) => ({ by: `role ${id}`, role })),
    ),
  ];
  return uses.filter(({ role }) => !policy.roles.has(role)).map(({ by, role }) => `${by} names ${role}`);
}
