// How a SCIM directory authenticates: with a bearer token, or with an OAuth client secret and the access tokens issued
// for it.
import { z } from 'zod';
import type { AuditRef } from '../../audit/chain.js';
import { unauthenticated } from '../../changes/actor.js';
import { change, type Caller, type Change } from '../../changes/change.js';
import { newId, newToken, sha256 } from '../../platform/crypto/crypto.js';
import { conflict } from '../../platform/errors.js';
import type { Reader } from '../../store/query/rows.js';
import { directoryCredentials, type DirectoryCredentialRow, type DirectoryRow } from '../../store/tables/directory.js';
import { madeBy } from '../keys/service-credentials.js';

const CREDENTIAL_LIMIT = 10;
const ACCESS_TOKENS_KEPT = 500;
const ACCESS_TOKEN_SECONDS = 3600;
const KINDS = ['token', 'client_secret'] as const;
const PREFIXES = { token: 'rg_scim_', client_secret: 'rg_scim_secret_', access_token: 'rg_scim_access_' };

type Directory = Pick<DirectoryRow, 'id' | 'name'>;
type Kind = (typeof KINDS)[number];
export type Credential = DirectoryCredentialRow & { readonly kind: Kind };
export type IssuedCredential = Credential & { readonly secret: string };

export const credentialSchema = z.strictObject({
  kind: z.enum(KINDS).optional().describe('A token by default'),
  overlap_seconds: z
    .int()
    .min(0)
    .max(30 * 24 * 3600)
    .optional()
    .describe('How long earlier credentials of this kind keep working. One day by default'),
});
export type CredentialInput = z.output<typeof credentialSchema>;

export function directoryAuditRef({ id, name }: Directory): AuditRef & { type: 'directory' } {
  return { type: 'directory', id, label: name };
}

/**
 * A directory's OAuth client id, which stays the same when its secret is rotated. It is unambiguous, since neither part
 * can contain a dot.
 */
export function clientIdOf(tenantSlug: string, directoryId: string): string {
  return `${tenantSlug}.${directoryId}`;
}

/** The live tokens and client secrets, oldest first. */
export async function listCredentials(db: Reader, directoryId: string): Promise<Credential[]> {
  const rows = await db.list(directoryCredentials, { directory_id: directoryId, kind: KINDS }, { orderBy: ['id'] });
  return (rows as Credential[]).filter((row) => (row.expires_at ?? Infinity) > Date.now());
}

async function addCredential(change: Change, directory: Directory, kind: Kind, secret: string): Promise<Credential> {
  const { db, now, record } = change;
  const row = {
    ...(await madeBy(change)),
    directory_id: directory.id,
    id: newId(),
    kind,
    secret_hash: sha256(secret),
    parent_id: null,
    created_at: now,
    expires_at: null,
  };
  if (!(await db.insertIfAbsent(directoryCredentials, row))) {
    throw conflict(
      'already_exists',
      `A secret of the directory "${directory.id}" is in use elsewhere. Choose another.`,
    );
  }
  record({
    type: 'directory.credential_created',
    target: directoryAuditRef(directory),
    data: { credential: row.id, kind },
  });
  return row;
}

export async function revokeCredential(
  { db, record }: Change,
  directory: Directory,
  { id, kind }: DirectoryCredentialRow,
): Promise<void> {
  await db.delete(directoryCredentials, { directory_id: directory.id, id });
  await db.delete(directoryCredentials, { directory_id: directory.id, parent_id: id });
  record({
    type: 'directory.credential_revoked',
    target: directoryAuditRef(directory),
    data: { credential: id, kind },
  });
}

/** Adds a credential. Earlier ones of the same kind keep working for `overlap_seconds` at most. */
export async function issueCredential(
  tx: Change,
  directory: Directory,
  { kind = 'token', overlap_seconds: overlap = 24 * 3600 }: CredentialInput,
): Promise<IssuedCredential> {
  const { db, now } = tx;
  const end = now + overlap * 1000;
  const ofDirectory = { directory_id: directory.id };
  for (const old of await listCredentials(db, directory.id)) {
    if (old.kind !== kind || (old.expires_at ?? Infinity) <= end) continue;
    if (overlap === 0) await revokeCredential(tx, directory, old);
    await db.update(directoryCredentials, { ...ofDirectory, id: old.id }, { expires_at: end });
    await db.update(
      directoryCredentials,
      { ...ofDirectory, parent_id: old.id, expires_at: { gt: end } },
      { expires_at: end },
    );
  }
  if ((await listCredentials(db, directory.id)).length >= CREDENTIAL_LIMIT) {
    throw conflict('limit_reached', `A directory has ${CREDENTIAL_LIMIT} credentials at most. Revoke one first.`);
  }
  const secret = newToken(PREFIXES[kind]);
  return { ...(await addCredential(tx, directory, kind, secret)), secret };
}

/** An access token never outlives the client secret that it was issued for. */
export function issueAccessToken(caller: Caller, secretId: string): Promise<{ token: string; seconds: number }> {
  const ofDirectory = { directory_id: caller.actor.id };
  return change(caller, { actor: 'directory' }, async ({ db, now }) => {
    const parent = await db.get(directoryCredentials, { ...ofDirectory, id: secretId });
    if (!parent) throw unauthenticated('The client secret has been revoked.');
    const kind = 'access_token';
    const token = newToken(PREFIXES[kind]);
    const end = Math.min(now + ACCESS_TOKEN_SECONDS * 1000, parent.expires_at ?? Infinity);
    const newest = await db.list(directoryCredentials, { ...ofDirectory, kind }, { orderBy: ['id'], descending: true });
    const surplus = newest[ACCESS_TOKENS_KEPT - 1];
    if (surplus) await db.delete(directoryCredentials, { ...ofDirectory, kind, id: { lte: surplus.id } });
    await db.insert(directoryCredentials, {
      ...ofDirectory,
      id: newId(),
      kind,
      secret_hash: sha256(token),
      parent_id: secretId,
      maker: null,
      maker_user_id: null,
      created_at: now,
      expires_at: end,
    });
    return { token, seconds: Math.max(0, Math.floor((end - now) / 1000)) };
  });
}

interface Declaration {
  readonly directory: Directory;
  readonly secrets: Readonly<Record<Kind, readonly (string | undefined)[]>>;
}

/**
 * Applies the config file's directory secrets. All revocations come before any addition, so that a secret can move from
 * one directory to another.
 */
export async function declareCredentials(tx: Change, declarations: readonly Declaration[]): Promise<void> {
  const missing: [Directory, Kind, string][] = [];
  for (const { directory, secrets } of declarations) {
    const stale = new Set(await listCredentials(tx.db, directory.id));
    for (const kind of KINDS) {
      for (const secret of secrets[kind].filter((each) => each !== undefined)) {
        const stored = [...stale].find((row) => row.kind === kind && row.secret_hash === sha256(secret));
        if (stored) stale.delete(stored);
        else missing.push([directory, kind, secret]);
      }
    }
    for (const row of stale) await revokeCredential(tx, directory, row);
  }
  for (const each of missing) await addCredential(tx, ...each);
}
