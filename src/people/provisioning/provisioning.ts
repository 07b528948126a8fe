// A directory's first word about someone: it gives an account to the user whom the evidence points to, or to a new one.
import { fold } from '../../access/fold.js';
import type { Facts } from '../../access/model.js';
import { authorOf, partyOf } from '../../changes/actor.js';
import { changeAccess, type Outcome } from '../../changes/change-access.js';
import { change, type Caller, type Change } from '../../changes/change.js';
import { toDirectoryAccount } from '../../changes/facts.js';
import { EMPTY_SNAPSHOT, roleSnapshotOf, roleChangeBetween } from '../../changes/role-changes.js';
import { domainOfEmail } from '../../platform/addresses.js';
import { newId } from '../../platform/crypto/crypto.js';
import { conflict } from '../../platform/errors.js';
import { accountKeys } from '../../store/directory/queries.js';
import type { PendingCreate } from '../../store/directory/pending-creates.js';
import type { DirectoryUserRow } from '../../store/tables/directory.js';
import type { LinkReason, UserRow } from '../../store/tables/people.js';
import { loadCandidates } from '../linking/candidates.js';
import { releaseNames } from '../linking/connection-accounts.js';
import { dropIfShared, dropUnprovedCredentials } from '../credentials/credentials.js';
import {
  addressOf,
  columnsOf,
  FROM_DIRECTORY,
  insertAccount,
  refuseTakenUserName,
  removeAccounts,
  writerOf,
  type Profile,
} from './directory-accounts.js';
import { stripUser } from './directory-claims.js';
import { dropPairs, nameMatchesAmong, recordSuspectedDuplicates } from '../duplicates/duplicates.js';
import { dropUnacceptedAccess } from '../invites/terms.js';
import { wasRemovedFromDirectories, type IncomingAccount, type Candidate } from '../linking/evidence.js';
import { linkAccount, type Match } from '../linking/linking.js';
import { blockDuplicates, revokeOnDeactivation, applyDirectoryState, setDuplicateBlock } from '../users/status.js';
import { getUser, insertUser, refuseIfOverSeatLimit, updateUser } from '../users/users.js';

/** The SCIM resource that the account continues, if it has passed from a leaver to a new hire. */
type Continued = Pick<DirectoryUserRow, 'id' | 'user_id' | 'user_name_key' | 'revision' | 'created_at'>;

function newAccount(current: Change, profile: Profile, user: UserRow, linked_by: LinkReason): DirectoryUserRow {
  const { now } = current;
  const link = { id: user.id, directory: writerOf(current), user_id: user.id, linked_by, linked_at: now };
  // Starting from the time, an account that is created again never repeats a revision that it had before.
  const times = { revision: now, created_at: now, updated_at: now, state_changed_at: null };
  return { owns_external_id: true, ...link, ...times, ...columnsOf(profile) };
}

function continuing(row: DirectoryUserRow, continued: Continued | undefined): DirectoryUserRow {
  if (!continued) return row;
  return { ...row, id: continued.id, revision: continued.revision + 1, created_at: continued.created_at };
}

/** A new user has no facts but these, so nothing needs reading back. */
function factsOfNewUser(user: UserRow, account: DirectoryUserRow): Facts {
  return {
    active: user.status === 'active',
    provedDomain: domainOfEmail(user.email ?? ''),
    guest: false,
    override: null,
    invite: null,
    accounts: [toDirectoryAccount(account)],
    memberships: [],
    claims: [],
    assignments: [],
    grants: [],
  };
}

async function createUser(current: Change, profile: Profile, continued?: Continued): Promise<DirectoryUserRow> {
  const { policy, now, caller } = current;
  const user = await insertUser(current, {
    name: profile.name,
    ...addressOf(profile),
    user_name_key: fold(profile.userName),
    directory_state: profile.active ? 'active' : 'inactive',
    activated_at: now,
  });
  if (profile.active) await refuseIfOverSeatLimit(current);
  const account = continuing(newAccount(current, profile, user, 'created'), continued);
  const shift = roleChangeBetween(
    EMPTY_SNAPSHOT,
    roleSnapshotOf(policy, { facts: factsOfNewUser(user, account) }, now),
  );
  const data = { directory: caller.actor.id, status: user.status, ...shift };
  current.record({ type: 'user.provisioned', target: partyOf(user), data });
  return insertAccount(current, account, profile);
}

export function recordUpdate({ record }: Change, { before, after }: Outcome, changed: readonly string[]): void {
  const shown = ({ email, name, email_proved }: UserRow): object => ({ email, name, email_proved });
  const data = { old: shown(before.user), new: shown(after.user), changed };
  if (changed.length > 0) record({ type: 'user.updated', target: partyOf(after.user), data });
}

/** Takes from the user whatever the evidence does not show to be this person's. */
async function keepOnlyWhatIsTheirs(
  current: Change,
  { candidate, by }: Match,
  user: UserRow,
  profile: Profile,
): Promise<UserRow> {
  if (wasRemovedFromDirectories(candidate)) {
    // Only the same externalId shows that the old subjects are still this person's. Others link again at sign-in.
    const sameId = candidate.directoryAccounts.some(
      ({ external_id }) => external_id && external_id === profile.externalId,
    );
    return stripUser(current, user.id, sameId);
  }
  if (user.directory_state !== null) return user;
  return by === 'email' ? dropUnprovedCredentials(current, user) : dropIfShared(current, user);
}

