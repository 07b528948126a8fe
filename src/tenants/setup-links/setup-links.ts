// A set-up link lets a customer's IT staff configure one connection and one directory without an account. Both take the
// link's id, and stay pending until someone with `sso:manage` confirms them.
import { z } from 'zod';
import type { AuditRef } from '../../audit/chain.js';
import { authorOf, type Actor } from '../../changes/actor.js';
import { changePolicy } from '../../changes/change-policy.js';
import { change, type Caller, type Change } from '../../changes/change.js';
import { canonicalJson } from '../../platform/crypto/canonical-json.js';
import { newId, newToken, sha256 } from '../../platform/crypto/crypto.js';
import { conflict, notFound } from '../../platform/errors.js';
import { futureInstant, singleLine } from '../../platform/validation.js';
import type { Reader } from '../../store/query/rows.js';
import type { Store } from '../../store/store.js';
import { directories, type DirectoryRow } from '../../store/tables/directory.js';
import { samlMetadata } from '../../store/tables/saml.js';
import { setupLinks, type SetupLinkRow } from '../../store/tables/setup-links.js';
import { findConnection, putConnectionStatus, type Connection } from '../connections/connections.js';
import { putDirectory } from '../directories/directories.js';

export const SETUP_PATH = '/setup';

const DAY = 24 * 3600 * 1000;
const [DEFAULT_DAYS, MAX_DAYS] = [7, 30];
const [LIVE_LIMIT, LINKS_KEPT] = [10, 100];

export const newSetupLinkSchema = z.strictObject({
  name: singleLine(200).describe('Whom the link is for'),
  expires_at: futureInstant
    .refine((time) => time <= Date.now() + MAX_DAYS * DAY, `must be within ${MAX_DAYS} days`)
    .optional()
    .describe(`In ${DEFAULT_DAYS} days by default`),
});

export const confirmationSchema = z.strictObject({
  revision: z
    .string()
    .max(64)
    .describe('Of the set-up that was reviewed. Whoever holds the link can change it until now'),
});

export interface Setup {
  readonly connection: Connection | null;
  readonly directory: DirectoryRow | null;
  /** A hash of the pending set-up. It changes whenever the connection, its metadata or the directory does. */
  readonly revision: string;
}

function linkActor({ id, name }: SetupLinkRow): Actor & AuditRef {
  return { type: 'setup_link', id, label: name };
}

export async function getSetupLink(db: Reader, id: string): Promise<SetupLinkRow> {
  const link = await db.get(setupLinks, { id });
  if (!link) throw notFound('set-up link');
  return link;
}

/** Newest first. */
export function listSetupLinks(db: Reader): Promise<SetupLinkRow[]> {
  return db.list(setupLinks, {}, { orderBy: ['created_at', 'id'], descending: true });
}

/** Only looks the token up. `authorityOf` checks on each request whether the link is still valid. */
export async function identifySetupLink(
  store: Store,
  token: string,
): Promise<{ tenantId: string; actor: Actor } | null> {
  const link = await store.locate(setupLinks, { token_hash: sha256(token) });
  return link && { tenantId: link.tenant_id, actor: linkActor(link) };
}

/** The link's connection and directory, each null unless it is waiting to be confirmed. */
export async function pendingSetup(db: Reader, id: string): Promise<Setup> {
  const made = await findConnection(db, id);
  const connection = made?.status === 'pending' ? made : null;
  const directory = await db.get(directories, { id, status: 'pending' });
  const fetched = connection && (await db.get(samlMetadata, { connection_id: id }));
  const reviewed = { connection: connection?.version, provider: fetched?.provider, directory };
  return { connection, directory, revision: sha256(canonicalJson(reviewed)).slice(0, 16) };
}

async function enforceLinkLimits({ db, now }: Change): Promise<void> {
  const links = await listSetupLinks(db);
  const ended = links.filter((link) => link.status !== 'open' || link.expires_at <= now);
  if (links.length - ended.length >= LIVE_LIMIT) {
    throw conflict('limit_reached', `A tenant has ${LIVE_LIMIT} open set-up links at most. Revoke one.`);
  }
  const oldest = ended.at(-1);
  if (oldest && links.length >= LINKS_KEPT) await db.delete(setupLinks, { id: oldest.id });
}

/** The token is stored as a hash, so the URL can be shown only now. */
export function createSetupLink(
  caller: Caller,
  { name, expires_at }: z.output<typeof newSetupLinkSchema>,
): Promise<{ link: SetupLinkRow; url: string }> {
  const token = newToken('rg_setup_');
  return change(caller, 'sso:manage', async (tx) => {
    await enforceLinkLimits(tx);
    const link: SetupLinkRow = {
      id: `sso-${newId().slice(-10)}`,
      name,
      token_hash: sha256(token),
      status: 'open',
      maker: tx.authority && authorOf(caller.actor),
      created_at: tx.now,
      expires_at: expires_at ?? tx.now + DEFAULT_DAYS * DAY,
    };
    await tx.db.insert(setupLinks, link);
    const data = { expires_at: new Date(link.expires_at).toISOString() };
    tx.record({ type: 'setup_link.created', target: linkActor(link), data });
    return { link, url: `${caller.services.settings.public_url}${SETUP_PATH}?token=${token}` };
  });
}

async function close({ db, record }: Change, link: SetupLinkRow, status: 'confirmed' | 'revoked'): Promise<void> {
  if (link.status === status) return;
  if (link.status !== 'open' && link.status !== 'suspended')
    throw conflict('setup_link_ended', `This set-up link was ${link.status}.`);
  await db.update(setupLinks, { id: link.id }, { status });
  record({ type: `setup_link.${status}`, target: linkActor(link) });
}

/** The link's connection and directory stay pending, and so affect nobody. */
export function revokeSetupLink(caller: Caller, id: string): Promise<void> {
  return change(caller, 'sso:manage', async (tx) => close(tx, await getSetupLink(tx.db, id), 'revoked'));
}

/**
 * Activates the link's pending connection and directory. Nothing else can activate them. `revision` must be the hash of
 * their current settings, which shows that the admin reviewed those.
 */
export function confirmSetupLink(
  caller: Caller,
  id: string,
  { revision }: z.output<typeof confirmationSchema>,
): Promise<void> {
  return change(caller, 'sso:manage', async (tx) => {
    const link = await getSetupLink(tx.db, id);
    await close(tx, link, 'confirmed');
    const { connection, directory, revision: latest } = await pendingSetup(tx.db, id);
    if (!connection && !directory) throw conflict('nothing_to_confirm', 'Nothing is waiting to be confirmed.');
    if (revision !== latest) {
      throw conflict('setup_changed', 'The set-up has changed since you read it. Look at it again.');
    }
    await changePolicy(tx, linkActor(link), async () => {
      if (connection) await putConnectionStatus(tx, connection, 'active');
      if (!directory) return;
      const connection_id = connection ? id : directory.connection_id;
      await putDirectory(tx, id, { name: directory.name, connection_id, status: 'active' }, directory);
    });
  });
}
