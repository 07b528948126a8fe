// Finds which names of the person being erased also belong to a colleague or a new hire, so that erasure leaves that
// other user's data alone.
import { fold } from '../../access/fold.js';
import { distinct } from '../../platform/collections.js';
import type { Reader } from '../../store/query/rows.js';
import { directoryUsers, directoryValues } from '../../store/tables/directory.js';
import { identityNames, users, type UserRow } from '../../store/tables/people.js';
import { isDistinctive, NameMatcher, type Names } from './name-matcher.js';

/** The users who have this e-mail address, login name or `externalId`. */
async function accountHolders(db: Reader, name: string): Promise<UserRow[]> {
  const key = fold(name);
  const mailboxes = await db.list(directoryValues, { email_key: key }, { limit: 64 });
  const accounts = [
    ...(await db.list(directoryUsers, { user_name_key: key })),
    ...(await db.list(directoryUsers, { external_id: name })),
    ...(await db.list(directoryUsers, { id: mailboxes.map((value) => value.account_id) })),
    ...(await db.list(identityNames, { name_key: key })),
  ];
  const ids = distinct(accounts.map((account) => account.user_id));
  return [...(await db.list(users, { email_key: key })), ...(await db.listAny(users, 'id', ids))];
}

/** The users whose display name is this one or contains it, as "Mary Ann Lee" contains "Ann Lee". */
async function displayNameHolders(db: Reader, name: string): Promise<UserRow[]> {
  const matcher = new NameMatcher(new Map([[name, Infinity]]), () => true);
  const similar = await db.list(users, { search_key: { contains: fold(name) } });
  return similar.filter((user) => matcher.isIn(user.name ?? '', 0));
}

/**
 * Maps each name, case-folded, to the time when the first other user who has it was created, or to Infinity if there is
 * none. In text written before that time, the name can only mean this person. `identifiers` are e-mail addresses, login
 * names, subjects and external ids.
 */
export async function findWhenNamesBecameShared(
  db: Reader,
  userId: string,
  identifiers: Iterable<string>,
  displayNames: Iterable<string>,
): Promise<Names> {
  const names = new Map<string, number>();
  const add = (name: string, holders: readonly UserRow[]): void => {
    const times = holders.filter(({ id }) => id !== userId).map((user) => user.created_at);
    const earliest = times.reduce((a, b) => Math.min(a, b), names.get(fold(name)) ?? Infinity);
    names.set(fold(name), earliest);
  };
  for (const name of identifiers) add(name, await accountHolders(db, name));
  for (const name of [...displayNames].filter(isDistinctive)) add(name, await displayNameHolders(db, name));
  return names;
}
