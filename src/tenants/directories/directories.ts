// A tenant's SCIM directories and their credentials. Whoever controls a directory can take over any user, so managing
// one needs `sso:manage`, or a set-up link (a link for a customer's IT staff). Such a link can manage only the
// directory that it created, while that is pending: not yet confirmed by an admin. The SCIM protocol itself is in
// src/scim.
import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { changePolicy } from '../../changes/change-policy.js';
import { change, refuseIfFileOwned, type Caller, type Change } from '../../changes/change.js';
import { conflict, invalid, notFound } from '../../platform/errors.js';
import { bearerSecret, identifier, singleLine } from '../../platform/validation.js';
import type { Reader } from '../../store/query/rows.js';
import {
  directories,
  directoryCredentials,
  directoryRequests,
  type DirectoryRow,
} from '../../store/tables/directory.js';
import { findConnection, SSO_SETUP_PERMISSIONS } from '../connections/connections.js';
import {
  declareCredentials,
  directoryAuditRef,
  issueCredential,
  revokeCredential,
  type CredentialInput,
  type IssuedCredential,
} from './credentials.js';
import { initialStatus, requireVisibleTo, refuseIfPending } from '../setup-links/pending.js';
import { byId, reconcile, sourceOf } from '../reconcile.js';
import { refuseIfFull } from '../policy/references.js';

const DIRECTORY_LIMIT = 20;
const connection = identifier.describe("The connection that this directory's people sign in through");

/** A directory's entry in the config file. */
export const declaredDirectorySchema = z
  .strictObject({
    id: identifier.describe('Names the directory within its tenant'),
    name: singleLine(200).optional().describe('Shown to people. Defaults to the id'),
    token: bearerSecret.optional().describe('The SCIM bearer token'),
    previous_token: bearerSecret.optional().describe('The token before this one, while the provider is moved over'),
    client_secret: bearerSecret.optional().describe('For OAuth client credentials. The client id is TENANT.DIRECTORY'),
    connection: connection.optional(),
  })
  .refine((declared) => (declared.token ?? declared.client_secret) !== undefined, {
    path: ['token'],
    error: 'is required, unless there is a client_secret',
  });
export type DeclaredDirectory = z.output<typeof declaredDirectorySchema>;

export const directorySchema = z.strictObject({
  id: identifier,
  name: singleLine(200).optional(),
  connection: connection.nullable().optional(),
  credential: z
    .enum(['token', 'client_secret'])
    .optional()
    .describe('The kind of its first credential. A token by default'),
});

export const directoryChangesSchema = z.strictObject({
  name: singleLine(200).optional(),
  connection: connection.nullable().optional(),
  status: z.enum(['active', 'disabled']).optional().describe('Not for a pending directory: confirm its set-up link'),
});

type Values = Pick<DirectoryRow, 'name' | 'connection_id' | 'status'>;

/** Every secret in a directory's entry in the config file, which may use each secret only once. */
export function directorySecrets({ token, previous_token, client_secret }: DeclaredDirectory): string[] {
  return [token, previous_token, client_secret].filter((secret) => secret !== undefined);
}

export async function getDirectory(db: Reader, id: string): Promise<DirectoryRow> {
  const directory = await db.get(directories, { id });
  if (!directory) throw notFound('directory');
  return directory;
}

export function listDirectories(db: Reader): Promise<DirectoryRow[]> {
  return db.list(directories, {}, { orderBy: ['id'] });
}

function auditable({ name, connection_id, status }: Values): object {
  return { name, connection: connection_id, status };
}

/**
 * Creates or updates a directory. A new one gets a random `instance` id, so that it inherits nothing from a deleted
 * directory with the same id. Call inside `changePolicy`.
 */
export async function putDirectory(
  tx: Change,
  id: string,
  values: Values,
  existing?: DirectoryRow,
): Promise<DirectoryRow> {
  const instance = `${id}~${randomBytes(4).toString('hex')}`;
  const row = { id, instance, source: sourceOf(tx), created_at: tx.now, ...existing, ...values };
  if (JSON.stringify(existing && auditable(existing)) === JSON.stringify(auditable(row))) return row;
  if (existing) await tx.db.update(directories, { id }, values);
  else await tx.db.insert(directories, row);
  tx.record({
    type: existing ? 'directory.updated' : 'directory.created',
    target: directoryAuditRef(row),
    data: { old: existing && auditable(existing), new: auditable(row) },
  });
  return row;
}

