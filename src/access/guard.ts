// No escalation: a write is judged by the access before and after it. Each function gives the reason to refuse, or null.
import { whyCannotGrant, whyCannotAssignRole, whyCannotAssignRoles, rankIn, type Authority } from './authority.js';
import type { AccessPolicy, Entitlements, Facts, Grant, ScopedRole } from './model.js';
import { appliesIn, overrideLayers, potentialRoles, resolveAccess } from './resolve.js';
import type { Role } from './roles.js';

/**
 * How much of a user a write reaches.
 * - 'account': all that they hold or could hold. Overrides, status, invites, credentials and sessions.
 * - `{ scope }`: only what it adds or removes, and their rank there. Assignments, grants and memberships.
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

function firstObjection<T>(items: readonly T[], judge: (item: T) => string | null): string | null {
  for (const item of items) {
    const denialReason = judge(item);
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

/** What differs between two standings, with the override in force and with it gone. */
function changedAccess(
  before: PolicyAndFacts,
  after: PolicyAndFacts,
  now: number,
): { roles: ScopedRole[]; grants: Grant[] } {
  const both = [before.facts, after.facts];
  // A scoped grant counts only beside a role, so a write can also revive one after some other role has expired.
  const hasScopedGrant = both.some(({ grants }) => grants.some(({ scope }) => scope !== null));
  const expiries = hasScopedGrant ? both.flatMap((facts) => expiriesAfter(facts.assignments, now)) : [];
  const views = [...new Set([now, ...expiries])].flatMap((time) =>
    [{ active: true }, { active: true, override: null }].map((view) => ({
      was: resolveAccess(before.policy, { ...before.facts, ...view }, time),
      is: resolveAccess(after.policy, { ...after.facts, ...view }, time),
    })),
  );
  const moves = views.flatMap(({ was, is }) => [gainsBetween(was, is), gainsBetween(is, was)]);
  return { roles: moves.flatMap(({ roles }) => roles), grants: moves.flatMap(({ grants }) => grants) };
}

function objectionToRank(authority: Authority, roles: readonly ScopedRole[], scope: string | null): string | null {
  const above = roles.find(
    (held) =>
      (scope === null || appliesIn(held, scope)) &&
      (authority.policy.roles.get(held.role)?.rank ?? Infinity) < rankIn(authority, scope ?? held.scope),
  );
  return above ? `This user holds or could regain ${above.role}, which is above your own role.` : null;
}

export function whyCannotChangeUser(
  authority: Authority,
  reach: WriteExtent,
  before: Facts,
  after: Facts,
  now: number,
): string | null {
  const { policy } = authority;
  const held = potentialRoles(policy, before, now);
  const willHold = potentialRoles(policy, after, now);
  if (reach === 'account') {
    return (
      objectionToRank(authority, held, null) ??
      whyCannotAssignRoles(authority, [...held, ...willHold]) ??
      whyCannotGrant(authority, [...before.grants, ...after.grants])
    );
  }
  const changed = changedAccess({ policy, facts: before }, { policy, facts: after }, now);
  return (
    objectionToRank(authority, held, reach.scope) ??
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

/** Whether the actor could have given all that this user holds or could hold. */
export function whyCannotManageAccount(authority: Authority, facts: Facts, now: number): string | null {
  return whyCannotChangeUser(authority, 'account', facts, facts, now);
}

/** Judges what a change of policy does to one user. */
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
    firstObjection([...roles, ...grants], ({ scope }) => objectionToRank(authority, held, scope)) ??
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

/** Judges the change of policy itself, since it also decides for people who have not arrived yet. */
export function whyCannotChangePolicy(authority: Authority, after: AccessPolicy): string | null {
  const before = authority.policy;
  const redefined = differing([...before.roles.values()], [...after.roles.values()], definitionKey);
  const remapped: ScopedRole[] = differing(mappedRoles(before), mappedRoles(after), (each) => each.by);
  // A rule stands in for the default role, so a new one takes that role from people and a removed one gives it.
  if (after.defaultRole !== null && differing(before.rules, after.rules, (rule) => JSON.stringify(rule)).length > 0) {
    remapped.push({ role: after.defaultRole, scope: null });
  }
  return (
    firstObjection(redefined, (role) => whyCannotAssignRole(authority, role, null)) ??
    whyCannotAssignRoles(authority, remapped, after)
  );
}

/** Judges what any write does to the actor's own access, which must not outlast what they hold for a limited time. */
export function whyCannotExtendOwnAccess(before: PolicyAndFacts, after: PolicyAndFacts, now: number): string | null {
  const { policy } = before;
  const expiring = [before, after].flatMap(({ facts }) => [...overrideLayers(facts.override), ...facts.assignments]);
  const denialReason = firstObjection(expiriesAfter([...expiring, ...before.facts.grants], now), (time) => {
    const then: Authority = { policy, limits: [resolveAccess(policy, before.facts, time)] };
    const later = resolveAccess(after.policy, after.facts, time);
    // What a lasting override hides would count as soon as another admin cleared it.
    const uncovered = (standing: PolicyAndFacts): Entitlements =>
      resolveAccess(standing.policy, { ...standing.facts, override: null }, time);
    const hidden = gainsBetween(uncovered(before), uncovered(after)).roles;
    return (
      whyCannotAssignRoles(then, [...later.holdings, ...hidden], after.policy) ??
      whyCannotGrant(then, gainsBetween(then.limits[0], later).grants)
    );
  });
  return denialReason && 'This would make your own access last longer. Ask another admin.';
}

/** When the holder of `facts` could no longer give these roles, because their own access has expired. Null for never. */
export function authorityExpiryFor(
  { policy, facts }: PolicyAndFacts,
  roles: readonly ScopedRole[],
  now: number,
): number | null {
  const expiries = expiriesAfter([...overrideLayers(facts.override), ...facts.assignments], now).sort((a, b) => a - b);
  const lacksAt = (time: number): boolean =>
    whyCannotAssignRoles({ policy, limits: [resolveAccess(policy, facts, time)] }, roles) !== null;
  return expiries.find(lacksAt) ?? null;
}
