// Groups that directories push: creating, editing and deleting them. If several directories write to the same group,
// each has its own row, with its own name for the group and its own members.
import { fold } from '../../access/fold.js';
import type { AccessPolicy, Rule } from '../../access/model.js';
import { directoryIdOf } from '../../access/origins.js';
import type { AuditRef } from '../../audit/chain.js';
import { changeAccessOfMany, bumpUserVersions } from '../../changes/change-access.js';
import { change, type Caller, type Change } from '../../changes/change.js';
import { followNesting } from '../../changes/group-facts.js';
import { distinct } from '../../platform/collections.js';
import { newId } from '../../platform/crypto/crypto.js';
import { conflict, notFound } from '../../platform/errors.js';
import { reviseGroups } from '../../store/directory/queries.js';
import { shownTo } from '../../store/directory/search.js';
import type { Reader } from '../../store/query/rows.js';
import { groups, nestedGroups, type GroupRow } from '../../store/tables/directory.js';
import { FROM_DIRECTORY, orphansAmong, writingDirectoryOf } from '../provisioning/directory-accounts.js';
import {
  usersClaimingGroups,
  dropClaimsOfFormerMembers,
  dropClaimsOfLostNames,
} from '../provisioning/directory-claims.js';
import {
  applyMembershipChanges,
  planRemovalOfAllMembers,
  planMembershipChanges,
  usersAffectedBy,
  usersInGroups,
  type MemberEdit,
  type MembershipChanges,
} from './group-members.js';

/** A field that is left out is not changed. */
export interface GroupEdit extends MemberEdit {
  name?: string;
  externalId?: string | null;
}

export interface SavedGroup {
  readonly group: GroupRow;
  /** The ids that were not added, because they are neither a user nor another group. */
  readonly skipped: readonly string[];
}

/** Throws if the stored group is not the one that the caller expects. */
type Precondition = (stored: GroupRow) => void;

/** One write to a group. The row `saved` replaces the rows `replaced`; it is null for a deletion. */
export interface GroupWrite {
  /** The group's row as the directory that makes this write sees it. */
  readonly group: GroupRow;
  /** Every directory's row, before the write. */
  readonly rows: readonly GroupRow[];
  readonly replaced: readonly GroupRow[];
  readonly saved: GroupRow | null;
  readonly memberChanges: MembershipChanges;
}

/** The rules that match a group by one of these case-folded keys. */
export function rulesNaming(policy: AccessPolicy, keys: readonly (string | null)[]): Rule[] {
  return policy.rules.filter(({ match }) => 'group' in match && keys.includes(fold(match.group)));
}

/** The keys by which a rule or a claim may name the group. */
export function keysOf(rows: readonly Pick<GroupRow, 'id' | 'name_key' | 'external_id_key'>[]): string[] {
  return distinct(rows.flatMap(({ id, name_key, external_id_key }) => [name_key, external_id_key ?? name_key, id]));
}

const groupAuditRef = ({ id, name }: GroupRow): AuditRef => ({ type: 'group', id, label: name });

function labelsOf(row: GroupRow | null | undefined): object | null {
  return row ? { name: row.name, external_id: row.external_id, directory: directoryIdOf(row.directory) } : null;
}

/** Whether the write changes more than the members: it adds or deletes a row, or changes a name or an `externalId`. */
function changesGroupRows({ replaced: [own, ...others], saved }: GroupWrite): boolean {
  if (!own || !saved || others.length > 0) return true;
  return own.directory !== saved.directory || own.name !== saved.name || own.external_id !== saved.external_id;
}

/** Call inside `changeAccessOfMany`, for the users in the group and those whose claims name it. */
export async function writeGroup(tx: Change, write: GroupWrite): Promise<void> {
  const { db, now, record } = tx;
  const { group, rows, replaced, saved, memberChanges } = write;
  const [{ id }, target] = [group, groupAuditRef(group)];
  if (changesGroupRows(write)) {
    const remaining = [...rows.filter((row) => !replaced.includes(row)), ...(saved ? [saved] : [])];
    await db.delete(groups, { id, directory: replaced.map(({ directory }) => directory) });
    if (saved) await db.insert(groups, saved);
    const type = rows.length === 0 ? 'group.created' : remaining.length > 0 ? 'group.updated' : 'group.deleted';
    record({ type, target, data: { old: labelsOf(replaced[0] ?? rows[0]), new: labelsOf(saved ?? remaining[0]) } });
    for (const row of replaced) {
      const lost = keysOf([row]).filter((key) => !keysOf(remaining).includes(key));
      await dropClaimsOfLostNames(tx, row.directory, lost);
    }
    if (remaining.length === 0) {
      const parentIds = (await db.list(nestedGroups, { member_id: id })).map((row) => row.group_id);
      await reviseGroups(db, distinct(parentIds), now);
      await db.delete(nestedGroups, { member_id: id });
    }
  }
  if (rows.length > 0) await db.update(groups, { id }, { revision: (rows[0]?.revision ?? 0) + 1, updated_at: now });
  await dropClaimsOfFormerMembers(
    tx,
    memberChanges.removed.flatMap(({ user_id }) => user_id ?? []),
    keysOf(rows),
  );
  await applyMembershipChanges(tx, target, memberChanges);
}

/** Whether membership of the group, or of a group that contains it, could give a role by a rule or a role attribute. */
async function givesRoles({ db, policy }: Change, { group, rows }: GroupWrite): Promise<boolean> {
  const givesARole = (keys: readonly string[]): boolean =>
    rulesNaming(policy, keys).length > 0 || keys.some((key) => policy.roles.has(key));
  if (givesARole(keysOf([group, ...rows]))) return true;
  const { ids } = await followNesting(db, rows.length === 0 ? [] : [group.id], 'up');
  return givesARole(keysOf(await db.listAny(groups, 'id', ids.slice(1))));
}

