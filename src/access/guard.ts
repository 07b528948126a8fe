// The privilege escalation guard. It checks a write by comparing access before and after it. Each `whyCannot...`
// function returns the denial reason, or null if the write is allowed. To "give" a role, the actor must rank at least
// as high as it and hold all of its permissions (see authority.ts).
import { whyCannotGrant, whyCannotAssignRole, whyCannotAssignRoles, rankIn, type Authority } from './authority.js';
import type { AccessPolicy, Entitlements, Facts, Grant, ScopedRole } from './model.js';
import { appliesIn, overrideLayers, potentialRoles, resolveAccess } from './resolve.js';
import type { Role } from './roles.js';

/**
 * How much of a user's access a write affects, and so how much of it the actor must be able to give.
 * - 'account': all that the user holds or could hold. For overrides, status, invites, credentials and sessions.
 * - `{ scope }`: only what the write adds or removes; the user must also not outrank the actor in that scope. For
 *   assignments, grants and scope memberships.
 */
export type WriteExtent = 'account' | { readonly scope: string | null };

export interface PolicyAndFacts {
  readonly policy: AccessPolicy;
  readonly facts: Facts;
}

function added<T>(before: readonly T[], after: readonly T[], keyOf: (item: T) => string): T[] {
  const keys = new Set(before.map(keyOf));
  return after.filter((item) => !keys.has(keyOf(item)));
}

function differing<T>(before: readonly T[], after: readonly T[], keyOf: (item: T) => string): T[] {
  return [...added(after, before, keyOf), ...added(before, after, keyOf)];
}

function firstDenialReason<T>(items: readonly T[], check: (item: T) => string | null): string | null {
  for (const item of items) {
    const denialReason = check(item);
    if (denialReason !== null) return denialReason;
  }
  return null;
}

const roleKey = ({ role, scope }: ScopedRole): string => `${role} ${scope ?? ''}`;

export function gainsBetween(was: Entitlements, is: Entitlements): { roles: ScopedRole[]; grants: Grant[] } {
  return {
    roles: added(was.holdings, is.holdings, roleKey),
    grants: added(was.grants, is.grants, (grant) => grant.id),
  };
}

function expiriesAfter(facts: readonly ({ readonly expires_at: number | null } | null)[], now: number): number[] {
  return facts.flatMap((fact) => fact?.expires_at ?? []).filter((time) => time > now);
}

/**
 * The roles and grants that the user gains or loses. They are compared twice: with the override that an admin may have
 * set for the user, and as if that override were cleared.
 */
function changedAccess(
  before: PolicyAndFacts,
  after: PolicyAndFacts,
  now: number,
): { roles: ScopedRole[]; grants: Grant[] } {
  const both = [before.facts, after.facts];
  // A scoped grant counts only while the user has a role in that scope. A write that adds a role can therefore keep a
  // grant alive after another role expires, so compare at each future expiry too.
  const hasScopedGrant = both.some(({ grants }) => grants.some(({ scope }) => scope !== null));
  const expiries = hasScopedGrant ? both.flatMap((facts) => expiriesAfter(facts.assignments, now)) : [];
  const views = [...new Set([now, ...expiries])].flatMap((time) =>
    [{ active: true }, { active: true, override: null }].map((view) => ({
      was: resolveAccess(before.policy, { ...before.facts, ...view }, time),
      is: resolveAccess(after.policy, { ...after.facts, ...view }, time),
    })),
  );
  const differences = views.flatMap(({ was, is }) => [gainsBetween(was, is), gainsBetween(is, was)]);
  return { roles: differences.flatMap(({ roles }) => roles), grants: differences.flatMap(({ grants }) => grants) };
}

function whyOutranked(authority: Authority, roles: readonly ScopedRole[], scope: string | null): string | null {
  const above = roles.find(
    (held) =>
      (scope === null || appliesIn(held, scope)) &&
      (authority.policy.roles.get(held.role)?.rank ?? Infinity) < rankIn(authority, scope ?? held.scope),
  );
  return above ? `This user holds or could regain ${above.role}, which is above your own role.` : null;
}

export function whyCannotChangeUser(
  authority: Authority,
  extent: WriteExtent,
  before: Facts,
  after: Facts,
  now: number,
): string | null {
  const { policy } = authority;
  const held = potentialRoles(policy, before, now);
  const willHold = potentialRoles(policy, after, now);
  if (extent === 'account') {
    return (
      whyOutranked(authority, held, null) ??
      whyCannotAssignRoles(authority, [...held, ...willHold]) ??
      whyCannotGrant(authority, [...before.grants, ...after.grants])
    );
  }
  const changed = changedAccess({ policy, facts: before }, { policy, facts: after }, now);
  return (
    whyOutranked(authority, held, extent.scope) ??
    whyCannotAssignRoles(authority, [
      ...changed.roles,
      ...differing(held, willHold, roleKey),
      ...differing(before.assignments, after.assignments, (each) => JSON.stringify(each)),
    ]) ??
    whyCannotGrant(authority, [
      ...changed.grants,
      ...differing(before.grants, after.grants, (each) => JSON.stringify(each)),
    ])
  );
}

