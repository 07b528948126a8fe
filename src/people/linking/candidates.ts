// Reads the users that an incoming account (from a sign-in, a SCIM push or an invite) could belong to, for
// `linkAccount` to choose from.
import { fold } from '../../access/fold.js';
import type { Change } from '../../changes/change.js';
import { distinct, groupBy } from '../../platform/collections.js';
import { idsOfUsersNamed } from '../../store/directory/pending-creates.js';
import type { Reader } from '../../store/query/rows.js';
import { directoryUsers } from '../../store/tables/directory.js';
import { identities, users, type UserRow } from '../../store/tables/people.js';
import type { IncomingAccount, Candidate } from './evidence.js';
import { linkAccount } from './linking.js';

/**
 * Loads these users with all their accounts, oldest user first, so that a tie is broken the same way on every database.
 */
export async function loadCandidates(db: Reader, userIds: readonly string[]): Promise<Candidate[]> {
  const rows = await db.listAny(users, 'id', distinct(userIds));
  const pushed = rows.filter((user) => user.directory_state !== null).map(({ id }) => id);
  const accountsOf = groupBy(await db.listAny(directoryUsers, 'user_id', pushed), (row) => row.user_id);
  const identitiesOf = groupBy(await db.listAny(identities, 'user_id', distinct(userIds)), (row) => row.user_id);
  return rows
    .sort((a, b) => (a.id < b.id ? -1 : 1))
    .map((user) => ({
      user,
      directoryAccounts: accountsOf.get(user.id) ?? [],
      identities: identitiesOf.get(user.id) ?? [],
    }));
}

/** The users who have one of these addresses or login names. `nameKeys` must be case-folded with `fold`. */
export async function candidatesNamed(db: Reader, nameKeys: readonly (string | null)[]): Promise<Candidate[]> {
  const keys = nameKeys.filter((key) => key !== null);
  return loadCandidates(db, await idsOfUsersNamed(db, keys));
}

/** The user that an invite to this address is for, if there is one. */
export async function userToInvite({ db, policy }: Change, address: string): Promise<UserRow | undefined> {
  const email = fold(address);
  const names = { connection: null, ids: [], logins: [], email, userName: null, verified: true };
  const incoming: IncomingAccount = { type: 'invite', ...names };
  const link = linkAccount(policy, incoming, await candidatesNamed(db, [email]));
  return 'match' in link ? link.match?.candidate.user : undefined;
}