/**
 * Writes the group inside `changeAccessOfMany`, for everyone whose roles it could change. If the group gives no role,
 * its members' cached access is only invalidated, which is cheaper.
 */
async function applyToGroup(tx: Change, write: GroupWrite): Promise<void> {
  const { db } = tx;
  const { group, rows, memberChanges } = write;
  const rowsChange = changesGroupRows(write);
  const claimants = rowsChange ? await usersClaimingGroups(db, keysOf([group, ...rows])) : [];
  const staying = rowsChange && rows.length > 0 ? await usersInGroups(db, [group.id]) : [];
  const members = distinct([
    ...(await usersAffectedBy(db, [...memberChanges.joining, ...memberChanges.leaving])),
    ...staying,
  ]);
  const affectsRoles = await givesRoles(tx, write);
  const affectedUserIds = distinct(affectsRoles ? [...members, ...claimants] : claimants);
  await changeAccessOfMany(tx, affectedUserIds, groupAuditRef(group), () => writeGroup(tx, write));
  if (!affectsRoles) await bumpUserVersions(tx, members);
}

/**
 * Two groups may share a name only if both have an `externalId` and those differ. Otherwise they could be the same
 * group pushed twice.
 */
async function refuseDuplicateName({ db }: Change, group: GroupRow): Promise<void> {
  for (const { id, directory, external_id_key } of await db.list(groups, { name_key: group.name_key })) {
    const differs = external_id_key && group.external_id_key && external_id_key !== group.external_id_key;
    if (id !== group.id && !differs && shownTo(group.directory, await db.list(groups, { id }))?.directory === directory)
      throw conflict('uniqueness', 'Another group has this displayName, and no other externalId. Case is ignored.');
  }
}

/** The writing directory's own row, then those of disabled or deleted directories, which it takes over. */
function rowsOfWriter(tx: Change, rows: readonly GroupRow[]): GroupRow[] {
  return [...rows.filter(({ directory }) => directory === writingDirectoryOf(tx)), ...orphansAmong(tx, rows)];
}

async function saveGroup(tx: Change, rows: readonly GroupRow[], base: GroupRow, edit: GroupEdit): Promise<SavedGroup> {
  const { name = base.name, externalId = base.external_id } = edit;
  const group: GroupRow = {
    ...base,
    directory: writingDirectoryOf(tx),
    name,
    name_key: fold(name),
    external_id: externalId,
    external_id_key: externalId === null ? null : fold(externalId),
    revision: base.revision + 1,
    updated_at: tx.now,
  };
  if (group.name_key !== base.name_key || group.external_id_key !== base.external_id_key)
    await refuseDuplicateName(tx, group);
  const orphans = orphansAmong(tx, rows).map(({ directory }) => directory);
  const memberChanges = await planMembershipChanges(tx.db, group.id, group.directory, orphans, edit);
  const write = { group, rows, replaced: rowsOfWriter(tx, rows), saved: group, memberChanges };
  const changes = changesGroupRows(write) || memberChanges.joining.length + memberChanges.leaving.length > 0;
  if (changes) await applyToGroup(tx, write);
  return { group: changes ? group : base, skipped: memberChanges.skipped };
}

async function findGroup(
  db: Reader,
  readingDirectory: string,
  id: string,
): Promise<{ group: GroupRow; rows: GroupRow[] }> {
  const rows = await db.list(groups, { id });
  const group = shownTo(readingDirectory, rows);
  if (!group) throw notFound('group');
  return { group, rows };
}

/** The group as one directory sees it. `readingDirectory` is that directory's instance id. */
export async function getDirectoryGroup(db: Reader, readingDirectory: string, id: string): Promise<GroupRow> {
  return (await findGroup(db, readingDirectory, id)).group;
}

export function createGroup(caller: Caller, edit: GroupEdit & { name: string }): Promise<SavedGroup> {
  return change(caller, FROM_DIRECTORY, (tx) => {
    const labels = { directory: '', name: '', name_key: '', external_id: null, external_id_key: null };
    const times = { revision: 0, created_at: tx.now, updated_at: tx.now };
    return saveGroup(tx, [], { id: newId(), ...labels, ...times }, edit);
  });
}

export function editGroup(
  caller: Caller,
  id: string,
  checkPrecondition: Precondition,
  edit: GroupEdit,
): Promise<SavedGroup> {
  return change(caller, FROM_DIRECTORY, async (tx) => {
    const { group, rows } = await findGroup(tx.db, writingDirectoryOf(tx), id);
    checkPrecondition(group);
    return saveGroup(tx, rows, group, edit);
  });
}

/** Plans the write that removes these directories' rows and members from a group. */
export async function planDeletion(
  db: Reader,
  rows: readonly GroupRow[],
  replaced: readonly [GroupRow, ...GroupRow[]],
): Promise<GroupWrite> {
  const [group] = replaced;
  const memberChanges = await planRemovalOfAllMembers(
    db,
    group.id,
    replaced.map(({ directory }) => directory),
  );
  return { group, rows, replaced, saved: null, memberChanges };
}

/** Returns false if the group still exists, because another enabled directory also has it. */
export function deleteGroup(caller: Caller, id: string, checkPrecondition: Precondition): Promise<boolean> {
  return change(caller, FROM_DIRECTORY, async (tx) => {
    const { group, rows } = await findGroup(tx.db, writingDirectoryOf(tx), id);
    checkPrecondition(group);
    const [own, ...orphans] = rowsOfWriter(tx, rows);
    if (own) await applyToGroup(tx, await planDeletion(tx.db, rows, [own, ...orphans]));
    return own !== undefined && orphans.length + 1 === rows.length;
  });
}
