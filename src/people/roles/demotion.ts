// A demotion never widens access, and says what it leaves in place.
import { z } from 'zod';
import type { AccessPolicy, Holding, RoleOffer } from '../../access/model.js';
import { appliesIn, liveOverride, overrideLayers, resolveAccess, rolesOffered } from '../../access/resolve.js';
import type { Person } from '../../changes/facts.js';
import type { Policy } from '../../changes/policy.js';
import { distinct } from '../../platform/collections.js';
import { invalid } from '../../platform/errors.js';
import { describeHeldGrant, describeHolding, explanationView } from './explanation.js';
import { describeUser, currentOrInvitedRoles, userView } from '../users/user-view.js';

export const rankOf = (policy: AccessPolicy, role: string | null): number =>
  policy.roles.get(role ?? '')?.rank ?? Infinity;

export const isScopable = (policy: AccessPolicy, role: string): boolean =>
  policy.roles.get(role)?.definition.scopable === true;

/** For a change of role, someone who is deactivated or whose invite has ended counts as they would be on their return. */
export function asIfActive(person: Person): Person {
  const { user, facts } = person;
  return { ...person, facts: { ...facts, active: true, invite: user.invite } };
}

/** An invited user has no override, and the invite's role stands in for one. */
const presentOffer = ({ user }: Person, now: number): RoleOffer | null =>
  user.status === 'invited' ? user.invite : liveOverride(user, now);

interface WantedRole {
  readonly role: string;
  readonly replace_assignments?: boolean | undefined;
}

/** Where a lower role would stay, because the higher one was only there. Null if it is no demotion, or applies everywhere. */
export function scopesOfDemotion(
  policy: Policy,
  person: Person,
  wanted: WantedRole,
  now: number,
): readonly string[] | null {
  const { role, replace_assignments } = wanted;
  const present = presentOffer(person, now);
  // A request that is sent again must not widen what the first one left.
  if (present?.role === role && present.scopes?.length) return present.scopes;
  const active = asIfActive(person);
  const beneath = overrideLayers(liveOverride(person.user, now)?.beneath);
  const holdings = [
    ...currentOrInvitedRoles(policy, active, now),
    ...beneath.flatMap((override) => resolveAccess(policy, { ...active.facts, override }, now).holdings),
  ];
  const rank = rankOf(policy, role);
  // Someone whose role could be limited, and is not, works in every scope. For them, a role that is lower only than an
  // assignment that stays is a promotion.
  const sparesAssignments =
    !replace_assignments && holdings.some((held) => held.scope === null && isScopable(policy, held.role));
  const replaced = holdings.filter(({ source }) => !sparesAssignments || source.type !== 'assignment');
  if (!replaced.some((held) => rankOf(policy, held.role) < rank)) return null;
  const atLeast = holdings.filter((held) => rankOf(policy, held.role) <= rank);
  // The lower role may last, so it does not follow a visit to some other scope.
  const lasting = atLeast.filter(({ expiresAt }) => expiresAt === null);
  const basis = lasting.length > 0 ? lasting : atLeast;
  const kept = (present?.scopes ?? []).filter((scope) => basis.some((held) => appliesIn(held, scope)));
  const isEverywhere = basis.some(({ scope }) => scope === null);
  if (isEverywhere && !(kept.length > 0 && isScopable(policy, role))) return null;
  return kept.length > 0 ? kept : distinct(basis.flatMap(({ scope }) => scope ?? []));
}

/** The scopes of a new role for which none were given. Null is everywhere. */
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

/** Whether the offer already gives, in the same place, all that this holding does. */
function covers(policy: AccessPolicy, offer: RoleOffer, held: Holding): boolean {
  const includesIt = policy.roles.get(offer.role)?.includes.has(held.role) === true;
  return includesIt && rolesOffered(offer).some((offered) => appliesIn(offered, held.scope));
}

export function describeChangedUser(policy: Policy, person: Person, now = Date.now()): ChangedUserView {
  const offer = presentOffer(person, now);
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
