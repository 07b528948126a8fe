// Decides which user an account belongs to, for a sign-in, a push and an invite alike. No I/O.
import { fold } from '../../access/fold.js';
import type { DirectoryUserRow } from '../../store/tables/directory.js';
import type { IdentityRow, UserRow } from '../../store/tables/people.js';
import {
  EVIDENCE,
  evidenceFor,
  hasLeft,
  isAddress,
  isEarlierLink,
  isFromOtherIssuer,
  isLinkOf,
  wasRemovedFromDirectories,
  spellsName,
  type IncomingAccount,
  type Candidate,
  type Evidence,
  type LinkPolicy,
  type IncomingSignIn,
} from './evidence.js';

export interface Match {
  readonly candidate: Candidate;
  /** 'identity' is a link that was made earlier. */
  readonly by: (typeof EVIDENCE)[Evidence] | 'invite';
}

export interface Link {
  /** Null if the person is new. */
  readonly match: Match | null;
  /** The links that this sign-in takes the place of. One may be another user's. */
  readonly replaces: readonly IdentityRow[];
}

/** An admin must settle it. `link` is the one that stands in the way, if the trouble is not a tie. */
export interface Conflict {
  readonly conflict: readonly UserRow[];
  readonly link?: IdentityRow;
}

interface Finding extends Match {
  readonly evidence: Evidence;
  /** Lower is stronger. */
  readonly weakness: number;
}

const ORDER = Object.keys(EVIDENCE);

/** A name never leads a push to a leaver, since it may have passed to a new hire. */
function mayPushUse(evidence: Evidence, directory: string, candidate: Candidate): boolean {
  const own = candidate.directoryAccounts.filter((account) => account.directory === directory);
  if (own.some(({ state }) => state !== 'deleted')) return false;
  if (own.length > 0 || wasRemovedFromDirectories(candidate)) return evidence === 'recreated';
  return evidence === 'provider_id' || (evidence !== 'recreated' && !hasLeft(candidate.user));
}

/** Names that prove little come after all others, or anyone could lock a person out by claiming their address. */
function weaknessOf(evidence: Evidence, { type }: IncomingAccount, candidate: Candidate): number {
  const { user } = candidate;
  const unproved = EVIDENCE[evidence] === 'email' && !user.email_proved && user.directory_state === null;
  if (type === 'invite') return ['active', 'invited', 'deactivated'].indexOf(user.status) * 2 + Number(unproved);
  const freed = evidence !== 'provider_id' && wasRemovedFromDirectories(candidate);
  const doubt = [true, freed, unproved, evidence === 'recreated'].lastIndexOf(true);
  const isGone = type === 'push' ? user.status === 'deactivated' : hasLeft(user);
  return (doubt * ORDER.length + ORDER.indexOf(evidence)) * 2 + Number(isGone);
}

/** Each candidate's strongest evidence, strongest first. */
function weigh(policy: LinkPolicy, incoming: IncomingAccount, candidates: readonly Candidate[]): Finding[] {
  const weakestLast = (a: Finding, b: Finding): number => a.weakness - b.weakness;
  return candidates
    .flatMap((candidate) =>
      evidenceFor(policy, incoming, candidate)
        .filter((evidence) => incoming.type !== 'push' || mayPushUse(evidence, incoming.directory, candidate))
        .map((evidence) => ({
          candidate,
          evidence,
          by: EVIDENCE[evidence],
          weakness: weaknessOf(evidence, incoming, candidate),
        }))
        .sort(weakestLast)
        .slice(0, 1),
    )
    .sort(weakestLast);
}

/** A tie needs an admin only if the choice could give someone another's access. */
function strongest(incoming: IncomingAccount, findings: readonly Finding[]): Finding | Conflict | null {
  const [first = null] = findings;
  const tied = findings.filter(({ weakness }) => weakness === first?.weakness).map(({ candidate }) => candidate.user);
  if (tied.length < 2 || incoming.type === 'invite' || tied.every(({ status }) => status === 'deactivated'))
    return first;
  if (incoming.type === 'sign_in') return { conflict: tied };
  // A directory cannot settle a conflict, and would retry for ever. Its user is listed as a suspected duplicate instead.
  if (tied.some(({ directory_state }) => directory_state !== null)) return null;
  return tied.every(({ email_proved }) => email_proved) ? { conflict: tied } : first;
}

/** Why a link no longer shows by itself who is signing in. Null if it does. */
export function whyLinkIsUncertain(
  link: IdentityRow,
  user: UserRow,
  issuerHash: string,
): 'leaver' | 'name' | 'provider' | null {
  if (isFromOtherIssuer(link, issuerHash)) return 'provider';
  if (user.directory_state === null || user.directory_state === 'active') return link.renamed ? 'name' : null;
  const isName =
    [user.email_key, user.user_name_key].some((name) => spellsName(link.subject, name)) ||
    (user.directory_state === 'deleted' && isAddress(link.subject));
  return link.renamed || isName ? 'leaver' : null;
}

