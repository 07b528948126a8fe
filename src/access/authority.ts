// What an actor (an admin or an admin key) is allowed to do: their permissions, their rank, and the roles and grants
// that they may give to others.
import { highestRole, holds } from './decide.js';
import type { AccessPolicy, Entitlements, Grant, ScopedRole } from './model.js';
import type { Role } from './roles.js';

/**
 * The sets of entitlements that must all allow an action. A user has one: their own access. An admin key has its own
 * role first, followed by the limits of whoever made it, so it can never do more than its maker.
 */
export type EntitlementSets = readonly [Entitlements, ...Entitlements[]];

/** An actor's limits, with the policy under which they were resolved. */
export interface Authority {
  readonly policy: AccessPolicy;
  readonly entitlementSets: EntitlementSets;
}

export function hasPermission(
  { policy, entitlementSets }: Authority,
  permission: string,
  scope: string | null = null,
): boolean {
  return entitlementSets.every((access) => holds(policy, access, scope, 'permissions', permission));
}

/** The actor's rank in a scope. A lower number is a higher rank. */
export function rankIn({ policy, entitlementSets }: Authority, scope: string | null): number {
  const defaultRole = policy.roles.get(policy.defaultRole ?? '');
  const rankOf = (access: Entitlements): number => {
    const role = policy.roles.get(highestRole(access, scope) ?? '');
    // A custom role that inherits nothing ranks last. If its holder has every permission of the default role, rank them
    // no lower than that role, which any new user gets.
    const matchesDefault =
      role?.custom &&
      defaultRole &&
      missingPermission({ policy, entitlementSets: [access] }, defaultRole, scope) === undefined;
    return Math.min(role?.rank ?? Infinity, matchesDefault ? defaultRole.rank : Infinity);
  };
  return Math.max(...entitlementSets.map(rankOf));
}

/** Why the actor may not give, take, define or map this role in this scope. Null if they may. */
export function whyCannotAssignRole(authority: Authority, role: Role, scope: string | null): string | null {
  const inScope = scope === null ? '' : ` in ${scope}`;
  if (role.rank < rankIn(authority, scope)) return `The role ${role.id} is above your own${inScope}.`;
  const missing = missingPermission(authority, role, scope);
  return missing === undefined ? null : `The role ${role.id} has ${missing}, which you do not hold${inScope}.`;
}

/** A permission of the role that the actor does not hold in this scope. */
function missingPermission(authority: Authority, role: Role, scope: string | null): string | undefined {
  const holdsOwn = (permission: string): boolean =>
    authority.entitlementSets.every(
      (access) =>
        holds(authority.policy, access, scope, 'permissions', permission) ||
        holds(authority.policy, access, scope, 'ownPermissions', permission),
    );
  return (
    [...role.permissions].find((permission) => !hasPermission(authority, permission, scope)) ??
    [...role.ownPermissions].find((permission) => !holdsOwn(permission))
  );
}

/**
 * Why the actor may not give one of these roles, or null. The roles are looked up in `policy`: while a policy change is
 * being checked that is the new policy, and the actor's authority still comes from the old one.
 */
export function whyCannotAssignRoles(
  authority: Authority,
  roles: readonly ScopedRole[],
  policy: AccessPolicy = authority.policy,
): string | null {
  for (const { role, scope } of roles) {
    const defined = policy.roles.get(role);
    const denialReason = defined && whyCannotAssignRole(authority, defined, scope);
    if (denialReason) return denialReason;
  }
  return null;
}

export function whyCannotGrant(authority: Authority, grants: readonly Grant[]): string | null {
  for (const { permissions, scope } of grants) {
    const missing = permissions.find(
      (permission) => authority.policy.permissions.has(permission) && !hasPermission(authority, permission, scope),
    );
    if (missing !== undefined) return `A grant has ${missing}, which you do not hold.`;
  }
  return null;
}
