// Lets an admin list a user's linked sign-ins (their subjects at connections), and link or unlink one. That resolves a
// sign-in that was refused with `identity_conflict`.
import { z } from 'zod';
import { authorOf, auditRefOf } from '../../changes/actor.js';
import { changeAccess } from '../../changes/change-access.js';
import { change, type Caller, type Change } from '../../changes/change.js';
import { sha256 } from '../../platform/crypto/crypto.js';
import { conflict, notFound } from '../../platform/errors.js';
import { isoTime } from '../../platform/validation.js';
import type { Reader } from '../../store/query/rows.js';
import { identities, type IdentityRow } from '../../store/tables/people.js';
import { getConnection } from '../../tenants/connections/connections.js';
import { removeIdentities, saveIdentity } from './connection-accounts.js';
import { hasRecentMfa, requireMfaForNewSignInMethod } from '../credentials/own-account.js';
import { endSessions } from '../sessions/sessions.js';
import { getUser } from '../users/users.js';

export const identityLinkSchema = z.strictObject({
  subject: z.string().min(1).max(1024).describe("The provider's key for the person, as the sign-in trace shows it"),
});

export const identityView = z.object({
  connection: z.string(),
  subject: z.string(),
  created_at: z.iso.datetime(),
  last_sign_in_at: z.iso.datetime().nullable(),
});
export type IdentityView = z.output<typeof identityView>;

function describeIdentity(row: IdentityRow): IdentityView {
  return {
    connection: row.connection_id,
    subject: row.subject,
    created_at: isoTime(row.created_at),
    last_sign_in_at: isoTime(row.last_sign_in_at),
  };
}

export async function listIdentities(db: Reader, userId: string): Promise<IdentityView[]> {
  await getUser(db, userId);
  return (await db.list(identities, { user_id: userId }, { orderBy: ['connection_id'] })).map(describeIdentity);
}

/** Removes the user's links at a connection and ends their sessions through it. False if there was no link. */
async function unlink(tx: Change, userId: string, connectionId: string): Promise<boolean> {
  const key = { user_id: userId, connection_id: connectionId };
  const links = await tx.db.list(identities, key);
  if (links.length === 0) return false;
  await removeIdentities(tx, links);
  tx.rechecks.authorityMayBeLost = true;
  await endSessions(tx, key, 'unlinked');
  const target = auditRefOf(await getUser(tx.db, userId));
  for (const { subject } of links)
    tx.record({ type: 'user.unlinked', target, data: { connection: connectionId }, detail: { subject } });
  return true;
}

/**
 * Links a subject to the user, replacing their link at this connection. Whoever has that subject can then sign in as
 * the user, so this needs `sso:manage`. Linking the subject that is already linked confirms that it still means the
 * same person after a change of provider.
 */
export async function linkIdentity(
  caller: Caller,
  userId: string,
  connectionId: string,
  subject: string,
): Promise<IdentityView> {
  const recentMfa = await hasRecentMfa(caller);
  return change(caller, 'sso:manage', async (tx) => {
    const { db, now } = tx;
    await requireMfaForNewSignInMethod(tx, await getUser(db, userId), recentMfa);
    await getConnection(db, connectionId);
    const key = { connection_id: connectionId, subject_hash: sha256(subject) };
    const existing = await db.get(identities, key);
    if (existing && existing.user_id !== userId)
      throw conflict(
        'already_linked',
        `That subject is linked to the user ${existing.user_id}. Unlink it there first.`,
        'subject',
      );

    const beforeFirstSignIn = {
      principal_key: null,
      verified_domain: null,
      claims_ended: true,
      roles: [],
      attributes: {},
      created_at: now,
      last_sign_in_at: null,
    };
    const linkedByAdmin = { issuer_hash: null, provider_ids: [subject], renamed: false, linked_by: 'admin' } as const;
    const row: IdentityRow = { ...key, ...beforeFirstSignIn, ...existing, ...linkedByAdmin, user_id: userId, subject };
    await changeAccess(tx, userId, { cause: authorOf(caller.actor) }, async (user) => {
      if (!existing) await unlink(tx, userId, connectionId);
      await saveIdentity(tx, row, existing ?? undefined);
      tx.record({
        type: 'user.linked',
        target: auditRefOf(user),
        data: { connection: connectionId, by: 'admin' },
        detail: { subject },
      });
    });
    return describeIdentity(row);
  });
}

export async function unlinkIdentity(caller: Caller, userId: string, connectionId: string): Promise<void> {
  await change(caller, 'sso:manage', (tx) =>
    changeAccess(tx, userId, { cause: authorOf(caller.actor) }, async () => {
      if (!(await unlink(tx, userId, connectionId))) throw notFound('linked sign-in');
    }),
  );
}
