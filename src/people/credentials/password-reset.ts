// Password resets. A reset only replaces an existing password: it never gives one to a user who has none, and it leaves
// their second factors in place.
import { authorOf, auditRefOf } from '../../changes/actor.js';
import { changeAccess } from '../../changes/change-access.js';
import { change, refuseEscalation, type Caller, type Change } from '../../changes/change.js';
import { Delegation } from '../../changes/delegation.js';
import { whyCannotHoldManualLink } from '../../changes/own-access.js';
import { mayUsePassword, type Policy } from '../../changes/policy.js';
import type { Services } from '../../changes/services.js';
import { sha256 } from '../../platform/crypto/crypto.js';
import { conflict } from '../../platform/errors.js';
import type { Mail } from '../../platform/mail.js';
import type { Reader } from '../../store/query/rows.js';
import { resetLinks } from '../../store/tables/accounts.js';
import type { UserRow } from '../../store/tables/people.js';
import { canMail, invalidLinkError, mailForTenant, newLink } from './one-time-links.js';
import { refuseOwnReset } from './own-account.js';
import {
  findLocalAccount,
  hasPassword,
  ssoRequired,
  startLocalSession,
  storePassword,
  type SignedIn,
} from './passwords.js';
import { endSessions, type CookieHashes } from '../sessions/sessions.js';
import { getUser, updateUser } from '../users/users.js';

const LIFETIME_MILLISECONDS = 3_600_000;

/**
 * Issues a reset link and revokes the user's previous one. Unless it is `mailed`, it is a manual link: one that is
 * shown to an admin to pass on. `handed_to` records that admin.
 */
async function issueLink(tx: Change, user: UserRow, mailed: boolean): Promise<{ url: string; mail: Mail }> {
  const { db, now, caller, policy } = tx;
  const { url, hash } = newLink(caller.services, 'reset');
  await db.delete(resetLinks, { user_id: user.id });
  await db.insert(resetLinks, {
    user_id: user.id,
    token_hash: hash,
    email_key: user.email_key,
    handed_to: mailed ? null : authorOf(caller.actor),
    expires_at: now + LIFETIME_MILLISECONDS,
  });
  tx.record({ type: 'user.password_reset_requested', target: auditRefOf(user), data: { mailed } });
  const { name } = policy.settings;
  const paragraphs = [
    `Choose a new password for ${name} here:`,
    url,
    'The link works once, for an hour. If you did not ask for it, ignore this mail: your password stays as it is.',
  ];
  return { url, mail: { to: user.email ?? '', subject: `Reset your password for ${name}`, paragraphs } };
}

/** Works in the background, so that neither the reply nor its timing tells whether the account exists. */
export function requestPasswordReset(caller: Caller, email: string): void {
  void caller.services.jobs.run('mail a password reset', async () => {
    const issued = await change(caller, { actor: 'connection' }, async (tx) => {
      const user = (await findLocalAccount(tx.db, email))?.user;
      return user?.status === 'active' && mayUsePassword(tx.policy, user) ? issueLink(tx, user, true) : null;
    });
    if (issued) await mailForTenant(caller, issued.mail);
  });
}

/** Returns the link if the admin must pass it on, or null if it was mailed. */
export async function resetPasswordAsAdmin(caller: Caller, userId: string): Promise<string | null> {
  const issue = (mailed: boolean): ReturnType<typeof issueLink> =>
    change(caller, 'users:manage', async (tx) => {
      await refuseOwnReset(tx, userId);
      // The write is empty: the call is made for its guard, which refuses an admin who may not manage this user.
      const { after } = await changeAccess(tx, userId, { cause: authorOf(caller.actor) }, () => Promise.resolve());
      if (!(await hasPassword(tx.db, userId))) throw conflict('no_password', 'This user has no password to reset.');
      if (after.user.status !== 'active') throw conflict('user_deactivated', 'This user is deactivated.');
      if (!mayUsePassword(tx.policy, after.user)) throw ssoRequired();
      if (!mailed) refuseEscalation(await whyCannotHoldManualLink(tx, after));
      return issueLink(tx, after.user, mailed);
    });
  if (canMail(caller.services) && (await mailForTenant(caller, (await issue(true)).mail))) return null;
  return (await issue(false)).url;
}

async function requireValidLink(
  db: Reader,
  policy: Policy,
  token: string,
): Promise<{ user: UserRow; mailed: boolean }> {
  const now = Date.now();
  const link = await db.get(resetLinks, { token_hash: sha256(token), expires_at: { gt: now } });
  const user = link && (await getUser(db, link.user_id));
  if (!link || user?.status !== 'active' || user.email_key !== link.email_key) throw invalidLinkError('reset');
  if (!(await new Delegation(db, policy, now).isManualLinkValid(user, link.handed_to))) throw invalidLinkError('reset');
  return { user, mailed: link.handed_to === null };
}

export async function findReset(
  { store, policies }: Services,
  token: string,
): Promise<{ tenantId: string; user: UserRow }> {
  const link = await store.locate(resetLinks, { token_hash: sha256(token) });
  if (!link) throw invalidLinkError('reset');
  const { user } = await requireValidLink(store.read(link.tenant_id), await policies.current(link.tenant_id), token);
  return { tenantId: link.tenant_id, user };
}

/** Uses a reset link, and signs the user in. `hash` is the hash of the new password. */
export function resetPassword(
  caller: Caller,
  token: string,
  hash: string,
  cookieHashes: CookieHashes,
): Promise<SignedIn> {
  return change(caller, { actor: 'link' }, async (tx) => {
    const { user, mailed } = await requireValidLink(tx.db, tx.policy, token);
    const { after } = await changeAccess(tx, user.id, { cause: authorOf(caller.actor) }, async () => {
      // The admin who saw a manual link may be the one using it, so the address no longer counts as verified.
      if (!mailed) await updateUser(tx, user, { email_proved: false });
      await storePassword(tx, user.id, hash);
      tx.record({ type: 'user.password_reset', target: auditRefOf(user), data: { mailed } });
      await endSessions(tx, { user_id: user.id }, 'password_reset');
    });
    return startLocalSession(tx, after.user, cookieHashes);
  });
}
