// Finds the evidence that an incoming account (from a sign-in, a SCIM push or an invite) belongs to an existing user. A
// "link" is an `identities` row: it ties a subject at a connection to a user. docs/people.md explains each kind of
// evidence. No I/O.
import { fold } from '../../access/fold.js';
import type { Policy } from '../../changes/policy.js';
import { domainOfEmail } from '../../platform/addresses.js';
import type { DirectoryUserRow } from '../../store/tables/directory.js';
import type { IdentityRow, LinkReason, UserRow } from '../../store/tables/people.js';

export type LinkPolicy = Pick<Policy, 'domains' | 'directoryConnections' | 'repointedAt'>;

/** A user whom an incoming account may belong to, with all their existing accounts. */
export interface Candidate {
  readonly user: UserRow;
  readonly directoryAccounts: readonly DirectoryUserRow[];
  readonly identities: readonly IdentityRow[];
}

/** The ids and login names by which one identity provider knows a person. */
interface ProviderNames {
  /** The connection that a sign-in came through or, for a directory, the connection that it is configured with. */
  readonly connection: string | null;
  /** Compared exactly: the `externalId`, or the subject and the object id. */
  readonly ids: readonly string[];
  /** Case-folded: the `userName`, or the subject and the UPN. */
  readonly logins: readonly string[];
}

/** An account that needs a user. `email` and `userName` are case-folded. A sign-in's `userName` is its UPN. */
export type IncomingAccount = ProviderNames & {
  readonly email: string | null;
  readonly userName: string | null;
  /** The e-mail address is verified. */
  readonly verified: boolean;
} & (
    | { readonly type: 'push'; readonly directory: string }
    | {
        readonly type: 'sign_in';
        readonly subject: string;
        readonly issuerHash: string;
        /** The user whose invite link the sign-in began with. */
        readonly invitedId: string | null;
      }
    | { readonly type: 'invite' }
  );
export type IncomingSignIn = Extract<IncomingAccount, { type: 'sign_in' }>;

const withoutNulls = (...names: (string | null)[]): string[] => names.filter((name) => name !== null);
const intersection = (left: readonly string[], right: readonly string[]): string[] =>
  left.filter((it) => right.includes(it));
export const isAddress = (name: string): boolean => name.includes('@');

/** The subject, case-folded and without the prefix that brokers such as Auth0 add: "ada" for "samlp|acme|Ada". */
export function nameInSubject(subject: string): string {
  return fold(subject.slice(subject.lastIndexOf('|') + 1));
}

/**
 * Whether the subject is this case-folded name, or the part of it before the @. An Active Directory logon name is often
 * that part: "ada" for "ada@acme.example".
 */
export function subjectMatchesName(subject: string, nameKey: string | null): boolean {
  return nameKey !== null && [nameKey, nameKey.split('@')[0]].includes(nameInSubject(subject));
}

/** An identity's case-folded login names: its ids at the provider, and its UPN (`principal_key`). */
export function loginsOf({
  provider_ids,
  principal_key,
}: Pick<IdentityRow, 'provider_ids' | 'principal_key'>): string[] {
  return withoutNulls(...provider_ids.map(fold), principal_key);
}

const isLive = ({ state }: DirectoryUserRow): boolean => state !== 'deleted';

/** Whether the user was once provisioned by a directory, and now has no directory account other than deleted ones. */
export function wasRemovedFromDirectories({ user, directoryAccounts }: Candidate): boolean {
  return user.directory_state !== null && !directoryAccounts.some(isLive);
}

/** Whether a directory has deactivated or deleted the user, or they were deactivated with a suspected duplicate. */
export function hasLeft({ directory_state, deactivated_with }: UserRow): boolean {
  return directory_state === 'inactive' || directory_state === 'deleted' || deactivated_with !== null;
}

function sharesNameWith(incoming: IncomingAccount, user: UserRow, extraName: string | null = null): boolean {
  const incomingNames = withoutNulls(incoming.email, incoming.userName, extraName);
  return intersection(incomingNames, withoutNulls(user.email_key, user.user_name_key)).length > 0;
}

