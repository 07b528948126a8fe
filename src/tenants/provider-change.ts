// A connection that is pointed at another provider inherits nothing that the old one said.
import { changeAccessOfMany } from '../changes/change-access.js';
import type { Change } from '../changes/change.js';
import { distinct } from '../platform/collections.js';
import { sha256 } from '../platform/crypto.js';
import { claimedGroups, identities, sessions } from '../store/tables/people.js';
import { samlMetadata } from '../store/tables/saml.js';
import { issuerOf, type ConnectionSettings } from './connection-schema.js';
import { declaredProvider } from './saml-settings.js';
import { Unreadable } from './saml-xml.js';

const LINKS_PER_READ = 2000;
/** For a link that an admin made and no sign-in has used. It matches no provider's hash. */
const FORMER_ISSUER = sha256('a former provider');
/** The settings that say who the provider is. */
const SOURCES = ['issuer', 'preset', 'entra_tenant_id', 'metadata_url', 'metadata_xml', 'idp_entity_id'] as const;
type Sources = Partial<Record<(typeof SOURCES)[number], string | undefined>>;

/** The issuer or the entity ID. Undefined if only a fetch of the metadata could tell. */
function declaredIssuer(settings: ConnectionSettings): string | undefined {
  if (settings.protocol === 'oidc') return issuerOf(settings);
  return settings.metadata_url === undefined ? declaredProvider(settings).entityId : settings.idp_entity_id;
}

/** Stored settings were sound once, but their certificates may have become unusable since. */
function storedIssuer(settings: ConnectionSettings): string | undefined {
  try {
    return declaredIssuer(settings);
  } catch (error) {
    if (error instanceof Unreadable && settings.protocol === 'saml') return settings.idp_entity_id;
    throw error;
  }
}

/** Call before the new settings are written. A new metadata URL counts as another provider, unless `idp_entity_id` says. */
export async function isOtherProvider(
  { db }: Change,
  before: ConnectionSettings,
  after: ConnectionSettings,
): Promise<boolean> {
  if (SOURCES.every((key) => (before as Sources)[key] === (after as Sources)[key])) return false;
  const [oldUrl, newUrl] = [before, after].map((each) => (each.protocol === 'saml' ? each.metadata_url : undefined));
  if (oldUrl === undefined && newUrl === undefined) return storedIssuer(before) !== declaredIssuer(after);
  const old = storedIssuer(before) ?? (await db.get(samlMetadata, { connection_id: before.id }))?.provider?.entityId;
  const next = declaredIssuer(after);
  return old === undefined || next === undefined ? oldUrl !== newUrl : old !== next;
}

/**
 * The subjects stay, since the provider may only have changed its name: `linkAccount` asks a name to confirm each.
 * Call after `changePolicy`. Roles return as people sign in, so losing the last owner is an alert here, not a refusal.
 */
export async function forgetWhatProviderSaid(change: Change, connection_id: string): Promise<void> {
  const { db } = change;
  const theirs = { connection_id };
  const batches: string[][] = [];
  for await (const links of db.scan(identities, theirs, 'subject_hash', LINKS_PER_READ))
    batches.push(links.map(({ user_id }) => user_id));
  const cause = { type: 'connection', id: connection_id, label: connection_id };
  await changeAccessOfMany({ ...change, authority: null }, distinct(batches.flat()), cause, async () => {
    await db.update(identities, theirs, { provider_ids: [], principal_key: null, roles: [], attributes: {} });
    await db.update(identities, { ...theirs, issuer_hash: null }, { issuer_hash: FORMER_ISSUER });
    await db.delete(claimedGroups, theirs);
    await db.delete(sessions, theirs);
  });
}
