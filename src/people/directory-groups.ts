// A directory's groups. Membership is rows, so a change of one member never reads the others.
import { fold } from '../access/fold.js';
import type { AccessPolicy, Rule } from '../access/model.js';
import type { Party } from '../audit/chain.js';
import { changeAccessOfMany, touchUsers } from '../changes/change-access.js';
import { change, type Caller, type Change } from '../changes/change.js';
import { chunks, distinct } from '../platform/collections.js';
import { newId } from '../platform/crypto.js';
import { conflict, notFound } from '../platform/errors.js';
import { LIST_LIMIT } from '../store/conditions.js';
import { membersAmong, pushedAmong } from '../store/directory-queries.js';
import type { Reader } from '../store/rows.js';
import { groupMembers, groups, type GroupRow } from '../store/tables/directory.js';
import { claimedGroups } from '../store/tables/people.js';
import { FROM_DIRECTORY, holderAfterWrite } from './directory-holder.js';

const ROWS_PER_READ = 2000;
const MEMBERS_PER_EVENT = 500;

/** What is left out stays as it is. No id is in both `add` and `remove`. */
export interface GroupEdit {
  name?: string;
  externalId?: string | null;
  /** Everyone who is not in `add` leaves. */
  replacesMembers: boolean;
  readonly add: Set<string>;
  readonly remove: Set<string>;
}

export interface SavedGroup {
  readonly group: GroupRow;
  /** The members to add that name no user of the directory. */
  readonly skipped: readonly string[];
}

/** Throws if the stored group is not the one that the caller expects. */
type Precondition = (stored: GroupRow) => void;

interface Moves {
  readonly joining: readonly string[];
  readonly leaving: readonly string[];
}

/** `keys` are folded. */
export function rulesNaming(policy: AccessPolicy, keys: readonly (string | null)[]): Rule[] {
  return policy.rules.filter(({ match }) => 'group' in match && keys.includes(fold(match.group)));
}

/** The keys by which a rule or a claim may name the group. */
function keysOf(group: GroupRow | null): string[] {
  return group ? distinct([group.name_key, group.external_id_key ?? group.name_key]) : [];
}

function groupParty({ id, name }: GroupRow): Party {
  return { type: 'group', id, label: name };
}

function labelsOf({ name, external_id, directory_id }: GroupRow): object {
  return { name, external_id, directory: directory_id };
}

async function userIdsIn(batches: AsyncIterable<{ user_id: string }[]>): Promise<string[]> {
  const ids: string[] = [];
  for await (const rows of batches) ids.push(...rows.map((row) => row.user_id));
  return ids;
}

function memberIds(db: Reader, groupId: string): Promise<string[]> {
  return userIdsIn(db.scan(groupMembers, { group_id: groupId }, 'user_id', ROWS_PER_READ));
}

async function claimantIds(db: Reader, keys: readonly string[]): Promise<string[]> {
  const ids: string[][] = [];
  for (const name_key of keys)
    ids.push(await userIdsIn(db.scan(claimedGroups, { name_key }, 'user_id', ROWS_PER_READ)));
  return ids.flat();
}

/** Its members, and those whose claims name it. */
export async function usersOfGroup(db: Reader, group: GroupRow): Promise<string[]> {
  return [...(await memberIds(db, group.id)), ...(await claimantIds(db, keysOf(group)))];
}

async function planMoves(db: Reader, groupId: string, edit: GroupEdit): Promise<Moves & Pick<SavedGroup, 'skipped'>> {
  const present = edit.replacesMembers
    ? new Set(await memberIds(db, groupId))
    : await membersAmong(db, groupId, [...edit.add, ...edit.remove]);
  const wanted = [...edit.add].filter((id) => !present.has(id));
  const known = await pushedAmong(db, wanted);
  return {
    joining: wanted.filter((id) => known.has(id)),
    leaving: [...present].filter((id) => !edit.add.has(id)),
    skipped: wanted.filter((id) => !known.has(id)),
  };
}

async function moveMembers(
  { db, record, flushEvents }: Change,
  group: GroupRow,
  { joining, leaving }: Moves,
): Promise<void> {
  for (const user_id of chunks(leaving, LIST_LIMIT)) {
    await db.delete(groupMembers, { group_id: group.id, user_id });
    await db.delete(claimedGroups, { user_id, name_key: keysOf(group) });
  }
  await db.insert(
    groupMembers,
    joining.map((user_id) => ({ group_id: group.id, user_id })),
  );
  for (const [type, ids] of [
    ['group.members_removed', leaving],
    ['group.members_added', joining],
  ] as const) {
    for (const user_ids of chunks(ids, MEMBERS_PER_EVENT)) {
      record({ type, target: groupParty(group), data: { user_ids } });
      if (ids.length > MEMBERS_PER_EVENT) await flushEvents();
    }
  }
}