/**
 * The names in a directory account that count as evidence. If the connection was pointed at another provider after the
 * account was linked, its `externalId` and `userName` may mean someone else at the new provider. Each then counts only
 * if it is an address, or if the incoming account also has the user's address or `userName`.
 */
function namesInAccount(
  policy: LinkPolicy,
  incoming: IncomingAccount,
  user: UserRow,
  account: DirectoryUserRow,
): ProviderNames {
  const connection = policy.directoryConnections.get(account.directory) ?? null;
  const isOutdated = account.linked_at <= (policy.repointedAt.get(connection ?? '') ?? -1);
  const stillCounts = (name: string): boolean => !isOutdated || isAddress(name) || sharesNameWith(incoming, user);
  const ids = account.owns_external_id ? withoutNulls(account.external_id) : [];
  return { connection, ids: ids.filter(stillCounts), logins: [account.user_name_key].filter(stillCounts) };
}

/**
 * The candidate's names at the incoming account's connection. A sign-in is compared with directory accounts, and a push
 * with the identities from sign-ins, so it does not matter which of the two happens first.
 */
function namesAtSameConnection(policy: LinkPolicy, incoming: IncomingAccount, candidate: Candidate): ProviderNames[] {
  const accounts = candidate.directoryAccounts.filter((account) => isLive(account) || hasLeft(candidate.user));
  const names =
    incoming.type === 'push'
      ? candidate.identities
          .filter(({ renamed }) => !renamed)
          .map((link) => ({ connection: link.connection_id, ids: link.provider_ids, logins: loginsOf(link) }))
      : accounts.map((account) => namesInAccount(policy, incoming, candidate.user, account));
  return names.filter(({ connection }) => connection !== null && connection === incoming.connection);
}

/** The user's `userName` and, if their address is verified, the UPNs from their sign-ins. */
function userNamesOf({ user, identities }: Candidate): string[] {
  return withoutNulls(user.user_name_key, ...(user.email_proved ? identities.map((link) => link.principal_key) : []));
}

/**
 * Whether the incoming account and the candidate are two people who share a mailbox. ada@acme.example and
 * bo@acme.example may both give support@acme.example as their address, but different logins on one domain are different
 * people.
 */
function haveDifferentLogins(incoming: IncomingAccount, candidate: Candidate, mailbox: string): boolean {
  const links = candidate.identities.filter(({ renamed }) => !renamed);
  const theirs = [...withoutNulls(candidate.user.user_name_key), ...links.flatMap(loginsOf)];
  const domainsOf = (logins: readonly string[]): string[] =>
    logins.flatMap((login) => (login.endsWith(mailbox) ? [] : (domainOfEmail(login) ?? [])));
  return (
    intersection(incoming.logins, theirs).length === 0 &&
    intersection(domainsOf(incoming.logins), domainsOf(theirs)).length > 0
  );
}

/** Whether the link was made at another provider, or while the subject was read from another attribute. */
export function isFromOtherIssuer({ issuer_hash }: IdentityRow, issuerHash: string): boolean {
  return issuer_hash !== null && issuer_hash !== issuerHash;
}

export function isLinkOf({ connection, subject }: IncomingSignIn, link: IdentityRow): boolean {
  return link.connection_id === connection && link.subject === subject;
}

/**
 * Whether the link was made for this sign-in's subject, perhaps spelt in another case or read from another attribute.
 * While the connection's settings are unchanged, two different subjects are two people, even if they share a NameID.
 */
export function isEarlierLink(incoming: IncomingSignIn, link: IdentityRow): boolean {
  const { connection, subject, issuerHash, ids, verified } = incoming;
  if (link.connection_id !== connection) return false;
  if (ids.includes(link.subject) || link.provider_ids.includes(subject)) return true;
  if (isFromOtherIssuer(link, issuerHash) && intersection(link.provider_ids, ids).length > 0) return true;
  return fold(link.subject) === fold(subject) && (link.renamed || (verified && isAddress(subject)));
}