async function linkToUser(
  current: Change,
  match: Match,
  profile: Profile,
  continued?: Continued,
): Promise<DirectoryUserRow> {
  const { db, caller, now, record } = current;
  const { candidate, by } = match;
  const { user: found, directoryAccounts } = candidate;
  const returns = wasRemovedFromDirectories(candidate);
  const linked = newAccount(current, profile, found, by === 'identity' ? 'unknown' : by);
  const isIdTaken = (await accountKeys(db, 'id', [found.id])).some(({ user_id }) => user_id !== found.id);
  const account = continuing(isIdTaken ? { ...linked, id: newId() } : linked, continued);
  if (found.deactivated_with !== null) await setDuplicateBlock(current, found.id, found.deactivated_with, false);
  const outcome = await changeAccess(current, found.id, { cause: authorOf(caller.actor) }, async (stored) => {
    await dropUnacceptedAccess(current, stored);
    const keepsNames = found.directory_state !== null && !returns;
    if (!keepsNames) await dropPairs(current, found.id);
    const user = await keepOnlyWhatIsTheirs(current, match, stored, profile);
    const names = {
      ...((profile.email !== null || returns) && addressOf(profile)),
      name: profile.name ?? user.name,
      user_name_key: account.user_name_key,
    };
    const arrived = { directory_state: account.state, guest: false, activated_at: user.activated_at ?? now };
    await updateUser(current, user, { ...(!keepsNames && names), ...arrived });
    const tombstones = directoryAccounts.filter(({ directory }) => returns || directory === account.directory);
    await removeAccounts(current, tombstones);
    // An account that version 1.0 deleted has not given them up yet.
    for (const tombstone of tombstones) await releaseNames(current, tombstone);
    await insertAccount(current, account, profile);
    if (!profile.active) await revokeOnDeactivation(current, user.id);
  });
  const { user } = outcome.after;
  const [target, directory] = [partyOf(user), caller.actor.id];
  if (!returns) record({ type: 'user.linked', target, data: { directory, by } });
  if (returns || found.activated_at === null) {
    record({ type: 'user.provisioned', target, data: { directory, status: user.status, ...outcome.shift } });
    if (user.status === 'active') await refuseIfOverSeatLimit(current);
  } else {
    const changed = [...(user.email === found.email ? [] : ['emails']), ...(user.name === found.name ? [] : ['name'])];
    recordUpdate(current, outcome, changed);
    await applyDirectoryState(current, outcome);
  }
  return account;
}

function pendingCreateOf({ tenantId, actor }: Caller, { userName, externalId, email }: Profile): PendingCreate {
  const [userNameKey = '', emailKey = '', externalIdKey = ''] = [userName, email, externalId].map((name) =>
    fold(name ?? '').toWellFormed(),
  );
  return {
    tenantId,
    directory: actor.type === 'directory' ? actor.instance : '',
    userNameKey,
    emailKey,
    externalIdKey,
  };
}

function chooseUser(current: Change, profile: Profile, candidates: readonly Candidate[]): Match | null {
  const directory = writerOf(current);
  const { user_name_key: userName, email_key: email, external_id } = columnsOf(profile);
  const connection = current.policy.directoryConnections.get(directory) ?? null;
  const names = { connection, ids: external_id === null ? [] : [external_id], logins: [userName], userName, email };
  const incoming: IncomingAccount = { type: 'push', directory, ...names, verified: true };
  const link = linkAccount(current.policy, incoming, candidates);
  if ('match' in link) return link.match;
  const ids = link.conflict.map(({ id }) => id).join(', ');
  throw conflict(
    'identity_conflict',
    `Several users match this person: ${ids}. Merge them, or deactivate all but one.`,
  );
}

export async function provision(
  current: Change,
  profile: Profile,
  continued?: Continued,
  newcomer: PendingCreate = pendingCreateOf(current.caller, profile),
): Promise<DirectoryUserRow> {
  const { db, caller } = current;
  const named = await loadCandidates(db, await caller.services.store.pendingCreates.idsOfUsersNamedLike(db, newcomer));
  if (named.length === 0) return createUser(current, profile, continued);
  await refuseTakenUserName(current, profile, continued);
  const match = chooseUser(
    current,
    profile,
    named.filter(({ user }) => user.id !== continued?.user_id),
  );
  const account = await (match
    ? linkToUser(current, match, profile, continued)
    : createUser(current, profile, continued));
  await recordSuspectedDuplicates(
    current,
    account.user_id,
    nameMatchesAmong(named, [account.user_name_key, account.email_key], account.user_id),
  );
  const user = await getUser(db, account.user_id);
  if (user.status === 'deactivated') await blockDuplicates(current, user);
  return account;
}

export function createDirectoryUser(caller: Caller, profile: Profile): Promise<DirectoryUserRow> {
  const newcomer = pendingCreateOf(caller, profile);
  return caller.services.store.pendingCreates.expect(newcomer, () =>
    change(caller, FROM_DIRECTORY, (current) => provision(current, profile, undefined, newcomer)),
  );
}
