// Lets users and their admins list and end a user's sessions.
import { z } from 'zod';
import { authorOf, type AnyOfPermissions } from '../../changes/actor.js';
import { changeAccess } from '../../changes/change-access.js';
import { change, type Caller } from '../../changes/change.js';
import { notFound } from '../../platform/errors.js';
import { isoTime } from '../../platform/validation.js';
import { sessions } from '../../store/tables/people.js';
import { endSessions, SESSIONS_PER_USER, sessionState } from './sessions.js';
import { getUser } from '../users/users.js';

export const sessionView = z.object({
  id: z.string(),
  connection: z.string().nullable().describe('Null for a password'),
  mfa: z.boolean(),
  awaiting_mfa: z.boolean(),
  current: z.boolean().describe('This request came from the session'),
  ip: z.string().nullable(),
  user_agent: z.string().nullable(),
  created_at: z.iso.datetime(),
  expires_at: z.iso.datetime(),
});
export type SessionView = z.output<typeof sessionView>;

/** A user's sessions can be managed by anyone with `users:manage`, and by that user. */
export const managesSessionsOf = (userId: string): AnyOfPermissions => ['users:manage', { self: userId }];

/** The user's live sessions, newest first. */
export async function listSessions({ services, tenantId, actor }: Caller, userId: string): Promise<SessionView[]> {
  const db = services.store.read(tenantId);
  const user = await getUser(db, userId);
  const policy = await services.policies.current(tenantId);
  const rows = await db.list(
    sessions,
    { user_id: userId, expires_at: { gt: Date.now() } },
    { orderBy: ['id'], descending: true, limit: SESSIONS_PER_USER },
  );
  const live = rows.length === 0 ? [] : await services.ephemeral.cookies.areLive(rows.map((row) => row.cookie_key));
  return rows
    .filter((row, index) => live[index] && sessionState(policy, user, row) !== 'ended')
    .map((row) => ({
      id: row.id,
      connection: row.connection_id,
      mfa: row.mfa,
      awaiting_mfa: sessionState(policy, user, row) === 'awaiting_mfa',
      current: actor.type === 'user' && actor.sessionId === row.id,
      ip: row.ip,
      user_agent: row.user_agent,
      created_at: isoTime(row.created_at),
      expires_at: isoTime(row.expires_at),
    }));
}

/** Ends one of the user's sessions, or all of them if there is no `sessionId`. */
export function endUserSessions(caller: Caller, userId: string, sessionId?: string): Promise<void> {
  const { actor } = caller;
  const own = actor.type === 'user' && actor.id === userId;
  return change(caller, managesSessionsOf(userId), async (tx) => {
    const end = async (): Promise<void> => {
      const where = { user_id: userId, ...(sessionId !== undefined && { id: sessionId }) };
      const ended = await endSessions(tx, where, own ? 'ended_by_user' : 'ended_by_admin');
      if (sessionId !== undefined && ended.length === 0) throw notFound('session');
    };
    // For an admin, `changeAccess` runs the guard that refuses one who may not manage this user.
    await (own ? end() : changeAccess(tx, userId, { cause: authorOf(actor) }, end));
  });
}
