// Admin keys that admins make. Each is limited by its role and, at every use, by the current permissions of its maker
// (the user or key that created it).
import { z } from 'zod';
import { whyCannotAssignRoles } from '../../access/authority.js';
import { whyCannotChangeUser } from '../../access/guard.js';
import { authorOf } from '../../changes/actor.js';
import { change, refuseEscalation, refuseIfFileOwned, type Caller, type Change } from '../../changes/change.js';
import { removeKey } from '../../changes/revoke-delegated.js';
import { loadPerson } from '../../changes/facts.js';
import { mapPage, type Page, type PageRequest } from '../../platform/collections.js';
import { newId, newToken, sha256 } from '../../platform/crypto/crypto.js';
import { conflict, notFound } from '../../platform/errors.js';
import { futureInstant, identifier, isoTime, singleLine, throwIfIssues } from '../../platform/validation.js';
import type { Reader } from '../../store/query/rows.js';
import { adminKeys, type AdminKeyRow } from '../../store/tables/tenants.js';
import { keyActor } from './admin-keys.js';
import { refuseIfFull, roleReferenceIssues } from '../policy/references.js';

const KEY_LIMIT = 200;
/** How long a chain of keys made by keys may be. It is limited because every use of a key reads the whole chain. */
const MAX_CHAIN_LENGTH = 3;

export const newKeySchema = z.strictObject({
  name: singleLine(200),
  role: identifier,
  expires_at: futureInstant.nullish(),
});
export type NewKey = z.output<typeof newKeySchema>;

export const keyView = z.object({
  id: z.string(),
  name: z.string(),
  role: z.string(),
  source: z.enum(['file', 'api']),
  maker: z.object({ type: z.string(), id: z.string(), label: z.string() }).nullable(),
  user_id: z.string().nullable().describe('The person whose deactivation ends the key'),
  created_at: z.iso.datetime(),
  expires_at: z.iso.datetime().nullable(),
});
export type KeyView = z.output<typeof keyView>;

export const newKeyView = keyView.extend({ key: z.string().describe('Shown this once') });
export type NewKeyView = z.output<typeof newKeyView>;

function describeKey({ id, name, role, source, maker, user_id, created_at, expires_at }: AdminKeyRow): KeyView {
  return { id, name, role, source, maker, user_id, created_at: isoTime(created_at), expires_at: isoTime(expires_at) };
}

export async function listKeys(db: Reader, request: PageRequest): Promise<Page<KeyView>> {
  return mapPage(await db.page(adminKeys, {}, 'id', request), describeKey);
}

/** If `ref` is a key: that key, then the key that made it, and so on. Empty for any other actor. */
async function chainOf(db: Reader, ref: AdminKeyRow['maker']): Promise<AdminKeyRow[]> {
  const key = ref?.type === 'key' ? await db.get(adminKeys, { id: ref.id }) : null;
  return key ? [key, ...(await chainOf(db, key.maker))] : [];
}

export async function issueKey(tx: Change, { name, role, expires_at = null }: NewKey): Promise<NewKeyView> {
  const { db, policy, authority, now } = tx;
  const { actor } = tx.caller;
  throwIfIssues(roleReferenceIssues(policy, role));
  if (authority) refuseEscalation(whyCannotAssignRoles(authority, [{ role, scope: null }]));
  refuseIfFull(await db.count(adminKeys, {}), KEY_LIMIT, 'admin keys');
  const chain = await chainOf(db, actor);
  if (chain.length >= MAX_CHAIN_LENGTH) {
    throw conflict('limit_reached', `Keys made by keys go at most ${MAX_CHAIN_LENGTH} deep. Use an earlier key.`);
  }
  const key = newToken('rg_admin_');
  const row: AdminKeyRow = {
    id: newId(),
    name,
    key_hash: sha256(key),
    role,
    source: 'api',
    maker: authority && authorOf(actor),
    user_id: actor.type === 'user' ? actor.id : (chain[0]?.user_id ?? null),
    created_at: now,
    expires_at,
  };
  await db.insert(adminKeys, row);
  tx.record({ type: 'key.created', target: keyActor(row), data: { role, expires_at: isoTime(expires_at) } });
  return { ...describeKey(row), key };
}

export function createKey(caller: Caller, input: NewKey): Promise<NewKeyView> {
  return change(caller, 'keys:manage', (tx) => issueKey(tx, input));
}

async function whyCannotRevoke(tx: Change, key: AdminKeyRow): Promise<string | null> {
  const { db, authority, caller, now } = tx;
  const isMaker = key.maker?.type === caller.actor.type && key.maker.id === caller.actor.id;
  if (!authority || isMaker) return null;
  const facts = key.user_id === null ? null : (await loadPerson(db, key.user_id)).facts;
  return (
    whyCannotAssignRoles(authority, [{ role: key.role, scope: null }]) ??
    (facts && whyCannotChangeUser(authority, { scope: null }, facts, facts, now))
  );
}

export function revokeKey(caller: Caller, id: string): Promise<void> {
  return change(caller, 'keys:manage', async (tx) => {
    const key = await tx.db.get(adminKeys, { id });
    if (!key) throw notFound('admin key');
    refuseIfFileOwned(key, 'admin key');
    refuseEscalation(await whyCannotRevoke(tx, key));
    await removeKey(tx, key);
  });
}