/** The users and groups that the directory pushed stay as they are, for the next directory to take over. */
async function removeDirectory({ db, record }: Change, row: DirectoryRow): Promise<void> {
  await db.delete(directories, { id: row.id });
  await db.delete(directoryCredentials, { directory_id: row.id });
  await db.delete(directoryRequests, { directory_id: row.id });
  record({ type: 'directory.deleted', target: directoryAuditRef(row), data: { old: auditable(row) } });
}

async function editableDirectory({ db, caller }: Change, id: string): Promise<DirectoryRow> {
  const directory = requireVisibleTo(caller.actor, await getDirectory(db, id), 'directory');
  refuseIfFileOwned(directory, 'directory');
  return directory;
}

async function refuseUnknownConnection({ db }: Change, id: string | null | undefined): Promise<void> {
  if (id && !(await findConnection(db, id))) throw invalid(`connection: there is no connection "${id}"`, 'connection');
}

/** Creates a directory with its first credential. The secret is stored as a hash, so it can be shown only now. */
export function createDirectory(
  caller: Caller,
  { id, name = id, connection = null, credential: kind = 'token' }: z.output<typeof directorySchema>,
): Promise<{ directory: DirectoryRow; credential: IssuedCredential }> {
  return change(caller, SSO_SETUP_PERMISSIONS, async (tx) => {
    const { db } = tx;
    const status = initialStatus(caller.actor);
    await refuseUnknownConnection(tx, connection);
    if (await db.get(directories, { id })) {
      throw conflict('already_exists', `There is a directory "${id}" already.`, 'id');
    }
    refuseIfFull(await db.count(directories, {}), DIRECTORY_LIMIT, 'directories');
    const directory = await changePolicy(tx, directoryAuditRef({ id, name }), () =>
      putDirectory(tx, id, { name, connection_id: connection, status }),
    );
    return { directory, credential: await issueCredential(tx, directory, { kind }) };
  });
}

export function changeDirectory(
  caller: Caller,
  id: string,
  changes: z.output<typeof directoryChangesSchema>,
): Promise<DirectoryRow> {
  return change(caller, changes.status === undefined ? SSO_SETUP_PERMISSIONS : 'sso:manage', async (tx) => {
    const existing = await editableDirectory(tx, id);
    if (changes.status !== undefined) refuseIfPending(existing, 'directory');
    await refuseUnknownConnection(tx, changes.connection);
    const { name = existing.name, connection = existing.connection_id, status = existing.status } = changes;
    return changePolicy(tx, directoryAuditRef(existing), () =>
      putDirectory(tx, id, { name, connection_id: connection, status }, existing),
    );
  });
}

export function deleteDirectory(caller: Caller, id: string): Promise<void> {
  return change(caller, SSO_SETUP_PERMISSIONS, async (tx) => {
    const existing = await editableDirectory(tx, id);
    await changePolicy(tx, directoryAuditRef(existing), () => removeDirectory(tx, existing));
  });
}

/** Adds a credential. Those of the same kind that it replaces keep working for `overlap_seconds`. */
export function rotateDirectoryCredential(
  caller: Caller,
  id: string,
  input: CredentialInput,
): Promise<IssuedCredential> {
  return change(caller, SSO_SETUP_PERMISSIONS, async (tx) =>
    issueCredential(tx, await editableDirectory(tx, id), input),
  );
}

export function revokeDirectoryCredential(caller: Caller, id: string, credentialId: string): Promise<void> {
  return change(caller, SSO_SETUP_PERMISSIONS, async (tx) => {
    const directory = await editableDirectory(tx, id);
    const credential = await tx.db.get(directoryCredentials, { directory_id: id, id: credentialId });
    if (!credential) throw notFound('credential');
    await revokeCredential(tx, directory, credential);
  });
}

/** Makes the stored directories and their secrets match those that the config file declares. */
export async function declareDirectories(tx: Change, declared: readonly DeclaredDirectory[]): Promise<void> {
  await reconcile({
    what: 'directory',
    wanted: byId(declared),
    existing: await listDirectories(tx.db),
    keyOf: (row) => row.id,
    put: ({ id, name = id, connection = null }, existing) =>
      putDirectory(tx, id, { name, connection_id: connection, status: 'active' }, existing),
    remove: (row) => removeDirectory(tx, row),
  });
  await declareCredentials(
    tx,
    declared.map(({ id, name = id, token, previous_token, client_secret }) => ({
      directory: { id, name },
      secrets: { token: [token, previous_token], client_secret: [client_secret] },
    })),
  );
}
