// Credentials: everything that lets someone act as a user, such as passwords, second factors and one-time links. This
// file revokes them; each kind has its own file in this folder.
import { auditRefOf } from '../../changes/actor.js';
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

/** Deletes the password, the factors, the recovery codes and any reset link. The caller must end the sessions. */
export async function dropLocalCredentials(change: Change, userId: string): Promise<void> {
  await change.db.delete(passwords, { user_id: userId });
  await change.db.delete(resetLinks, { user_id: userId });
  await dropFactors(change, userId);
}

/**
 * Call before linking the real owner of an address to a user whose address was never verified. Whoever used the account
 * until now may be someone else, so this revokes its sessions, sign-in methods and keys, and any invite link that an
 * admin has seen. It does nothing if the address is verified. Call inside `changeAccess`.
 */
export async function revokeCredentialsIfUnverified(change: Change, user: UserRow): Promise<UserRow> {
  if (user.email_proved) return user;
  await endSessions(change, { user_id: user.id }, 'address_claimed');
  await dropLocalCredentials(change, user.id);
  if (user.last_sign_in_at !== null) await revokeAllMadeBy(change, user.id);
  await removeIdentities(change, await change.db.list(identities, { user_id: user.id }));
  if (user.activated_at !== null) change.record({ type: 'user.credentials_dropped', target: auditRefOf(user) });
  return updateUser(change, user, {
    mfa_enrolled: false,
    // `handed_to` is set if the invite link was shown to an admin instead of being mailed.
    invite_hash: user.invite?.handed_to ? null : user.invite_hash,
  });
}

/**
 * Call when the user's address is about to become verified, on the evidence of one of their linked sign-ins. If the
 * account has any other sign-in method or an open invite link, someone else may control that method or link, so all the
 * account's credentials are revoked.
 */
export async function revokeCredentialsIfShared(change: Change, user: UserRow): Promise<UserRow> {
  if (user.email_proved) return user;
  const theirs = { user_id: user.id };
  const signInMethods = (await change.db.count(passwords, theirs)) + (await change.db.count(identities, theirs));
  return signInMethods > 1 || user.invite_hash !== null ? revokeCredentialsIfUnverified(change, user) : user;
}
