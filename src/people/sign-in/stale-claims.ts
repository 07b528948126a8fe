// Drops stale claims: the groups, roles and attributes stored at an earlier SSO sign-in. A connection's claims are
// refreshed only by a sign-in through it, so once the person signs in another way they would never be updated.
import { fold } from '../../access/fold.js';
import { authorOf } from '../../changes/actor.js';
import { changeAccess } from '../../changes/change-access.js';
import { change, type Caller, type Change } from '../../changes/change.js';
import { clearClaims } from '../../changes/end-claims.js';
import { distinct } from '../../platform/collections.js';
import type { Reader } from '../../store/query/rows.js';
import { identities, sessions, type SessionRow, type UserRow } from '../../store/tables/people.js';

const CLAIM_LIFETIME_MILLISECONDS = 30 * 24 * 3600 * 1000;

async function otherConnectionsWithClaims(db: Reader, user_id: string, connectionId: string): Promise<string[]> {
  const links = await db.list(identities, { user_id, claims_ended: false });
  return distinct(links.map((link) => link.connection_id)).filter((id) => id !== connectionId);
}

function sessionsAt(db: Reader, user_id: string, connection_id: readonly string[]): Promise<SessionRow[]> {
  return db.list(sessions, { user_id, connection_id, expires_at: { gt: Date.now() } });
}

/**
 * Drops the claims from the user's other connections, except where the user has an unexpired session through one.
 * Returns those sessions. Sessions whose ids are in `idle` count as ended. Call inside `changeAccess`.
 */
export async function endClaimsOfOtherConnections(
  tx: Change,
  user_id: string,
  connectionId: string,
  idle: readonly string[] = [],
): Promise<SessionRow[]> {
  const others = await otherConnectionsWithClaims(tx.db, user_id, connectionId);
  if (others.length === 0) return [];
  const open = (await sessionsAt(tx.db, user_id, others)).filter(({ id }) => !idle.includes(id));
  const connection_id = others.filter((id) => !open.some((session) => session.connection_id === id));
  if (connection_id.length > 0) await clearClaims(tx, { user_id, connection_id });
  return open;
}

/**
 * After a sign-in has committed, drops the claims that were kept only for sessions that turn out to have gone idle or
 * been replaced. This is a separate step because only the ephemeral store (Redis or its stand-in) knows which sessions
 * are live, and it cannot be read inside a transaction.
 */
export async function endClaimsOfIdleSessions(
  caller: Caller,
  started: SessionRow,
  open: readonly SessionRow[],
): Promise<void> {
  if (open.length === 0) return;
  const live = await caller.services.ephemeral.cookies.areLive(open.map((session) => session.cookie_key));
  const idle = open.filter((_, index) => !live[index]).map(({ id }) => id);
  if (idle.length === 0) return;
  const { user_id, connection_id } = started;
  await change(caller, { actor: 'connection' }, (tx) =>
    changeAccess(tx, user_id, { cause: authorOf(caller.actor) }, () =>
      endClaimsOfOtherConnections(tx, user_id, connection_id ?? '', idle),
    ),
  );
}

/**
 * At a password sign-in, drops claims that are over 30 days old. A break-glass account keeps its claims, because it
 * exists for times when the provider is unavailable.
 */
export async function endOldClaims(tx: Change, user: UserRow): Promise<void> {
  const { db, policy, now, caller } = tx;
  if (policy.settings.break_glass.some((email) => fold(email) === user.email_key)) return;
  const links = await db.list(identities, { user_id: user.id, claims_ended: false });
  const isRecent = (id: string): boolean =>
    links.some(
      (link) => link.connection_id === id && (link.last_sign_in_at ?? now) > now - CLAIM_LIFETIME_MILLISECONDS,
    );
  const connection_id = distinct(links.map((link) => link.connection_id)).filter((id) => !isRecent(id));
  if (connection_id.length === 0) return;
  await changeAccess(tx, user.id, { cause: authorOf(caller.actor) }, () =>
    clearClaims(tx, { user_id: user.id, connection_id }),
  );
}
