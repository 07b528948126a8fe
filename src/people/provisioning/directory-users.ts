// Applies a directory's changes to an existing account: an update, a deactivation, a reassignment to a new hire, or a
// deletion. provisioning.ts creates accounts.
import { fold } from '../../access/fold.js';
import { authorOf, auditRefOf } from '../../changes/actor.js';
import { changeAccess } from '../../changes/change-access.js';
import { change, type Caller, type Change } from '../../changes/change.js';
import { newId } from '../../platform/crypto/crypto.js';
import { notFound } from '../../platform/errors.js';
import { shownTo } from '../../store/directory/search.js';
import type { Reader } from '../../store/query/rows.js';
import { directoryUsers, type DirectoryUserRow } from '../../store/tables/directory.js';
import type { UserRow } from '../../store/tables/people.js';
import { followRenames, releaseNames } from '../linking/connection-accounts.js';
import {
  addressOf,
  columnsOf,
  FROM_DIRECTORY,
  insertAccount,
  leaveGroups,
  orphansAmong,
  refuseTakenUserName,
  removeAccounts,
  hasRolesOrAttributes,
  directoryStateAfter,
  tombstoneOf,
  writingDirectoryOf,
  type Profile,
} from './directory-accounts.js';
import { dropWithdrawnClaims, removeAllAccess } from './directory-claims.js';
import { detectDuplicatesByName } from '../duplicates/duplicates.js';
import { isDifferentPerson } from '../linking/linking.js';
import { provision, recordUpdate } from './provisioning.js';
import { revokeOnDeactivation, applyDirectoryState } from '../users/status.js';
import { getUser, updateUser } from '../users/users.js';

/** The state that a directory's update is applied to. */
export interface AccountBeforeWrite {
  /** The account that the writing directory sees. If it is another directory's, only its names are copied. */
  readonly account: DirectoryUserRow;
  readonly isOwn: boolean;
  /**
   * The SCIM resources that disabled or deleted directories pushed for this user. The writing directory takes them over
   * whole.
   */
  readonly inherited: readonly string[];
  /** The last `active` that the writing directory sent or, if it has sent none, the user's current directory state. */
  readonly active: boolean;
}

/** The effect of one SCIM update on a profile. It is unrelated to a row's `revision`, which is a version number. */
export interface Revision {
  readonly before: Profile;
  readonly after: Profile;
  /** The names of the attributes that differ. */
  readonly changed: readonly string[];
  /**
   * Whether the request itself set `externalId`, even to the value that it had. Likewise `setsActive` for `active`.
   */
  readonly setsExternalId: boolean;
  readonly setsActive: boolean;
  /** The profile to provision if the request describes a new hire. It keeps only the old `userName` and address. */
  readonly asNewHire: () => Profile;
}

interface WriteTarget extends AccountBeforeWrite {
  readonly directory: string;
  readonly user: UserRow;
  /** The rows that the write replaces: the writing directory's own, and those of disabled or deleted directories. */
  readonly replaced: readonly DirectoryUserRow[];
}

/** The account as one directory sees it. `readingDirectory` is that directory's instance id. */
export async function getDirectoryUser(db: Reader, readingDirectory: string, id: string): Promise<DirectoryUserRow> {
  const account = shownTo(readingDirectory, await db.list(directoryUsers, { id }));
  if (!account) throw notFound('user');
  return account;
}

/**
 * Whether the account is inactive only because the user was already inactive when this directory first wrote to it. The
 * directory itself has never sent `active: false`.
 */
function isInactiveByDefault({ linked_by, state, state_changed_at }: DirectoryUserRow): boolean {
  return linked_by === 'scim_id' && state === 'inactive' && state_changed_at === null;
}

