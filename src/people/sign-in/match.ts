// Finds the user that a sign-in belongs to, or refuses it. Nothing is written.
import { fold } from '../../access/fold.js';
import type { Change } from '../../changes/change.js';
import { sha256 } from '../../platform/crypto/crypto.js';
import { idsOfUsersNamed } from '../../store/directory/pending-creates.js';
import { directoryUsers } from '../../store/tables/directory.js';
import { identities, users } from '../../store/tables/people.js';
import { loadCandidates } from '../linking/candidates.js';
import { nameMatchesAmong, looksLikeLeaver, type NameMatch } from '../duplicates/duplicates.js';
import type { Identity } from './identity.js';
import { inviteIfLinkValid } from '../invites/links.js';
import { isAddress, loginsOf, type Candidate, type IncomingSignIn } from '../linking/evidence.js';
import { whyLinkIsUncertain, linkAccount, type Conflict, type Link } from '../linking/linking.js';
import { admissionRefusal } from './refusals.js';

export interface SignIn {
  readonly connectionId: string;
  readonly identity: Identity;
  /** The hash of the invite token that the sign-in began with. */
  readonly inviteHash: string | null;
}

export interface SignInLink extends Link {
  /**
   * Other users who share an address or a login name with the sign-in. All are possible duplicates of this user.
   * Deactivating one of the `binding` users can deactivate this user too. Those in `byAddressChange` are only listed
   * for admins, because this user may have taken the name after their first sign-in.
   */
  readonly nameMatches: Readonly<Record<'binding' | 'byAddressChange', readonly NameMatch[]>>;
}

export const NEW_PERSON: SignInLink = { match: null, replaces: [], nameMatches: { binding: [], byAddressChange: [] } };

/** The sign-in's case-folded user principal name (UPN), if it has one. */
export function principalKeyOf({ userName }: Identity): string | null {
  return userName === null ? null : fold(userName);
}

async function incomingAccountOf({ db, policy, now }: Change, signIn: SignIn): Promise<IncomingSignIn> {
  const { connectionId: connection, identity, inviteHash } = signIn;
  const invited = inviteHash === null ? null : await db.get(users, { invite_hash: inviteHash });
  if (inviteHash !== null && !(invited && (await inviteIfLinkValid(db, policy, invited, now))))
    throw admissionRefusal('invite_invalid');
  const { subject, issuerHash, externalIds: ids } = identity;
  const userName = principalKeyOf(identity);
  const logins = loginsOf({ provider_ids: ids, principal_key: userName });
  const names = { ids, logins, userName, email: fold(identity.email), verified: !identity.emailUnverified };
  return { type: 'sign_in', connection, subject, issuerHash, invitedId: invited?.id ?? null, ...names };
}

function namesOf({ email, logins }: IncomingSignIn): string[] {
  return [email ?? '', ...logins.filter(isAddress)];
}

async function candidatesFor({ db }: Change, incoming: IncomingSignIn): Promise<Candidate[]> {
  const { connection, subject, issuerHash, ids, logins, invitedId } = incoming;
  const link = await db.get(identities, { connection_id: connection ?? '', subject_hash: sha256(subject) });
  const known = await loadCandidates(db, link ? [link.user_id] : []);
  // If an active directory user has a reliable link for this subject, no match by address can override it. So skip the
  // search by address, which could load thousands of users who share a mailbox.
  const isSettled = known.some(
    ({ user }) => link && user.directory_state === 'active' && whyLinkIsUncertain(link, user, issuerHash) === null,
  );
  const others = [
    ...(await idsOfUsersNamed(db, isSettled ? [] : namesOf(incoming), logins)),
    ...(await db.list(directoryUsers, { external_id: ids })).map(({ user_id }) => user_id),
    ...(invitedId === null ? [] : [invitedId]),
  ].filter((id) => id !== link?.user_id);
  return [...known, ...(await loadCandidates(db, others))];
}

function conflictRefusal({ conflict: suspects, link }: Conflict, { subject, email }: Identity): Error {
  const candidateUserIds = suspects.map(({ id }) => id);
  const [user] = suspects;
  const evidence =
    !link || !user
      ? { expected: 'one matching user', received: `${suspects.length} users` }
      : link.subject === subject
        ? {
            expected: `${user.email ?? user.user_name_key ?? user.id}, who had this subject before the provider or subject_attribute changed`,
            received: `${email}, as ${subject}`,
          }
        : { expected: link.subject, received: subject };
  return admissionRefusal('identity_conflict', { ...evidence, candidateUserIds });
}

/**
 * Refuses the sign-in if it would have matched a user had its address been verified. Otherwise a temporary fault at the
 * provider would give the person a second user permanently.
 */
function refuseUnconfirmed({ policy }: Change, incoming: IncomingSignIn, candidates: Candidate[], email: string): void {
  const ifVerified = linkAccount(policy, { ...incoming, verified: true }, candidates);
  const suspects = 'conflict' in ifVerified ? ifVerified.conflict : (ifVerified.match?.candidate.user ?? []);
  const candidateUserIds = [suspects].flat().map(({ id }) => id);
  if (candidateUserIds.length > 0) throw admissionRefusal('address_unconfirmed', { received: email, candidateUserIds });
}

export async function matchSignIn(change: Change, signIn: SignIn): Promise<SignInLink> {
  const { identity } = signIn;
  const incoming = await incomingAccountOf(change, signIn);
  const candidates = await candidatesFor(change, incoming);
  const link = linkAccount(change.policy, incoming, candidates);
  if ('conflict' in link) throw conflictRefusal(link, identity);
  const user = link.match?.candidate.user;
  if (incoming.invitedId !== null && user?.id !== incoming.invitedId) throw admissionRefusal('invite_invalid');
  if (!user && identity.incomplete && !incoming.verified)
    refuseUnconfirmed(change, incoming, candidates, identity.email);

  const all = nameMatchesAmong(candidates, namesOf(incoming), user?.id);
  const isFirst = (user?.last_sign_in_at ?? null) === null;
  const binding = all.filter(({ nameKey, user: other }) => isFirst || nameKey === other.user_name_key);
  if (user?.status === 'deactivated' || (await looksLikeLeaver(change.db, binding, user)))
    throw admissionRefusal('user_deactivated', {
      candidateUserIds: (user ? [user] : binding.map((each) => each.user)).map(({ id }) => id),
    });
  return { ...link, nameMatches: { binding, byAddressChange: all.filter((each) => !binding.includes(each)) } };
}
