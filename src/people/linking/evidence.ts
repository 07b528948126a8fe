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
export type IncomingAccount = ProviderNames & {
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
export type IncomingSignIn = Extract<IncomingAccount, { type: 'sign_in' }>;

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
export function wasRemovedFromDirectories({ user, directoryAccounts }: Candidate): boolean {
  return user.directory_state !== null && !directoryAccounts.some(isLive);
}

export function hasLeft({ directory_state, deactivated_with }: UserRow): boolean {
  return directory_state === 'inactive' || directory_state === 'deleted' || deactivated_with !== null;
}

function bringsNameOf(incoming: IncomingAccount, user: UserRow, alsoBrought: string | null = null): boolean {
  const brought = present(incoming.email, incoming.userName, alsoBrought);
  return shared(brought, present(user.email_key, user.user_name_key)).length > 0;
}

/** What was pushed before the connection moved is in the old provider's terms. Only an address means the same anywhere. */
function namesInAccount(
  policy: LinkPolicy,
  incoming: IncomingAccount,
  user: UserRow,
  account: DirectoryUserRow,
): ProviderNames {
  const connection = policy.directoryConnections.get(account.directory) ?? null;
  const isOutdated = account.linked_at <= (policy.repointedAt.get(connection ?? '') ?? -1);
  const holds = (name: string): boolean => !isOutdated || isAddress(name) || bringsNameOf(incoming, user);
  const ids = account.owns_external_id ? present(account.external_id) : [];
  return { connection, ids: ids.filter(holds), logins: [account.user_name_key].filter(holds) };
}

/** A sign-in is compared with directories' accounts and a push with connections', so their order does not matter. */
function counterparts(policy: LinkPolicy, incoming: IncomingAccount, candidate: Candidate): ProviderNames[] {
  const accounts = candidate.directoryAccounts.filter((account) => isLive(account) || hasLeft(candidate.user));
  const names =
    incoming.type === 'push'
      ? candidate.identities
          .filter(({ renamed }) => !renamed)
          .map((link) => ({ connection: link.connection_id, ids: link.provider_ids, logins: loginsOf(link) }))
      : accounts.map((account) => namesInAccount(policy, incoming, candidate.user, account));
  return names.filter(({ connection }) => connection !== null && connection === incoming.connection);
}

/** The user's `userName`, and the UPNs that came with a proved address. */
function userNamesOf({ user, identities }: Candidate): string[] {
  return present(user.user_name_key, ...(user.email_proved ? identities.map((link) => link.principal_key) : []));
}

/** Two different logins on one domain are two people, although their mail goes to one box. */
function haveOtherLogins(incoming: IncomingAccount, candidate: Candidate, mailbox: string): boolean {
  const links = candidate.identities.filter(({ renamed }) => !renamed);
  const theirs = [...present(candidate.user.user_name_key), ...links.flatMap(loginsOf)];
  const domainsOf = (logins: readonly string[]): string[] =>
    logins.flatMap((login) => (login.endsWith(mailbox) ? [] : (domainOfEmail(login) ?? [])));
  return (
    shared(incoming.logins, theirs).length === 0 && shared(domainsOf(incoming.logins), domainsOf(theirs)).length > 0
  );
}

/** The link was made at another provider, or when the subject was read from another attribute. */
export function isFromOtherIssuer({ issuer_hash }: IdentityRow, issuerHash: string): boolean {
  return issuer_hash !== null && issuer_hash !== issuerHash;
}

export function isLinkOf({ connection, subject }: IncomingSignIn, link: IdentityRow): boolean {
  return link.connection_id === connection && link.subject === subject;
}

/**
 * Whether a link was made for the same subject, perhaps in another spelling or under other settings. Under the same
 * settings, two subjects are two people even if they come with one NameID.
 */
export function isEarlierLink(incoming: IncomingSignIn, link: IdentityRow): boolean {
  const { connection, subject, issuerHash, ids, verified } = incoming;
  if (link.connection_id !== connection) return false;
  if (ids.includes(link.subject) || link.provider_ids.includes(subject)) return true;
  if (isFromOtherIssuer(link, issuerHash) && shared(link.provider_ids, ids).length > 0) return true;
  return fold(link.subject) === fold(subject) && (link.renamed || (verified && isAddress(subject)));
}

/** An earlier link counts only beside a name that the user has now. */
function confirmedLinks(incoming: IncomingAccount, { user, identities }: Candidate): IdentityRow[] {
  if (incoming.type !== 'sign_in') return [];
  return identities.filter(
    (link) =>
      isEarlierLink(incoming, link) &&
      bringsNameOf(incoming, user, link.renamed ? nameInSubject(incoming.subject) : null),
  );
}

/** The user had this subject at another issuer. Their `externalId` may be as old, and must not vouch for it. */
function hadSubjectElsewhere(incoming: IncomingAccount, { identities }: Candidate): boolean {
  if (incoming.type !== 'sign_in') return false;
  return identities.some((link) => isLinkOf(incoming, link) && isFromOtherIssuer(link, incoming.issuerHash));
}

/**
 * A `userName` is passed on to new people. So it is not enough if the `externalId`s disagree, nor for a user whom
 * another directory still holds, and who has therefore kept their roles.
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
export function evidenceFor(policy: LinkPolicy, incoming: IncomingAccount, candidate: Candidate): Evidence[] {
  const accounts = counterparts(policy, incoming, candidate);
  const ids = accounts.flatMap((account) => shared(account.ids, incoming.ids));
  const trusted = (name: string | null): string[] =>
    present(name).filter((each) => incoming.verified && policy.domains.has(domainOfEmail(each) ?? ''));
  // An admin's invite vouches for the address on any domain.
  const address = incoming.type === 'invite' ? present(incoming.email) : trusted(incoming.email);
  const [mailbox] = shared(address, present(candidate.user.email_key));
  const links = confirmedLinks(incoming, candidate);
  const holds: Record<Evidence, boolean> = {
    provider_id: ids.some((id) => !isAddress(id)) && (links.length > 0 || !hadSubjectElsewhere(incoming, candidate)),
    login: accounts.some(({ logins }) => shared(logins, incoming.logins).length > 0),
    provider_id_as_address: ids.some(isAddress),
    user_names: shared(trusted(incoming.userName), userNamesOf(candidate)).length > 0,
    user_name_and_address:
      shared(trusted(incoming.email), userNamesOf(candidate)).length > 0 ||
      shared(trusted(incoming.userName), present(candidate.user.email_key)).length > 0,
    earlier_link: links.some(({ renamed }) => !renamed),
    mailbox: mailbox !== undefined && !haveOtherLogins(incoming, candidate, mailbox),
    renamed_link: links.some(({ renamed }) => renamed),
    recreated: incoming.type === 'push' && isRecreated(incoming, candidate),
  };
  return (Object.keys(EVIDENCE) as Evidence[]).filter((kind) => holds[kind]);
}