async function findTarget(tx: Change, id: string): Promise<WriteTarget> {
  const directory = writingDirectoryOf(tx);
  const rows = await tx.db.list(directoryUsers, { id });
  const account = shownTo(directory, rows);
  if (!account) throw notFound('user');
  const user = await getUser(tx.db, account.user_id);
  const isOwn = account.directory === directory;
  const orphans = orphansAmong(tx, rows).filter(({ user_id }) => user_id === user.id);
  const inherited = orphans.filter(hasRolesOrAttributes).map(({ resource }) => resource);
  const active = (isOwn && !isInactiveByDefault(account) ? account.state : user.directory_state) === 'active';
  return { directory, account, user, isOwn, inherited, active, replaced: isOwn ? [account, ...orphans] : orphans };
}

/** The writing directory's own row, at the next revision. On its first write, this is a copy of another directory's. */
function ownAccount({ now }: Change, { account, isOwn, directory }: WriteTarget): DirectoryUserRow {
  const link = {
    directory,
    linked_by: 'scim_id',
    linked_at: now,
    owns_external_id: false,
    state_changed_at: null,
  } as const;
  return { ...account, ...(!isOwn && link), revision: account.revision + 1, updated_at: now };
}

/** Maps each case-folded name that the account loses to its replacement, in the form that `followRenames` takes. */
function renamesIn({ before, after }: Revision): Map<string, string | null> {
  const [was, is] = [columnsOf(before), columnsOf(after)];
  const renames = new Map<string, string | null>();
  if (was.email_key !== null && was.email_key !== is.email_key)
    renames.set(was.email_key, was.email_key === is.user_name_key ? null : is.email_key);
  if (was.user_name_key !== is.user_name_key) renames.set(was.user_name_key, is.user_name_key);
  // A leaver's SSO identity stays under the old name until the directory gives that name to someone else. If it moved,
  // the leaver could sign in with the old name and become a new user.
  return after.active ? renames : new Map([...renames.keys()].map((name) => [name, null]));
}

async function applyRevision(tx: Change, target: WriteTarget, revision: Revision): Promise<DirectoryUserRow> {
  const { before, after, changed, setsExternalId, setsActive } = revision;
  const own = ownAccount(tx, target);
  const changedTo = before.active === after.active ? undefined : after.active;
  const saysInactive = setsActive && !after.active && own.state_changed_at === null;
  const row = {
    ...own,
    ...columnsOf(after),
    owns_external_id: own.owns_external_id || setsExternalId,
    state_changed_at: changedTo !== undefined || saysInactive ? tx.now : own.state_changed_at,
  };
  const isRenamed = row.user_name_key !== own.user_name_key;
  await refuseTakenUserName(tx, after, own);
  const outcome = await changeAccess(tx, row.user_id, { cause: authorOf(tx.caller.actor) }, async (user) => {
    await removeAccounts(tx, target.replaced);
    await insertAccount(tx, row, after);
    // The user keeps an address or a name from another source until this directory changes its own.
    const { directory_state } = await updateUser(tx, user, {
      directory_state: await directoryStateAfter(tx, user, changedTo),
      ...(isRenamed && { user_name_key: row.user_name_key }),
      ...(after.email !== before.email && addressOf(after)),
      ...(after.name !== before.name && { name: after.name }),
    });
    await followRenames(tx, user.id, renamesIn(revision));
    await dropWithdrawnClaims(tx, user.id, before, after);
    if (user.directory_state === 'active' && directory_state !== 'active') await revokeOnDeactivation(tx, user.id);
  });
  if (outcome.before.facts.active || outcome.after.facts.active) {
    const newAddress = row.email_key === (before.email && fold(before.email)) ? null : row.email_key;
    await detectDuplicatesByName(tx, row.user_id, [
      isRenamed ? row.user_name_key : null,
      before.email ? null : newAddress,
    ]);
    await detectDuplicatesByName(tx, row.user_id, [before.email ? newAddress : null], true);
  }
  recordUpdate(
    tx,
    outcome,
    changed.filter((name) => name !== 'active'),
  );
  await applyDirectoryState(tx, outcome);
  return row;
}