/** Call inside `changeAccessOfMany`, for `usersOfGroup`. */
export async function eraseGroup(current: Change, group: GroupRow): Promise<void> {
  const { db, record } = current;
  await db.delete(groups, { id: group.id });
  record({ type: 'group.deleted', target: groupParty(group), data: { old: labelsOf(group), new: null } });
  await db.delete(claimedGroups, { name_key: keysOf(group) });
  await moveMembers(current, group, { joining: [], leaving: await memberIds(db, group.id) });
}

/** Goes from `before` to `after`, where null is no group, and brings along the access of everyone whom that reaches. */
async function applyToGroup(
  current: Change,
  group: GroupRow,
  [before, after]: readonly [GroupRow | null, GroupRow | null],
  moves: Moves,
): Promise<void> {
  const { db, policy, record } = current;
  const target = groupParty(group);
  const keys = distinct([...keysOf(before), ...keysOf(after)]);
  const data = { old: before && labelsOf(before), new: after && labelsOf(after) };
  const relabelled = JSON.stringify(data.old) !== JSON.stringify(data.new);
  const claimants = relabelled ? await claimantIds(db, keys) : [];
  const staying = relabelled && before && after ? await memberIds(db, group.id) : [];
  const members = distinct([...moves.joining, ...moves.leaving, ...staying]);
  const isMapped = rulesNaming(policy, keys).length > 0;

  async function write(): Promise<void> {
    const { id, ...columns } = group;
    if (!before) await db.insert(groups, group);
    else if (!after) await db.delete(groups, { id });
    else
      await db.update(
        groups,
        { id },
        relabelled ? columns : { revision: group.revision, updated_at: group.updated_at },
      );
    if (relabelled)
      record({ type: !before ? 'group.created' : after ? 'group.updated' : 'group.deleted', target, data });
    // A claim that names no directory group counts again, and would bring back a membership that has ended.
    const lostKeys = keysOf(before).filter((key) => !keysOf(after).includes(key));
    if (lostKeys.length > 0) await db.delete(claimedGroups, { name_key: lostKeys });
    await moveMembers(current, group, moves);
  }
  await changeAccessOfMany(current, distinct(isMapped ? [...members, ...claimants] : claimants), target, write);
  if (!isMapped) await touchUsers(current, members);
}

async function saveGroup(
  current: Change,
  before: GroupRow | null,
  base: GroupRow,
  edit: GroupEdit,
): Promise<SavedGroup> {
  const { db, now } = current;
  const { name = base.name, externalId = base.external_id } = edit;
  const group: GroupRow = {
    ...base,
    directory_id: await holderAfterWrite(current, base.directory_id),
    name,
    name_key: fold(name),
    external_id: externalId,
    external_id_key: externalId === null ? null : fold(externalId),
    revision: base.revision + 1,
    updated_at: now,
  };
  if (group.name_key !== before?.name_key && (await db.get(groups, { name_key: group.name_key }))) {
    throw conflict('uniqueness', 'Another group has this displayName. Case is ignored.');
  }
  const { skipped, ...moves } = await planMoves(db, group.id, edit);
  const sameLabels = JSON.stringify(before && labelsOf(before)) === JSON.stringify(labelsOf(group));
  if (sameLabels && moves.joining.length + moves.leaving.length === 0) return { group: base, skipped };
  await applyToGroup(current, group, [before, group], moves);
  return { group, skipped };
}

export async function getDirectoryGroup(db: Reader, id: string): Promise<GroupRow> {
  const group = await db.get(groups, { id });
  if (!group) throw notFound('group');
  return group;
}

export function createGroup(caller: Caller, edit: GroupEdit & { name: string }): Promise<SavedGroup> {
  return change(caller, FROM_DIRECTORY, (current) => {
    const labels = { name: '', name_key: '', external_id: null, external_id_key: null };
    const times = { revision: 0, created_at: current.now, updated_at: current.now };
    return saveGroup(current, null, { id: newId(), directory_id: caller.actor.id, ...labels, ...times }, edit);
  });
}

export function editGroup(caller: Caller, id: string, expect: Precondition, edit: GroupEdit): Promise<SavedGroup> {
  return change(caller, FROM_DIRECTORY, async (current) => {
    const stored = await getDirectoryGroup(current.db, id);
    expect(stored);
    return saveGroup(current, stored, stored, edit);
  });
}

export function deleteGroup(caller: Caller, id: string, expect: Precondition): Promise<void> {
  return change(caller, FROM_DIRECTORY, async (current) => {
    const stored = await getDirectoryGroup(current.db, id);
    expect(stored);
    await applyToGroup(current, stored, [stored, null], { joining: [], leaving: await memberIds(current.db, id) });
  });
}
