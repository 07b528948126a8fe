// Works out and writes the changes to a group's members. Each membership belongs to the directory that made it.
import type { AuditRef } from '../../audit/chain.js';
import type { Change } from '../../changes/change.js';
import { followNesting } from '../../changes/group-facts.js';
import { chunks, distinct, groupBy } from '../../platform/collections.js';
import { LIST_LIMIT } from '../../store/query/conditions.js';
import { accountKeys } from '../../store/directory/queries.js';
import { shownTo } from '../../store/directory/search.js';
import type { Reader } from '../../store/query/rows.js';
import { groupMembers, groups, nestedGroups, type NestedGroupRow } from '../../store/tables/directory.js';

const ROWS_PER_READ = 2000;
const MEMBERS_PER_EVENT = 500;

/** No id is in both `add` and `remove`. */
export interface MemberEdit {
  /** If true, the writing directory's members who are not in `add` are removed. */
  replacesMembers: boolean;
  readonly add: Set<string>;
  /** These are removed whichever directory added them, since that directory may no longer be syncing. */
  readonly remove: Set<string>;
}

/** A membership row. If the member is a nested group, it has no `user_id`. */
type Member = NestedGroupRow & { readonly user_id?: string };

export interface MembershipChanges {
  /** The rows to insert and to delete. A membership that passes from one directory to another is in both lists. */
  readonly joining: readonly Member[];
  readonly leaving: readonly Member[];
  /**
   * For the audit log: the members who are new to the group, and those who are no longer in it through any directory.
   */
  readonly added: readonly Member[];
  readonly removed: readonly Member[];
  /** The ids that cannot be added, because they are neither a user nor another group. */
  readonly skipped: readonly string[];
}

async function allMembers(db: Reader, group_id: string): Promise<Member[]> {
  const batches: Member[][] = [await db.list(nestedGroups, { group_id })];
  for (const { directory } of await db.list(groups, { id: group_id })) {
    for await (const rows of db.scan(groupMembers, { group_id, directory }, 'member_id', ROWS_PER_READ))
      batches.push(rows);
  }
  return batches.flat();
}

/** The users who are in these groups, directly or through nested groups. */
export async function usersInGroups(db: Reader, groupIds: readonly string[]): Promise<string[]> {
  const batches: string[][] = [];
  for (const id of (await followNesting(db, groupIds, 'down')).ids)
    batches.push((await allMembers(db, id)).flatMap(({ user_id }) => user_id ?? []));
  return distinct(batches.flat());
}

/** The users affected by adding or removing these members: the users themselves, and everyone in the nested groups. */
export async function usersAffectedBy(db: Reader, members: readonly Member[]): Promise<string[]> {
  const nested = members.filter(({ user_id }) => user_id === undefined).map(({ member_id }) => member_id);
  return [...members.flatMap(({ user_id }) => user_id ?? []), ...(await usersInGroups(db, nested))];
}

async function membersAmong(
  db: Reader,
  table: typeof groupMembers | typeof nestedGroups,
  group_id: string,
  ids: readonly string[],
): Promise<Member[]> {
  const batches: Member[][] = [];
  for (const member_id of chunks(ids, LIST_LIMIT)) batches.push(await db.list(table, { group_id, member_id }));
  return batches.flat();
}

/**
 * The membership rows that add these ids for a directory. An id that is neither a user nor another group is skipped.
 */
async function newMembers(db: Reader, group_id: string, directory: string, ids: readonly string[]): Promise<Member[]> {
  const accounts = groupBy(await accountKeys(db, 'id', ids), ({ id }) => id);
  const others = ids.filter((id) => !accounts.has(id) && id !== group_id);
  const groupIds = new Set((await db.listAny(groups, 'id', others)).map(({ id }) => id));
  return ids.flatMap((member_id): Member[] => {
    const account = shownTo(directory, accounts.get(member_id) ?? []);
    if (account) return [{ group_id, member_id, directory, user_id: account.user_id }];
    return groupIds.has(member_id) ? [{ group_id, member_id, directory }] : [];
  });
}

/**
 * Plans a directory's edit of a group's members. `writingDirectory` makes the edit. It takes over the memberships of
 * `inactiveDirectories`, which are disabled or deleted directories.
 */