/**
 * Reassigns a leaver's SCIM id to a new hire, who inherits nothing else. The leaver keeps their user, and everything
 * that admins gave them.
 */
async function reassignToNewHire(tx: Change, target: WriteTarget, hire: Profile): Promise<DirectoryUserRow> {
  const { account, isOwn, directory, active: wasReactivated } = target;
  const { actor } = tx.caller;
  const outcome = await changeAccess(tx, account.user_id, { cause: authorOf(actor) }, async (user) => {
    if (isOwn) {
      await removeAccounts(tx, [account]);
      await tx.db.insert(directoryUsers, { ...tombstoneOf(account, tx.now), id: newId() });
      await releaseNames(tx, account);
    }
    const staysActive = (await directoryStateAfter(tx, user, wasReactivated ? false : undefined)) === 'active';
    await updateUser(tx, user, { directory_state: staysActive ? 'active' : 'inactive' });
    await leaveGroups(tx, { user_id: user.id, member_id: account.id, ...(staysActive && { directory }) });
    if (!staysActive) await revokeOnDeactivation(tx, user.id);
  });
  await applyDirectoryState(tx, outcome);
  const row = await provision(tx, hire, account);
  const data = { directory: actor.id, scim_id: row.id, new_user_id: row.user_id };
  tx.record({ type: 'user.account_reassigned', target: auditRefOf(outcome.after.user), data });
  return row;
}

/** Updates an account. `revise` runs under the tenant's lock, so concurrent updates never overwrite each other. */
export function reviseDirectoryUser(
  caller: Caller,
  id: string,
  revise: (stored: AccountBeforeWrite, db: Reader) => Promise<Revision>,
): Promise<DirectoryUserRow> {
  return change(caller, FROM_DIRECTORY, async (tx) => {
    const target = await findTarget(tx, id);
    const { account, isOwn, replaced, directory } = target;
    const revision = await revise(target, tx.db);
    const { before, after, changed, setsExternalId } = revision;
    if (isDifferentPerson(directory, target, before, after)) return reassignToNewHire(tx, target, revision.asNewHire());
    const addsInformation = (setsExternalId && !account.owns_external_id) || isInactiveByDefault(account);
    const changesNothing = changed.length === 0 && !addsInformation;
    return isOwn && replaced.length === 1 && changesNothing ? account : applyRevision(tx, target, revision);
  });
}

/** Deletes the directory's account. The `users` row stays, for the audit log and so that a later sign-in is refused. */
export function deleteDirectoryUser(
  caller: Caller,
  id: string,
  checkPrecondition: (account: DirectoryUserRow, db: Reader) => Promise<void>,
): Promise<void> {
  return change(caller, FROM_DIRECTORY, async (tx) => {
    const target = await findTarget(tx, id);
    const { account, directory, active } = target;
    await checkPrecondition(account, tx.db);
    const outcome = await changeAccess(tx, account.user_id, { cause: authorOf(caller.actor) }, async (user) => {
      await removeAccounts(tx, target.replaced);
      await tx.db.insert(directoryUsers, tombstoneOf(ownAccount(tx, target), tx.now));
      await releaseNames(tx, account);
      const directory_state = await directoryStateAfter(tx, user, active ? false : undefined);
      await updateUser(tx, user, { directory_state });
      if (directory_state === 'deleted') {
        await removeAllAccess(tx, user.id, true);
        return leaveGroups(tx, { user_id: user.id });
      }
      if (directory_state === 'inactive') await revokeOnDeactivation(tx, user.id);
      return leaveGroups(tx, { user_id: user.id, member_id: id, directory });
    });
    await applyDirectoryState(tx, outcome);
    tx.record({ type: 'user.deleted', target: auditRefOf(outcome.after.user), data: { directory: caller.actor.id } });
  });
}
