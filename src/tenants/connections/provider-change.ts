// A session and a claim rest on their connection as it was at the sign-in. This ends what a change of settings leaves
// without grounds. Roles return as people sign in, so losing the last owner is an alert here, not a refusal.
import { changeAccessOfMany } from '../../changes/change-access.js';
import type { Change } from '../../changes/change.js';
import { endClaims } from '../../changes/end-claims.js';
import { domainOfEmail } from '../../platform/addresses.js';
import { chunks, distinct } from '../../platform/collections.js';
import { sha256 } from '../../platform/crypto/crypto.js';
import { LIST_LIMIT } from '../../store/query/conditions.js';
import type { Reader } from '../../store/query/rows.js';
import { claimedGroups, identities, sessions, users, type IdentityRow } from '../../store/tables/people.js';
import { samlMetadata } from '../../store/tables/saml.js';
import { issuerHashOf, issuerOf, type ConnectionSettings } from './connection-schema.js';
import { declaredProvider } from '../saml/settings.js';
import { UnreadableError } from '../saml/xml.js';

const LINKS_PER_READ = 2000;
/** For a link that an admin made and no sign-in has used. It matches no provider's hash. */
const FORMER_ISSUER = sha256('a former provider');
/** The settings that say who the provider is. */
const SOURCES = ['issuer', 'preset', 'entra_tenant_id', 'metadata_url', 'metadata_xml', 'idp_entity_id'] as const;
/** Each lets in sign-ins that would otherwise be refused. */
const LENIENCIES = ['trust_email', 'allow_sha1', 'allow_unsolicited'] as const;
type AnySettings = Partial<Record<(typeof SOURCES)[number] | (typeof LENIENCIES)[number] | 'client_id', unknown>>;

/** What a change of a connection's settings takes away. */
export interface ConnectionRestriction {
  readonly connection: string;
  /** Another provider inherits nothing that the old one said. */
  readonly otherProvider: boolean;
  /** No session can show that it would pass the new checks. */
  readonly stricter: boolean;
  /** The allowed domains, if there are now fewer. */
  readonly domains: readonly string[] | null;
  readonly roleAttribute: boolean;
  readonly groupsAttribute: boolean;
  readonly mfaValues: boolean;
}

/** The issuer or the entity ID. Undefined if only a fetch of the metadata could tell. */
function declaredIssuer(settings: ConnectionSettings): string | undefined {
  if (settings.protocol === 'oidc') return issuerOf(settings);
  try {
    return settings.metadata_url === undefined ? declaredProvider(settings).entityId : settings.idp_entity_id;
  } catch (error) {
    // Stored settings were sound once, but their certificates may have become unusable since.
    if (error instanceof UnreadableError) return settings.idp_entity_id;
    throw error;
  }
}

/** A new metadata URL counts as another provider, unless `idp_entity_id` says that it is the same. */
async function isOtherProvider(db: Reader, before: ConnectionSettings, after: ConnectionSettings): Promise<boolean> {
  const [was, is]: [AnySettings, AnySettings] = [before, after];
  // The document chooses the signing keys, whatever issuer it names.
  if (before.protocol === 'oidc' && after.protocol === 'oidc' && before.discovery_url !== after.discovery_url)
    return true;
  if (SOURCES.every((key) => was[key] === is[key])) return false;
  const old = declaredIssuer(before) ?? (await db.get(samlMetadata, { connection_id: before.id }))?.provider?.entityId;
  const next = declaredIssuer(after);
  return old === undefined || next === undefined ? was.metadata_url !== is.metadata_url : old !== next;
}

