// Provisioning owns the users and groups that directories push over SCIM. This file handles a create: the new directory
// account is linked to the existing user whom it matches, or else to a new user.
import { fold } from '../../access/fold.js';
import type { Facts } from '../../access/model.js';
import { authorOf, auditRefOf } from '../../changes/actor.js';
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
import { revokeCredentialsIfShared, revokeCredentialsIfUnverified } from '../credentials/credentials.js';
import {
  addressOf,
  columnsOf,
  FROM_DIRECTORY,
  insertAccount,
  refuseTakenUserName,
  removeAccounts,
  writingDirectoryOf,
  type Profile,
} from './directory-accounts.js';
import { removeAllAccess } from './directory-claims.js';
import { dropDuplicatePairs, nameMatchesAmong, recordSuspectedDuplicates } from '../duplicates/duplicates.js';
import { dropUnacceptedAccess } from '../invites/terms.js';
import { wasRemovedFromDirectories, type IncomingAccount, type Candidate } from '../linking/evidence.js';
import { linkAccount, type Match } from '../linking/linking.js';
import { blockDuplicates, revokeOnDeactivation, applyDirectoryState, setDuplicateBlock } from '../users/status.js';
import { getUser, insertUser, refuseIfOverSeatLimit, updateUser } from '../users/users.js';

/** A leaver's account that the directory has reused for a new hire. The new account takes over its SCIM id. */
type ReusedAccount = Pick<DirectoryUserRow, 'id' | 'user_id' | 'user_name_key' | 'revision' | 'created_at'>;

function newAccount(tx: Change, profile: Profile, user: UserRow, linked_by: LinkReason): DirectoryUserRow {
  const { now } = tx;
  const link = { id: user.id, directory: writingDirectoryOf(tx), user_id: user.id, linked_by, linked_at: now };
  // The revision (the account's version number) starts at the current time, so an account that is deleted and created
  // again never repeats one.
  const times = { revision: now, created_at: now, updated_at: now, state_changed_at: null };
  return { owns_external_id: true, ...link, ...times, ...columnsOf(profile) };
}

function withReusedId(row: DirectoryUserRow, reused: ReusedAccount | undefined): DirectoryUserRow {
  if (!reused) return row;
  return { ...row, id: reused.id, revision: reused.revision + 1, created_at: reused.created_at };
}

/** The inputs to role resolution for a new user. They have only this account, so nothing is read from the database. */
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

async function createUser(tx: Change, profile: Profile, reused?: ReusedAccount): Promise<DirectoryUserRow> {
  const { policy, now, caller } = tx;
  const user = await insertUser(tx, {
    name: profile.name,
    ...addressOf(profile),
    user_name_key: fold(profile.userName),
    directory_state: profile.active ? 'active' : 'inactive',
    activated_at: now,
  });
  if (profile.active) await refuseIfOverSeatLimit(tx);
  const account = withReusedId(newAccount(tx, profile, user, 'created'), reused);
  const roleChange = roleChangeBetween(
    EMPTY_SNAPSHOT,
    roleSnapshotOf(policy, { facts: factsOfNewUser(user, account) }, now),
  );
  const data = { directory: caller.actor.id, status: user.status, ...roleChange };
  tx.record({ type: 'user.provisioned', target: auditRefOf(user), data });
  return insertAccount(tx, account, profile);
}

export function recordUpdate({ record }: Change, { before, after }: Outcome, changed: readonly string[]): void {
  const shown = ({ email, name, email_proved }: UserRow): object => ({ email, name, email_proved });
  const data = { old: shown(before.user), new: shown(after.user), changed };
  if (changed.length > 0) record({ type: 'user.updated', target: auditRefOf(after.user), data });
}

/**
 * Before an existing user is linked, removes the credentials and access that may belong to someone else, such as a
 * password that was set for an unverified address, or the roles of a deleted user who had the same name.
 */
async function dropUntrustedAccess(
  tx: Change,
  { candidate, by }: Match,
  user: UserRow,
  profile: Profile,
): Promise<UserRow> {
  if (wasRemovedFromDirectories(candidate)) {
    // The user's SSO identities are kept only if the externalId is unchanged. Otherwise they link again at sign-in.
    const sameId = candidate.directoryAccounts.some(
      ({ external_id }) => external_id && external_id === profile.externalId,
    );
    return removeAllAccess(tx, user.id, sameId);
  }
  if (user.directory_state !== null) return user;
  return by === 'email' ? revokeCredentialsIfUnverified(tx, user) : revokeCredentialsIfShared(tx, user);
}

