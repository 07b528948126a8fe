// Owner recovery: the operator issues a link that makes someone an owner of a locked-out tenant. Nothing changes until
// the link is used.
import { fold } from '../../access/fold.js';
import { authorOf, OPERATOR, auditRefOf } from '../../changes/actor.js';
import { changeAccess } from '../../changes/change-access.js';
import { changePolicy } from '../../changes/change-policy.js';
import { change, tenantUnavailable, type Caller, type Change } from '../../changes/change.js';
import { revokeAllMadeBy } from '../../changes/revoke-delegated.js';
import { mayUsePassword } from '../../changes/policy.js';
import type { Services } from '../../changes/services.js';
import { sha256 } from '../../platform/crypto/crypto.js';
import type { Where } from '../../store/query/conditions.js';
import { recoveryLinks } from '../../store/tables/accounts.js';
import { users, type UserRow } from '../../store/tables/people.js';
import { isOnDomains } from '../../tenants/domains/domains.js';
import { tenantAuditRef, writeTenant } from '../../tenants/tenants.js';
import { dropLocalCredentials, revokeCredentialsIfUnverified } from './credentials.js';
import { dropDuplicatePairs } from '../duplicates/duplicates.js';
import { dropUnacceptedAccess } from '../invites/terms.js';
import { invalidLinkError, newLink } from './one-time-links.js';
import { startLocalSession, storePassword, type SignedIn } from './passwords.js';
import { endSessions, type CookieHashes } from '../sessions/sessions.js';
import { getUser, insertUser, NO_INVITE, updateUser } from '../users/users.js';

const LIFETIME_MILLISECONDS = 3_600_000;

/** Issues a recovery link, and revokes the tenant's previous one. */
export function issueRecoveryLink(caller: Caller, email: string): Promise<string> {
  return change(caller, { actor: 'operator' }, async ({ db, now, policy, tenant, record }) => {
    if (!policy.inService) throw tenantUnavailable();
    const { url, hash } = newLink(caller.services, 'recovery');
    await db.delete(recoveryLinks, {});
    await db.insert(recoveryLinks, { token_hash: hash, email, expires_at: now + LIFETIME_MILLISECONDS });
    record({ type: 'tenant.recovery_started', target: tenantAuditRef(tenant), data: { email } });
    return url;
  });
}

function unexpiredLinkWith(token: string): Where<{ token_hash: string; expires_at: number }> {
  return { token_hash: sha256(token), expires_at: { gt: Date.now() } };
}

export async function findRecovery({ store }: Services, token: string): Promise<{ tenantId: string; email: string }> {
  const link = await store.locate(recoveryLinks, unexpiredLinkWith(token));
  if (!link) throw invalidLinkError('recovery');
  return { tenantId: link.tenant_id, email: link.email };
}

/**
 * The existing user to make an owner, if any. A user whom a directory has deactivated or deleted is skipped, because
 * the directory's next push would undo a reactivation.
 */
async function recoverableUser({ db }: Change, email: string): Promise<UserRow | undefined> {
  const usersWithAddress = await db.list(users, { email_key: fold(email) }, { orderBy: ['id'] });
  const unblocked = usersWithAddress.filter(
    (user) => user.directory_state === null || user.directory_state === 'active',
  );
  return unblocked.find((user) => user.email_proved) ?? unblocked[0];
}

/**
 * Makes the user with this e-mail address an active owner, creating them if necessary. Their only local credential is
 * then the password whose hash is `hash`. The seat limit does not apply.
 */
export async function installOwner(
  tx: Change,
  { email, name, hash }: { readonly email: string; readonly name: string | undefined; readonly hash: string },
  reason: string,
): Promise<UserRow> {
  const { policy, now, db } = tx;
  const { id } =
    (await recoverableUser(tx, email)) ?? (await insertUser(tx, { email, guest: !isOnDomains(policy, email) }));
  const author = authorOf(OPERATOR);
  const override = { role: policy.ownerRole, scopes: null, author, reason, created_at: now, expires_at: null };
  const { before, after, roleChange } = await changeAccess(tx, id, { cause: author }, async (found) => {
    await revokeCredentialsIfUnverified(tx, found);
    await dropLocalCredentials(tx, id);
    await revokeAllMadeBy(tx, id);
    await dropUnacceptedAccess(tx, found);
    if (found.directory_state === null) await dropDuplicatePairs(tx, id);
    await endSessions(tx, { user_id: id }, 'recovery');
    await storePassword(tx, id, hash);
    await updateUser(tx, await getUser(db, id), {
      ...NO_INVITE,
      name: name ?? found.name,
      email_proved: true,
      activated_at: found.activated_at ?? now,
      deactivated_at: null,
      deactivated_with: null,
      override,
    });
  });
  const target = auditRefOf(after.user);
  const data = { by: 'operator', old_status: before.user.status, new_status: 'active', ...roleChange };
  if (before.user.status === 'deactivated') tx.record({ type: 'user.reactivated', target, data });
  if (before.user.activated_at === null) tx.record({ type: 'user.activated', target, data });
  return after.user;
}

async function addToBreakGlass(tx: Change, email: string): Promise<void> {
  const { tenant, caller } = tx;
  const settings = { ...tenant.settings, break_glass: [...tenant.settings.break_glass, email] };
  await changePolicy(tx, authorOf(caller.actor), () => writeTenant(tx, { settings }));
}

/** Uses a recovery link, and signs the new owner in. `hash` is the hash of the password that they chose. */
export function recover(caller: Caller, token: string, hash: string, cookieHashes: CookieHashes): Promise<SignedIn> {
  return change(caller, { actor: 'link' }, async (tx) => {
    const link = await tx.db.get(recoveryLinks, unexpiredLinkWith(token));
    if (!link) throw invalidLinkError('recovery');
    await tx.db.delete(recoveryLinks, {});
    const user = await installOwner(tx, { email: link.email, name: undefined, hash }, 'Recovered by the operator');
    if (!mayUsePassword(tx.policy, user)) await addToBreakGlass(tx, link.email);
    tx.record({ type: 'alert.tenant_recovered', target: auditRefOf(user) });
    return startLocalSession(tx, user, cookieHashes);
  });
}
