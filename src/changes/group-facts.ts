// Reads the directory groups that users' facts refer to, and how those groups nest.
import type { DirectoryGroup } from '../access/model.js';
import { NESTING_DEPTH, type ParentsOf } from '../access/nesting.js';
import { distinct, groupBy } from '../platform/collections.js';
import type { Reader } from '../store/query/rows.js';
import { groups, nestedGroups, type GroupRow, type NestedGroupRow } from '../store/tables/directory.js';

function toDirectoryGroup({ id, name, external_id, directory }: GroupRow): DirectoryGroup {
  return { id, name, externalId: external_id, directory };
}

/** Loads the directory groups that group claims refer to. Returns a look-up by normalised `externalId` or name. */
export async function groupsNamedBy(db: Reader, keys: readonly string[]): Promise<(key: string) => DirectoryGroup[]> {
  const byName = groupBy(await db.listAny(groups, 'name_key', keys), (row) => row.name_key);
  const byExternalId = groupBy(await db.listAny(groups, 'external_id_key', keys), (row) => row.external_id_key);
  return (key) => [...(byExternalId.get(key) ?? []), ...(byName.get(key) ?? [])].map(toDirectoryGroup);
}

/**
 * Returns the ids of these groups and of their ancestors ('up') or descendants ('down'), and the `nested_groups` rows
 * that connect them.
 */
export async function followNesting(
  db: Reader,
  groupIds: readonly string[],
  direction: 'up' | 'down',
): Promise<{ ids: string[]; nestings: NestedGroupRow[] }> {
  const [from, to] = direction === 'up' ? (['member_id', 'group_id'] as const) : (['group_id', 'member_id'] as const);
  const reached = new Set(groupIds);
  const levels: NestedGroupRow[][] = [];
  for (let next = [...reached]; next.length > 0 && levels.length < NESTING_DEPTH;) {
    const rows = await db.listAny(nestedGroups, from, next);
    levels.push(rows);
    next = distinct(rows.map((row) => row[to])).filter((id) => !reached.has(id));
    for (const id of next) reached.add(id);
  }
  return { ids: [...reached], nestings: levels.flat() };
}

export interface GroupTree {
  /** The group of a membership row, as described by the directory that created the membership. */
  readonly groupOf: (membership: Pick<NestedGroupRow, 'group_id' | 'directory'>) => DirectoryGroup[];
  readonly parentsOf: ParentsOf;
}

export async function loadGroupTree(db: Reader, groupIds: readonly string[]): Promise<GroupTree> {
  const { ids, nestings } = await followNesting(db, groupIds, 'up');
  const byId = groupBy((await db.listAny(groups, 'id', ids)).map(toDirectoryGroup), ({ id }) => id);
  const byMember = groupBy(nestings, (row) => row.member_id);
  const groupOf: GroupTree['groupOf'] = ({ group_id, directory }) =>
    (byId.get(group_id) ?? []).filter((group) => group.directory === directory);
  return { groupOf, parentsOf: (groupId) => (byMember.get(groupId) ?? []).flatMap(groupOf) };
}