async function linkToUser(
  tx: Change,
  match: Match,
  profile: Profile,
  reused?: ReusedAccount,
): Promise<DirectoryUserRow> {
  const { db, caller, now, record } = tx;
  const { candidate, by } = match;
  const { user: found, directoryAccounts } = candidate;
  const isReturning = wasRemovedFromDirectories(candidate);
  const linked = newAccount(tx, profile, found, by === 'identity' ? 'unknown' : by);
  const isIdTaken = (await accountKeys(db, 'id', [found.id])).some(({ user_id }) => user_id !== found.id);
  const account = withReusedId(isIdTaken ? { ...linked, id: newId() } : linked, reused);
  if (found.deactivated_with !== null) await setDuplicateBlock(tx, found.id, found.deactivated_with, false);
  const outcome = await changeAccess(tx, found.id, { cause: authorOf(caller.actor) }, async (stored) => {
    await dropUnacceptedAccess(tx, stored);
    const keepsNames = found.directory_state !== null && !isReturning;
    if (!keepsNames) await dropDuplicatePairs(tx, found.id);
    const user = await dropUntrustedAccess(tx, match, stored, profile);
    const names = {
      ...((profile.email !== null || isReturning) && addressOf(profile)),
      name: profile.name ?? user.name,
      user_name_key: account.user_name_key,
    };
    const directoryFields = { directory_state: account.state, guest: false, activated_at: user.activated_at ?? now };
    await updateUser(tx, user, { ...(!keepsNames && names), ...directoryFields });
    const tombstones = directoryAccounts.filter(({ directory }) => isReturning || directory === account.directory);
    await removeAccounts(tx, tombstones);
    // Deleting an account frees its names, but release 1.0.0 did not do so for the accounts that it deleted.
    for (const tombstone of tombstones) await releaseNames(tx, tombstone);
    await insertAccount(tx, account, profile);
    if (!profile.active) await revokeOnDeactivation(tx, user.id);
  });
  const { user } = outcome.after;
  const [target, directory] = [auditRefOf(user), caller.actor.id];
  if (!isReturning) record({ type: 'user.linked', target, data: { directory, by } });
  if (isReturning || found.activated_at === null) {
    record({ type: 'user.provisioned', target, data: { directory, status: user.status, ...outcome.roleChange } });
    if (user.status === 'active') await refuseIfOverSeatLimit(tx);
  } else {
    const changed = [...(user.email === found.email ? [] : ['emails']), ...(user.name === found.name ? [] : ['name'])];
    recordUpdate(tx, outcome, changed);
    await applyDirectoryState(tx, outcome);
  }
  return account;
}

/**
 * Describes a create that is waiting for the tenant's lock, so that the store can look up the names of several at once.
 */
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

function chooseUser(tx: Change, profile: Profile, candidates: readonly Candidate[]): Match | null {
  const directory = writingDirectoryOf(tx);
  const { user_name_key: userName, email_key: email, external_id } = columnsOf(profile);
  const connection = tx.policy.directoryConnections.get(directory) ?? null;
  const names = { connection, ids: external_id === null ? [] : [external_id], logins: [userName], userName, email };
  const incoming: IncomingAccount = { type: 'push', directory, ...names, verified: true };
  const link = linkAccount(tx.policy, incoming, candidates);
  if ('match' in link) return link.match;
  const ids = link.conflict.map(({ id }) => id).join(', ');
  throw conflict(
    'identity_conflict',
    `Several users match this person: ${ids}. Merge them, or deactivate all but one.`,
  );
}

export async function provision(
  tx: Change,
  profile: Profile,
  reused?: ReusedAccount,
  pending: PendingCreate = pendingCreateOf(tx.caller, profile),
): Promise<DirectoryUserRow> {
  const { db, caller } = tx;
  const named = await loadCandidates(db, await caller.services.store.pendingCreates.idsOfUsersNamedLike(db, pending));
  if (named.length === 0) return createUser(tx, profile, reused);
  await refuseTakenUserName(tx, profile, reused);
  const match = chooseUser(
    tx,
    profile,
    named.filter(({ user }) => user.id !== reused?.user_id),
  );
  const account = await (match ? linkToUser(tx, match, profile, reused) : createUser(tx, profile, reused));
  await recordSuspectedDuplicates(
    tx,
    account.user_id,
    nameMatchesAmong(named, [account.user_name_key, account.email_key], account.user_id),
  );
  const user = await getUser(db, account.user_id);
  if (user.status === 'deactivated') await blockDuplicates(tx, user);
  return account;
}

export function createDirectoryUser(caller: Caller, profile: Profile): Promise<DirectoryUserRow> {
  const pending = pendingCreateOf(caller, profile);
  return caller.services.store.pendingCreates.whilePending(pending, () =>
    change(caller, FROM_DIRECTORY, (tx) => provision(tx, profile, undefined, pending)),
  );
}
