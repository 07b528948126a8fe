// Signing in with a password, and setting one. Hashing is slow, so it happens before the transaction.
import { holdsNothing } from '../../access/decide.js';
import { fold } from '../../access/fold.js';
import { resolveAccess } from '../../access/resolve.js';
import { auditRefOf, type Actor } from '../../changes/actor.js';
import { change, type Caller, type Change } from '../../changes/change.js';
import { loadPerson } from '../../changes/facts.js';
import { mayUsePassword } from '../../changes/policy.js';
import { AppError, conflict } from '../../platform/errors.js';
import type { PasswordHasher } from '../../platform/crypto/passwords.js';
import type { Reader } from '../../store/query/rows.js';
import { passwords, resetLinks } from '../../store/tables/accounts.js';
import { users, type SessionRow, type UserRow } from '../../store/tables/people.js';
import { admissionRefusal } from '../sign-in/refusals.js';
import { endSessions, startSession, type CookieHashes } from '../sessions/sessions.js';
import { endOldClaims } from '../sign-in/stale-claims.js';
import { getUser } from '../users/users.js';

/** The actor for a password sign-in, before anyone has been authenticated. */
export const PASSWORD_FORM: Actor = { type: 'connection', id: 'password', label: 'Password sign-in' };

/** A caller who is a signed-in user. */
export type SessionCaller = Caller & { readonly actor: Extract<Actor, { type: 'user' }> };

/** A user who has a password, with the password's hash. */
export interface LocalAccount {
  readonly user: UserRow;
  readonly hash: string;
}

export interface SignedIn {
  readonly session: SessionRow;
}

export async function hasPassword(db: Reader, userId: string): Promise<boolean> {
  return (await db.count(passwords, { user_id: userId })) > 0;
}

export async function findLocalAccount(db: Reader, email: string): Promise<LocalAccount | undefined> {
  const usersWithAddress = await db.list(
    users,
    { email_key: fold(email) },
    { orderBy: ['id'], descending: true, limit: 100 },
  );
  const stored = await db.list(passwords, { user_id: usersWithAddress.map(({ id }) => id) });
  const accounts = usersWithAddress.flatMap((user) =>
    stored.filter((row) => row.user_id === user.id).map(({ hash }) => ({ user, hash })),
  );
  return accounts.find(({ user }) => user.status === 'active') ?? accounts[0];
}

export async function storePassword({ db, now }: Change, userId: string, hash: string): Promise<void> {
  await db.delete(resetLinks, { user_id: userId });
  await db.delete(passwords, { user_id: userId });
  await db.insert(passwords, { user_id: userId, hash, changed_at: now });
}

export function ssoRequired(): AppError {
  return new AppError(403, 'sso_required', 'Your organisation requires single sign-on, so passwords are turned off.');
}

/** Starts a session for a local account. Every such session starts here, and must then pass MFA. */
export async function startLocalSession(tx: Change, user: UserRow, cookieHashes: CookieHashes): Promise<SignedIn> {
  if (user.status !== 'active') throw admissionRefusal('user_deactivated');
  if (!mayUsePassword(tx.policy, user)) throw ssoRequired();
  // Claims from an SSO sign-in long ago must not go on giving roles to someone who now uses only a password.
  await endOldClaims(tx, user);
  const session = await startSession(tx, user, cookieHashes, {
    connectionId: null,
    mfa: false,
    authenticatedAt: tx.now,
  });
  if (tx.policy.settings.enforce_sso) {
    const ref = auditRefOf(user);
    tx.record({ type: 'alert.break_glass_used', actor: ref, target: ref, data: { session_id: session.id } });
  }
  return { session };
}

function wrongPassword(): AppError {
  return new AppError(400, 'wrong_password', 'The address or the password is wrong.', { field: 'password' });
}

export async function checkPassword(
  caller: Caller,
  hasher: PasswordHasher,
  email: string,
  password: string,
): Promise<LocalAccount> {
  const { store, jobs } = caller.services;
  const account = await findLocalAccount(store.read(caller.tenantId), email);
  if ((await hasher.matches(password, account?.hash)) && account) return account;
  if (account) {
    const event = { type: 'user.sign_in_failed', target: auditRefOf(account.user), data: { reason: 'wrong_password' } };
    // Not awaited, because the extra time would reveal that the account exists.
    void jobs.run('record a failed sign-in', () =>
      change(caller, { actor: 'connection' }, (tx) => {
        tx.record(event);
        return Promise.resolve();
      }),
    );
  }
  throw wrongPassword();
}

export function signInWithPassword(
  caller: Caller,
  { user: { id }, hash }: LocalAccount,
  cookieHashes: CookieHashes,
): Promise<SignedIn> {
  return change(caller, { actor: 'connection' }, async (tx) => {
    if (!(await tx.db.get(passwords, { user_id: id, hash }))) throw wrongPassword();
    const signedIn = await startLocalSession(tx, await getUser(tx.db, id), cookieHashes);
    const { facts } = await loadPerson(tx.db, id);
    if (holdsNothing(resolveAccess(tx.policy, facts, tx.now))) throw admissionRefusal('no_role');
    return signedIn;
  });
}

/** Changes the caller's own password, and ends their other sessions. */
export async function changePassword(
  caller: SessionCaller,
  hasher: PasswordHasher,
  oldPassword: string,
  newPassword: string,
): Promise<void> {
  const { actor, services, tenantId } = caller;
  const wrong = new AppError(400, 'wrong_password', 'That is not your current password.', {
    field: 'current_password',
  });
  const stored = await services.store.read(tenantId).get(passwords, { user_id: actor.id });
  if (!stored) throw conflict('no_password', 'You sign in through your organisation, and have no password here.');
  if (!(await hasher.matches(oldPassword, stored.hash))) throw wrong;
  const hash = await hasher.hash(newPassword);
  await change(caller, { self: actor.id }, async (tx) => {
    if (!(await tx.db.get(passwords, { user_id: actor.id, hash: stored.hash }))) throw wrong;
    await storePassword(tx, actor.id, hash);
    tx.record({ type: 'user.password_changed', target: { type: 'user', id: actor.id, label: actor.label } });
    await endSessions(tx, { user_id: actor.id, id: { not: actor.sessionId } }, 'password_changed');
  });
}
