// Suspected duplicates: pairs of users who share an address or a user name, on evidence too weak to link them. A pair
// gives no access. But deactivating one of the two also deactivates the other, unless a directory provisioned that
// other user, so that a leaver cannot carry on under a second user. merge.ts merges a pair.
import { auditRefOf } from '../../changes/actor.js';
import type { Change } from '../../changes/change.js';
import type { Reader } from '../../store/query/rows.js';
import { suspectedDuplicates, users, type SuspectedDuplicateRow, type UserRow } from '../../store/tables/people.js';
import { candidatesNamed, loadCandidates } from '../linking/candidates.js';
import { isAddress, loginsOf, type Candidate } from '../linking/evidence.js';

/** Without a limit, a mailbox that a whole team shares would pair every member with every other. */
const PAIRS_PER_NAME = 50;

/** Another user who has one of a user's addresses or login names. */
export interface NameMatch extends Candidate {
  readonly nameKey: string;
}

export const pairKeyOf = (left: string, right: string): { user_id: string; other_id: string } =>
  left < right ? { user_id: left, other_id: right } : { user_id: right, other_id: left };

const isDirectoryUser = (user: UserRow): boolean => user.directory_state !== null;
const isDeactivated = (user: UserRow): boolean => user.status === 'deactivated';

/** The candidates, other than `userId`, who have one of these case-folded names. */
export function nameMatchesAmong(
  candidates: readonly Candidate[],
  nameKeys: readonly (string | null)[],
  userId: string | undefined,
): NameMatch[] {
  return candidates.flatMap((candidate) => {
    const { user, identities } = candidate;
    const logins = identities.flatMap((link) => (link.renamed ? [] : loginsOf(link).filter(isAddress)));
    const nameKey = [user.user_name_key, user.email_key, ...logins].find((key) => key && nameKeys.includes(key));
    return user.id === userId || !nameKey ? [] : { ...candidate, nameKey };
  });
}

/**
 * Records a duplicate pair between the user and each name match. A pair that arose `byAddressChange` is listed for
 * admins but never deactivates anyone. People can often edit their own address, so a leaver could otherwise get any
 * colleague deactivated by taking that colleague's address before leaving.
 */
export async function recordSuspectedDuplicates(
  change: Change,
  userId: string,
  nameMatches: readonly NameMatch[],
  byAddressChange = false,
): Promise<void> {
  const { db, now, record } = change;
  const [self] = nameMatches.length === 0 ? [] : await loadCandidates(db, [userId]);
  if (!self) return;
  const itsDirectories = self.directoryAccounts.map(({ directory }) => directory);
  const suspects = nameMatches.filter(
    ({ user, directoryAccounts }) =>
      user.deactivated_with === null &&
      (isDirectoryUser(self.user) || !isDeactivated(user)) &&
      // Two accounts in the same directory are two different people.
      !directoryAccounts.some(({ directory }) => itsDirectories.includes(directory)),
  );
  for (const { user: other, nameKey: name_key } of suspects.slice(0, PAIRS_PER_NAME)) {
    const pair = pairKeyOf(userId, other.id);
    const row = { ...pair, name_key, by_address_change: byAddressChange, dismissed: false, created_at: now };
    if (await db.insertIfAbsent(suspectedDuplicates, row)) {
      const [target, duplicate] =
        isDirectoryUser(self.user) && !isDirectoryUser(other) ? [other, self.user] : [self.user, other];
      // "namesake" is the audit log's word for a suspected duplicate.
      record({ type: 'user.namesake_found', target: auditRefOf(target), data: { namesake_id: duplicate.id } });
    } else if (!byAddressChange) {
      await db.update(
        suspectedDuplicates,
        { ...pair, by_address_change: true },
        { by_address_change: false, name_key },
      );
    }
  }
}

/** Finds and records the user's suspected duplicates. Call when the user gains these case-folded names. */
export async function detectDuplicatesByName(
  change: Change,
  userId: string,
  nameKeys: readonly (string | null)[],
  byAddressChange = false,
): Promise<void> {
  if (nameKeys.every((key) => key === null)) return;
  const nameMatches = nameMatchesAmong(await candidatesNamed(change.db, nameKeys), nameKeys, userId);
  await recordSuspectedDuplicates(change, userId, nameMatches, byAddressChange);
}

