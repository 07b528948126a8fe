// Admits the person whom a provider vouched for: finds or creates their user, stores their claims, starts a session.
import { holdsNothing } from '../access/decide.js';
import { fold } from '../access/fold.js';
import type { Access } from '../access/model.js';
import { resolveAccess } from '../access/resolve.js';
import { authorOf, partyOf } from '../changes/actor.js';
import { changeAccess } from '../changes/change-access.js';
import { change, rehearse, type Caller, type Change } from '../changes/change.js';
import { liveInvite } from '../changes/facts.js';
import { domainOfEmail } from '../platform/addresses.js';
import { sha256 } from '../platform/crypto.js';
import { AppError } from '../platform/errors.js';
import { identities, type SessionRow, type UserRow } from '../store/tables/people.js';
import { connections } from '../store/tables/sso.js';
import { findConnection, type Connection } from '../tenants/connections.js';
import { canDoWithoutGroups, removeIdentity, storeClaims } from './claims.js';
import { dropIfShared, dropUnprovedCredentials } from './credentials.js';
import type { Identity } from './identity.js';
import { activateUser } from './invite-terms.js';
import { matchUser, type Arrival, type Match } from './linking.js';
import { isDeactivatedElsewhere, tieToPushed, untie } from './namesakes.js';
import { refuseAdmission } from './refusals.js';
import { sessionState, startSession, type Ticket } from './sessions.js';
import { insertUser, refuseIfOverSeatLimit, updateUser } from './users.js';

export interface Admission {
  readonly user: UserRow;
  readonly access: Access;
}

const FROM_PROVIDER = { actor: 'connection' } as const;

export function admitsAddress({ settings: { allowed_domains: allowed } }: Connection, email: string): boolean {
  return allowed.length === 0 || allowed.includes(domainOfEmail(email) ?? '');
}

function refuseForeignDomain(connection: Connection, { email, emailUnverified }: Identity): void {
  const allowed = connection.settings.allowed_domains;
  if (allowed.length === 0 || (!emailUnverified && admitsAddress(connection, email))) return;
  throw refuseAdmission('domain_not_allowed', {
    expected: allowed.join(', '),
    received: emailUnverified ? `${email}, unverified` : email,
  });
}

/** An invite that expired or was withdrawn leaves a row behind, which is no reason to let anyone in. */
function refuseUnprovisioned({ policy, now }: Change, user: UserRow | undefined): void {
  const expected = user !== undefined && (user.activated_at !== null || liveInvite(user, now) !== null);
  if (!expected && !policy.settings.just_in_time) throw refuseAdmission('not_provisioned');
}

function provision(current: Change, { email, emailUnverified, name }: Identity): Promise<UserRow> {
  return insertUser(current, { email, name, email_proved: !emailUnverified });
}

/** Joins a first sign-in to a user who exists. */
async function link(
  current: Change,
  { user: found, by }: Match,
  { connectionId, identity }: Arrival,
): Promise<UserRow> {
  const { db } = current;
  // An invite's token shows who was handed the link. The other ways to match show that this is the person themselves.
  const provesAddress = found.email !== null && (by !== 'invite' || found.invite?.handed_to === null);
  let user = provesAddress && by !== 'invite' ? await dropUnprovedCredentials(current, found) : found;
  // Its ties came from the names of whoever held it before.
  if (by === 'email' && !found.email_proved && found.directory_state === null) await untie(current, found.id);
  const other = await db.get(identities, { user_id: user.id, connection_id: connectionId });
  if (other)
    throw refuseAdmission('identity_conflict', {
      expected: other.subject,
      received: identity.subject,
      candidateUserIds: [user.id],
    });
  // Only a user whom the directory deleted can still hold this subject.
  const former = await db.get(identities, { connection_id: connectionId, subject_hash: sha256(identity.subject) });
  if (former) await removeIdentity(current, { user_id: former.user_id, connection_id: connectionId });
  if (provesAddress && !user.email_proved) user = await updateUser(current, user, { email_proved: true });
  current.record({
    type: 'user.linked',
    target: partyOf(user),
    data: { connection: connectionId, by },
    detail: { subject: identity.subject },
  });
  return user;
}

/**
 * The provider keeps the profile up to date, unless a directory does. Only a proved address moves, and only to a
 * verified one. Otherwise whoever was handed an invite link could keep the row from the person who was invited.
 */
