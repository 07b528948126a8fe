// What lets someone act as a user.
import { partyOf } from '../../changes/actor.js';
import type { Change } from '../../changes/change.js';
import { revokeAllMadeBy } from '../../changes/revoke-delegated.js';
import { factors, passwords, recoveryCodes, resetLinks } from '../../store/tables/accounts.js';
import { identities, users, type UserRow } from '../../store/tables/people.js';
import { removeIdentities } from '../linking/connection-accounts.js';
import { endSessions } from '../sessions/sessions.js';
import { updateUser } from '../users/users.js';

export async function dropFactors({ db }: Change, userId: string): Promise<void> {
  await db.delete(factors, { user_id: userId });
  await db.delete(recoveryCodes, { user_id: userId });
  await db.update(users, { id: userId }, { mfa_enrolled: false });
}

/** The password, the factors, the recovery codes and any reset link. The caller ends the sessions. */
export async function dropLocalCredentials(change: Change, userId: string): Promise<void> {
  await change.db.delete(passwords, { user_id: userId });
  await change.db.delete(resetLinks, { user_id: userId });
  await dropFactors(change, userId);
}

/**
 * The real owner of an address is about to be joined to a row whose address was never proved. Whoever got in
 * before may be someone else, so every way in goes, an invite link that an admin has seen included.
 * Call inside `changeAccess`.
 */
export async function dropUnprovedCredentials(change: Change, user: UserRow): Promise<UserRow> {
  if (user.email_proved) return user;
  await endSessions(change, { user_id: user.id }, 'address_claimed');
  await dropLocalCredentials(change, user.id);
  if (user.last_sign_in_at !== null) await revokeAllMadeBy(change, user.id);
  await removeIdentities(change, await change.db.list(identities, { user_id: user.id }));
  if (user.activated_at !== null) change.record({ type: 'user.credentials_dropped', target: partyOf(user) });
  return updateUser(change, user, {
    mfa_enrolled: false,
    invite_hash: user.invite?.handed_to ? null : user.invite_hash,
  });
}

/** The holder of one linked sign-in is about to prove the row's address. Any other way in may be someone else's. */
export async function dropIfShared(change: Change, user: UserRow): Promise<UserRow> {
  if (user.email_proved) return user;
  const theirs = { user_id: user.id };
  const waysIn = (await change.db.count(passwords, theirs)) + (await change.db.count(identities, theirs));
  return waysIn > 1 || user.invite_hash !== null ? dropUnprovedCredentials(change, user) : user;
}
