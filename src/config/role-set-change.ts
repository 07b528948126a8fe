// What a new or edited role set means for the parts of a tenant that the file does not own.
import type { RoleSet } from '../access/roles.js';
import type { Change } from '../changes/change.js';
import type { Policy } from '../changes/policy.js';
import { adminKeys } from '../store/tables/tenants.js';

/** The set's role would take the custom one's place, and its holders would get whatever the set gives. */
export function refuseRoleClash(name: string, next: RoleSet, { roles }: Policy): void {
  const clashes = next.roles.flatMap(({ id }) => (roles.get(id)?.custom ? `"${id}"` : [])).sort();
  if (clashes.length === 0) return;
  throw new Error(
    `the role set ${name} defines ${clashes.join(', ')}, which the tenant has among its custom roles. ` +
      'Set its role_set to a copy of the set that uses other ids. Or start with the earlier set, ' +
      'remove each custom role with DELETE /api/v1/admin/roles/{id}, and try again.',
  );
}

/** The old set's default gives way to the new set's. An admin's own choice stays while that role exists. */
export function defaultRoleUnder(next: RoleSet, { defaultRole, roleSet, roles }: Policy): string | null {
  if (defaultRole === roleSet.default_role) return next.default_role;
  const exists = next.roles.some(({ id }) => id === defaultRole) || roles.get(defaultRole ?? '')?.custom;
  return exists ? defaultRole : null;
}

/** These give nothing. They are left in place, so that going back to the old set undoes a mistake. */
export async function namingLostRoles({ db, policy }: Change): Promise<string[]> {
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