async function refreshProfile(current: Change, user: UserRow, identity: Identity): Promise<void> {
  if (user.directory_state !== null) return;
  const sameAddress = user.email_key === fold(identity.email);
  const movesAddress =
    !sameAddress && !identity.emailUnverified && user.email_proved && !user.guest && user.last_sign_in_at !== null;
  const profile = {
    email: movesAddress ? identity.email : user.email,
    name: identity.name ?? user.name,
    email_proved: user.email_proved || (sameAddress && !identity.emailUnverified),
  };
  if (profile.email === user.email && profile.name === user.name && profile.email_proved === user.email_proved) return;
  const kept = profile.email_proved ? await dropIfShared(current, user) : user;
  const updated = await updateUser(current, kept, profile);
  const data = { old: { email: user.email, name: user.name, email_proved: user.email_proved }, new: profile };
  current.record({ type: 'user.updated', target: partyOf(updated), data });
}

/** With `match` null the person is new. */
async function admit(current: Change, arrival: Arrival, match: Match | null): Promise<Admission> {
  const { identity, connectionId } = arrival;
  refuseUnprovisioned(current, match?.user);
  const { id } = match?.user ?? (await provision(current, identity));
  const { after, shift } = await changeAccess(current, id, { cause: authorOf(current.caller.actor) }, async (found) => {
    if (identity.groups === 'unknown' && !(await canDoWithoutGroups(current, found, connectionId)))
      throw refuseAdmission('groups_unknown');
    if (match) {
      const user = match.by === 'identity' ? found : await link(current, match, arrival);
      await refreshProfile(current, await activateUser(current, user), identity);
    } else {
      await updateUser(current, found, { activated_at: current.now });
      await refuseIfOverSeatLimit(current);
    }
    await storeClaims(current, id, arrival);
  });
  if (!match) {
    const data = { connection: connectionId, ...shift };
    current.record({
      type: 'user.provisioned',
      target: partyOf(after.user),
      data,
      detail: { subject: identity.subject },
    });
  }
  await tieToPushed(current, after.user, [identity.email, identity.userName]);
  return { user: after.user, access: resolveAccess(current.policy, after.facts, current.now) };
}

async function findAdmissible(current: Change, arrival: Arrival): Promise<Match | null> {
  const match = await matchUser(current, arrival);
  const names = [arrival.identity.email, arrival.identity.userName];
  if (match?.user.status === 'deactivated' || (await isDeactivatedElsewhere(current, names, match?.user))) {
    throw refuseAdmission('user_deactivated', { candidateUserIds: match ? [match.user.id] : [] });
  }
  return match;
}

function asRefusal(error: unknown): never {
  throw error instanceof AppError && error.code === 'seat_limit' ? refuseAdmission('seat_limit') : error;
}

async function noteThatItWorked({ db, now }: Change, connection: Connection): Promise<void> {
  if (connection.worked_at === null) await db.update(connections, { id: connection.id }, { worked_at: now });
}

export async function signIn(
  caller: Caller,
  arrival: Arrival,
  ticket: Ticket,
): Promise<Admission & { session: SessionRow; awaitingMfa: boolean }> {
  const { connectionId, identity } = arrival;
  const signedIn = await change(caller, FROM_PROVIDER, async (current) => {
    const connection = await findConnection(current.db, connectionId);
    if (connection?.status !== 'active') throw refuseAdmission('connection_disabled');
    refuseForeignDomain(connection, identity);
    const match = await findAdmissible(current, arrival);
    const { user, access } = await admit(current, arrival, match);
    if (holdsNothing(access)) {
      // A known user's new claims are committed all the same, or their open sessions would keep the old role.
      if (match?.by === 'identity') return null;
      throw refuseAdmission('no_role');
    }
    await noteThatItWorked(current, connection);
    const session = await startSession(current, user, ticket, { ...identity, connectionId });
    return { user, access, session, awaitingMfa: sessionState(current.policy, user, session) === 'awaiting_mfa' };
  }).catch(asRefusal);
  if (!signedIn) throw refuseAdmission('no_role');
  return signedIn;
}

/** What `signIn` would do, with no user and no session made. It works on a connection that is not in service, too. */
export async function testSignIn(caller: Caller, arrival: Arrival, connection: Connection): Promise<Admission> {
  refuseForeignDomain(connection, arrival.identity);
  await change(caller, FROM_PROVIDER, (current) => noteThatItWorked(current, connection));
  const { result } = await rehearse(caller, (rehearsal) =>
    change(rehearsal, FROM_PROVIDER, async (current) => {
      current.policy = {
        ...current.policy,
        connections: new Map(current.policy.connections).set(connection.id, connection.allowed_roles),
      };
      // Whoever holds a set-up link can make a pending connection say anything, and must learn nothing of real users.
      if (connection.status !== 'pending') return admit(current, arrival, await findAdmissible(current, arrival));
      current.policy = {
        ...current.policy,
        settings: { ...current.policy.settings, just_in_time: true, seat_limit: null },
      };
      return admit(current, arrival, null);
    }),
  ).catch(asRefusal);
  return result as Admission;
}
