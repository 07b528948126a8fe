// Guards for admin actions on the admin's own account. A stolen session must not be enough to replace that account's
// password or second factors, or to add a sign-in method to it.
import type { Caller, Change } from '../../changes/change.js';
import { owningUserOf } from '../../changes/delegation.js';
import { AppError } from '../../platform/errors.js';
import type { UserRow } from '../../store/tables/people.js';

export const recentMfaKey = (sessionId: string): string => `proved a factor ${sessionId}`;

/**
 * Whether the caller's session has verified a second factor recently. It reads the ephemeral store, so never call it
 * inside a transaction.
 */
export async function hasRecentMfa({ services, actor }: Caller): Promise<boolean> {
  return actor.type === 'user' && (await services.ephemeral.get(recentMfaKey(actor.sessionId))) !== null;
}

/** Whether the caller is this user, or is an admin key that belongs to them. */
export async function isOwnAccount({ db, caller }: Change, userId: string): Promise<boolean> {
  return userId === (await owningUserOf(db, caller.actor));
}

export async function refuseOwnReset(change: Change, userId: string): Promise<void> {
  if (await isOwnAccount(change, userId)) {
    const message = 'Change your own password and second factors at /account/security, or ask another admin.';
    throw new AppError(403, 'own_account', message);
  }
}

/**
 * Adding a sign-in method to one's own account could bypass its second factor. So, like a change of factors, it needs
 * recent MFA. `recentMfa` is the result of `hasRecentMfa`.
 */
export async function requireMfaForNewSignInMethod(change: Change, user: UserRow, recentMfa: boolean): Promise<void> {
  if (user.mfa_enrolled && !recentMfa && (await isOwnAccount(change, user.id))) {
    const message =
      'This adds a sign-in method to your own account. Confirm with your second factor first, at /account/security.';
    throw new AppError(403, 'mfa_required', message);
  }
}
