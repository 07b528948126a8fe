// The life of a user whom a directory pushes: created or adopted, changed, deactivated, deleted.
import { fold } from '../access/fold.js';
import type { Attributes, Facts } from '../access/model.js';
import { authorOf, partyOf } from '../changes/actor.js';
import { changeAccess, type Outcome } from '../changes/change-access.js';
import { change, type Caller, type Change } from '../changes/change.js';
import { NO_POSITION, positionOf, shiftBetween } from '../changes/transitions.js';
import { domainOfEmail } from '../platform/addresses.js';
import { notFound } from '../platform/errors.js';
import { insertValues, reviseGroupsOf } from '../store/directory-queries.js';
import type { Reader } from '../store/rows.js';
import {
  directoryUsers,
  directoryValues,
  groupMembers,
  type DirectoryUserRow,
  type DirectoryValue,
} from '../store/tables/directory.js';
import type { UserRow } from '../store/tables/people.js';
import { findAdoptable, newcomerOf, userNameTaken, type Adoption, type Names } from './adoption.js';
import { dropIfShared, dropUnprovedCredentials } from './credentials.js';
import { dropWithdrawnClaims, stripUser } from './directory-claims.js';
import { FROM_DIRECTORY, holderAfterWrite } from './directory-holder.js';
import { dropLapsedExtras } from './invite-terms.js';
import { tieToOthers, untie, usersNamed } from './namesakes.js';
import { blockNamesakes, endWhatDeactivationEnds, followBlock, setNamesakeBlock } from './status.js';
import { getUser, insertUser, refuseIfOverSeatLimit, updateUser, type UserFields } from './users.js';

/** All that a directory says of one person. */
export interface Profile extends Names {
  readonly active: boolean;
  readonly name: string | null;
  readonly roles: readonly string[];
  readonly attributes: Attributes;
  readonly resource: string;
  readonly values: readonly DirectoryValue[];
}

export interface Revision {
  readonly before: Profile;
  readonly after: Profile;
  /** The names of the attributes that differ. */
  readonly changed: readonly string[];
}

function fieldsOf({ userName, externalId, active }: Profile, directoryId: string): UserFields {
  return {
    directory_id: directoryId,
    directory_state: active ? 'active' : 'inactive',
    user_name_key: fold(userName),
    external_id: externalId,
  };
}

/** A directory's address counts as proved. */
function addressOf({ email }: Profile): UserFields {
  return { email, email_proved: email !== null };
}

function columnsOf({
  userName,
  externalId,
  roles,
  attributes,
  resource,
}: Profile): Omit<DirectoryUserRow, 'user_id' | 'revision' | 'created_at' | 'updated_at'> {
  return { user_name_key: fold(userName), external_id: externalId, roles, attributes, resource };
}

async function insertProfile({ db, now }: Change, userId: string, profile: Profile): Promise<DirectoryUserRow> {
  // Starting from the time, a revived user never repeats a revision that they had before.
  const row = { ...columnsOf(profile), user_id: userId, revision: now, created_at: now, updated_at: now };
  await db.insert(directoryUsers, row);
  await insertValues(db, userId, profile.values);
  return row;
}

/** A new user has no facts but these, so nothing needs reading back. */
function factsOfNewUser(user: UserRow, { roles, attributes }: Profile, directory: string): Facts {
  return {
    active: user.status === 'active',
    provedDomain: domainOfEmail(user.email ?? ''),
    guest: false,
    override: null,
    invite: null,
    directory: { directory, groups: [], roles, attributes },
    claims: [],
    assignments: [],
    grants: [],
  };
}

async function provision(current: Change, profile: Profile): Promise<DirectoryUserRow> {
  const { policy, now, caller } = current;
  const directory = caller.actor.id;
  const user = await insertUser(current, {
    ...fieldsOf(profile, directory),
    ...addressOf(profile),
    name: profile.name,
    activated_at: now,
  });
  if (profile.active) await refuseIfOverSeatLimit(current);
  const shift = shiftBetween(NO_POSITION, positionOf(policy, { facts: factsOfNewUser(user, profile, directory) }, now));
  current.record({
    type: 'user.provisioned',
    target: partyOf(user),
    data: { directory, status: user.status, ...shift },
  });
  return insertProfile(current, user.id, profile);
}

function recordUpdate({ record }: Change, { before, after }: Outcome, changed: readonly string[]): void {
  const shown = ({ email, name, email_proved }: UserRow): object => ({ email, name, email_proved });
  record({
    type: 'user.updated',
    target: partyOf(after.user),
    data: { old: shown(before.user), new: shown(after.user), changed },
  });
}

