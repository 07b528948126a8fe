// When a directory takes a role, an attribute or a group away from a user, these functions remove the same value from
// the claims stored at their last sign-in. Otherwise the old claim would still give access. Call them inside
// `changeAccess`.
import { fold } from '../../access/fold.js';
import type { Change } from '../../changes/change.js';
import { chunks, distinct } from '../../platform/collections.js';
import { LIST_LIMIT } from '../../store/query/conditions.js';
import { accountKeys } from '../../store/directory/queries.js';
import type { Reader } from '../../store/query/rows.js';
import type { DirectoryUserRow } from '../../store/tables/directory.js';
import { assignments, claimedGroups, identities, type UserRow } from '../../store/tables/people.js';
import { removeIdentities } from '../linking/connection-accounts.js';
import { dropLocalCredentials } from '../credentials/credentials.js';
import { revokeOnDeactivation } from '../users/status.js';
import { getUser, updateUser } from '../users/users.js';

const CLAIMS_PER_READ = 2000;

type RolesAndAttributes = Pick<DirectoryUserRow, 'roles' | 'attributes'>;

/**
 * Removes from the user's claims the roles and attributes that a directory pushed `before` and no longer does `after`.
 */
export async function dropWithdrawnClaims(
  { db }: Change,
  userId: string,
  before: RolesAndAttributes,
  after: RolesAndAttributes,
): Promise<void> {
  const keptRoles = new Set(after.roles.map(fold));
  const lostRoles = new Set(before.roles.map(fold).filter((role) => !keptRoles.has(role)));
  const lostNames = new Set(Object.keys(before.attributes).filter((name) => !Object.hasOwn(after.attributes, name)));
  if (lostRoles.size + lostNames.size === 0) return;
  for (const { connection_id, subject_hash, roles, attributes } of await db.list(identities, { user_id: userId })) {
    await db.update(
      identities,
      { connection_id, subject_hash },
      {
        roles: roles.filter((role) => !lostRoles.has(fold(role))),
        attributes: Object.fromEntries(Object.entries(attributes).filter(([name]) => !lostNames.has(name))),
      },
    );
  }
}

/** The users whose sign-in claims name a group by one of these case-folded keys. */
export async function usersClaimingGroups(db: Reader, keys: readonly string[]): Promise<string[]> {
  const batches: string[][] = [];
  for (const name_key of keys) {
    for await (const rows of db.scan(claimedGroups, { name_key }, 'user_id', CLAIMS_PER_READ))
      batches.push(rows.map((row) => row.user_id));
  }
  return distinct(batches.flat());
}

/**
 * Deletes the matching group claims. A connection may read its roles from the groups claim, so a claimed role with the
 * same name as one of these groups is removed too.
 */
async function dropGroupClaims(
  { db, policy }: Change,
  where: {
    readonly name_key: readonly string[];
    readonly user_id?: readonly string[];
    readonly connection_id?: string;
  },
): Promise<void> {
  const roleIds = where.name_key.filter((key) => policy.roles.has(key));
  const asRoles = roleIds.length === 0 ? [] : await db.list(claimedGroups, { ...where, name_key: roleIds });
  for (const { user_id, connection_id, name_key } of asRoles) {
    for (const { subject_hash, roles } of await db.list(identities, { user_id, connection_id })) {
      const kept = roles.filter((role) => fold(role) !== name_key);
      await db.update(identities, { connection_id, subject_hash }, { roles: kept });
    }
  }
  await db.delete(claimedGroups, where);
}

export async function dropClaimsOfFormerMembers(
  change: Change,
  userIds: readonly string[],
  name_key: readonly string[],
): Promise<void> {
  for (const user_id of chunks(distinct(userIds), LIST_LIMIT)) await dropGroupClaims(change, { user_id, name_key });
}

/**
 * Call when a directory's group is renamed or deleted, with the names that it no longer has. A claimed group is ignored
 * only while a directory has a group of that name, so old claims would now count again and restore memberships that
 * have ended. So such claims are deleted if they came through the directory's connection (any connection, if it names
 * none), or belong to one of the directory's users.
 */
export async function dropClaimsOfLostNames(
  change: Change,
  directory: string,
  name_key: readonly string[],
): Promise<void> {
  if (name_key.length === 0) return;
  const connection_id = change.policy.directoryConnections.get(directory);
  await dropGroupClaims(change, { name_key, ...(connection_id !== undefined && { connection_id }) });
  const accounts = await accountKeys(change.db, 'user_id', await usersClaimingGroups(change.db, name_key));
  const itsUsers = accounts.filter((account) => account.directory === directory).map(({ user_id }) => user_id);
  await dropClaimsOfFormerMembers(change, itsUsers, name_key);
}

/**
 * Removes the user's override, assignments, grants, claims, sessions and local credentials. With `keepSubjects` their
 * identities stay, so that a deleted user is still recognised at sign-in, and refused.
 */
export async function removeAllAccess(change: Change, userId: string, keepSubjects: boolean): Promise<UserRow> {
  const { db } = change;
  const theirs = { user_id: userId };
  await revokeOnDeactivation(change, userId);
  await dropLocalCredentials(change, userId);
  if (keepSubjects) await db.update(identities, theirs, { roles: [], attributes: {} });
  else await removeIdentities(change, await db.list(identities, theirs));
  await db.delete(claimedGroups, theirs);
  await db.delete(assignments, theirs);
  return updateUser(change, await getUser(db, userId), { override: null });
}
