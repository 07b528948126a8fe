// Single sign-on, from the point where OIDC or SAML has verified who the person is: finds or creates their user, stores
// their claims and starts a session, or refuses them. Start with `signIn`.
import { holdsNothing } from '../../access/decide.js';
import { fold } from '../../access/fold.js';
import type { Access } from '../../access/model.js';
import { resolveAccess } from '../../access/resolve.js';
import { authorOf, auditRefOf } from '../../changes/actor.js';
import { changeAccess } from '../../changes/change-access.js';
import { change, dryRun, type Caller, type Change } from '../../changes/change.js';
import { liveInvite } from '../../changes/facts.js';
import { domainOfEmail } from '../../platform/addresses.js';
import { AppError } from '../../platform/errors.js';
import type { SessionRow, UserRow } from '../../store/tables/people.js';
import { connections } from '../../store/tables/sso.js';
import { findConnection, type Connection } from '../../tenants/connections/connections.js';
import { canDoWithoutGroups, storeClaims } from './claims.js';
import { removeIdentities } from '../linking/connection-accounts.js';
import { revokeCredentialsIfShared, revokeCredentialsIfUnverified } from '../credentials/credentials.js';
import { dropDuplicatePairs, recordSuspectedDuplicates } from '../duplicates/duplicates.js';
import type { Identity } from './identity.js';
import { activateUser, withoutInvalidInvite } from '../invites/terms.js';
import type { Match } from '../linking/linking.js';
import { admissionRefusal } from './refusals.js';
import { sessionState, startSession, type CookieHashes } from '../sessions/sessions.js';
import { matchSignIn, NEW_PERSON, type SignIn, type SignInLink } from './match.js';
import { endClaimsOfOtherConnections } from './stale-claims.js';
import { insertUser, refuseIfOverSeatLimit, updateUser } from '../users/users.js';

export interface SignInResult {
  readonly user: UserRow;
  readonly access: Access;
  /**
   * The user's sessions through other connections. The claims from such a connection still count while its session
   * lasts, so the calling code must check which of these have gone idle.
   */
  readonly otherSessions: readonly SessionRow[];
}

const FROM_PROVIDER = { actor: 'connection' } as const;

export function admitsAddress({ settings: { allowed_domains: allowed } }: Connection, email: string): boolean {
  return allowed.length === 0 || allowed.includes(domainOfEmail(email) ?? '');
}

function refuseDisallowedDomain(connection: Connection, { email, emailUnverified }: Identity): void {
  const allowed = connection.settings.allowed_domains;
  if (allowed.length === 0 || (!emailUnverified && admitsAddress(connection, email))) return;
  throw admissionRefusal('domain_not_allowed', {
    expected: allowed.join(', '),
    received: emailUnverified ? `${email}, unverified` : email,
  });
}

/**
 * Without just-in-time provisioning, only someone who has been active before or has a live invite may sign in. The
 * `users` row that an expired or withdrawn invite leaves behind does not count.
 */
function refuseUnprovisioned({ policy, now }: Change, user: UserRow | undefined): void {
  const expected = user !== undefined && (user.activated_at !== null || liveInvite(user, now) !== null);
  if (!expected && !policy.settings.just_in_time) throw admissionRefusal('not_provisioned');
}

function provision(tx: Change, { email, emailUnverified, name }: Identity): Promise<UserRow> {
  return insertUser(tx, { email, name, email_proved: !emailUnverified });
}

/** Links a subject's first sign-in to an existing user. */
async function link(tx: Change, found: UserRow, by: Match['by'], { connectionId, identity }: SignIn): Promise<UserRow> {
  // A manual invite link (`handed_to`) was shown to an admin, so using it does not verify the address. A mailed link,
  // or any other kind of match, shows that this is the address's owner.
  const verifiesAddress = found.email !== null && (by !== 'invite' || found.invite?.handed_to === null);
  let user = verifiesAddress && by !== 'invite' ? await revokeCredentialsIfUnverified(tx, found) : found;
  // The user's duplicate pairs came from the names of whoever used the unverified account before, so they no longer
  // apply.
  if (by === 'email' && !found.email_proved && found.directory_state === null) await dropDuplicatePairs(tx, found.id);
  if (verifiesAddress && !user.email_proved) user = await updateUser(tx, user, { email_proved: true });
  tx.record({
    type: 'user.linked',
    target: auditRefOf(user),
    data: { connection: connectionId, by },
    detail: { subject: identity.subject },
  });
  return user;
}

/**
 * Updates the user's name and address from the sign-in, unless a directory manages the user. The address changes only
 * from one verified address to another. Otherwise an admin who was shown the invite link, and used it themselves, could
 * change the address, and the invited person would never get the account.
 */
async function refreshProfile(tx: Change, user: UserRow, identity: Identity): Promise<void> {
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
  const kept = profile.email_proved ? await revokeCredentialsIfShared(tx, user) : user;
  const updated = await updateUser(tx, kept, profile);
  const data = { old: { email: user.email, name: user.name, email_proved: user.email_proved }, new: profile };
  tx.record({ type: 'user.updated', target: auditRefOf(updated), data });
}

