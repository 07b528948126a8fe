// Helpers that write users' accounts in directories (the `directory_users` rows). Call those that write inside
// `changeAccess`.
import { fold } from '../../access/fold.js';
import type { Attributes } from '../../access/model.js';
import type { AnyOfPermissions } from '../../changes/actor.js';
import type { Change } from '../../changes/change.js';
import { distinct } from '../../platform/collections.js';
import { AppError, conflict } from '../../platform/errors.js';
import { accountKeys, insertValues, reviseGroups } from '../../store/directory/queries.js';
import { shownTo } from '../../store/directory/search.js';
import {
  directoryUsers,
  directoryValues,
  groupMembers,
  type DirectoryUserRow,
  type DirectoryValue,
  type GroupMemberRow,
} from '../../store/tables/directory.js';
import type { DirectoryState, UserRow } from '../../store/tables/people.js';
import type { UserFields } from '../users/users.js';

/** The requirement, for `change`, that the actor is a directory. */
export const FROM_DIRECTORY: AnyOfPermissions = { actor: 'directory' };

/** Everything that a directory has pushed about one person. */
export interface Profile {
  readonly userName: string;
  readonly externalId: string | null;
  readonly email: string | null;
  readonly active: boolean;
  readonly name: string | null;
  readonly roles: readonly string[];
  readonly attributes: Attributes;
  /** The SCIM resource, as JSON. */
  readonly resource: string;
  readonly values: readonly DirectoryValue[];
}

/** Whether the directory with this instance id is active: not pending, disabled or deleted. */
export function isInService({ policy }: Pick<Change, 'policy'>, directory: string): boolean {
  return policy.directories.get(directory) === 'active';
}

/**
 * The instance id of the directory that is making this change. Throws if the directory has been disabled or deleted
 * since its token was checked.
 */
export function writingDirectoryOf(change: Change): string {
  const { actor } = change.caller;
  if (actor.type === 'directory' && isInService(change, actor.instance)) return actor.instance;
  throw new AppError(403, 'directory_disabled', 'This directory is disabled in Rolegate.');
}

/**
 * Of the rows under one SCIM id, those whose directory is disabled or deleted. The directory that is writing takes them
 * over.
 */
export function orphansAmong<Row extends { directory: string }>(change: Change, rows: readonly Row[]): Row[] {
  return rows.filter(({ directory }) => !isInService(change, directory));
}

export function hasRolesOrAttributes({ roles, attributes }: Pick<DirectoryUserRow, 'roles' | 'attributes'>): boolean {
  return roles.length + Object.keys(attributes).length > 0;
}

export function columnsOf(
  profile: Profile,
): Pick<
  DirectoryUserRow,
  'state' | 'user_name_key' | 'email_key' | 'external_id' | 'roles' | 'attributes' | 'resource'
> {
  const { active, userName, email, externalId: external_id, roles, attributes, resource } = profile;
  const names = { user_name_key: fold(userName), email_key: email && fold(email), external_id };
  return { state: active ? 'active' : 'inactive', ...names, roles, attributes, resource };
}

/** An address that a directory pushes counts as verified. */
export function addressOf({ email }: Profile): UserFields {
  return { email, email_proved: email !== null };
}

export async function insertAccount(
  { db }: Change,
  row: DirectoryUserRow,
  profile: Profile,
): Promise<DirectoryUserRow> {
  await db.insert(directoryUsers, row);
  await insertValues(db, row, profile.values);
  return row;
}

export async function removeAccounts({ db }: Change, rows: readonly DirectoryUserRow[]): Promise<void> {
  for (const { id, directory } of rows) {
    await db.delete(directoryUsers, { id, directory });
    await db.delete(directoryValues, { account_id: id, directory });
  }
}

/** The row that is kept for an account that was deleted or reassigned to a new hire. It has only the names and ids. */
export function tombstoneOf(row: DirectoryUserRow, now: number): DirectoryUserRow {
  return {
    ...row,
    state: 'deleted',
    state_changed_at: now,
    updated_at: now,
    roles: [],
    attributes: {},
    resource: '{}',
  };
}

/** Deletes the matching memberships, and gives their groups a new revision. */
export async function leaveGroups(
  { db, now }: Change,
  where: Pick<GroupMemberRow, 'user_id'> & Partial<GroupMemberRow>,
): Promise<void> {
  await reviseGroups(db, distinct((await db.list(groupMembers, where)).map((row) => row.group_id)), now);
  await db.delete(groupMembers, where);
}

/**
 * The user's `directory_state` after a write. With several directories, the latest change of `active` wins. `changedTo`
 * is the value that this write changed it to, or undefined if it did not change it.
 */
export async function directoryStateAfter(
  { db }: Change,
  user: UserRow,
  changedTo: boolean | undefined,
): Promise<DirectoryState> {
  const states = (await accountKeys(db, 'user_id', [user.id])).map(({ state }) => state);
  if (states.every((state) => state === 'deleted')) return 'deleted';
  return states.includes('active') && (changedTo ?? user.directory_state === 'active') ? 'active' : 'inactive';
}

/**
 * Refuses a `userName` that another account has, among those that the writing directory can see. `own` is the account
 * being written. That account may always keep its name, or take the name that another directory gives the same user.
 */
export async function refuseTakenUserName(
  change: Change,
  { userName }: Profile,
  own?: Pick<DirectoryUserRow, 'id' | 'user_id' | 'user_name_key'>,
): Promise<void> {
  const [{ db }, writer, user_name_key] = [change, writingDirectoryOf(change), fold(userName)];
  if (user_name_key === own?.user_name_key) return;
  for (const { id, directory, user_id } of await db.list(directoryUsers, { user_name_key })) {
    if (id === own?.id || (user_id === own?.user_id && directory !== writer)) continue;
    if (shownTo(writer, await accountKeys(db, 'id', [id]))?.directory === directory)
      throw conflict('uniqueness', 'Another user has this userName. Case is ignored.');
  }
}
