// Compares users' roles before and after a write, records `user.role_changed`, and stops an admin from removing the
// last owner.
import { distinctRoles, highestRole } from '../access/decide.js';
import type { AccessPolicy, ScopedRole } from '../access/model.js';
import type { BuiltInPermission } from '../access/permissions.js';
import { ownedScopes, resolveAccess } from '../access/resolve.js';
import type { AuditRef } from '../audit/chain.js';
import { conflict } from '../platform/errors.js';
import type { Reader } from '../store/query/rows.js';
import { auditRefOf } from './actor.js';
import type { Change } from './change.js';
import { scanPeople, type Person } from './facts.js';

/** The cause of a role change, such as `{ type: 'group', id, label: 'Admins' }`. */
export type Cause = AuditRef;

export interface RoleSnapshot {
  readonly active: boolean;
  readonly roles: readonly ScopedRole[];
  /** The scopes in which the user is a permanent owner. Null is the whole tenant. */
  readonly owns: readonly (string | null)[];
  /** Whether one of the user's roles lets them create links or invites. */
  readonly canCreateLinks: boolean;
}

/** The fields that describe a role change in an audit event's `data`. */
export interface RoleChange {
  readonly old_role: string | null;
  readonly new_role: string | null;
  readonly old_roles: readonly ScopedRole[];
  readonly new_roles: readonly ScopedRole[];
}

const LINK_PERMISSIONS: readonly BuiltInPermission[] = ['users:manage', 'sso:manage'];
export const EMPTY_SNAPSHOT: RoleSnapshot = { active: false, roles: [], owns: [], canCreateLinks: false };

export function roleSnapshotOf(policy: AccessPolicy, { facts }: Pick<Person, 'facts'>, now: number): RoleSnapshot {
  const roles = distinctRoles(resolveAccess(policy, facts, now).holdings);
  const mayOwn = roles.some(({ role }) => role === policy.ownerRole || role === policy.scopeOwnerRole);
  const canCreateLinks = roles.some(({ role }) =>
    LINK_PERMISSIONS.some((key) => policy.roles.get(role)?.permissions.has(key)),
  );
  return { active: facts.active, roles, canCreateLinks, owns: mayOwn ? ownedScopes(policy, facts, now) : [] };
}

export function roleChangeBetween(before: RoleSnapshot, after: RoleSnapshot): RoleChange {
  const top = ({ roles }: RoleSnapshot): string | null => highestRole({ holdings: roles, grants: [] }, null);
  return { old_role: top(before), new_role: top(after), old_roles: before.roles, new_roles: after.roles };
}

function sameRoles(left: readonly ScopedRole[], right: readonly ScopedRole[]): boolean {
  return left.length === right.length && left.every((a) => right.some((b) => a.role === b.role && a.scope === b.scope));
}

export function lastOwnerError(scope: string | null): Error {
  return conflict(
    'last_owner',
    `This would leave ${scope ?? 'the organisation'} with no owner. Make someone else an owner first.`,
  );
}

/**
 * Which of these scopes (null is the whole tenant) have no owner whose role is permanent. Stops reading users once each
 * has one.
 */
export async function scopesWithoutOwner(
  db: Reader,
  policy: AccessPolicy,
  scopes: Iterable<string | null>,
  now: number,
): Promise<(string | null)[]> {
  const ownerless = new Set([...scopes].filter((scope) => scope === null || policy.scopes.has(scope)));
  if (ownerless.size === 0) return [];
  for await (const people of scanPeople(db, { status: 'active' })) {
    for (const scope of people.flatMap(({ facts }) => ownedScopes(policy, facts, now))) ownerless.delete(scope);
    if (ownerless.size === 0) break;
  }
  return [...ownerless];
}

export class RoleChangeTracker {
  readonly #scopesThatLostOwner = new Set<string | null>();

  constructor(
    private readonly change: Change,
    private readonly cause: Cause,
  ) {}

  /**
   * Notes one user's roles before and after the write. It records `user.role_changed` only if the user is active both
   * times, because an activation or deactivation has its own event, which includes the roles.
   */
  note(person: Person, before: RoleSnapshot, after: RoleSnapshot): void {
    for (const scope of before.owns) if (!after.owns.includes(scope)) this.#scopesThatLostOwner.add(scope);
    const { rechecks, authority } = this.change;
    if (before.canCreateLinks && !sameRoles(before.roles, after.roles)) rechecks.authorityMayBeLost = true;
    // A user who gains the right to make links may still have some from an earlier role, which must not become valid
    // again. That can happen because expiries are processed a few seconds late, and release 1.0.0 revoked no links.
    if (!before.canCreateLinks && after.canCreateLinks && person.user.last_sign_in_at !== null)
      rechecks.formerMakers.add(person.user.id);
    const { id, invite, invite_hash } = person.user;
    const mayHaveMore = !sameRoles(before.roles, after.roles) || (authority !== null && person.facts.grants.length > 0);
    if ((invite?.handed_to && invite_hash !== null) || (before.active && after.active && mayHaveMore))
      rechecks.usersWhoGained.add(id);
    if (!before.active || !after.active || sameRoles(before.roles, after.roles)) return;
    const data = { ...roleChangeBetween(before, after), cause: this.cause };
    this.change.record({ type: 'user.role_changed', target: auditRefOf(person.user), data });
  }

  /**
   * Refuses an admin's write that leaves the tenant or a scope without a permanent owner. A write by any other actor,
   * such as a directory or the operator, succeeds and records an alert.
   */
  async enforceLastOwner(): Promise<void> {
    const { db, policy, now, authority, tenant } = this.change;
    for (const scope of await scopesWithoutOwner(db, policy, this.#scopesThatLostOwner, now)) {
      if (authority) throw lastOwnerError(scope);
      const target = { type: 'tenant', id: tenant.id, label: tenant.slug };
      this.change.record({ type: 'alert.last_owner_lost', target, data: { scope, cause: this.cause } });
    }
  }
}
