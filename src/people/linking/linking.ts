// Account linking: decides which user an incoming account belongs to, by the same rules for a sign-in, a SCIM push and
// an invite. It ranks what evidence.ts finds; docs/people.md gives the rules. Start with `linkAccount`. No I/O. A
// "link" is an `identities` row, which ties a subject at a connection to a user.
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
  subjectMatchesName,
  type IncomingAccount,
  type Candidate,
  type Evidence,
  type LinkPolicy,
  type IncomingSignIn,
} from './evidence.js';

export interface Match {
  readonly candidate: Candidate;
  /** How the user was found. 'identity' means by a link from an earlier sign-in or from an admin. */
  readonly by: (typeof EVIDENCE)[Evidence] | 'invite';
}

/** The result of linking an account: the user whom it belongs to, and the `identities` rows to delete. */
export interface Link {
  /** Null if the person is new. */
  readonly match: Match | null;
  /** The existing links that this sign-in's link replaces. One of them may belong to another user. */
  readonly replaces: readonly IdentityRow[];
}

/**
 * The account cannot be linked until an admin decides. Either several users match equally well, or `link` is an
 * existing link that prevents the match.
 */
export interface Conflict {
  readonly conflict: readonly UserRow[];
  readonly link?: IdentityRow;
}

/** A match, with the evidence for it and its rank. */
interface Finding extends Match {
  readonly evidence: Evidence;
  /** Lower is stronger. */
  readonly weakness: number;
}

const ORDER = Object.keys(EVIDENCE);

/**
 * Whether a push may be linked to this candidate by this evidence. Two accounts in one directory are always two people.
 * A matching name or address is not enough for a leaver, since it may have been given to a new hire.
 */
function mayPushUse(evidence: Evidence, directory: string, candidate: Candidate): boolean {
  const own = candidate.directoryAccounts.filter((account) => account.directory === directory);
  if (own.some(({ state }) => state !== 'deleted')) return false;
  if (own.length > 0 || wasRemovedFromDirectories(candidate)) return evidence === 'recreated';
  return evidence === 'provider_id' || (evidence !== 'recreated' && !hasLeft(candidate.user));
}

/**
 * Ranks a piece of evidence; lower is stronger. Unreliable matches come after all others: first a name that a deletion
 * has freed, then an address that the user never verified, then a recreated account. Otherwise anyone could lock a
 * person out by claiming their address. Between equal matches, a user who has not left comes first.
 */
function weaknessOf(evidence: Evidence, { type }: IncomingAccount, candidate: Candidate): number {
  const { user } = candidate;
  const unverified = EVIDENCE[evidence] === 'email' && !user.email_proved && user.directory_state === null;
  if (type === 'invite') return ['active', 'invited', 'deactivated'].indexOf(user.status) * 2 + Number(unverified);
  const freed = evidence !== 'provider_id' && wasRemovedFromDirectories(candidate);
  const tier = [true, freed, unverified, evidence === 'recreated'].lastIndexOf(true);
  const isGone = type === 'push' ? user.status === 'deactivated' : hasLeft(user);
  return (tier * ORDER.length + ORDER.indexOf(evidence)) * 2 + Number(isGone);
}

