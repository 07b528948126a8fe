// Part of merging two users: moves the rows of the merged user (`from`), who is deleted, to the survivor (`to`), who
// stays, and combines their two `users` rows. Call inside `changeAccess`.
import type { Override } from '../../access/model.js';
import { liveOverride, outlasts, overrideLayers } from '../../access/resolve.js';
import type { Change } from '../../changes/change.js';
import { liveInvite, type Person } from '../../changes/facts.js';
import { directoryUsers, groupMembers } from '../../store/tables/directory.js';
import {
  assignments,
  claimedGroups,
  grants,
  identities,
  mergedUsers,
  suspectedDuplicates,
  users,
  type UserRow,
} from '../../store/tables/people.js';
import { reviewDecisions } from '../../store/tables/reviews.js';
import { indexIdentityNames } from '../linking/connection-accounts.js';
import { dropDuplicatePairs, pairKeyOf, duplicatePairsOf } from './duplicates.js';
import type { UserFields } from '../users/users.js';

/** If both users have signed in through the same connection, only the claims of the later sign-in are kept. */
async function moveIdentities(change: Change, from: string, to: string): Promise<void> {
  const { db } = change;
  const links = await db.list(identities, { user_id: [from, to] });
  for (const connection_id of new Set(links.map((link) => link.connection_id))) {
    const here = links.filter((link) => link.connection_id === connection_id);
    const latest = here.reduce((a, b) => ((b.last_sign_in_at ?? 0) > (a.last_sign_in_at ?? 0) ? b : a));
    const stale = { user_id: latest.user_id === from ? to : from, connection_id };
    await db.delete(claimedGroups, stale);
    await db.update(identities, stale, { roles: [], attributes: {} });
  }
  await db.update(claimedGroups, { user_id: from }, { user_id: to });
  await db.update(identities, { user_id: from }, { user_id: to, linked_by: 'merge' });
  for (const userId of [from, to]) await indexIdentityNames(change, userId);
}

/** If both users have the same role in the same scope, the assignment that lasts longer is kept. */
async function moveAssignments({ db }: Change, from: string, to: string): Promise<void> {
  for (const assignment of await db.list(assignments, { user_id: from })) {
    const { id, role, scope } = assignment;
    const existing = await db.get(assignments, { user_id: to, role, scope });
    if (!existing) continue;
    await db.delete(
      assignments,
      outlasts(assignment, existing) ? { user_id: to, id: existing.id } : { user_id: from, id },
    );
  }
  await db.update(assignments, { user_id: from }, { user_id: to });
}

async function moveDuplicatePairs(change: Change, from: string, to: string): Promise<void> {
  const { db } = change;
  for (const { other, ...pair } of await duplicatePairsOf(db, from)) {
    if (other.id === to) continue;
    await db.insertIfAbsent(suspectedDuplicates, { ...pair, ...pairKeyOf(to, other.id) });
    if (other.deactivated_with === from) await db.update(users, { id: other.id }, { deactivated_with: to });
  }
  await dropDuplicatePairs(change, from);
}

export async function moveRows(change: Change, from: string, to: string): Promise<void> {
  const { db, now } = change;
  const [theirs, moved] = [{ user_id: from }, { user_id: to }];
  await moveIdentities(change, from, to);
  await moveAssignments(change, from, to);
  await moveDuplicatePairs(change, from, to);
  await db.update(directoryUsers, theirs, { ...moved, linked_by: 'merge' });
  await db.update(groupMembers, theirs, moved);
  await db.update(grants, theirs, moved);
  await db.delete(reviewDecisions, theirs);
  await db.update(mergedUsers, theirs, moved);
  await db.insert(mergedUsers, { id: from, ...moved, merged_at: now });
}

/** The latest time at which a directory changed this person's SCIM `active` attribute, or linked an account to them. */
function lastChangeOfActive({ directoryAccounts }: Person): number {
  return Math.max(0, ...directoryAccounts.map((account) => account.state_changed_at ?? account.linked_at));
}

/**
 * The user whose directory state the survivor gets: the one whose directory changed `active` more recently. At a tie,
 * the one who is not active.
 */
function decidingPerson(merged: Person, survivor: Person): Person {
  const lead = lastChangeOfActive(merged) - lastChangeOfActive(survivor);
  return lead > 0 || (lead === 0 && survivor.user.directory_state === 'active') ? merged : survivor;
}

/**
 * The survivor's address and names. `takesProfile` prefers those of the merged user, which is right when a directory
 * keeps the merged user up to date.
 */
function profileFields(from: UserRow, to: UserRow, takesProfile: boolean): UserFields {
  const [main, fallback] = takesProfile ? [from, to] : [to, from];
  const { email, email_proved } = main.email === null ? fallback : main;
  return {
    email,
    email_proved,
    name: main.name ?? fallback.name,
    user_name_key: main.user_name_key ?? fallback.user_name_key,
  };
}

/**
 * Stacks two overrides, so that `lower` applies once `upper` expires. Dropping `lower` could promote the user, because
 * an override may be what keeps them below the role that their rules give.
 */
function stackOverrides(upper: Override, lower: Override | null): Override {
  const beneath = upper.beneath
    ? stackOverrides(upper.beneath, lower)
    : overrideLayers(lower).find((layer) => outlasts(layer, upper));
  return beneath ? { ...upper, beneath } : upper;
}

/** The fields of the survivor's row after the merge. If both have an override or an invite, the survivor's wins. */
export function mergedFields(merged: Person, survivor: Person, now: number): UserFields {
  const [from, to] = [merged.user, survivor.user];
  const { directory_state: decided } = decidingPerson(merged, survivor).user;
  const hasDirectoryAccount = [merged, survivor].some(({ facts }) => facts.accounts.length > 0);
  const { invite, invite_hash, invite_expires_at } = liveInvite(to, now) || !liveInvite(from, now) ? to : from;
  const takesProfile =
    (to.directory_state === null && from.directory_state !== null) ||
    (to.directory_state !== 'active' && decided === 'active');
  const [own, other] = [liveOverride(to, now), liveOverride(from, now)];
  const blockers = [to.deactivated_with, from.deactivated_with];
  return {
    ...profileFields(from, to, takesProfile),
    directory_state: decided === 'deleted' && hasDirectoryAccount ? 'inactive' : decided,
    deactivated_at: to.deactivated_at ?? from.deactivated_at,
    deactivated_with: blockers.find((id) => id !== null && id !== from.id && id !== to.id) ?? null,
    activated_at: to.activated_at ?? from.activated_at,
    last_sign_in_at: Math.max(to.last_sign_in_at ?? 0, from.last_sign_in_at ?? 0) || null,
    guest: to.guest && from.guest,
    override: own ? stackOverrides(own, other) : other,
    invite,
    // The merged user's invite link was sent to their own address, so using it must not verify the survivor's.
    invite_hash: invite === to.invite ? invite_hash : null,
    invite_expires_at,
  };
}
