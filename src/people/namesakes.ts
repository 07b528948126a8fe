// Users who share an address or a user name. A name that is too weak to link by is still enough to shut out by, so a
// pushed user is tied to each user outside the directory who may be the same person. A tie outlives a rename.
// People can often edit their own address, so a change of address makes no tie: a leaver could take anyone along.
import { fold } from '../access/fold.js';
import { partyOf } from '../changes/actor.js';
import type { Change } from '../changes/change.js';
import { distinct } from '../platform/collections.js';
import type { Reader } from '../store/rows.js';
import { namesakes, users, type UserRow } from '../store/tables/people.js';

type Names = readonly (string | null)[];

const keysOf = (names: Names): string[] => distinct(names.filter((name) => name !== null).map(fold));
const isPushed = (user: UserRow): boolean => user.directory_state !== null;
const isNewcomer = (user: UserRow): boolean => user.last_sign_in_at === null;
const isDeactivated = (user: UserRow): boolean => user.status === 'deactivated';

export async function usersNamed({ db }: Change, names: Names): Promise<UserRow[]> {
  const keys = keysOf(names);
  const found = [...(await db.list(users, { email_key: keys })), ...(await db.list(users, { user_name_key: keys }))];
  return [...new Map(found.map((user) => [user.id, user])).values()];
}

/** Those with the lowest tier. */
export function bestOf(candidates: readonly UserRow[], tierOf: (user: UserRow) => number): UserRow[] {
  const bestTier = Math.min(...candidates.map(tierOf));
  return candidates.filter((user) => tierOf(user) === bestTier);
}

/** A pushed user's address counts only against a newcomer. Their `userName` always does. */
async function pushedNamed(change: Change, names: Names, newcomer: boolean): Promise<UserRow[]> {
  if (newcomer) return (await usersNamed(change, names)).filter(isPushed);
  return change.db.list(users, { user_name_key: keysOf(names) });
}

/** Passes over a user whom a directory holds, or who is deactivated with someone already. */
async function tie(change: Change, pushedId: string, user: UserRow, nameKey: string | null | undefined): Promise<void> {
  if (isPushed(user) || user.deactivated_with !== null) return;
  if (
    await change.db.insertIfAbsent(namesakes, { pushed_user_id: pushedId, user_id: user.id, name_key: nameKey ?? '' })
  )
    change.record({ type: 'user.namesake_found', target: partyOf(user), data: { namesake_id: pushedId } });
}

/** Call when a directory gives its user a name that is the address of these others. */
export async function tieToOthers(change: Change, pushedId: string, others: readonly UserRow[]): Promise<void> {
  for (const other of others) await tie(change, pushedId, other, other.email_key);
}

/** Call when a user outside the directory is invited or signs in under these names. */
export async function tieToPushed(
  change: Change,
  user: UserRow,
  names: Names,
  newcomer = isNewcomer(user),
): Promise<void> {
  if (isPushed(user)) return;
  const keys: Names = keysOf(names);
  for (const pushed of await pushedNamed(change, names, newcomer)) {
    const shared = [pushed.user_name_key, pushed.email_key].find((key) => keys.includes(key));
    if (!isDeactivated(pushed)) await tie(change, pushed.id, user, shared);
  }
}

/** The users outside the directory who are tied to this one. */
export async function namesakesOf(db: Reader, pushedId: string): Promise<UserRow[]> {
  const ids = (await db.list(namesakes, { pushed_user_id: pushedId })).map((row) => row.user_id);
  return (await db.listAny(users, 'id', ids)).filter((user) => !isPushed(user));
}

async function pushedTiedTo(db: Reader, userId: string): Promise<UserRow[]> {
  const ids = (await db.list(namesakes, { user_id: userId })).map((row) => row.pushed_user_id);
  return db.listAny(users, 'id', ids);
}

type Leaver = Pick<UserRow, 'id' | 'email'>;

/**
 * A namesake stays while the directory has the person again, as after a rehire. The other tie must be under the same
 * name, or a leaver could stay by taking a colleague's address.
 */
async function staysWithout(db: Reader, userId: string, leaver: Leaver): Promise<boolean> {
  const ties = await db.list(namesakes, { user_id: userId });
  const nameKey = ties.find((row) => row.pushed_user_id === leaver.id)?.name_key;
  const ids = ties.filter((row) => row.name_key === nameKey).map((row) => row.pushed_user_id);
  const [emailKey] = keysOf([leaver.email]);
  const others = await db.listAny(users, 'id', ids);
  return others.some((other) => other.id !== leaver.id && !isDeactivated(other) && other.email_key === emailKey);
}

/** Those who are deactivated when this user is. */
export async function namesakesLeavingWith(db: Reader, leaver: Leaver): Promise<UserRow[]> {
  const leaving: UserRow[] = [];
  for (const user of await namesakesOf(db, leaver.id)) {
    if (user.deactivated_with === null && !(await staysWithout(db, user.id, leaver))) leaving.push(user);
  }
  return leaving;
}

/** A deactivated pushed user whom this namesake goes with. */
export async function leaverTiedTo(db: Reader, userId: string): Promise<UserRow | undefined> {
  for (const pushed of (await pushedTiedTo(db, userId)).filter(isDeactivated)) {
    if (!(await staysWithout(db, userId, pushed))) return pushed;
  }
  return undefined;
}

/** Otherwise a deactivated person whose address is unverified, or off the tenant's domains, would come back as new. */
export async function isDeactivatedElsewhere(
  change: Change,
  names: Names,
  self: UserRow | undefined,
): Promise<boolean> {
  if (self && isPushed(self)) return false;
  const others = await (self ? pushedNamed(change, names, isNewcomer(self)) : usersNamed(change, names));
  if (others.length === 0 || !others.every(isDeactivated)) return false;
  // A user who is tied to one of them was deactivated too, and an admin has undone that.
  const tied = self ? await pushedTiedTo(change.db, self.id) : [];
  return !others.some((other) => tied.some(({ id }) => id === other.id));
}

export async function untie({ db }: Change, userId: string): Promise<void> {
  await db.delete(namesakes, { pushed_user_id: userId });
  await db.delete(namesakes, { user_id: userId });
}