/**
 * The candidate's earlier links for this subject. They count only if the sign-in also carries the user's current
 * address or `userName`.
 */
function confirmedLinks(incoming: IncomingAccount, { user, identities }: Candidate): IdentityRow[] {
  if (incoming.type !== 'sign_in') return [];
  return identities.filter(
    (link) =>
      isEarlierLink(incoming, link) &&
      sharesNameWith(incoming, user, link.renamed ? nameInSubject(incoming.subject) : null),
  );
}

/**
 * Whether the user had this same subject at a previous issuer. Their `externalId` may date from that issuer too, so a
 * match with it does not show that the subject still identifies this user.
 */
function hadSubjectElsewhere(incoming: IncomingAccount, { identities }: Candidate): boolean {
  if (incoming.type !== 'sign_in') return false;
  return identities.some((link) => isLinkOf(incoming, link) && isFromOtherIssuer(link, incoming.issuerHash));
}

/**
 * Whether a directory is recreating a user who was deleted. The `externalId`s decide if both accounts have one.
 * Otherwise the `userName` does, but a `userName` can be given to a new hire. So it is not enough for a user who is
 * still in another directory, because that user has kept their roles and the hire would inherit them.
 */
function isRecreated(incoming: IncomingAccount, candidate: Candidate): boolean {
  const [externalId] = incoming.ids;
  return candidate.directoryAccounts.some(
    (account) =>
      !isLive(account) &&
      (externalId === undefined || account.external_id === null
        ? account.user_name_key === incoming.userName && wasRemovedFromDirectories(candidate)
        : account.external_id === externalId),
  );
}

/** Each kind of evidence, strongest first, with the reason that is recorded for a link made by it. */
export const EVIDENCE = {
  provider_id: 'external_id',
  login: 'user_name',
  /** Weaker than `login`, because an `externalId` that is an address may be out of date after a rename. */
  provider_id_as_address: 'external_id',
  user_names: 'email',
  user_name_and_address: 'email',
  earlier_link: 'identity',
  mailbox: 'email',
  renamed_link: 'identity',
  recreated: 'former',
} as const satisfies Record<string, LinkReason | 'identity'>;
export type Evidence = keyof typeof EVIDENCE;

/** Every kind of evidence that the incoming account belongs to this candidate, strongest first. */
export function evidenceFor(policy: LinkPolicy, incoming: IncomingAccount, candidate: Candidate): Evidence[] {
  const accounts = namesAtSameConnection(policy, incoming, candidate);
  const ids = accounts.flatMap((account) => intersection(account.ids, incoming.ids));
  const trusted = (name: string | null): string[] =>
    withoutNulls(name).filter((each) => incoming.verified && policy.domains.has(domainOfEmail(each) ?? ''));
  // An admin chose the invite's address, so it is trusted even outside the tenant's domains.
  const address = incoming.type === 'invite' ? withoutNulls(incoming.email) : trusted(incoming.email);
  const [mailbox] = intersection(address, withoutNulls(candidate.user.email_key));
  const links = confirmedLinks(incoming, candidate);
  const holds: Record<Evidence, boolean> = {
    provider_id: ids.some((id) => !isAddress(id)) && (links.length > 0 || !hadSubjectElsewhere(incoming, candidate)),
    login: accounts.some(({ logins }) => intersection(logins, incoming.logins).length > 0),
    provider_id_as_address: ids.some(isAddress),
    user_names: intersection(trusted(incoming.userName), userNamesOf(candidate)).length > 0,
    user_name_and_address:
      intersection(trusted(incoming.email), userNamesOf(candidate)).length > 0 ||
      intersection(trusted(incoming.userName), withoutNulls(candidate.user.email_key)).length > 0,
    earlier_link: links.some(({ renamed }) => !renamed),
    mailbox: mailbox !== undefined && !haveDifferentLogins(incoming, candidate, mailbox),
    renamed_link: links.some(({ renamed }) => renamed),
    recreated: incoming.type === 'push' && isRecreated(incoming, candidate),
  };
  return (Object.keys(EVIDENCE) as Evidence[]).filter((kind) => holds[kind]);
}
