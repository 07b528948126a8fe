// What a change did to a user's roles, and what follows from that: an event, and the last-owner rule.
import { distinctRoles, highestRole } from '../access/decide.js';
import type { AccessPolicy, ScopedRole } from '../access/model.js';
import type { BuiltInPermission } from '../access/permissions.js';
import { ownedScopes, resolveAccess } from '../access/resolve.js';
import type { Party } from '../audit/chain.js';
import { conflict } from '../platform/errors.js';
import type { Reader } from '../store/query/rows.js';
import { partyOf } from './actor.js';
import type { Change } from './change.js';
import { scanPeople, type Person } from './facts.js';

/** What set off a role change, such as `{ type: 'group', id, label: 'Admins' }`. */
export type Cause = Party;

export interface RoleSnapshot {
  readonly active: boolean;
  readonly roles: readonly ScopedRole[];
  /** Null stands for the tenant. */
  readonly owns: readonly (string | null)[];
  /** Some role lets them make links and invites. */
  readonly makesLinks: boolean;
}

/** Spread into an event's data. */
export interface RoleChange {
  readonly old_role: string | null;
  readonly new_role: string | null;
  readonly old_roles: readonly ScopedRole[];
  readonly new_roles: readonly ScopedRole[];
}

const MAKES_LINKS: readonly BuiltInPermission[] = ['users:manage', 'sso:manage'];
export const EMPTY_SNAPSHOT: RoleSnapshot = { active: false, roles: [], owns: [], makesLinks: false };

export function roleSnapshotOf(policy: AccessPolicy, { facts }: Pick<Person, 'facts'>, now: number): RoleSnapshot {
  const roles = distinctRoles(resolveAccess(policy, facts, now).holdings);
  const mayOwn = roles.some(({ role }) => role === policy.ownerRole || role === policy.scopeOwnerRole);
  const makesLinks = roles.some(({ role }) => MAKES_LINKS.some((key) => policy.roles.get(role)?.permissions.has(key)));
  return { active: facts.active, roles, makesLinks, owns: mayOwn ? ownedScopes(policy, facts, now) : [] };
}

export function roleChangeBetween(before: RoleSnapshot, after: RoleSnapshot): RoleChange {
  const top = ({ roles }: RoleSnapshot): string | null => highestRole({ holdings: roles, grants: [] }, null);
  return { old_role: top(before), new_role: top(after), old_roles: before.roles, new_roles: after.roles };
}

function sameRoles(left: readonly ScopedRole[], right: readonly ScopedRole[]): boolean {
  return left.length === right.length && left.every((a) => right.some((b) => a.role === b.role && a.scope === b.scope));
}

export function lastOwnerError(place: string | null): Error {
  return conflict(
    'last_owner',
    `This would leave ${place ?? 'the organisation'} with no owner. Make someone else an owner first.`,
  );
}

/** Which of the places have no lasting owner. Reads people only until each has one. */
export async function scopesWithoutOwner(
  db: Reader,
  policy: AccessPolicy,
  places: Iterable<string | null>,
  now: number,
): Promise<(string | null)[]> {
  const ownerless = new Set([...places].filter((place) => place === null || policy.scopes.has(place)));
  if (ownerless.size === 0) return [];
  for await (const people of scanPeople(db, { status: 'active' })) {
    for (const place of people.flatMap(({ facts }) => ownedScopes(policy, facts, now))) ownerless.delete(place);
    if (ownerless.size === 0) break;
  }
  return [...ownerless];
}

export class RoleChangeTracker {
  readonly #vacated = new Set<string | null>();

  constructor(
    private readonly change: Change,
    private readonly cause: Cause,
  ) {}

  /** A change of status has an event of its own, which carries the roles. */
  note(person: Person, before: RoleSnapshot, after: RoleSnapshot): void {
    for (const place of before.owns) if (!after.owns.includes(place)) this.#vacated.add(place);
    const { rechecks, authority } = this.change;
    if (before.makesLinks && !sameRoles(before.roles, after.roles)) rechecks.authorityMayBeLost = true;
    // An expiry is announced seconds late, and format 1 ended no links, so some may be left from an earlier authority.
    if (!before.makesLinks && after.makesLinks && person.user.last_sign_in_at !== null)
      rechecks.formerMakers.add(person.user.id);
    const { id, invite, invite_hash } = person.user;
    const mayHaveMore = !sameRoles(before.roles, after.roles) || (authority !== null && person.facts.grants.length > 0);
    if ((invite?.handed_to && invite_hash !== null) || (before.active && after.active && mayHaveMore))
      rechecks.usersWhoGained.add(id);
    if (!before.active || !after.active || sameRoles(before.roles, after.roles)) return;
    const data = { ...roleChangeBetween(before, after), cause: this.cause };
    this.change.record({ type: 'user.role_changed', target: partyOf(person.user), data });
  }

  /** An admin is refused. A provider's word and the operator's go through, with an alert. */
  async enforceLastOwner(): Promise<void> {
    const { db, policy, now, authority, tenant } = this.change;
    for (const scope of await scopesWithoutOwner(db, policy, this.#vacated, now)) {
      if (authority) throw lastOwnerError(scope);
      const target = { type: 'tenant', id: tenant.id, label: tenant.slug };
      this.change.record({ type: 'alert.last_owner_lost', target, data: { scope, cause: this.cause } });
    }
  }
}
