// Part of erasure: removes the rows that belong to the erased user, as opposed to mentions of them in other rows.
import type { Change } from '../../changes/change.js';
import { directoryUsers } from '../../store/tables/directory.js';
import { assignments, claimedGroups, identities, identityNames } from '../../store/tables/people.js';
import { reviewDecisions, reviews } from '../../store/tables/reviews.js';
import { dropLocalCredentials } from '../credentials/credentials.js';
import { leaveGroups, removeAccounts } from '../provisioning/directory-accounts.js';
import { dropDuplicatePairs } from '../duplicates/duplicates.js';
import { revokeOnDeactivation } from '../users/status.js';
import { getUser, updateUser } from '../users/users.js';

/**
 * Deletes the user's own data. Only their id and the access review decisions about them are kept. A suspected duplicate
 * who was deactivated with them still refers to that id, and so stays deactivated. Call inside `changeAccess`.
 */
export async function removeOwnRows(tx: Change, userId: string): Promise<void> {
  const { db, now } = tx;
  const theirs = { user_id: userId };
  await revokeOnDeactivation(tx, userId);
  await dropLocalCredentials(tx, userId);
  await leaveGroups(tx, theirs);
  await removeAccounts(tx, await db.list(directoryUsers, theirs));
  await db.delete(identities, theirs);
  await db.delete(identityNames, theirs);
  await db.delete(claimedGroups, theirs);
  await db.delete(assignments, theirs);
  await dropDuplicatePairs(tx, userId);
  for (const { id } of await db.list(reviews, {}))
    await db.update(reviewDecisions, { review_id: id, ...theirs }, { note: null });
  const user = await getUser(db, userId);
  await updateUser(tx, user, {
    email: null,
    email_proved: false,
    name: null,
    user_name_key: null,
    override: null,
    ended_access: null,
    last_sign_in_at: null,
    directory_state: null,
    deactivated_with: null,
    deactivated_at: user.deactivated_at ?? now,
    erased_at: now,
  });
}