async function adopt(current: Change, { user: found, by }: Adoption, profile: Profile): Promise<DirectoryUserRow> {
  const { caller, now, record } = current;
  const directory = caller.actor.id;
  if (found.deactivated_with !== null) await setNamesakeBlock(current, found.id, found.deactivated_with, false);
  const outcome = await changeAccess(current, found.id, { cause: authorOf(caller.actor) }, async (stored) => {
    await dropLapsedExtras(current, stored);
    await untie(current, stored.id);
    let user = by === 'email' ? await dropUnprovedCredentials(current, stored) : stored;
    if (by === 'external_id') user = await dropIfShared(current, user);
    // Only the same externalId shows that the old subjects are still this person's. Others link again at sign-in.
    if (by === 'former')
      user = await stripUser(current, user.id, user.external_id !== null && user.external_id === profile.externalId);
    await updateUser(current, user, {
      ...fieldsOf(profile, directory),
      ...((profile.email !== null || by === 'former') && addressOf(profile)),
      name: profile.name ?? user.name,
      guest: false,
      activated_at: user.activated_at ?? now,
    });
    await insertProfile(current, user.id, profile);
    if (!profile.active) await endWhatDeactivationEnds(current, user.id);
  });
  const { user } = outcome.after;
  const target = partyOf(user);
  if (by !== 'former') record({ type: 'user.linked', target, data: { directory, by } });
  if (by === 'former' || found.activated_at === null) {
    record({ type: 'user.provisioned', target, data: { directory, status: user.status, ...outcome.shift } });
    if (user.status === 'active') await refuseIfOverSeatLimit(current);
  } else {
    const changed = [...(user.email === found.email ? [] : ['emails']), ...(user.name === found.name ? [] : ['name'])];
    if (changed.length > 0) recordUpdate(current, outcome, changed);
    if (!profile.active) await followBlock(current, outcome, 'directory', true);
  }
  return getDirectoryUser(current.db, user.id);
}

export async function getDirectoryUser(db: Reader, id: string): Promise<DirectoryUserRow> {
  const row = await db.get(directoryUsers, { user_id: id });
  if (!row) throw notFound('user');
  return row;
}

export function createDirectoryUser(caller: Caller, profile: Profile): Promise<DirectoryUserRow> {
  const newcomer = newcomerOf(caller, profile);
  async function create(current: Change): Promise<DirectoryUserRow> {
    const { adoption, others } = await findAdoptable(current, profile, newcomer);
    const row = await (adoption ? adopt(current, adoption, profile) : provision(current, profile));
    await tieToOthers(current, row.user_id, others);
    if (others.length > 0) {
      const user = await getUser(current.db, row.user_id);
      if (user.status === 'deactivated') await blockNamesakes(current, user);
    }
    return row;
  }
  return caller.services.store.newcomers.expect(newcomer, () => change(caller, FROM_DIRECTORY, create));
}

async function applyRevision(
  current: Change,
  row: DirectoryUserRow,
  { before, after, changed }: Revision,
  holder: string,
): Promise<void> {
  const { db, caller } = current;
  const { user_id, ...columns } = row;
  const outcome = await changeAccess(current, user_id, { cause: authorOf(caller.actor) }, async (user) => {
    // What an adopted user brought along stays until the directory says something else.
    await updateUser(current, user, {
      ...fieldsOf(after, holder),
      ...(after.email !== before.email && addressOf(after)),
      ...(after.name !== before.name && { name: after.name }),
    });
    await db.update(directoryUsers, { user_id }, columns);
    await db.delete(directoryValues, { user_id });
    await insertValues(db, user_id, after.values);
    await dropWithdrawnClaims(current, user_id, before, after);
    if (before.active && !after.active) await endWhatDeactivationEnds(current, user_id);
  });
  const newNames = [
    after.userName === before.userName ? null : after.userName,
    before.email === null ? after.email : null,
  ];
  if ([outcome.before, outcome.after].some(({ facts }) => facts.active) && newNames.some(Boolean))
    await tieToOthers(current, user_id, await usersNamed(current, newNames));
  const others = changed.filter((name) => name !== 'active');
  if (others.length > 0) recordUpdate(current, outcome, others);
  if (before.active !== after.active) await followBlock(current, outcome, 'directory', !after.active);
}

/** `revise` runs under the tenant's lock, so that parallel changes to one user never lose each other. */
export function reviseDirectoryUser(
  caller: Caller,
  id: string,
  revise: (stored: DirectoryUserRow, db: Reader) => Promise<Revision>,
): Promise<DirectoryUserRow> {
  return change(caller, FROM_DIRECTORY, async (current) => {
    const { db, now } = current;
    const stored = await getDirectoryUser(db, id);
    const revision = await revise(stored, db);
    const { directory_id: formerHolder } = await getUser(db, id);
    const holder = await holderAfterWrite(current, formerHolder);
    if (revision.changed.length === 0 && holder === formerHolder) return stored;
    const row = { ...stored, ...columnsOf(revision.after), revision: stored.revision + 1, updated_at: now };
    const { user_name_key } = row;
    if (user_name_key !== stored.user_name_key && (await db.get(directoryUsers, { user_name_key })))
      throw userNameTaken();
    await applyRevision(current, row, revision, holder);
    return row;
  });
}

/** The user's own row stays, for the audit log and to refuse a return by signing in. */
export function deleteDirectoryUser(
  caller: Caller,
  id: string,
  expect: (stored: DirectoryUserRow, db: Reader) => Promise<void>,
): Promise<void> {
  return change(caller, FROM_DIRECTORY, async (current) => {
    const { db, now } = current;
    await expect(await getDirectoryUser(db, id), db);
    const outcome = await changeAccess(current, id, { cause: authorOf(caller.actor) }, async () => {
      await updateUser(current, await stripUser(current, id, true), { directory_state: 'deleted' });
      await reviseGroupsOf(db, id, now);
      await db.delete(groupMembers, { user_id: id });
      await db.delete(directoryValues, { user_id: id });
      await db.delete(directoryUsers, { user_id: id });
    });
    if (outcome.before.user.directory_state === 'active') await followBlock(current, outcome, 'directory', true);
    current.record({ type: 'user.deleted', target: partyOf(outcome.after.user), data: { directory: caller.actor.id } });
  });
}
