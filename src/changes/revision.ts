// What a node may take from its own config file once a file with a higher `revision` has been applied.
import { equalSecrets, sha256 } from '../platform/crypto/crypto.js';
import { Keyring } from '../platform/crypto/keyring.js';
import type { Settings } from '../platform/settings/settings.js';
import type { AppliedConfig } from '../store/tables/installation.js';

type Revised = Pick<Settings, 'revision'>;
type KeyName = keyof AppliedConfig['key_hashes'];

const keyIdOf = (secret: string): string => new Keyring(secret).keyId;

/** Gives what was applied if it is newer than these settings. No revision is lower than any. */
export function newerConfig({ revision = -1 }: Revised, applied: AppliedConfig | null): AppliedConfig | null {
  return applied && applied.revision > revision ? applied : null;
}

/** The start of a sentence. */
export function describeOutdated({ revision }: Revised, newer: Pick<AppliedConfig, 'revision'>): string {
  const own = revision === undefined ? 'no `revision`, which counts as lower than any' : `revision ${revision}`;
  return `The config has ${own}, and the database has revision ${newer.revision}`;
}

/** The settings that give access and live in no other table. */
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

/** An outdated file brings back no host, proxy, session lifetime or secret that the newer one removed. */
export function settingsInForce(settings: Settings, applied: AppliedConfig | null): Settings {
  const newer = newerConfig(settings, applied);
  if (!newer) return settings;
  const previous_secrets = settings.previous_secrets.filter((secret) => newer.secret_ids.includes(keyIdOf(secret)));
  return { ...settings, ...newer.settings, previous_secrets };
}

/** An outdated node takes the newer file's key in place of its own. One that has no key of its own takes none. */
export function isKeyInForce(settings: Settings, applied: AppliedConfig | null, name: KeyName, given: string): boolean {
  const own = settings[name];
  if (own === undefined) return false;
  const newer = newerConfig(settings, applied);
  const hash = newer ? newer.key_hashes[name] : sha256(own);
  return hash !== null && equalSecrets(sha256(given), hash);
}
