// Finds the user that a sign-in belongs to. One person, one row.
import { fold } from '../access/fold.js';
import type { Change } from '../changes/change.js';
import { sha256 } from '../platform/crypto.js';
import { identities, users, type IdentityRow, type UserRow } from '../store/tables/people.js';
import { isOnDomains } from '../tenants/domains.js';
import type { Identity } from './identity.js';
import { inviteBehindLink } from './invite-links.js';
import { bestOf, usersNamed } from './namesakes.js';
import { refuseAdmission } from './refusals.js';
import { getUser } from './users.js';

export interface Arrival {
  readonly connectionId: string;
  readonly identity: Identity;
  /** The hash of the invite token that the sign-in began with. */
  readonly inviteHash: string | null;
}

export interface Match {
  readonly user: UserRow;
  readonly by: 'identity' | 'invite' | 'external_id' | 'email';
}

async function usersByExternalId({ db, policy }: Change, { connectionId, identity }: Arrival): Promise<UserRow[]> {
  const directories = [...policy.directoryConnections].filter(([, id]) => id === connectionId).map(([id]) => id);
  if (directories.length === 0) return [];
  const found = await db.list(users, { external_id: identity.externalIds });
  return found.filter((user) => directories.includes(user.directory_id ?? ''));
}

/**
 * Of several rows, a live one beats one that the directory has blocked, as after a rehire. Both beat a row whose
 * address nobody proved, or anyone could lock a person out by claiming their address.
 */
function theOnly(candidates: readonly UserRow[]): UserRow | undefined {
  const tierOf = (user: UserRow): number => {
    if (user.directory_state === 'deleted') return 2;
    if (user.directory_state === 'inactive' || user.deactivated_with !== null) return 1;
    return user.email_proved || user.directory_state === 'active' ? 0 : 3;
  };
  const best = bestOf(candidates, tierOf);
  if (best.length > 1 && best.some((user) => user.status !== 'deactivated')) {
    throw refuseAdmission('identity_conflict', {
      expected: 'one matching user',
      received: `${best.length} users`,
      candidateUserIds: best.map(({ id }) => id),
    });
  }
  return best[0];
}

async function usersByProvedName(change: Change, identity: Identity): Promise<UserRow[]> {
  if (identity.emailUnverified && !identity.incomplete) return [];
  const names = [identity.email, identity.userName].filter((name) => isOnDomains(change.policy, name));
  const named = await usersNamed(change, names);
  // A passing fault at the provider must not leave the person with a second user for good.
  if (identity.emailUnverified && named.length > 0) {
    throw refuseAdmission('address_unconfirmed', {
      received: identity.email,
      candidateUserIds: named.map(({ id }) => id),
    });
  }
  return named;
}

async function firstMatch(change: Change, arrival: Arrival): Promise<Match | null> {
  const { identity } = arrival;
  const pushed = theOnly(await usersByExternalId(change, arrival));
  if (pushed && pushed.directory_state !== 'deleted') return { user: pushed, by: 'external_id' };
  const named = theOnly(await usersByProvedName(change, identity));
  // After a deletion, only the directory's own new row lets the person back.
  if (pushed && named?.directory_state !== 'active') return { user: pushed, by: 'external_id' };
  return named ? { user: named, by: 'email' } : null;
}

async function inviteMatch({ db, policy, now }: Change, inviteHash: string, known: UserRow | null): Promise<Match> {
  const user = await db.get(users, { invite_hash: inviteHash });
  if (!user || !(await inviteBehindLink(db, policy, user, now)) || (known && known.id !== user.id))
    throw refuseAdmission('invite_invalid');
  return { user, by: known ? 'identity' : 'invite' };
}

/** After a connection is pointed elsewhere, a subject such as "1042" may be another person's. A name must agree too. */
function refuseBorrowedSubject(
  link: IdentityRow,
  user: UserRow,
  { issuerHash, subject, email, userName }: Identity,
): void {
  if (link.issuer_hash === null || link.issuer_hash === issuerHash || user.directory_state === 'deleted') return;
  if ([email, userName].some((name) => name !== null && [user.email_key, user.user_name_key].includes(fold(name))))
    return;
  throw refuseAdmission('identity_conflict', {
    expected: `${user.email ?? user.user_name_key ?? user.id}, who had this subject before the provider or subject_attribute changed`,
    received: `${email}, as ${subject}`,
    candidateUserIds: [user.id],
  });
}

/** Null if the person is new. */
export async function matchUser(change: Change, arrival: Arrival): Promise<Match | null> {
  const { connectionId, identity, inviteHash } = arrival;
  const linked = await change.db.get(identities, {
    connection_id: connectionId,
    subject_hash: sha256(identity.subject),
  });
  const known = linked && (await getUser(change.db, linked.user_id));
  if (known) refuseBorrowedSubject(linked, known, identity);
  if (inviteHash !== null) return inviteMatch(change, inviteHash, known);
  if (!known) return firstMatch(change, arrival);
  const successor = known.directory_state === 'deleted' ? await firstMatch(change, arrival) : null;
  return successor?.user.directory_state === 'active' ? successor : { user: known, by: 'identity' };
}
