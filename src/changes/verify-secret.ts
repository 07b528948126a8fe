// Checks at start-up that this process's `secret` setting matches the secret that the database is encrypted with, and
// records the start of a rotation if `secret` is new.
import { Keyring } from '../platform/crypto/keyring.js';
import type { Settings } from '../platform/settings/settings.js';
import { keyProblem, readInstallation } from '../store/installation.js';
import { installation, type InstallationRow } from '../store/tables/installation.js';
import { CONFIG_FILE } from './actor.js';
import { changeInstallationUnderAnySecret, installationAuditRef } from './change-installation.js';
import { describeOutdated, newerConfig } from './revision.js';
import type { Services } from './services.js';

/**
 * Release 1.0.0 expanded only `${NAME}` in the config file, so it used a `secret` such as `${NAME:-default}` as literal
 * text. `misread_secret` holds that unexpanded text. If the database is still encrypted with it, this adds it to
 * `previous_secrets`. The text can be guessed, so it is not accepted once the secret has been rotated.
 */
export function withUnexpandedSecret(settings: Settings, { key_id }: Pick<InstallationRow, 'key_id'>): Settings {
  const { misread_secret: unexpanded, previous_secrets } = settings;
  if (unexpanded === undefined || new Keyring(unexpanded).keyId !== key_id) return settings;
  return { ...settings, previous_secrets: [...previous_secrets, unexpanded] };
}

export const UNEXPANDED_SECRET =
  'The database is protected by the text of `secret` in the file, not by its variable. Run "rolegate secret rotate".';

/**
 * Whether this process starts a secret rotation: its `secret` is new, the database's secret is in `previous_secrets`,
 * no other rotation is under way, and its config file is not outdated.
 */
export function beginsRotation(
  settings: Settings,
  keyring: Keyring,
  { key_id, next_key_id, applied_config }: Pick<InstallationRow, 'key_id' | 'next_key_id' | 'applied_config'>,
): boolean {
  return (
    key_id !== keyring.keyId && next_key_id === null && keyring.knows(key_id) && !newerConfig(settings, applied_config)
  );
}

/**
 * Throws unless this process can read and write the database with its secrets. If `secret` is new, its key id is stored
 * first, before anything is encrypted with it.
 */
export async function verifySecret(services: Pick<Services, 'settings' | 'store' | 'keyring'>): Promise<void> {
  const { settings, store, keyring } = services;
  if (beginsRotation(settings, keyring, await readInstallation(store))) {
    await changeInstallationUnderAnySecret({ services, actor: CONFIG_FILE }, async ({ db, row, record }) => {
      if (!beginsRotation(settings, keyring, row)) return;
      await db.update(installation, {}, { next_key_id: keyring.keyId });
      record({ type: 'secret.rotation_started', target: installationAuditRef(row) });
    });
  }
  const row = await readInstallation(store);
  const problem = keyProblem(row, keyring);
  if (problem === null) return;
  const newer = newerConfig(settings, row.applied_config);
  throw new Error(
    newer
      ? `${describeOutdated(settings, newer)}. Its \`secret\` does not fit the database. Use the newer config.`
      : problem,
  );
}