/** Refuses unless the actor could give every role and grant that this user holds or could hold. */
export function whyCannotManageAccount(authority: Authority, facts: Facts, now: number): string | null {
  return whyCannotChangeUser(authority, 'account', facts, facts, now);
}

/** Checks the effect of a policy change on one user. `after` is the new policy. */
export function whyCannotAffectUser(
  authority: Authority,
  after: AccessPolicy,
  facts: Facts,
  now: number,
): string | null {
  const { policy } = authority;
  const { roles, grants } = changedAccess({ policy, facts }, { policy: after, facts }, now);
  if (roles.length === 0 && grants.length === 0) return null;
  const held = potentialRoles(policy, facts, now);
  return (
    firstDenialReason([...roles, ...grants], ({ scope }) => whyOutranked(authority, held, scope)) ??
    whyCannotAssignRoles(authority, roles, after) ??
    whyCannotGrant(authority, grants)
  );
}

function definitionKey(role: Role): string {
  return JSON.stringify([role.definition, role.rank, [...role.permissions], [...role.ownPermissions]]);
}

function mappedRoles(policy: AccessPolicy): (ScopedRole & { by: string })[] {
  const tenantWide = (role: string, by: string): ScopedRole & { by: string } => ({ role, scope: null, by });
  return [
    ...policy.rules.map((rule) => ({ role: rule.role, scope: rule.scope, by: JSON.stringify(rule) })),
    ...[...policy.connections].flatMap(([id, roles]) => roles.map((role) => tenantWide(role, `${id} ${role}`))),
    ...(policy.defaultRole === null ? [] : [tenantWide(policy.defaultRole, `default: ${policy.defaultRole}`)]),
  ];
}

/** Checks the changed role definitions and role mappings themselves, because they also apply to future users. */
export function whyCannotChangePolicy(authority: Authority, after: AccessPolicy): string | null {
  const before = authority.policy;
  const redefined = differing([...before.roles.values()], [...after.roles.values()], definitionKey);
  const remapped: ScopedRole[] = differing(mappedRoles(before), mappedRoles(after), (each) => each.by);
  // A user who matches a rule does not get the default role. Adding a rule can therefore take that role away, and
  // removing one can give it.
  if (after.defaultRole !== null && differing(before.rules, after.rules, (rule) => JSON.stringify(rule)).length > 0) {
    remapped.push({ role: after.defaultRole, scope: null });
  }
  return (
    firstDenialReason(redefined, (role) => whyCannotAssignRole(authority, role, null)) ??
    whyCannotAssignRoles(authority, remapped, after)
  );
}

/**
 * Stops an actor whose access is temporary from using it to extend that access. At each future expiry, it works out
 * what the actor could have given had the write not happened, and refuses if the write leaves them holding more.
 */
export function whyCannotExtendOwnAccess(before: PolicyAndFacts, after: PolicyAndFacts, now: number): string | null {
  const { policy } = before;
  const expiring = [before, after].flatMap(({ facts }) => [...overrideLayers(facts.override), ...facts.assignments]);
  const denialReason = firstDenialReason(expiriesAfter([...expiring, ...before.facts.grants], now), (time) => {
    const authorityThen: Authority = { policy, entitlementSets: [resolveAccess(policy, before.facts, time)] };
    const later = resolveAccess(after.policy, after.facts, time);
    // Also compare the roles that a permanent override hides: they would count as soon as another admin cleared it.
    const withoutOverride = (state: PolicyAndFacts): Entitlements =>
      resolveAccess(state.policy, { ...state.facts, override: null }, time);
    const hidden = gainsBetween(withoutOverride(before), withoutOverride(after)).roles;
    return (
      whyCannotAssignRoles(authorityThen, [...later.holdings, ...hidden], after.policy) ??
      whyCannotGrant(authorityThen, gainsBetween(authorityThen.entitlementSets[0], later).grants)
    );
  });
  return denialReason && 'This would make your own access last longer. Ask another admin.';
}

/**
 * The time at which the user with these facts can no longer give these roles, because their own access has expired.
 * Null if that never happens.
 */
export function authorityExpiryFor(
  { policy, facts }: PolicyAndFacts,
  roles: readonly ScopedRole[],
  now: number,
): number | null {
  const expiries = expiriesAfter([...overrideLayers(facts.override), ...facts.assignments], now).sort((a, b) => a - b);
  const lacksAt = (time: number): boolean =>
    whyCannotAssignRoles({ policy, entitlementSets: [resolveAccess(policy, facts, time)] }, roles) !== null;
  return expiries.find(lacksAt) ?? null;
}
