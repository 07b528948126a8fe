// Deactivation and its undoing. An admin's, the directory's and a namesake's are separate facts, and any of them blocks.
import { authorOf, partyOf } from '../changes/actor.js';
import { changeAccess, type Outcome } from '../changes/change-access.js';
import type { Change } from '../changes/change.js';
import { resetLinks } from '../store/tables/accounts.js';
import { grants, type UserRow } from '../store/tables/people.js';
import { removeKeysOf } from '../tenants/admin-keys.js';
import { leaverTiedTo, namesakesLeavingWith, namesakesOf, tieToPushed } from './namesakes.js';
import { endSessions } from './sessions.js';
import { getUser, NO_INVITE, refuseIfOverSeatLimit, updateUser, type Block } from './users.js';

/** What a deactivation ends for good. Roles stay, and count again after reactivation. Call inside `changeAccess`. */
export async function endWhatDeactivationEnds(change: Change, userId: string): Promise<void> {
  await endSessions(change, { user_id: userId }, 'deactivated');
  await removeKeysOf(change, userId);
  await change.db.delete(resetLinks, { user_id: userId });
  await change.db.delete(grants, { user_id: userId });
  await updateUser(change, await getUser(change.db, userId), NO_INVITE);
}

async function announce(
  change: Change,
  { before, after, shift }: Outcome,
  cause: { readonly by: Block; readonly namesake_id?: string },
  blocked: boolean,
): Promise<void> {
  const data = { ...cause, old_status: before.user.status, new_status: after.user.status, ...shift };
  const lifted = after.user.status === 'deactivated' ? 'user.block_lifted' : 'user.reactivated';
  change.record({ type: blocked ? 'user.deactivated' : lifted, target: partyOf(after.user), data });
  if (after.user.status === 'active') await refuseIfOverSeatLimit(change);
}

/** It is judged as the caller's own write to the user, so an admin cannot reach a superior through their namesake. */
export async function setNamesakeBlock(
  change: Change,
  userId: string,
  pushedId: string,
  blocked: boolean,
): Promise<void> {
  const outcome = await changeAccess(change, userId, { cause: authorOf(change.caller.actor) }, async (user) => {
    await updateUser(change, user, { deactivated_with: blocked ? pushedId : null });
    if (blocked) await endWhatDeactivationEnds(change, userId);
  });
  await announce(change, outcome, { by: 'namesake', namesake_id: pushedId }, blocked);
}

export async function blockNamesakes(change: Change, pushed: UserRow): Promise<void> {
  for (const { id } of await namesakesLeavingWith(change.db, pushed))
    await setNamesakeBlock(change, id, pushed.id, true);
}

/** Call when `by` has just set or lifted its block. The status stays while another stands. Namesakes follow. */
export async function followBlock(
  change: Change,
  outcome: Outcome,
  by: 'admin' | 'directory',
  blocked: boolean,
): Promise<void> {
  const { user } = outcome.after;
  await announce(change, outcome, { by }, blocked);
  // Under the address that they had: a directory may rename a leaver as it deactivates them.
  if (blocked) await blockNamesakes(change, outcome.before.user);
  if (user.status === 'deactivated') return;
  for (const { id, deactivated_with } of await namesakesOf(change.db, user.id)) {
    if (deactivated_with !== user.id) continue;
    // Someone else whom they are tied to may have left meanwhile.
    const leaver = await leaverTiedTo(change.db, id);
    await setNamesakeBlock(change, id, (leaver ?? user).id, leaver !== undefined);
  }
}

/** Lifting it also lifts a namesake's block, for the two may be different people. */
export async function setAdminBlock(change: Change, userId: string, blocked: boolean): Promise<void> {
  const outcome = await changeAccess(change, userId, { cause: authorOf(change.caller.actor) }, async (user) => {
    if (!blocked) return updateUser(change, user, { deactivated_at: null, deactivated_with: null });
    await updateUser(change, user, { deactivated_at: user.deactivated_at ?? change.now });
    return endWhatDeactivationEnds(change, userId);
  });
  const [was, is] = [outcome.before.user, outcome.after.user];
  if (was.deactivated_at === is.deactivated_at && was.deactivated_with === is.deactivated_with) return;
  await followBlock(change, outcome, 'admin', blocked);
  // The directory may have pushed the person anew meanwhile.
  if (was.deactivated_with !== null) await tieToPushed(change, is, [is.email], true);
}
