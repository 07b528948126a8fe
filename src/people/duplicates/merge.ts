// Merges two users into one. The survivor keeps their id, and the merged user's id resolves to them from then on.
import { z } from 'zod';
import { whyCannotManageAccount } from '../../access/guard.js';
import { liveOverride, overrideLayers } from '../../access/resolve.js';
import { authorOf, requirePermissions, auditRefOf } from '../../changes/actor.js';
import { changeAccess } from '../../changes/change-access.js';
import { change, refuseEscalation, dryRun, type Caller, type Change } from '../../changes/change.js';
import { revokeAllMadeBy } from '../../changes/revoke-delegated.js';
import { loadPerson } from '../../changes/facts.js';
import { EMPTY_SNAPSHOT, roleSnapshotOf, RoleChangeTracker } from '../../changes/role-changes.js';
import { conflict, invalid } from '../../platform/errors.js';
import { users, type UserRow } from '../../store/tables/people.js';
import { accountView, listAccounts } from '../users/account-view.js';
import { dropLocalCredentials } from '../credentials/credentials.js';
import { explainAccess, explanationView } from '../roles/explanation.js';
import { activateUser, dropUnacceptedAccess } from '../invites/terms.js';
import { mergedFields, moveRows } from './merge-rows.js';
import { isOwnAccount, hasRecentMfa, requireMfaForNewSignInMethod } from '../credentials/own-account.js';
import { hasPassword } from '../credentials/passwords.js';
import { endSessions } from '../sessions/sessions.js';
import { revokeOnDeactivation, applyBlockChange } from '../users/status.js';
import { describePerson, describeUser, personView, userView } from '../users/user-view.js';
import { blocksOn, refuseIfOverSeatLimit, survivorOf, updateUser } from '../users/users.js';

export const mergeSchema = z.strictObject({
  into: z.string().min(1).max(36).describe('The id of the user who stays'),
});

/** The survivor after the merge. */
export const mergeView = userView.extend({
  dry_run: z.boolean(),
  merged: personView.describe('The user who goes'),
  holdings: explanationView.shape.holdings,
  grants: explanationView.shape.grants,
  accounts: z.array(accountView),
  ends: z
    .object({ sessions: z.int(), password: z.boolean(), second_factor: z.boolean(), override: z.boolean() })
    .describe('What the merged user had that does not move. Their admin keys end too'),
});
export type MergeView = z.output<typeof mergeView>;

function refuseIfUnmergeable(merged: UserRow, survivor: UserRow): void {
  if (merged.id === survivor.id) throw invalid('into: is this same user', 'into');
  if (merged.erased_at !== null || survivor.erased_at !== null)
    throw conflict('user_erased', 'An erased user cannot be merged.');
  const isBlockedHere = merged.deactivated_at !== null || ![null, survivor.id].includes(merged.deactivated_with);
  if (isBlockedHere && survivor.status !== 'deactivated') {
    const message = `${auditRefOf(merged).label} was deactivated here, and the merge would let them back in. Reactivate them first, or deactivate both.`;
    throw conflict('user_deactivated', message);
  }
}

/**
 * An admin who is one of the two users gains a sign-in method or another user's access. So the merge has the same
 * requirements as linking a sign-in: `sso:manage` and recent MFA.
 */
async function guardOwnAccount(tx: Change, user: UserRow, recentMfa: boolean): Promise<void> {
  if (!(await isOwnAccount(tx, user.id))) return;
  requirePermissions(tx.caller.actor, tx.authority, 'sso:manage');
  await requireMfaForNewSignInMethod(tx, user, recentMfa);
}

/**
 * Revokes the merged user's sessions, password, factors, keys and links. Someone else may control them, so none passes
 * to the survivor.
 */
async function revokeCredentials(tx: Change, user: UserRow): Promise<Omit<MergeView['ends'], 'override'>> {
  const password = await hasPassword(tx.db, user.id);
  const sessions = (await endSessions(tx, { user_id: user.id }, 'merged')).length;
  await revokeAllMadeBy(tx, user.id);
  await dropLocalCredentials(tx, user.id);
  return { sessions, password, second_factor: user.mfa_enrolled };
}

async function merge(tx: Change, userId: string, into: string, recentMfa: boolean): Promise<MergeView> {
  const { db, policy, authority, caller, now } = tx;
  const merged = await loadPerson(db, userId);
  const survivor = await loadPerson(db, await survivorOf(db, into));
  if (authority) refuseEscalation(whyCannotManageAccount(authority, merged.facts, now));
  refuseIfUnmergeable(merged.user, survivor.user);
  for (const { user } of [merged, survivor]) await guardOwnAccount(tx, user, recentMfa);

  const cause = { type: 'merge', id: userId, label: 'Merge' };
  const ended = await revokeCredentials(tx, merged.user);
  const outcome = await changeAccess(tx, survivor.user.id, { cause }, async (stored) => {
    for (const each of [stored, merged.user]) await dropUnacceptedAccess(tx, each);
    await moveRows(tx, userId, stored.id);
    await db.delete(users, { id: userId });
    const user = await updateUser(tx, stored, mergedFields(merged, survivor, now));
    if (user.status === 'deactivated') await revokeOnDeactivation(tx, user.id);
    // An invite link must never open an account that is already in use, so accept the invite now.
    else if (user.activated_at !== null && user.invite) await activateUser(tx, user);
  });
  const { before, after, roleChange } = outcome;
  const mergedUserRoles = new RoleChangeTracker(tx, cause);
  mergedUserRoles.note(merged, roleSnapshotOf(policy, merged, now), EMPTY_SNAPSHOT);
  await mergedUserRoles.enforceLastOwner();

  const data = { merged_user_id: userId, merged_user: auditRefOf(merged.user), ...roleChange };
  // The merge discards one of the two names. Record both, so that a later erasure knows to search for it.
  const detail = { names: [merged.user.name, survivor.user.name] };
  tx.record({ type: 'user.merged', actor: authorOf(caller.actor), target: auditRefOf(after.user), data, detail });
  const isBlocked = after.user.status === 'deactivated';
  if (isBlocked !== (before.user.status === 'deactivated')) {
    const by = blocksOn((isBlocked ? after : before).user).includes('directory') ? 'directory' : 'admin';
    await applyBlockChange(tx, outcome, by, isBlocked);
  } else if (after.facts.active && !before.facts.active && !merged.facts.active) await refuseIfOverSeatLimit(tx);

  const { holdings, grants } = explainAccess(policy, after, now);
  const theirs = liveOverride(merged.user, now);
  // True if the merged user had an override that the survivor does not keep.
  const override =
    theirs !== null && !overrideLayers(after.user.override).some((layer) => layer.created_at === theirs.created_at);
  return {
    ...describeUser(policy, after, now),
    dry_run: caller.dryRun === true,
    merged: describePerson(merged),
    holdings,
    grants,
    accounts: await listAccounts(db, policy, after.user.id),
    ends: { ...ended, override },
  };
}

export async function mergeUser(caller: Caller, userId: string, into: string): Promise<MergeView> {
  const recentMfa = await hasRecentMfa(caller);
  return change(caller, 'users:manage', (tx) => merge(tx, userId, into, recentMfa));
}

/** A dry run of the merge: it saves nothing, and is refused exactly when the merge would be. */
export async function previewMerge(caller: Caller, userId: string, into: string): Promise<MergeView> {
  return (await dryRun(caller, (dryRunCaller) => mergeUser(dryRunCaller, userId, into))).result as MergeView;
}
