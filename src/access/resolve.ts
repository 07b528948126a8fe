// The access module owns the authorisation model: roles, rules, decisions and the escalation guard. It does no I/O.
// model.ts has the types, and roles.ts and permissions.ts the role catalogue. rules.ts and groups.ts match rules
// against what providers said about a user. decide.ts answers a check. authority.ts and guard.ts say what an admin may
// change.
// Start with `resolveAccess` below, the one function that turns a user's facts into roles. Checks, explanations,
// previews and reviews all call it. docs/roles.md gives its rules.
import type { Access, AccessPolicy, Facts, Holding, Override, RoleWithScopes, ScopedRole } from './model.js';
import { matchedHoldings } from './rules.js';

export const NO_ACCESS: Access = { holdings: [], grants: [], validUntil: Infinity };

export function toScopedRoles({ role, scopes }: RoleWithScopes): ScopedRole[] {
  return (scopes ?? [null]).map((scope) => ({ role, scope }));
}

export function appliesIn(held: { readonly scope: string | null }, scope: string | null): boolean {
  return held.scope === null || held.scope === scope;
}

export function isLive({ expires_at }: { readonly expires_at: number | null }, now: number): boolean {
  return expires_at === null || expires_at > now;
}

export function outlasts(fact: Pick<Override, 'expires_at'>, other: Pick<Override, 'expires_at'>): boolean {
  return (fact.expires_at ?? Infinity) > (other.expires_at ?? Infinity);
}

/** The override and the earlier ones that it temporarily replaces (`beneath`), newest first. */
export function overrideLayers(override: Override | null | undefined): Override[] {
  return override ? [override, ...overrideLayers(override.beneath)] : [];
}

export function liveOverride({ override }: Pick<Facts, 'override'>, now: number): Override | null {
  return overrideLayers(override).find((layer) => isLive(layer, now)) ?? null;
}

function derivedHoldings(policy: AccessPolicy, facts: Facts): Holding[] {
  const matched = matchedHoldings(policy, facts);
  if (matched.length > 0 || facts.guest || policy.defaultRole === null)
    return matched.filter(({ source }) => source.type !== 'rule' || !source.rule.lapsed);
  return [{ role: policy.defaultRole, scope: null, source: { type: 'default' }, expiresAt: null }];
}

/**
 * Whether the role exists and can be held in this scope. A stored fact can name a role or a scope that the operator has
 * since removed from the config file, and it then gives nothing.
 */
function isDefined(policy: AccessPolicy, { role, scope }: ScopedRole): boolean {
  const definition = policy.roles.get(role)?.definition;
  return definition !== undefined && (scope === null || (definition.scopable && policy.scopes.has(scope)));
}

export function resolveAccess(policy: AccessPolicy, facts: Facts, now: number): Access {
  if (!facts.active) return NO_ACCESS;
  const override = liveOverride(facts, now);
  const assignments = facts.assignments.filter((each) => isLive(each, now));
  const liveGrants = facts.grants.filter((each) => isLive(each, now));

  const base: Holding[] = override
    ? toScopedRoles(override).map((offered) => ({
        ...offered,
        source: { type: 'override', override },
        expiresAt: override.expires_at,
      }))
    : derivedHoldings(policy, facts);
  const assigned = assignments.map((assignment): Holding => ({
    role: assignment.role,
    scope: assignment.scope,
    source: { type: 'assignment', assignment },
    expiresAt: assignment.expires_at,
  }));
  const rankOf = ({ role }: Holding): number => policy.roles.get(role)?.rank ?? Infinity;
  const holdings = [...base, ...assigned]
    .filter((holding) => isDefined(policy, holding))
    .sort((a, b) => rankOf(a) - rankOf(b) || a.role.localeCompare(b.role, 'en'));

  const grants = liveGrants.filter(
    ({ scope }) => scope === null || (policy.scopes.has(scope) && holdings.some((held) => appliesIn(held, scope))),
  );
  const expiries = [override, ...assignments, ...liveGrants].map((fact) => fact?.expires_at ?? Infinity);
  return { holdings, grants, validUntil: Math.min(...expiries) };
}

/** The roles that the user would get from rules, role attributes or the default role if their override were cleared. */
export function hiddenByOverride(policy: AccessPolicy, facts: Facts, now: number): readonly Holding[] {
  if (!liveOverride(facts, now)) return [];
  return resolveAccess(policy, { ...facts, active: true, override: null, assignments: [] }, now).holdings;
}

/**
 * Every role that the user holds or could come to hold: if they were active, if any override were cleared, or if they
 * accepted their invite.
 */
export function potentialRoles(policy: AccessPolicy, facts: Facts, now: number): ScopedRole[] {
  const active = { ...facts, active: true };
  return [
    ...resolveAccess(policy, active, now).holdings,
    ...overrideLayers(facts.override).flatMap(
      ({ beneath = null }) => resolveAccess(policy, { ...active, override: beneath }, now).holdings,
    ),
    ...(facts.invite ? toScopedRoles(facts.invite).filter((offered) => isDefined(policy, offered)) : []),
  ];
}

/** The scopes (null is the whole tenant) in which the user is an owner and stays one after every expiry. */
export function ownedScopes(policy: AccessPolicy, facts: Facts, now: number): (string | null)[] {
  const ownedIn = ({ holdings }: Access): (string | null)[] =>
    holdings
      .filter(({ role, scope }) => role === (scope === null ? policy.ownerRole : policy.scopeOwnerRole))
      .map(({ scope }) => scope);
  const access = resolveAccess(policy, facts, now);
  if (access.validUntil === Infinity) return ownedIn(access);
  const ownedAfterExpiry = ownedScopes(policy, facts, access.validUntil);
  return ownedIn(access).filter((scope) => ownedAfterExpiry.includes(scope));
}
