// The evidence that an arriving account belongs to a user, strongest first. docs/people.md explains each kind. No I/O.
import { fold } from '../../access/fold.js';
import type { Policy } from '../../changes/policy.js';
import { domainOfEmail } from '../../platform/addresses.js';
import type { DirectoryUserRow } from '../../store/tables/directory.js';
import type { IdentityRow, LinkReason, UserRow } from '../../store/tables/people.js';

export type LinkPolicy = Pick<Policy, 'domains' | 'directoryConnections' | 'repointedAt'>;

/** A user, with all their accounts. */
export interface Candidate {
  readonly user: UserRow;
  readonly directoryAccounts: readonly DirectoryUserRow[];
  readonly identities: readonly IdentityRow[];
}

/** What one provider calls someone. */
interface ProviderNames {
  /** The connection itself, or the one that a directory names. */
  readonly connection: string | null;
  /** Compared exactly: the `externalId`, or the subject and the object id. */
  readonly ids: readonly string[];
  /** Folded: the `userName`, or the subject and the UPN. */
  readonly logins: readonly string[];
}

/** `email` and `userName` are folded. A sign-in's `userName` is its UPN. */
export type Arrival = ProviderNames & {
  readonly email: string | null;
  readonly userName: string | null;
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
export type SignInArrival = Extract<Arrival, { type: 'sign_in' }>;

const present = (...names: (string | null)[]): string[] => names.filter((name) => name !== null);
const shared = (left: readonly string[], right: readonly string[]): string[] => left.filter((it) => right.includes(it));
export const isAddress = (name: string): boolean => name.includes('@');

/** Brokers such as Auth0 put the name after their own prefix and a bar. */
export function nameInSubject(subject: string): string {
  return fold(subject.slice(subject.lastIndexOf('|') + 1));
}

/** Whether the subject is this folded name, or its part before the @, as an Active Directory logon name often is. */
export function spellsName(subject: string, nameKey: string | null): boolean {
  return nameKey !== null && [nameKey, nameKey.split('@')[0]].includes(nameInSubject(subject));
}

export function loginsOf({
  provider_ids,
  principal_key,
}: Pick<IdentityRow, 'provider_ids' | 'principal_key'>): string[] {
  return present(...provider_ids.map(fold), principal_key);
}

const isLive = ({ state }: DirectoryUserRow): boolean => state !== 'deleted';

/** Directories held the user once, and none does now. */
export function isUnlisted({ user, directoryAccounts }: Candidate): boolean {
  return user.directory_state !== null && !directoryAccounts.some(isLive);
}

export function hasLeft({ directory_state, deactivated_with }: UserRow): boolean {
  return directory_state === 'inactive' || directory_state === 'deleted' || deactivated_with !== null;
}

function bringsNameOf(arrival: Arrival, user: UserRow, alsoBrought: string | null = null): boolean {
  const brought = present(arrival.email, arrival.userName, alsoBrought);
  return shared(brought, present(user.email_key, user.user_name_key)).length > 0;
}

/** What was pushed before the connection moved is in the old provider's terms. Only an address means the same anywhere. */
function namesInAccount(policy: LinkPolicy, arrival: Arrival, user: UserRow, account: DirectoryUserRow): ProviderNames {
  const connection = policy.directoryConnections.get(account.directory) ?? null;
  const isOutdated = account.linked_at <= (policy.repointedAt.get(connection ?? '') ?? -1);
  const holds = (name: string): boolean => !isOutdated || isAddress(name) || bringsNameOf(arrival, user);
  const ids = account.owns_external_id ? present(account.external_id) : [];
  return { connection, ids: ids.filter(holds), logins: [account.user_name_key].filter(holds) };
}

/** A sign-in is compared with directories' accounts and a push with connections', so their order does not matter. */
function counterparts(policy: LinkPolicy, arrival: Arrival, candidate: Candidate): ProviderNames[] {
  const accounts = candidate.directoryAccounts.filter((account) => isLive(account) || hasLeft(candidate.user));
  const names =
    arrival.type === 'push'
      ? candidate.identities
          .filter(({ renamed }) => !renamed)
          .map((link) => ({ connection: link.connection_id, ids: link.provider_ids, logins: loginsOf(link) }))
      : accounts.map((account) => namesInAccount(policy, arrival, candidate.user, account));
  return names.filter(({ connection }) => connection !== null && connection === arrival.connection);
}

/** The user's `userName`, and the UPNs that came with a proved address. */
function userNamesOf({ user, identities }: Candidate): string[] {
  return present(user.user_name_key, ...(user.email_proved ? identities.map((link) => link.principal_key) : []));
}

/** Two different logins on one domain are two people, although their mail goes to one box. */
function haveOtherLogins(arrival: Arrival, candidate: Candidate, mailbox: string): boolean {
  const links = candidate.identities.filter(({ renamed }) => !renamed);
  const theirs = [...present(candidate.user.user_name_key), ...links.flatMap(loginsOf)];
  const domainsOf = (logins: readonly string[]): string[] =>
    logins.flatMap((login) => (login.endsWith(mailbox) ? [] : (domainOfEmail(login) ?? [])));
  return shared(arrival.logins, theirs).length === 0 && shared(domainsOf(arrival.logins), domainsOf(theirs)).length > 0;
}

/** The link was made at another provider, or when the subject was read from another attribute. */
export function isFromOtherIssuer({ issuer_hash }: IdentityRow, issuerHash: string): boolean {
  return issuer_hash !== null && issuer_hash !== issuerHash;
}

export function isLinkOf({ connection, subject }: SignInArrival, link: IdentityRow): boolean {
  return link.connection_id === connection && link.subject === subject;
}

/**
 * Whether a link was made for the same subject, perhaps in another spelling or under other settings. Under the same
 * settings, two subjects are two people even if they come with one NameID.
 */
export function isEarlierLink(arrival: SignInArrival, link: IdentityRow): boolean {
  const { connection, subject, issuerHash, ids, verified } = arrival;
  if (link.connection_id !== connection) return false;
  if (ids.includes(link.subject) || link.provider_ids.includes(subject)) return true;
  if (isFromOtherIssuer(link, issuerHash) && shared(link.provider_ids, ids).length > 0) return true;
  return fold(link.subject) === fold(subject) && (link.renamed || (verified && isAddress(subject)));
}

/** An earlier link counts only beside a name that the user has now. */
function confirmedLinks(arrival: Arrival, { user, identities }: Candidate): IdentityRow[] {
  if (arrival.type !== 'sign_in') return [];
  return identities.filter(
    (link) =>
      isEarlierLink(arrival, link) && bringsNameOf(arrival, user, link.renamed ? nameInSubject(arrival.subject) : null),
  );
}

/** The user had this subject at another issuer. Their `externalId` may be as old, and must not vouch for it. */
function hadSubjectElsewhere(arrival: Arrival, { identities }: Candidate): boolean {
  if (arrival.type !== 'sign_in') return false;
  return identities.some((link) => isLinkOf(arrival, link) && isFromOtherIssuer(link, arrival.issuerHash));
}

/**
 * A `userName` is passed on to new people. So it is not enough if the `externalId`s disagree, nor for a user whom
 * another directory still holds, and who has therefore kept their roles.
 */
function isRecreated(arrival: Arrival, candidate: Candidate): boolean {
  const [externalId] = arrival.ids;
  return candidate.directoryAccounts.some(
    (account) =>
      !isLive(account) &&
      (externalId === undefined || account.external_id === null
        ? account.user_name_key === arrival.userName && isUnlisted(candidate)
        : account.external_id === externalId),
  );
}

export const EVIDENCE = {
  provider_id: 'external_id',
  login: 'user_name',
  /** An `externalId` that is an address may have been left behind by a rename. */
  provider_id_as_address: 'external_id',
  user_names: 'email',
  user_name_and_address: 'email',
  earlier_link: 'identity',
  mailbox: 'email',
  renamed_link: 'identity',
  recreated: 'former',
} as const satisfies Record<string, LinkReason | 'identity'>;
export type Evidence = keyof typeof EVIDENCE;

/** Every kind that holds, in the order of `EVIDENCE`. */
export function evidenceFor(policy: LinkPolicy, arrival: Arrival, candidate: Candidate): Evidence[] {
  const accounts = counterparts(policy, arrival, candidate);
  const ids = accounts.flatMap((account) => shared(account.ids, arrival.ids));
  const trusted = (name: string | null): string[] =>
    present(name).filter((each) => arrival.verified && policy.domains.has(domainOfEmail(each) ?? ''));
  // An admin's invite vouches for the address on any domain.
  const address = arrival.type === 'invite' ? present(arrival.email) : trusted(arrival.email);
  const [mailbox] = shared(address, present(candidate.user.email_key));
  const links = confirmedLinks(arrival, candidate);
  const holds: Record<Evidence, boolean> = {
    provider_id: ids.some((id) => !isAddress(id)) && (links.length > 0 || !hadSubjectElsewhere(arrival, candidate)),
    login: accounts.some(({ logins }) => shared(logins, arrival.logins).length > 0),
    provider_id_as_address: ids.some(isAddress),
    user_names: shared(trusted(arrival.userName), userNamesOf(candidate)).length > 0,
    user_name_and_address:
      shared(trusted(arrival.email), userNamesOf(candidate)).length > 0 ||
      shared(trusted(arrival.userName), present(candidate.user.email_key)).length > 0,
    earlier_link: links.some(({ renamed }) => !renamed),
    mailbox: mailbox !== undefined && !haveOtherLogins(arrival, candidate, mailbox),
    renamed_link: links.some(({ renamed }) => renamed),
    recreated: arrival.type === 'push' && isRecreated(arrival, candidate),
  };
  return (Object.keys(EVIDENCE) as Evidence[]).filter((kind) => holds[kind]);
}
