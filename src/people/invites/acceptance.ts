// Accepting an invite by setting a password. Accepting it through a provider is part of signing in.
import { authorOf } from '../../changes/actor.js';
import { changeAccess } from '../../changes/change-access.js';
import { change, type Caller } from '../../changes/change.js';
import type { Policy } from '../../changes/policy.js';
import type { Services } from '../../changes/services.js';
import { sha256 } from '../../platform/crypto/crypto.js';
import type { Reader } from '../../store/query/rows.js';
import { users, type Invite, type UserRow } from '../../store/tables/people.js';
import { inviteIfLinkValid } from './links.js';
import { activateUser } from './terms.js';
import { invalidLinkError } from '../credentials/one-time-links.js';
import { startLocalSession, storePassword, type SignedIn } from '../credentials/passwords.js';
import type { CookieHashes } from '../sessions/sessions.js';
import { updateUser } from '../users/users.js';

async function acceptableInvite(db: Reader, policy: Policy, user: UserRow): Promise<Invite | null> {
  return user.status === 'invited' ? inviteIfLinkValid(db, policy, user, Date.now()) : null;
}

/** Finds the invite without using up its link, because mail scanners open links. */
export async function findInvite(
  { store, policies }: Services,
  token: string,
): Promise<{ tenantId: string; user: UserRow; invite: Invite }> {
  const user = await store.locate(users, { invite_hash: sha256(token) });
  const invite =
    user && (await acceptableInvite(store.read(user.tenant_id), await policies.current(user.tenant_id), user));
  if (!user || !invite) throw invalidLinkError('invite');
  return { tenantId: user.tenant_id, user, invite };
}

/** Uses an invite link, and signs the user in. `account.hash` is the hash of the password that they chose. */
export function acceptInvite(
  caller: Caller,
  token: string,
  account: { readonly name: string | undefined; readonly hash: string },
  cookieHashes: CookieHashes,
): Promise<SignedIn> {
  return change(caller, { actor: 'link' }, async (tx) => {
    const found = await tx.db.get(users, { invite_hash: sha256(token) });
    const invite = found && (await acceptableInvite(tx.db, tx.policy, found));
    if (!found || !invite) throw invalidLinkError('invite');
    const { after } = await changeAccess(tx, found.id, { cause: authorOf(caller.actor) }, async (user) => {
      // Only a mailed link, or the operator's, verifies the address. `handed_to` is an admin who was shown the link.
      const profile = { name: account.name ?? user.name, email_proved: invite.handed_to === null };
      await activateUser(tx, await updateUser(tx, user, profile));
      await storePassword(tx, user.id, account.hash);
    });
    return startLocalSession(tx, after.user, cookieHashes);
  });
}
