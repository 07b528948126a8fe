// A demotion never widens access, and says what it leaves in place.
import { z } from 'zod';
import type { AccessPolicy, Holding, RoleOffer } from '../access/model.js';
import { appliesIn, liveOverride, resolveAccess, rolesOffered } from '../access/resolve.js';
import type { Person } from '../changes/facts.js';
import type { Policy } from '../changes/policy.js';
import { distinct } from '../platform/collections.js';
import { invalid } from '../platform/errors.js';
import { describeHeldGrant, describeHolding, explanationView } from './explanation.js';
import { describeUser, heldOrAwaited, userView } from './user-view.js';

export const rankOf = (policy: AccessPolicy, role: string | null): number =>
  policy.roles.get(role ?? '')?.rank ?? Infinity;

export const isScopable = (policy: AccessPolicy, role: string): boolean =>
  policy.roles.get(role)?.definition.scopable === true;

/** Where a lower role would stay, because the higher one was only there. Null if it is no demotion, or applies everywhere. */
export function scopesOfDemotion(policy: Policy, person: Person, role: string, now: number): readonly string[] | null {
  const { user } = person;
  const holdings = heldOrAwaited(policy, { ...person, facts: { ...person.facts, active: true } }, now);
  const rank = rankOf(policy, role);
  if (!holdings.some((held) => rankOf(policy, held.role) < rank)) return null;
  const present = (user.status === 'invited' ? user.invite : liveOverride(user, now))?.scopes;
  const atLeast = holdings.filter((held) => rankOf(policy, held.role) <= rank);
  const isEverywhere = atLeast.some(({ scope }) => scope === null);
  if (isEverywhere && !(present?.length && isScopable(policy, role))) return null;
  return present?.length ? present : distinct(atLeast.flatMap(({ scope }) => scope ?? []));
}

/** The scopes of a new role for which none were given. Null is everywhere. */
export function scopesAfterDemotion(
  policy: Policy,
  person: Person,
  role: string,
  now: number,
): readonly string[] | null {
  const scopes = scopesOfDemotion(policy, person, role, now);
  if (scopes === null || isScopable(policy, role)) return scopes;
  const message = `scopes: the role ${role} cannot be limited to ${scopes.join(', ')}, so it would open every scope. Send "scopes": null if you mean that, or an empty list for no access`;
  throw invalid(message, 'scopes');
}

export const changedUserView = userView.extend({
  still_held: explanationView
    .pick({ holdings: true, grants: true })
    .describe('What gives more than the override does. Empty if there is no override'),
});
export type ChangedUserView = z.output<typeof changedUserView>;

/** Whether the offer already gives, in the same place, all that this holding does. */
function covers(policy: AccessPolicy, offer: RoleOffer, held: Holding): boolean {
  const includesIt = policy.roles.get(offer.role)?.includes.has(held.role) === true;
  return includesIt && rolesOffered(offer).some((offered) => appliesIn(offered, held.scope));
}

export function describeChangedUser(policy: Policy, person: Person, now = Date.now()): ChangedUserView {
  const override = liveOverride(person.facts, now);
  const { holdings, grants } = resolveAccess(policy, person.facts, now);
  const beyond = override
    ? holdings.filter((held) => held.source.type !== 'override' && !covers(policy, override, held))
    : [];
  const still_held = {
    holdings: beyond.map((held) => describeHolding(policy, held)),
    grants: override ? grants.map(describeHeldGrant) : [],
  };
  return { ...describeUser(policy, person, now), still_held };
}
