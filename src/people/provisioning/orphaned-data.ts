// Orphaned directory data: the users and groups that a deleted directory pushed. It is kept so that a replacement
// directory can take it over. Until one does, nobody keeps it up to date, so an owner can remove the part that gives
// roles: groups, pushed roles and attributes. The accounts stay, so that a replacement can still find and deactivate
// them.
import { z } from 'zod';
import { directoryIdOf } from '../../access/origins.js';
import { changeAccessOfMany } from '../../changes/change-access.js';
import { change, type Caller } from '../../changes/change.js';
import type { Policy } from '../../changes/policy.js';
import { distinct, groupBy } from '../../platform/collections.js';
import { conflict, notFound } from '../../platform/errors.js';
import { timeSliced } from '../../platform/concurrency/time-slicing.js';
import { directoriesWithData } from '../../store/directory/queries.js';
import type { Reader } from '../../store/query/rows.js';
import { directories, directoryUsers, groups, type DirectoryUserRow } from '../../store/tables/directory.js';
import { hasRolesOrAttributes } from './directory-accounts.js';
import { usersClaimingGroups, dropWithdrawnClaims } from './directory-claims.js';
import { keysOf, planDeletion, writeGroup } from '../groups/directory-groups.js';
import { usersInGroups } from '../groups/group-members.js';

const NO_ROLES_OR_ATTRIBUTES = { roles: [], attributes: {} };

export const orphanedDataView = z.object({
  directory: z.string(),
  users: z.int().describe('Those whose pushed roles and attributes still count'),
  groups: z.int(),
});
export type OrphanedData = z.output<typeof orphanedDataView>;

/**
 * Maps each deleted directory's id to its instance ids. An id has several if the directory was deleted and created
 * again.
 */
async function deletedDirectories(db: Reader, policy: Policy): Promise<Map<string, string[]>> {
  const deleted = (await directoriesWithData(db)).filter((instance) => !policy.directories.has(instance));
  return groupBy(deleted.sort(), directoryIdOf);
}

async function* accountsLeftBy(db: Reader, instances: readonly string[]): AsyncGenerator<DirectoryUserRow> {
  for (const directory of instances) {
    for await (const rows of timeSliced(db.scan(directoryUsers, { directory }, 'id')))
      yield* rows.filter(hasRolesOrAttributes);
  }
}

async function userIdsLeftBy(db: Reader, instances: readonly string[]): Promise<string[]> {
  const ids = new Set<string>();
  for await (const { user_id } of accountsLeftBy(db, instances)) ids.add(user_id);
  return [...ids];
}

export async function listOrphanedData(db: Reader, policy: Policy): Promise<OrphanedData[]> {
  const found: OrphanedData[] = [];
  for (const [directory, instances] of await deletedDirectories(db, policy)) {
    const users = (await userIdsLeftBy(db, instances)).length;
    found.push({ directory, users, groups: await db.count(groups, { directory: instances }) });
  }
  return found.filter((each) => each.users + each.groups > 0);
}

/** The ids of the deleted directories that `listOrphanedData` would list, without reading every account. */
export async function directoriesWithOrphanedData(db: Reader, policy: Policy): Promise<string[]> {
  const found: string[] = [];
  for (const [id, directory] of await deletedDirectories(db, policy)) {
    const left =
      (await db.get(groups, { directory })) ??
      (await db.get(directoryUsers, { directory, roles: { not: NO_ROLES_OR_ATTRIBUTES.roles } })) ??
      (await db.get(directoryUsers, { directory, attributes: { not: NO_ROLES_OR_ATTRIBUTES.attributes } }));
    if (left) found.push(id);
  }
  return found;
}

export function removeOrphanedData(caller: Caller, directory: string): Promise<OrphanedData> {
  return change(caller, 'sso:manage', async (tx) => {
    const { db, policy } = tx;
    const instances = (await deletedDirectories(db, policy)).get(directory) ?? [];
    const userIds = await userIdsLeftBy(db, instances);
    const itsGroups = await db.list(groups, { directory: instances });
    if (userIds.length + itsGroups.length === 0) {
      if (!(await db.get(directories, { id: directory }))) throw notFound('deleted directory with anything left');
      throw conflict('in_use', 'This directory still exists. Delete it first.');
    }

    const groupIds = distinct(itsGroups.map(({ id }) => id));
    const affected = [userIds, await usersInGroups(db, groupIds), await usersClaimingGroups(db, keysOf(itsGroups))];
    const removed = { directory, users: userIds.length, groups: itsGroups.length };
    const target = { type: 'directory', id: directory, label: directory };
    // "leftovers" is the audit log's word for orphaned directory data.
    tx.record({ type: 'directory.leftovers_removed', target, data: removed });
    await changeAccessOfMany(tx, distinct(affected.flat()), target, async () => {
      for (const id of groupIds) {
        const rows = await db.list(groups, { id });
        const [first, ...rest] = rows.filter((row) => instances.includes(row.directory));
        if (first) await writeGroup(tx, await planDeletion(db, rows, [first, ...rest]));
      }
      for await (const account of accountsLeftBy(db, instances))
        await dropWithdrawnClaims(tx, account.user_id, account, NO_ROLES_OR_ATTRIBUTES);
      await db.update(directoryUsers, { directory: instances }, NO_ROLES_OR_ATTRIBUTES);
    });
    return removed;
  });
}
