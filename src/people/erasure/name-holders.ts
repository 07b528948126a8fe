// Tells the names that only the person has from those that a colleague or a new hire has too.
import { fold } from '../../access/fold.js';
import { distinct } from '../../platform/collections.js';
import type { Reader } from '../../store/query/rows.js';
import { directoryUsers, directoryValues } from '../../store/tables/directory.js';
import { identityNames, users, type UserRow } from '../../store/tables/people.js';
import { isDistinctive, NameMatcher, type Names } from './name-matcher.js';

/** Those who sign in or are pushed under this name. */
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

/** Those whose display name is this one, or holds it as "Mary Ann Lee" holds "Ann Lee". */
async function displayNameHolders(db: Reader, name: string): Promise<UserRow[]> {
  const matcher = new NameMatcher(new Map([[name, Infinity]]), () => true);
  const similar = await db.list(users, { search_key: { contains: fold(name) } });
  return similar.filter((user) => matcher.isIn(user.name ?? '', 0));
}

/** Folds each name, and dates it: it can mean someone else only since the first of its other holders was created. */
export async function dateNames(
  db: Reader,
  userId: string,
  logins: Iterable<string>,
  displayNames: Iterable<string>,
): Promise<Names> {
  const names = new Map<string, number>();
  const add = (name: string, holders: readonly UserRow[]): void => {
    const times = holders.filter(({ id }) => id !== userId).map((user) => user.created_at);
    const earliest = times.reduce((a, b) => Math.min(a, b), names.get(fold(name)) ?? Infinity);
    names.set(fold(name), earliest);
  };
  for (const name of logins) add(name, await accountHolders(db, name));
  for (const name of [...displayNames].filter(isDistinctive)) add(name, await displayNameHolders(db, name));
  return names;
}
