// Keeps a demotion from widening access: an admin of one project who is demoted to viewer must not become a viewer of
// every project. Also reports the roles and grants that a demotion leaves in place. A holding is a role that the user
// holds, with its scope and its source.
import { z } from 'zod';
import type { AccessPolicy, Holding, RoleWithScopes } from '../../access/model.js';
import { appliesIn, liveOverride, overrideLayers, resolveAccess, toScopedRoles } from '../../access/resolve.js';
import type { Person } from '../../changes/facts.js';
import type { Policy } from '../../changes/policy.js';
import { distinct } from '../../platform/collections.js';
import { invalid } from '../../platform/errors.js';
import { describeHeldGrant, describeHolding, explanationView } from './explanation.js';
import { describeUser, currentOrInvitedRoles, userView } from '../users/user-view.js';

/** A lower number is a higher role. No role, or an unknown one, ranks last. */
export const rankOf = (policy: AccessPolicy, role: string | null): number =>
  policy.roles.get(role ?? '')?.rank ?? Infinity;

export const isScopable = (policy: AccessPolicy, role: string): boolean =>
  policy.roles.get(role)?.definition.scopable === true;

/**
 * The person as they would be once reactivated, or once their expired invite is resent. A change of role is compared
 * with the roles that they would then have.
 */
export function asIfActive(person: Person): Person {
  const { user, facts } = person;
  return { ...person, facts: { ...facts, active: true, invite: user.invite } };
}

/**
 * The role and scopes that an admin has set for the user: their override or, while they are only invited, their invite.
 */
const overrideOrInvite = ({ user }: Person, now: number): RoleWithScopes | null =>
  user.status === 'invited' ? user.invite : liveOverride(user, now);

interface WantedRole {
  readonly role: string;
  readonly replace_assignments?: boolean | undefined;
}

/**
 * The scopes that a demotion should be limited to, because the user had the higher role only there. Null if the change
 * is not a demotion, or if the lower role should apply everywhere.
 */
export function scopesOfDemotion(
  policy: Policy,
  person: Person,
  wanted: WantedRole,
  now: number,
): readonly string[] | null {
  const { role, replace_assignments } = wanted;
  const present = overrideOrInvite(person, now);
  // Repeating a request must not widen the scopes that the first one set.
  if (present?.role === role && present.scopes?.length) return present.scopes;
  const active = asIfActive(person);
  // Earlier overrides, which apply again when the current one expires.
  const beneath = overrideLayers(liveOverride(person.user, now)?.beneath);
  const holdings = [
    ...currentOrInvitedRoles(policy, active, now),
    ...beneath.flatMap((override) => resolveAccess(policy, { ...active.facts, override }, now).holdings),
  ];
  const rank = rankOf(policy, role);
  // A user with a tenant-wide role that could have been limited to scopes already works in every scope. For such a
  // user, assignments that will stay are ignored when deciding whether the new role is a demotion.
  const ignoresAssignments =
    !replace_assignments && holdings.some((held) => held.scope === null && isScopable(policy, held.role));
  const replaced = holdings.filter(({ source }) => !ignoresAssignments || source.type !== 'assignment');
  if (!replaced.some((held) => rankOf(policy, held.role) < rank)) return null;
  const sameOrHigher = holdings.filter((held) => rankOf(policy, held.role) <= rank);
  // The lower role may be permanent, so ignore scopes where the user's role is temporary, if they have a permanent one.
  const permanent = sameOrHigher.filter(({ expiresAt }) => expiresAt === null);
  const basis = permanent.length > 0 ? permanent : sameOrHigher;
  const kept = (present?.scopes ?? []).filter((scope) => basis.some((held) => appliesIn(held, scope)));
  const isEverywhere = basis.some(({ scope }) => scope === null);
  if (isEverywhere && !(kept.length > 0 && isScopable(policy, role))) return null;
  return kept.length > 0 ? kept : distinct(basis.flatMap(({ scope }) => scope ?? []));
}

/**
 * The scopes for a new role when the request gives none; null is the whole tenant. Throws if a demotion should be
 * limited to some scopes but the role cannot be.
 */
export function scopesAfterDemotion(
  policy: Policy,
  person: Person,
  wanted: WantedRole,
  now: number,
): readonly string[] | null {
  const { role } = wanted;
  const scopes = scopesOfDemotion(policy, person, wanted, now);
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

/** Whether the override or invite already gives everything that this holding does, in the same scope. */
function covers(policy: AccessPolicy, offer: RoleWithScopes, held: Holding): boolean {
  const includesIt = policy.roles.get(offer.role)?.includes.has(held.role) === true;
  return includesIt && toScopedRoles(offer).some((offered) => appliesIn(offered, held.scope));
}

export function describeChangedUser(policy: Policy, person: Person, now = Date.now()): ChangedUserView {
  const offer = overrideOrInvite(person, now);
  const judged = person.user.status === 'invited' ? asIfActive(person) : person;
  const beyond = offer
    ? currentOrInvitedRoles(policy, judged, now).filter(
        (held) => held.source.type !== 'override' && !covers(policy, offer, held),
      )
    : [];
  const still_held = {
    holdings: beyond.map((held) => describeHolding(policy, held)),
    grants: offer ? resolveAccess(policy, judged.facts, now).grants.map(describeHeldGrant) : [],
  };
  return { ...describeUser(policy, person, now), still_held };
}