export async function planMembershipChanges(
  db: Reader,
  groupId: string,
  writingDirectory: string,
  inactiveDirectories: readonly string[],
  { add, remove, replacesMembers }: MemberEdit,
): Promise<MembershipChanges> {
  const readsAll = replacesMembers || inactiveDirectories.length > 0;
  const named = readsAll ? [] : await membersAmong(db, groupMembers, groupId, [...add, ...remove]);
  const present = readsAll ? await allMembers(db, groupId) : named;
  const ownIds = (): Set<string> =>
    new Set(present.filter(({ directory }) => directory === writingDirectory).map(({ member_id }) => member_id));
  const had = ownIds();
  const wanted = await newMembers(
    db,
    groupId,
    writingDirectory,
    [...add].filter((id) => !had.has(id)),
  );
  if (!readsAll) {
    const userIds = new Set([...named, ...wanted].flatMap(({ member_id, user_id }) => (user_id ? member_id : [])));
    const others = [...add, ...remove].filter((id) => !userIds.has(id));
    present.push(...(await membersAmong(db, nestedGroups, groupId, others)));
  }

  const belongsToWriter = ({ directory }: Member): boolean =>
    directory === writingDirectory || inactiveDirectories.includes(directory);
  const isRemoved = (row: Member): boolean =>
    remove.has(row.member_id) || (replacesMembers && belongsToWriter(row) && !add.has(row.member_id));
  const staying = present.filter((row) => !isRemoved(row));
  const takenOver = staying.filter(({ directory }) => inactiveDirectories.includes(directory));
  const [own, known] = [ownIds(), new Set(wanted.map(({ member_id }) => member_id))];
  const stayingIds = new Set(staying.map(({ member_id }) => member_id));
  const joining = new Map(
    [...takenOver, ...wanted].map((row) => [row.member_id, { ...row, directory: writingDirectory }]),
  );
  return {
    joining: [...joining.values()].filter(({ member_id }) => !own.has(member_id)),
    leaving: [...present.filter(isRemoved), ...takenOver],
    added: wanted.filter(({ member_id }) => !stayingIds.has(member_id)),
    removed: present.filter(({ member_id }) => !stayingIds.has(member_id)),
    skipped: [...add].filter((id) => !had.has(id) && !known.has(id)),
  };
}

/** Plans the removal of every membership that these directories made in the group. */
export async function planRemovalOfAllMembers(
  db: Reader,
  groupId: string,
  directories: readonly string[],
): Promise<MembershipChanges> {
  const [writingDirectory = '', ...inactiveDirectories] = directories;
  return planMembershipChanges(db, groupId, writingDirectory, inactiveDirectories, {
    replacesMembers: true,
    add: new Set(),
    remove: new Set(),
  });
}

async function recordMemberEvents(
  change: Change,
  type: string,
  target: AuditRef,
  members: readonly Member[],
): Promise<void> {
  const userIds = distinct(members.flatMap(({ user_id }) => user_id ?? []));
  const groupIds = distinct(members.flatMap(({ user_id, member_id }) => (user_id === undefined ? member_id : [])));
  for (const user_ids of chunks(userIds, MEMBERS_PER_EVENT)) {
    change.record({ type, target, data: { user_ids } });
    if (userIds.length > MEMBERS_PER_EVENT) await change.flushEvents();
  }
  for (const group_ids of chunks(groupIds, MEMBERS_PER_EVENT))
    change.record({ type, target, data: { user_ids: [], group_ids } });
}

/** Call inside `changeAccessOfMany`. */
export async function applyMembershipChanges(
  change: Change,
  group: AuditRef,
  { joining, leaving, added, removed }: MembershipChanges,
): Promise<void> {
  const { db } = change;
  const tableOf = ({ user_id }: Member): typeof nestedGroups => (user_id === undefined ? nestedGroups : groupMembers);
  for (const [table, rows] of groupBy(leaving, tableOf)) {
    for (const [directory, own] of groupBy(rows, (row) => row.directory)) {
      for (const member_id of chunks(
        own.map((row) => row.member_id),
        LIST_LIMIT,
      ))
        await db.delete(table, { group_id: group.id, member_id, directory });
    }
  }
  for (const [table, rows] of groupBy(joining, tableOf)) await db.insert(table, rows);
  await recordMemberEvents(change, 'group.members_removed', group, removed);
  await recordMemberEvents(change, 'group.members_added', group, added);
}
