// Reads and creates the installation's one row, which identifies the `secret` that the stored data is encrypted under.
import { newId } from '../platform/crypto/crypto.js';
import { AppError } from '../platform/errors.js';
import type { Keyring } from '../platform/crypto/keyring.js';
import type { Transaction } from './commit/batch.js';
import { hydrate, type Writer } from './query/rows.js';
import { sql } from './query/sql.js';
import { newVersion, type Store } from './store.js';
import { installation, type AppliedConfig, type InstallationRow } from './tables/installation.js';

/** The `key_id` of a MySQL database until a copy from SQLite has finished, so that no node starts on a partial copy. */
export const UNFINISHED_COPY = 'unfinished';

export function newInstallation(keyId: string): InstallationRow {
  return {
    singleton: 1,
    id: newId(),
    key_id: keyId,
    next_key_id: null,
    apps_version: newVersion(),
    created_at: Date.now(),
    audit_head: null,
    applied_config: null,
  };
}

/** Why this keyring must not write to the database, or null if it may. */
export function keyProblem(
  { key_id, next_key_id }: Pick<InstallationRow, 'key_id' | 'next_key_id'>,
  keyring: Keyring,
): string | null {
  if (key_id === UNFINISHED_COPY) {
    return 'A copy into this database did not finish. Run "rolegate copy-to-mysql" again.';
  }
  if (!keyring.knows(key_id)) {
    return '`secret` is not the one that this database was set up with. Restore it, or list it in `previous_secrets`.';
  }
  if (next_key_id !== null && !keyring.knows(next_key_id)) {
    return 'A rotation of `secret` has begun, and the new secret is missing. Give it as `secret`, or list it in `previous_secrets`.';
  }
  if (keyring.keyId !== key_id && keyring.keyId !== next_key_id) {
    return 'Another rotation of `secret` has not ended. Run "rolegate secret rotate" with its secrets first.';
  }
  return null;
}

export async function readInstallation(store: Store): Promise<InstallationRow> {
  const row = await store.installation.get(installation, {});
  if (!row) throw new Error('The database has no installation row.');
  return row;
}

/** Creates the row if there is none. If several nodes try at once, all get the row of the first. */
export async function ensureInstallation(store: Store, keyId: string): Promise<InstallationRow> {
  const row = await store.installation.get(installation, {});
  if (row) return row;
  await store.writeInstallation((db) => db.insertIfAbsent(installation, newInstallation(keyId)));
  return readInstallation(store);
}

/**
 * Reads the stored summary of the config file under a shared lock, so that it cannot change until this transaction
 * ends.
 */
export async function lockAppliedConfig({
  connection,
  dialect,
}: Writer<'installation'>): Promise<AppliedConfig | null> {
  const [raw] = await connection.read(sql`SELECT applied_config FROM ${installation}${dialect.forShare}`);
  return raw ? hydrate(installation, raw).applied_config : null;
}

export function staleSecret(): AppError {
  return new AppError(503, 'secret_rotated', 'This node has an old `secret`, and must be restarted with the new one.');
}

/**
 * Stops a write on a node that has missed a rotation of `secret`. The node would mistake the audit log's valid MAC for
 * a forged one, or encrypt under a retired key.
 */
export async function refuseStaleSecret({ tenant, installation: db }: Transaction, keyring: Keyring): Promise<void> {
  if (tenant.audit_mac.startsWith(keyring.keyId)) return;
  const row = await db.get(installation, {});
  if (row && keyProblem(row, keyring)) throw staleSecret();
}