/** Unlinks the subject from any other user. That happens when it is a name that has been given to this person. */
async function takeSubjectFromOthers(tx: Change, { match, replaces }: SignInLink): Promise<void> {
  for (const link of replaces.filter(({ user_id }) => user_id !== match?.candidate.user.id)) {
    await changeAccess(tx, link.user_id, { cause: authorOf(tx.caller.actor) }, async (user) => {
      await removeIdentities(tx, [link]);
      const [data, detail] = [{ connection: link.connection_id }, { subject: link.subject }];
      tx.record({ type: 'user.unlinked', target: auditRefOf(user), data, detail });
    });
  }
}

async function admit(tx: Change, incoming: SignIn, found: SignInLink): Promise<SignInResult> {
  const { identity, connectionId } = incoming;
  const { match, nameMatches } = found;
  refuseUnprovisioned(tx, match ? await withoutInvalidInvite(tx, match.candidate.user) : undefined);
  let otherSessions: readonly SessionRow[] = [];
  await takeSubjectFromOthers(tx, found);
  const { id } = match?.candidate.user ?? (await provision(tx, identity));
  const replaced = found.replaces.filter(({ user_id }) => user_id === id);
  const { after, roleChange } = await changeAccess(tx, id, { cause: authorOf(tx.caller.actor) }, async (stored) => {
    if (identity.groups === 'unknown' && !(await canDoWithoutGroups(tx, stored, connectionId)))
      throw admissionRefusal('groups_unknown');
    await removeIdentities(tx, replaced);
    if (match) {
      const user = match.by === 'identity' ? stored : await link(tx, stored, match.by, incoming);
      await refreshProfile(tx, await activateUser(tx, user), identity);
    } else {
      await updateUser(tx, stored, { activated_at: tx.now });
      await refuseIfOverSeatLimit(tx);
    }
    const by = match?.by ?? 'created';
    await storeClaims(tx, id, incoming, by === 'identity' ? (replaced[0]?.linked_by ?? 'unknown') : by);
    const hasOtherLinks = match?.candidate.identities.some((each) => each.connection_id !== connectionId);
    if (hasOtherLinks) otherSessions = await endClaimsOfOtherConnections(tx, id, connectionId);
  });
  if (!match) {
    const data = { connection: connectionId, ...roleChange };
    tx.record({
      type: 'user.provisioned',
      target: auditRefOf(after.user),
      data,
      detail: { subject: identity.subject },
    });
  }
  await recordSuspectedDuplicates(tx, id, nameMatches.binding);
  await recordSuspectedDuplicates(tx, id, nameMatches.byAddressChange, true);
  return { user: after.user, access: resolveAccess(tx.policy, after.facts, tx.now), otherSessions };
}

function rethrowSeatLimitAsRefusal(error: unknown): never {
  throw error instanceof AppError && error.code === 'seat_limit' ? admissionRefusal('seat_limit') : error;
}

async function recordFirstSuccess({ db, now }: Change, connection: Connection): Promise<void> {
  if (connection.worked_at === null) await db.update(connections, { id: connection.id }, { worked_at: now });
}

export async function signIn(
  caller: Caller,
  incoming: SignIn,
  cookieHashes: CookieHashes,
): Promise<SignInResult & { session: SessionRow; awaitingMfa: boolean }> {
  const { connectionId, identity } = incoming;
  const signedIn = await change(caller, FROM_PROVIDER, async (tx) => {
    const connection = await findConnection(tx.db, connectionId);
    if (connection?.status !== 'active') throw admissionRefusal('connection_disabled');
    refuseDisallowedDomain(connection, identity);
    const found = await matchSignIn(tx, incoming);
    const { user, access, otherSessions } = await admit(tx, incoming, found);
    if (holdsNothing(access)) {
      // Return, not throw, so that a known user's new claims are committed. Otherwise their open sessions would keep
      // the old role.
      if (found.match?.by === 'identity') return null;
      throw admissionRefusal('no_role');
    }
    await recordFirstSuccess(tx, connection);
    const session = await startSession(tx, user, cookieHashes, { ...identity, connectionId });
    return {
      user,
      access,
      otherSessions,
      session,
      awaitingMfa: sessionState(tx.policy, user, session) === 'awaiting_mfa',
    };
  }).catch(rethrowSeatLimitAsRefusal);
  if (!signedIn) throw admissionRefusal('no_role');
  return signedIn;
}

/**
 * A dry run of `signIn`, which creates no user and no session. It also works on a connection that is disabled, or
 * pending (made through a set-up link and not yet confirmed by an admin).
 */
export async function testSignIn(caller: Caller, incoming: SignIn, connection: Connection): Promise<SignInResult> {
  refuseDisallowedDomain(connection, incoming.identity);
  await change(caller, FROM_PROVIDER, (tx) => recordFirstSuccess(tx, connection));
  const { result } = await dryRun(caller, (dryRunCaller) =>
    change(dryRunCaller, FROM_PROVIDER, async (tx) => {
      tx.policy = {
        ...tx.policy,
        connections: new Map(tx.policy.connections).set(connection.id, connection.allowed_roles),
      };
      // Whoever has a set-up link controls what a pending connection asserts, so its test must reveal nothing about
      // real users. The test therefore treats the sign-in as a new person's.
      if (connection.status !== 'pending') return admit(tx, incoming, await matchSignIn(tx, incoming));
      tx.policy = {
        ...tx.policy,
        settings: { ...tx.policy.settings, just_in_time: true, seat_limit: null },
      };
      return admit(tx, incoming, NEW_PERSON);
    }),
  ).catch(rethrowSeatLimitAsRefusal);
  return result as SignInResult;
}