export async function duplicatePairsOf(
  db: Reader,
  userId: string,
): Promise<(SuspectedDuplicateRow & { other: UserRow })[]> {
  const rows = [
    ...(await db.list(suspectedDuplicates, { user_id: userId })),
    ...(await db.list(suspectedDuplicates, { other_id: userId })),
  ];
  const otherIn = (row: SuspectedDuplicateRow): string => (row.user_id === userId ? row.other_id : row.user_id);
  const others = await db.listAny(users, 'id', rows.map(otherIn));
  return rows.flatMap((row) => others.filter(({ id }) => id === otherIn(row)).map((other) => ({ ...row, other })));
}

/** The pairs in which deactivating one user can deactivate the other. */
async function pairsDeactivatedTogether(db: Reader, userId: string): ReturnType<typeof duplicatePairsOf> {
  return (await duplicatePairsOf(db, userId)).filter((pair) => !pair.by_address_change && !pair.dismissed);
}

type Leaver = Pick<UserRow, 'id' | 'email_key'>;

/**
 * Whether the user stays active although `leaver`, their suspected duplicate, is deactivated. They do if they are also
 * paired with an active directory user who has the leaver's address, as happens after a rehire. Both pairs must be
 * under the same name, or a leaver could stay active by taking a colleague's address.
 */
async function staysActiveDespite(db: Reader, userId: string, leaver: Leaver): Promise<boolean> {
  const pairs = await pairsDeactivatedTogether(db, userId);
  const nameKey = pairs.find(({ other }) => other.id === leaver.id)?.name_key;
  return pairs.some(
    ({ other, name_key }) =>
      name_key === nameKey &&
      other.id !== leaver.id &&
      isDirectoryUser(other) &&
      !isDeactivated(other) &&
      other.email_key === leaver.email_key,
  );
}

/** The suspected duplicates who must be deactivated together with this user. */
export async function duplicatesDeactivatedWith(db: Reader, leaver: Leaver): Promise<UserRow[]> {
  const leaving: UserRow[] = [];
  for (const { other } of await pairsDeactivatedTogether(db, leaver.id)) {
    if (isDirectoryUser(other) || other.deactivated_with !== null) continue;
    if (!(await staysActiveDespite(db, other.id, leaver))) leaving.push(other);
  }
  return leaving;
}

/** A suspected duplicate whom an admin or a directory has deactivated, and who keeps this user deactivated too. */
export async function deactivatedDuplicateOf(db: Reader, userId: string): Promise<UserRow | undefined> {
  for (const { other } of await pairsDeactivatedTogether(db, userId)) {
    const isLeaver = other.deactivated_at !== null || (isDirectoryUser(other) && isDeactivated(other));
    if (isLeaver && !(await staysActiveDespite(db, userId, other))) return other;
  }
  return undefined;
}

/**
 * Whether to refuse a sign-in because all the other users who have its address or login names are deactivated. Without
 * this, a leaver whose address is unverified, or outside the tenant's domains, could come back as a new user. `self` is
 * the user whom the sign-in matched, if any.
 */
export async function looksLikeLeaver(
  db: Reader,
  nameMatches: readonly NameMatch[],
  self: UserRow | undefined,
): Promise<boolean> {
  if (nameMatches.length === 0 || !nameMatches.every(({ user }) => isDeactivated(user))) return false;
  if (!self) return true;
  // An active user who is already paired with one of them must have been deactivated with that leaver and then
  // reactivated by an admin, so the sign-in is allowed.
  const paired = (await duplicatePairsOf(db, self.id)).map(({ other }) => other.id);
  return !isDirectoryUser(self) && nameMatches.every(({ user }) => isDirectoryUser(user) && !paired.includes(user.id));
}

export async function dropDuplicatePairs({ db }: Change, userId: string): Promise<void> {
  await db.delete(suspectedDuplicates, { user_id: userId });
  await db.delete(suspectedDuplicates, { other_id: userId });
}
