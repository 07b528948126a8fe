// Admin keys are the bearer tokens of the admin API. This file looks them up and applies those that the config file
// declares; issued-keys.ts has those that admins create.
import { z } from 'zod';
import { unauthenticated, type Actor } from '../../changes/actor.js';
import type { Change } from '../../changes/change.js';
import { removeKey } from '../../changes/revoke-delegated.js';
import { sha256 } from '../../platform/crypto/crypto.js';
import { bearerSecret, identifier } from '../../platform/validation.js';
import type { Store } from '../../store/store.js';
import { adminKeys, type AdminKeyRow } from '../../store/tables/tenants.js';
import { byId, reconcile } from '../reconcile.js';

export const declaredKeySchema = z.strictObject({
  id: identifier.describe('Names the key in the audit log'),
  key: bearerSecret.describe('The bearer token for the admin API'),
  role: identifier.describe('The role with which the key acts'),
});

export function keyActor({ id, name }: Pick<AdminKeyRow, 'id' | 'name'>): Actor {
  return { type: 'key', id, label: name };
}

/** Only looks the key up. `authorityOf` then checks its expiry, and the authority of its maker (whoever created it). */
export async function identifyAdminKey(store: Store, key: string): Promise<{ tenantId: string; actor: Actor }> {
  const row = await store.locate(adminKeys, { key_hash: sha256(key) });
  if (!row) throw unauthenticated('This is not a valid admin key.');
  return { tenantId: row.tenant_id, actor: keyActor(row) };
}

export async function declareAdminKeys(
  change: Change,
  declared: readonly z.output<typeof declaredKeySchema>[],
): Promise<void> {
  await reconcile({
    what: 'admin key',
    wanted: byId(declared),
    existing: await change.db.list(adminKeys, {}),
    keyOf: (row) => row.id,
    async put({ id, key, role }, existing) {
      const values = { name: id, key_hash: sha256(key), role };
      if (existing?.key_hash === values.key_hash && existing.role === role) return;
      const fixed = {
        id,
        source: 'file',
        maker: null,
        user_id: null,
        created_at: change.now,
        expires_at: null,
      } as const;
      if (existing) change.rechecks.authorityMayBeLost = true;
      if (existing) await change.db.update(adminKeys, { id }, values);
      else await change.db.insert(adminKeys, { ...fixed, ...values });
      change.record({
        type: existing ? 'key.updated' : 'key.created',
        target: keyActor({ id, name: id }),
        data: { role },
      });
    },
    remove: (row) => removeKey(change, row),
  });
}
