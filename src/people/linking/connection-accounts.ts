// Writes users' accounts at connections (the `identities` rows), and keeps `identity_names`, the index of their login
// names, up to date. `principal_key` is the case-folded user principal name (UPN). Call these inside `changeAccess`.
import { fold } from '../../access/fold.js';
import type { Change } from '../../changes/change.js';
import { distinct } from '../../platform/collections.js';
import { sha256 } from '../../platform/crypto/crypto.js';
import type { DirectoryUserRow } from '../../store/tables/directory.js';
import { claimedGroups, identities, identityNames, type IdentityRow } from '../../store/tables/people.js';
import { loginsOf, nameInSubject, subjectMatchesName } from './evidence.js';

const LONGEST_INDEXED_NAME = 255;

type Key = Pick<IdentityRow, 'connection_id' | 'subject_hash'>;
const keyOf = ({ connection_id, subject_hash }: Key): Key => ({ connection_id, subject_hash });

export async function indexIdentityNames({ db }: Change, user_id: string): Promise<void> {
  const names = distinct((await db.list(identities, { user_id })).flatMap(loginsOf).map((name) => name.toWellFormed()));
  await db.delete(identityNames, { user_id });
  await db.insert(
    identityNames,
    names
      .filter((name) => name !== '' && name.length <= LONGEST_INDEXED_NAME)
      .map((name_key) => ({ user_id, name_key })),
  );
}

/** Inserts or updates an identity. `stored` is the existing row with the same subject, if there is one. */
export async function saveIdentity(change: Change, row: IdentityRow, stored: IdentityRow | undefined): Promise<void> {
  if (stored) await change.db.update(identities, keyOf(row), row);
  else await change.db.insert(identities, row);
  if (!stored || loginsOf(stored).join('\n') !== loginsOf(row).join('\n'))
    await indexIdentityNames(change, row.user_id);
}

/**
 * Deletes these identities. All the groups, roles and attributes that the same connection claimed for the user are
 * cleared too, since they may have come from a sign-in with one of these subjects.
 */
export async function removeIdentities(change: Change, rows: readonly IdentityRow[]): Promise<void> {
  const { db } = change;
  for (const row of rows) {
    const theirs = { user_id: row.user_id, connection_id: row.connection_id };
    await db.delete(identities, keyOf(row));
    await db.delete(claimedGroups, theirs);
    await db.update(identities, theirs, { roles: [], attributes: {} });
  }
  for (const userId of distinct(rows.map((row) => row.user_id))) await indexIdentityNames(change, userId);
}

/**
 * Call after a directory renames a user. `renames` maps each old case-folded name to the new one. A subject that is the
 * old name is rewritten, which frees that name for someone else. If the new name is null, the subject stays and the
 * identity is marked `renamed`, so a matching subject is no longer enough to identify this user.
 */
export async function followRenames(
  change: Change,
  user_id: string,
  renames: ReadonlyMap<string, string | null>,
): Promise<void> {
  const { db } = change;
  if (renames.size === 0) return;
  for (const link of await db.list(identities, { user_id })) {
    const { connection_id, principal_key } = link;
    const newName = renames.get(nameInSubject(link.subject));
    const moved = newName ? link.subject.slice(0, link.subject.lastIndexOf('|') + 1) + newName : link.subject;
    // The subject moves only if the new one fits its column and no identity has it yet.
    const isFree = moved.length <= 1024 && !(await db.get(identities, { connection_id, subject_hash: sha256(moved) }));
    const subject = isFree ? moved : link.subject;
    const losesName = [...renames].some(
      ([old, next]) => subjectMatchesName(link.subject, old) && !subjectMatchesName(link.subject, next),
    );
    await db.update(identities, keyOf(link), {
      subject,
      subject_hash: sha256(subject),
      renamed: link.renamed || losesName,
      provider_ids: link.provider_ids.filter((id) => newName !== undefined || !renames.has(fold(id))),
      principal_key: renames.has(principal_key ?? '') ? null : principal_key,
    });
  }
  await indexIdentityNames(change, user_id);
}

/**
 * Marks the identities whose subject is this removed account's `userName` or address as `renamed`. The directory may
 * give those names to someone else, even if the user stays or comes back.
 */
export function releaseNames(change: Change, { user_id, user_name_key, email_key }: DirectoryUserRow): Promise<void> {
  return followRenames(
    change,
    user_id,
    new Map([user_name_key, email_key ?? user_name_key].map((name) => [name, null])),
  );
}