/** Call before the new settings are written. */
export async function restrictionOf(
  db: Reader,
  before: ConnectionSettings,
  after: ConnectionSettings,
): Promise<ConnectionRestriction> {
  const [was, is]: [AnySettings, AnySettings] = [before, after];
  const loses = (old: readonly string[], next: readonly string[]): boolean => old.some((each) => !next.includes(each));
  const { allowed_domains: allowed } = after;
  const narrows = allowed.length > 0 && (before.allowed_domains.length === 0 || loses(before.allowed_domains, allowed));
  return {
    connection: before.id,
    otherProvider: await isOtherProvider(db, before, after),
    stricter:
      LENIENCIES.some((key) => was[key] === true && is[key] !== true) ||
      was.client_id !== is.client_id ||
      (is.entra_tenant_id !== undefined && was.entra_tenant_id !== is.entra_tenant_id),
    domains: narrows ? allowed : null,
    roleAttribute: before.role_attribute !== undefined && before.role_attribute !== after.role_attribute,
    groupsAttribute: before.groups_attribute !== after.groups_attribute,
    mfaValues: loses(before.mfa_values, after.mfa_values),
  };
}

/** A connection that comes back to the file counts as another provider, unless a link that it left shows the same one. */
export async function restrictionOnReturn(
  db: Reader,
  settings: ConnectionSettings,
): Promise<ConnectionRestriction | undefined> {
  const theirs = { connection_id: settings.id };
  if (!(await db.get(identities, theirs))) return undefined;
  const issuer = declaredIssuer(settings);
  if (issuer !== undefined && (await db.get(identities, { ...theirs, issuer_hash: issuerHashOf(settings, issuer) })))
    return undefined;
  return { ...(await restrictionOf(db, settings, settings)), otherProvider: true };
}

/** The users whose links no longer pass. A link from format 1 does not know its address, so its user's stands in. */
async function refusedAmong(
  { db }: Change,
  links: readonly IdentityRow[],
  allowed: readonly string[],
): Promise<string[]> {
  const unknown = links.filter((link) => link.verified_domain === null);
  const people = await db.listAny(users, 'id', distinct(unknown.map(({ user_id }) => user_id)));
  const domains = new Map(
    people.map(({ id, email, email_proved }) => [id, email_proved ? domainOfEmail(email ?? '') : null]),
  );
  const domainOf = (link: IdentityRow): string => link.verified_domain ?? domains.get(link.user_id) ?? '';
  const refused = links.filter((link) => !allowed.includes(domainOf(link)));
  for (const link of refused.filter((each) => each.verified_domain === null)) {
    const { connection_id, subject_hash } = link;
    await db.update(identities, { connection_id, subject_hash }, { verified_domain: domainOf(link) });
  }
  return refused.map(({ user_id }) => user_id);
}

/** The subjects stay, since a provider may only have changed its name: `linkAccount` asks a name to confirm each. */
export async function revokeForRestriction(change: Change, restriction: ConnectionRestriction): Promise<void> {
  const { db } = change;
  const {
    connection: connection_id,
    otherProvider,
    stricter,
    domains,
    roleAttribute,
    groupsAttribute,
    mfaValues,
  } = restriction;
  const theirs = { connection_id };
  // The policy has a new version, so checks read sessions again.
  if (mfaValues) await db.update(sessions, theirs, { mfa: false });
  if (otherProvider || stricter) await db.delete(sessions, theirs);
  const reachesEveryone = otherProvider || roleAttribute || groupsAttribute;
  if (!reachesEveryone && !domains) return;

  const [linked, refused]: [string[], string[]] = [[], []];
  for await (const links of db.scan(identities, theirs, 'subject_hash', LINKS_PER_READ)) {
    linked.push(...links.map(({ user_id }) => user_id));
    if (domains) refused.push(...(await refusedAmong(change, links, domains)));
  }
  const cause = { type: 'connection', id: connection_id, label: connection_id };
  const reached = distinct(reachesEveryone ? linked : refused);
  await changeAccessOfMany({ ...change, authority: null }, reached, cause, async () => {
    if (roleAttribute) await db.update(identities, theirs, { roles: [] });
    if (groupsAttribute) await db.delete(claimedGroups, theirs);
    if (otherProvider) {
      await db.update(identities, theirs, { provider_ids: [], principal_key: null });
      await db.update(identities, { ...theirs, issuer_hash: null }, { issuer_hash: FORMER_ISSUER });
      await endClaims(change, theirs);
    }
    for (const user_id of chunks(refused, LIST_LIMIT)) {
      await db.delete(sessions, { ...theirs, user_id });
      await endClaims(change, { ...theirs, user_id });
    }
  });
}
