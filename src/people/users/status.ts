// Deactivates and reactivates users. A user can be blocked by an admin, by a directory, or by the deactivation of a
// suspected duplicate (another user with the same address or user name), and is deactivated while any of those blocks
// remains.
import { authorOf, auditRefOf } from '../../changes/actor.js';
import { changeAccess, type Outcome } from '../../changes/change-access.js';
import type { Change } from '../../changes/change.js';
import {
  revokeInvalidDelegations,
  hasOpenLinks,
  removeKeysOf,
  type RevokedLinks,
} from '../../changes/revoke-delegated.js';
import { accountKeys } from '../../store/directory/queries.js';
import type { Reader } from '../../store/query/rows.js';
import { resetLinks } from '../../store/tables/accounts.js';
import { grants, type UserRow } from '../../store/tables/people.js';
import { isInService } from '../provisioning/directory-accounts.js';
import {
  duplicatesDeactivatedWith,
  deactivatedDuplicateOf,
  detectDuplicatesByName,
  duplicatePairsOf,
} from '../duplicates/duplicates.js';
import { endSessions } from '../sessions/sessions.js';
import { blocksOn, getUser, NO_INVITE, refuseIfOverSeatLimit, updateUser, type Block } from './users.js';

const NO_LINKS: RevokedLinks = { invites: [], setup_links: [], reset_links: 0 };

/**
 * Revokes the user's sessions, grants, admin keys, invites and links permanently. Their roles are kept, and apply again
 * after a reactivation. Call inside `changeAccess`.
 */
export async function revokeOnDeactivation(change: Change, userId: string): Promise<void> {
  const { db } = change;
  const sessions = (await endSessions(change, { user_id: userId }, 'deactivated')).length;
  const admin_keys = (await removeKeysOf(change, userId)).map(({ id, name }) => ({ id, name }));
  await db.delete(resetLinks, { user_id: userId });
  const ended = { sessions, admin_keys, grants: await db.delete(grants, { user_id: userId }) };
  const user = await getUser(db, userId);
  // Someone who never signed in cannot have made a link. Most inactive users in a first sync are like that, so skip the
  // search for them.
  const madeLinks = user.last_sign_in_at !== null && (admin_keys.length > 0 || (await hasOpenLinks(change, userId)));
  const links = madeLinks ? await revokeInvalidDelegations(change) : NO_LINKS;
  await updateUser(change, user, { ...NO_INVITE, ended_access: user.ended_access ?? { ...ended, ...links } });
}

async function recordBlockChange(
  change: Change,
  { before, after, roleChange }: Outcome,
  cause: { readonly by: Block; readonly namesake_id?: string },
  blocked: boolean,
): Promise<void> {
  const data = { ...cause, old_status: before.user.status, new_status: after.user.status, ...roleChange };
  const lifted = after.user.status === 'deactivated' ? 'user.block_lifted' : 'user.reactivated';
  change.record({ type: blocked ? 'user.deactivated' : lifted, target: auditRefOf(after.user), data });
  if (after.user.status === 'active') await refuseIfOverSeatLimit(change);
}

/**
 * Blocks or unblocks a user because of `leaverId`, their suspected duplicate. The escalation guard treats this as the
 * caller's own change to the user, so an admin cannot deactivate a superior by deactivating the superior's duplicate.
 */
export async function setDuplicateBlock(
  change: Change,
  userId: string,
  leaverId: string,
  blocked: boolean,
): Promise<void> {
  const outcome = await changeAccess(change, userId, { cause: authorOf(change.caller.actor) }, async (user) => {
    await updateUser(change, user, { deactivated_with: blocked ? leaverId : null });
    if (blocked) await revokeOnDeactivation(change, userId);
  });
  // "namesake" is the audit log's word for a suspected duplicate.
  await recordBlockChange(change, outcome, { by: 'namesake', namesake_id: leaverId }, blocked);
}

export async function blockDuplicates(change: Change, leaver: UserRow): Promise<void> {
  for (const { id } of await duplicatesDeactivatedWith(change.db, leaver))
    await setDuplicateBlock(change, id, leaver.id, true);
}

/**
 * Call after an admin or a directory (`by`) has set or lifted its block. Records the event, and blocks or unblocks the
 * user's suspected duplicates to match. A user with another block stays deactivated.
 */
export async function applyBlockChange(
  change: Change,
  outcome: Outcome,
  by: 'admin' | 'directory',
  blocked: boolean,
): Promise<void> {
  const { user } = outcome.after;
  await recordBlockChange(change, outcome, { by }, blocked);
  // Use the address from before the write, because a directory may rename a leaver as it deactivates them.
  if (blocked) await blockDuplicates(change, outcome.before.user);
  if (user.status === 'deactivated') return;
  for (const { other } of await duplicatePairsOf(change.db, user.id)) {
    if (other.deactivated_with !== user.id) continue;
    // The duplicate stays blocked if another user whom they are paired with has been deactivated since.
    const leaver = await deactivatedDuplicateOf(change.db, other.id);
    await setDuplicateBlock(change, other.id, (leaver ?? user).id, leaver !== undefined);
  }
}

/** Call after a write that may have changed `directory_state`. */
export async function applyDirectoryState(change: Change, outcome: Outcome): Promise<void> {
  const [was, is = false] = [outcome.before, outcome.after].map(({ user }) => blocksOn(user).includes('directory'));
  if (was !== is) await applyBlockChange(change, outcome, 'directory', is);
}

/** Whether one directory has deactivated the user while another, enabled directory still has them as active. */
export async function directoriesDisagree(
  change: Pick<Change, 'policy'> & { readonly db: Reader },
  user: Pick<UserRow, 'id' | 'directory_state'>,
): Promise<boolean> {
  const accounts = user.directory_state === 'inactive' ? await accountKeys(change.db, 'user_id', [user.id]) : [];
  return accounts.some(({ state, directory }) => state === 'active' && isInService(change, directory));
}

/**
 * An admin's deactivation or reactivation. Reactivating also lifts a block that came from a suspected duplicate, since
 * the two may be different people. If no admin had blocked the user and directories disagree about whether they are
 * active, reactivating makes them active. A directory cannot do that itself, because repeating `active: true` changes
 * nothing.
 */
export async function setAdminBlock(change: Change, userId: string, blocked: boolean): Promise<void> {
  const outcome = await changeAccess(change, userId, { cause: authorOf(change.caller.actor) }, async (user) => {
    if (blocked) {
      await updateUser(change, user, { deactivated_at: user.deactivated_at ?? change.now });
      return revokeOnDeactivation(change, userId);
    }
    const resolvesDisagreement = user.deactivated_at === null && (await directoriesDisagree(change, user));
    const directory_state = resolvesDisagreement ? 'active' : user.directory_state;
    return updateUser(change, user, { deactivated_at: null, deactivated_with: null, directory_state });
  });
  const [was, is] = [outcome.before.user, outcome.after.user];
  if (blocksOn(was).join() === blocksOn(is).join()) return;
  await applyBlockChange(change, outcome, 'admin', blocked);
  // While the user was blocked, a directory may have provisioned the same person again as another user.
  if (was.deactivated_with !== null && !blocked) await detectDuplicatesByName(change, userId, [is.email_key]);
}
