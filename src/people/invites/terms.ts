// The access that an invite gives when it is accepted. An invite that has expired or was withdrawn gives nothing.
import { authorityExpiryFor } from '../../access/guard.js';
import type { Assignment, Override } from '../../access/model.js';
import { toScopedRoles } from '../../access/resolve.js';
import { auditRefOf } from '../../changes/actor.js';
import type { Change } from '../../changes/change.js';
import { revokeInvite } from '../../changes/revoke-delegated.js';
import { liveInvite, loadPerson } from '../../changes/facts.js';
import { Delegation, owningUserOf } from '../../changes/delegation.js';
import { newId } from '../../platform/crypto/crypto.js';
import { conflict } from '../../platform/errors.js';
import { assignments, grants, type Invite, type UserRow } from '../../store/tables/people.js';
import { NO_INVITE, refuseIfOverSeatLimit, updateUser } from '../users/users.js';

interface InvitedAccess {
  readonly override: Override | null;
  readonly memberships: readonly Omit<Assignment, 'id'>[];
}

/** The invited role as assignments in its scopes (`memberships`) if a scope's admin sent it, or else as an override. */
export function accessGivenBy(invite: Invite, now: number, expires_at: number | null = null): InvitedAccess {
  const { role, scopes, author } = invite;
  const given = { author, created_at: now, expires_at };
  return invite.membership
    ? { override: null, memberships: toScopedRoles(invite).map((offered) => ({ ...offered, ...given })) }
    : { override: { role, scopes, reason: null, ...given }, memberships: [] };
}

export function notInvited(): Error {
  return conflict('not_invited', 'This user has no pending invite.');
}

/** A user who has never been active can be given access only while they have an invite. */
export function refuseIfNeitherActivatedNorInvited(user: UserRow): void {
  if (user.activated_at === null && user.invite === null) throw notInvited();
}

/**
 * Deletes the assignments and grants of a user who has never been active and has no live invite. Call inside
 * `changeAccess`.
 */
export async function dropUnacceptedAccess({ db, now, record }: Change, user: UserRow): Promise<void> {
  if (user.activated_at !== null || liveInvite(user, now)) return;
  const theirs = { user_id: user.id };
  const data = { assignments: await db.delete(assignments, theirs), grants: await db.delete(grants, theirs) };
  // "extras" is the audit log's word for assignments and grants.
  if (data.assignments + data.grants > 0)
    record({ type: 'user.invite_extras_dropped', target: auditRefOf(user), data });
}

/**
 * Revokes the user's invite if its author (the admin who gave the role) no longer has the authority to give it. When an
 * author's role expires, the background job revokes their invites a few seconds later, and the invite must not be
 * accepted in between.
 */
export async function withoutInvalidInvite(change: Change, user: UserRow): Promise<UserRow> {
  const { db, policy, now } = change;
  const invite = liveInvite(user, now);
  return !invite || (await new Delegation(db, policy, now).isInviteValid(user, invite))
    ? user
    : revokeInvite(change, user);
}

/**
 * When the invited role should expire, or null for never. The admin who was shown the invite link to pass on
 * (`handed_to`) may have used it themselves, so the role lasts only as long as that admin's right to give it.
 */
async function expiryOf({ db, policy, now }: Change, user: UserRow, invite: Invite): Promise<number | null> {
  const adminId = invite.handed_to && !user.email_proved ? await owningUserOf(db, invite.handed_to) : null;
  if (adminId === null) return null;
  return authorityExpiryFor({ policy, facts: (await loadPerson(db, adminId)).facts }, toScopedRoles(invite), now);
}

/** Activates a user at sign-in or on accepting an invite, and applies the invite's role. Call inside `changeAccess`. */
export async function activateUser(change: Change, stored: UserRow): Promise<UserRow> {
  const { db, now } = change;
  if (stored.activated_at !== null && stored.invite === null) return stored;
  const user = await withoutInvalidInvite(change, stored);
  await dropUnacceptedAccess(change, user);
  const invite = liveInvite(user, now);
  const invitedAccess = invite && accessGivenBy(invite, now, await expiryOf(change, user, invite));
  for (const membership of invitedAccess?.memberships ?? []) {
    await db.delete(assignments, { user_id: user.id, scope: membership.scope });
    await db.insert(assignments, { ...membership, user_id: user.id, id: newId() });
  }
  const override = invitedAccess?.override ?? user.override;
  const activated = await updateUser(change, user, { ...NO_INVITE, override, activated_at: user.activated_at ?? now });
  if (user.activated_at === null && !invite) await refuseIfOverSeatLimit(change);
  if (user.activated_at === null || invite) {
    const data = { invited_role: invite?.role ?? null, invited_scopes: invite?.scopes ?? null };
    change.record({ type: 'user.activated', actor: auditRefOf(user), target: auditRefOf(user), data });
  }
  return activated;
}