/** Each candidate's strongest evidence, strongest first. */
function rankCandidates(policy: LinkPolicy, incoming: IncomingAccount, candidates: readonly Candidate[]): Finding[] {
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

/** Picks the best finding. A tie is a conflict only if a wrong choice could give someone another person's access. */
function strongest(incoming: IncomingAccount, findings: readonly Finding[]): Finding | Conflict | null {
  const [first = null] = findings;
  const tied = findings.filter(({ weakness }) => weakness === first?.weakness).map(({ candidate }) => candidate.user);
  if (tied.length < 2 || incoming.type === 'invite' || tied.every(({ status }) => status === 'deactivated'))
    return first;
  if (incoming.type === 'sign_in') return { conflict: tied };
  // A directory cannot resolve a conflict and would retry for ever. So the push gets a new user, who is listed as a
  // suspected duplicate.
  if (tied.some(({ directory_state }) => directory_state !== null)) return null;
  return tied.every(({ email_proved }) => email_proved) ? { conflict: tied } : first;
}

/**
 * Why a link alone is no longer enough to show who is signing in, or null if it is enough.
 * - 'provider': the connection's issuer or subject attribute has changed since the link was last used.
 * - 'name': the subject is a name that a directory has since changed.
 * - 'leaver': a directory has deactivated or deleted the user, and the subject is a name that a new hire could get.
 */
export function whyLinkIsUncertain(
  link: IdentityRow,
  user: UserRow,
  issuerHash: string,
): 'leaver' | 'name' | 'provider' | null {
  if (isFromOtherIssuer(link, issuerHash)) return 'provider';
  if (user.directory_state === null || user.directory_state === 'active') return link.renamed ? 'name' : null;
  const isName =
    [user.email_key, user.user_name_key].some((name) => subjectMatchesName(link.subject, name)) ||
    (user.directory_state === 'deleted' && isAddress(link.subject));
  return link.renamed || isName ? 'leaver' : null;
}

/**
 * Whether a directory explicitly ties this sign-in to the user: by `externalId`, or by a `userName` that is an address
 * and equals the subject.
 */
function isConfirmedByDirectory({ subject }: IncomingSignIn, { evidence, candidate }: Finding): boolean {
  if (evidence !== 'login') return evidence === 'provider_id';
  return isAddress(subject) && candidate.directoryAccounts.some((account) => account.user_name_key === fold(subject));
}

/**
 * Whether the subject stays with the user whom it is linked to. `findings` are the users whom the other evidence points
 * to, strongest first.
 */
function isLinkKept(incoming: IncomingSignIn, link: IdentityRow, { user }: Candidate, findings: Finding[]): boolean {
  const [best] = findings;
  const own = findings.find(({ candidate }) => candidate.user.id === user.id);
  const uncertainty = whyLinkIsUncertain(link, user, incoming.issuerHash);
  // The linked user is a best match. But if the subject is a name that a directory has since changed, the link cannot
  // break a tie with another user.
  if (own && own.weakness === best?.weakness) return uncertainty !== 'name' || findings[1]?.weakness !== own.weakness;
  const successor = best?.candidate.user.directory_state === 'active' ? best : undefined;
  if (uncertainty !== null) return uncertainty === 'leaver' && !successor;
  // Apps know a user who is in no directory only by their id. So that user's link moves only in a merge, which apps are
  // told of.
  if (!successor || user.directory_state === null || link.linked_by === 'admin') return true;
  return !isConfirmedByDirectory(incoming, successor) || (own !== undefined && !hasLeft(user));
}

/**
 * Gives the sign-in's subject to the matched user, who may have only one subject at each connection. If they already
 * have a different one, it is replaced only if it is out of date, if the match overrides it, or if the user is
 * deactivated. Otherwise that is a conflict. `taken` holds the subject's existing link, if any, which is replaced too.
 */
function assignSubject(
  incoming: IncomingSignIn,
  match: Match | Finding,
  taken: readonly IdentityRow[],
): Link | Conflict {
  const { user, identities } = match.candidate;
  const links = identities.filter((link) => link.connection_id === incoming.connection);
  const stale = links.filter(
    (link) => isEarlierLink(incoming, link) || whyLinkIsUncertain(link, user, incoming.issuerHash) !== null,
  );
  // The match overrides the user's existing link if that link's holder never verified the address, or if a directory
  // ties the new subject to this user.
  const overridesLink =
    (match.by === 'email' && !user.email_proved) || ('evidence' in match && isConfirmedByDirectory(incoming, match));
  const [blockingLink] = stale.length > 0 || overridesLink || user.status === 'deactivated' ? [] : links;
  if (blockingLink) return { conflict: [user], link: blockingLink };
  return { match, replaces: [...new Set([...taken, ...(stale.length > 0 ? stale : links)])] };
}

function linkSignIn(incoming: IncomingSignIn, candidates: readonly Candidate[], findings: Finding[]): Link | Conflict {
  const isItsLink = (link: IdentityRow): boolean => isLinkOf(incoming, link);
  const holder = candidates.find(({ identities }) => identities.some(isItsLink));
  const link = holder?.identities.find(isItsLink);
  if (holder && link && isLinkKept(incoming, link, holder, findings))
    return { match: { candidate: holder, by: 'identity' }, replaces: [] };

  const taken = link ? [link] : [];
  const invited = candidates.find(({ user }) => user.id === incoming.invitedId);
  const found = invited ? ({ candidate: invited, by: 'invite' } as const) : strongest(incoming, findings);
  if (found) return 'conflict' in found ? found : assignSubject(incoming, found, taken);
  // The subject was linked under another issuer. The provider may only have changed its issuer URL, and creating a user
  // would then give the same person a second one.
  if (holder && link && whyLinkIsUncertain(link, holder.user, incoming.issuerHash) === 'provider')
    return { conflict: [holder.user], link };
  return { match: null, replaces: taken };
}

/**
 * Chooses the user for an incoming account. `candidates` must include every user who shares a name or an id with it.
 * Extra candidates do not affect the result.
 */
export function linkAccount(
  policy: LinkPolicy,
  incoming: IncomingAccount,
  candidates: readonly Candidate[],
): Link | Conflict {
  const findings = rankCandidates(policy, incoming, candidates);
  if (incoming.type === 'sign_in') return linkSignIn(incoming, candidates, findings);
  const found = strongest(incoming, findings);
  return found && 'conflict' in found ? found : { match: found, replaces: [] };
}

interface AccountSummary {
  readonly active: boolean;
  readonly externalId: string | null;
  readonly name: string | null;
}

/**
 * Whether a directory's update makes an account describe a different person. A provider looks a new hire up by
 * `userName`, finds the leaver who had that name, and overwrites the leaver's record. Some providers reactivate the
 * record in one request and send the hire's details in the next. `account` is the row that `directory` sees under the
 * SCIM id, which may be another directory's.
 */
export function isDifferentPerson(
  directory: string,
  { account, user }: { readonly account: DirectoryUserRow; readonly user: UserRow },
  before: AccountSummary,
  after: AccountSummary,
): boolean {
  if (after.externalId === null || before.externalId === after.externalId) return false;
  const isOwn = account.directory === directory;
  const reactivatedSinceLastSignIn = isOwn && (account.state_changed_at ?? 0) > (user.last_sign_in_at ?? 0);
  if (before.active && !reactivatedSinceLastSignIn) return false;
  if (isOwn && account.owns_external_id && before.externalId !== null) return true;
  // This directory has no earlier `externalId` of its own to compare, so compare the full names instead.
  return before.name !== null && after.name !== null && fold(before.name) !== fold(after.name);
}
