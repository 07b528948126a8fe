// An admin who was handed a link to pass on can open it themselves, so it works only while they could make it again.
import { hasPermission } from '../access/authority.js';
import { objectionToAccount } from '../access/guard.js';
import type { Author } from '../access/model.js';
import { potentialRoles } from '../access/resolve.js';
import { authorityOfMaker } from '../changes/actor.js';
import type { Change } from '../changes/change.js';
import { revokeSetupLinks } from '../changes/end-sessions.js';
import { loadPerson } from '../changes/facts.js';
import type { Policy } from '../changes/policy.js';
import type { Reader } from '../store/rows.js';
import { resetLinks } from '../store/tables/accounts.js';
import { users, type UserRow } from '../store/tables/people.js';
import { updateUser } from './users.js';

/** Judged by all that `user` holds or could hold now, which may be more than when the link was made. */
export async function mayStillOpen(
  db: Reader,
  policy: Policy,
  handedTo: Author | null,
  user: UserRow,
  now: number,
): Promise<boolean> {
  if (handedTo === null) return true;
  const holder = await authorityOfMaker(db, policy, handedTo, now);
  if (!holder) return false;
  const { facts } = await loadPerson(db, user.id);
  const scopes = user.invite?.membership ? potentialRoles(policy, facts, now).map(({ scope }) => scope) : [];
  return (
    [null, ...scopes].some((scope) => hasPermission(holder, 'users:manage', scope)) &&
    objectionToAccount(holder, facts, now) === null
  );
}

/** For when the user's account passes to another person, whose authority the links would otherwise live on. */
export async function endLinksHandedTo(change: Change, userId: string): Promise<void> {
  const theirs = { contains: userId };
  await change.db.delete(resetLinks, { handed_to: theirs });
  await revokeSetupLinks(change, { maker: theirs });
  for (const user of await change.db.list(users, { invite_hash: { not: null }, invite: theirs })) {
    if (user.invite?.handed_to?.id === userId) await updateUser(change, user, { invite_hash: null });
  }
}