/** The directory says in so many words that this subject is this user's. */
function isVouchedFor({ subject }: IncomingSignIn, { evidence, candidate }: Finding): boolean {
  if (evidence !== 'login') return evidence === 'provider_id';
  return isAddress(subject) && candidate.directoryAccounts.some((account) => account.user_name_key === fold(subject));
}

/** Whether the user who has the subject keeps it. `findings` says whom the other evidence points to. */
function linkHolds(incoming: IncomingSignIn, link: IdentityRow, { user }: Candidate, findings: Finding[]): boolean {
  const [best] = findings;
  const own = findings.find(({ candidate }) => candidate.user.id === user.id);
  const doubt = whyLinkIsUncertain(link, user, incoming.issuerHash);
  // A name that has changed hands cannot settle a tie between those who have it now.
  if (own && own.weakness === best?.weakness) return doubt !== 'name' || findings[1]?.weakness !== own.weakness;
  const successor = best?.candidate.user.directory_state === 'active' ? best : undefined;
  if (doubt !== null) return doubt === 'leaver' && !successor;
  // Apps know a user outside the directory by their id, so only a merge moves that user's link.
  if (!successor || user.directory_state === null || link.linked_by === 'admin') return true;
  return !isVouchedFor(incoming, successor) || (own !== undefined && !hasLeft(user));
}

/** A user has one subject at a connection. A second one takes the place of the first only with good reason. */
function withSubject(incoming: IncomingSignIn, match: Match | Finding, taken: readonly IdentityRow[]): Link | Conflict {
  const { user, identities } = match.candidate;
  const links = identities.filter((link) => link.connection_id === incoming.connection);
  const stale = links.filter(
    (link) => isEarlierLink(incoming, link) || whyLinkIsUncertain(link, user, incoming.issuerHash) !== null,
  );
  // Whoever only claimed the address must make way for its owner.
  const outranks =
    (match.by === 'email' && !user.email_proved) || ('evidence' in match && isVouchedFor(incoming, match));
  const [standing] = stale.length > 0 || outranks || user.status === 'deactivated' ? [] : links;
  if (standing) return { conflict: [user], link: standing };
  return { match, replaces: [...new Set([...taken, ...(stale.length > 0 ? stale : links)])] };
}

function linkSignIn(incoming: IncomingSignIn, candidates: readonly Candidate[], findings: Finding[]): Link | Conflict {
  const isItsLink = (link: IdentityRow): boolean => isLinkOf(incoming, link);
  const holder = candidates.find(({ identities }) => identities.some(isItsLink));
  const link = holder?.identities.find(isItsLink);
  if (holder && link && linkHolds(incoming, link, holder, findings))
    return { match: { candidate: holder, by: 'identity' }, replaces: [] };

  const taken = link ? [link] : [];
  const invited = candidates.find(({ user }) => user.id === incoming.invitedId);
  const found = invited ? ({ candidate: invited, by: 'invite' } as const) : strongest(incoming, findings);
  if (found) return 'conflict' in found ? found : withSubject(incoming, found, taken);
  // The provider may only have changed its own name, and then a new user would be a second one.
  if (holder && link && whyLinkIsUncertain(link, holder.user, incoming.issuerHash) === 'provider')
    return { conflict: [holder.user], link };
  return { match: null, replaces: taken };
}

/** `candidates` must include everyone who shares a name or an id with the arrival. Others make no difference. */
export function linkAccount(
  policy: LinkPolicy,
  incoming: IncomingAccount,
  candidates: readonly Candidate[],
): Link | Conflict {
  const findings = weigh(policy, incoming, candidates);
  if (incoming.type === 'sign_in') return linkSignIn(incoming, candidates, findings);
  const found = strongest(incoming, findings);
  return found && 'conflict' in found ? found : { match: found, replaces: [] };
}

interface Description {
  readonly active: boolean;
  readonly externalId: string | null;
  readonly name: string | null;
}

/**
 * Providers look a new hire up by `userName`, find the leaver who had it, and write over that record. Some reactivate
 * it in one request and describe the hire in the next. `account` is the one that `directory` was shown.
 */
export function isDifferentPerson(
  directory: string,
  { account, user }: { readonly account: DirectoryUserRow; readonly user: UserRow },
  before: Description,
  after: Description,
): boolean {
  if (after.externalId === null || before.externalId === after.externalId) return false;
  const isOwn = account.directory === directory;
  const reactivatedUnused = isOwn && (account.state_changed_at ?? 0) > (user.last_sign_in_at ?? 0);
  if (before.active && !reactivatedUnused) return false;
  if (isOwn && account.owns_external_id && before.externalId !== null) return true;
  // This directory has no earlier id of its own to compare, so the person's full name must tell.
  return before.name !== null && after.name !== null && fold(before.name) !== fold(after.name);
}
