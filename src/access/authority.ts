// What an actor (an admin or an admin key) is allowed to do: their permissions, their rank, and the roles and grants
// that they may give to others.
import { highestRole, holds } from './decide.js';
import type { AccessPolicy, Entitlements, Grant, ScopedRole } from './model.js';
import type { Role } from './roles.js';

/**
 * An action is allowed only if every one of these sets of roles and grants allows it. A user has one set: their own
 * access. An admin key has a set for its own role, followed by the sets of the user or key that created it, so it can
 * never do more than its creator.
 */
export type EntitlementSets = readonly [Entitlements, ...Entitlements[]];

/** An actor's roles and grants, with the policy under which they were resolved. */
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
    // A custom role that inherits nothing has the lowest rank, which would put its holder below a new user, who gets
    // the default role. So if an actor's highest role is custom and they have all of the default role's permissions,
    // they rank at least as high as the default role.
    const matchesDefault =
      role?.custom &&
      defaultRole &&
      missingPermission({ policy, entitlementSets: [access] }, defaultRole, scope) === undefined;
    return Math.min(role?.rank ?? Infinity, matchesDefault ? defaultRole.rank : Infinity);
  };
  return Math.max(...entitlementSets.map(rankOf));
}

/**
 * Why the actor may not give this role in this scope, or null if they may. The same test applies to removing the role
 * from a user, changing its definition and naming it in a rule.
 */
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
