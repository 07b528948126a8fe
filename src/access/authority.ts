// What an actor may hand out, and whom they may touch.
import { highestRole, holds } from './decide.js';
import type { AccessPolicy, Entitlements, Grant, ScopedRole } from './model.js';
import type { Role } from './roles.js';

/** A person has one limit: their own access. A key has its role, and then the limits of its maker. */
export type Limits = readonly [Entitlements, ...Entitlements[]];

/** An actor's limits, with the policy under which they were resolved. */
export interface Authority {
  readonly policy: AccessPolicy;
  readonly limits: Limits;
}

export function hasPermission({ policy, limits }: Authority, permission: string, scope: string | null = null): boolean {
  return limits.every((access) => holds(policy, access, scope, 'permissions', permission));
}

/** The actor's rank in a scope. Lower outranks higher. */
export function rankIn({ policy, limits }: Authority, scope: string | null): number {
  const everyone = policy.roles.get(policy.defaultRole ?? '');
  const rankOf = (access: Entitlements): number => {
    const role = policy.roles.get(highestRole(access, scope) ?? '');
    // A custom role that inherits nothing ranks last, although it may hold all that any newcomer gets.
    const matchesDefault =
      role?.custom && everyone && lacks({ policy, limits: [access] }, everyone, scope) === undefined;
    return Math.min(role?.rank ?? Infinity, matchesDefault ? everyone.rank : Infinity);
  };
  return Math.max(...limits.map(rankOf));
}

/** Why the actor may not give, take, define or map this role in this scope. Null if they may. */
export function whyCannotAssignRole(authority: Authority, role: Role, scope: string | null): string | null {
  const place = scope === null ? '' : ` in ${scope}`;
  if (role.rank < rankIn(authority, scope)) return `The role ${role.id} is above your own${place}.`;
  const missing = lacks(authority, role, scope);
  return missing === undefined ? null : `The role ${role.id} has ${missing}, which you do not hold${place}.`;
}

/** A permission of the role that the actor does not hold in this scope. */
function lacks(authority: Authority, role: Role, scope: string | null): string | undefined {
  const holdsOwn = (permission: string): boolean =>
    authority.limits.every(
      (access) =>
        holds(authority.policy, access, scope, 'permissions', permission) ||
        holds(authority.policy, access, scope, 'ownPermissions', permission),
    );
  return (
    [...role.permissions].find((permission) => !hasPermission(authority, permission, scope)) ??
    [...role.ownPermissions].find((permission) => !holdsOwn(permission))
  );
}

/** `policy` defines the roles. It is newer than the actor's own while a change of policy is being judged. */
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
