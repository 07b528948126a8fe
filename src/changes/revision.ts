// Handles a node whose config file is outdated, because a file with a higher `revision` has been applied to the
// database. The newer file's security settings then take precedence over the node's own.
import { equalSecrets, sha256 } from '../platform/crypto/crypto.js';
import { Keyring } from '../platform/crypto/keyring.js';
import type { Settings } from '../platform/settings/settings.js';
import type { AppliedConfig } from '../store/tables/installation.js';

type HasRevision = Pick<Settings, 'revision'>;
type KeyName = keyof AppliedConfig['key_hashes'];

const keyIdOf = (secret: string): string => new Keyring(secret).keyId;

/**
 * Returns the applied config if it is newer than these settings. A missing `revision` counts as lower than any other.
 */
export function newerConfig({ revision = -1 }: HasRevision, applied: AppliedConfig | null): AppliedConfig | null {
  return applied && applied.revision > revision ? applied : null;
}

/** Describes the two revisions, as the start of an error message with no full stop. */
export function describeOutdated({ revision }: HasRevision, newer: Pick<AppliedConfig, 'revision'>): string {
  const own = revision === undefined ? 'no `revision`, which counts as lower than any' : `revision ${revision}`;
  return `The config has ${own}, and the database has revision ${newer.revision}`;
}

/**
 * The summary of an applied config file that is stored in the database: the settings that affect access and are kept in
 * no other table.
 */
export function toAppliedConfig(revision: number, settings: Settings, keyring: Keyring): AppliedConfig {
  const { operator_key, metrics_key, allow_private_hosts, trusted_proxies, session } = settings;
  const hashOf = (key: string | undefined): string | null => (key === undefined ? null : sha256(key));
  return {
    revision,
    finished: false,
    key_hashes: { operator_key: hashOf(operator_key), metrics_key: hashOf(metrics_key) },
    secret_ids: [keyring.keyId, ...settings.previous_secrets.map(keyIdOf)],
    settings: { allow_private_hosts, trusted_proxies, session },
  };
}

/**
 * The settings to run with. An outdated config file cannot restore a private host, trusted proxy, session lifetime or
 * previous secret that the newer one removed.
 */
export function settingsInForce(settings: Settings, applied: AppliedConfig | null): Settings {
  const newer = newerConfig(settings, applied);
  if (!newer) return settings;
  const previous_secrets = settings.previous_secrets.filter((secret) => newer.secret_ids.includes(keyIdOf(secret)));
  return { ...settings, ...newer.settings, previous_secrets };
}

/**
 * Whether `given` is the operator key or metrics key. An outdated node accepts the newer config's key instead of its
 * own. A node whose own config has no such key accepts none.
 */
export function isKeyInForce(settings: Settings, applied: AppliedConfig | null, name: KeyName, given: string): boolean {
  const own = settings[name];
  if (own === undefined) return false;
  const newer = newerConfig(settings, applied);
  const hash = newer ? newer.key_hashes[name] : sha256(own);
  return hash !== null && equalSecrets(sha256(given), hash);
}
