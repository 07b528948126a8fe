// Opens and closes the shared dependencies of use-cases: the database, keys, caches and outbound HTTP.
import { existsSync } from 'node:fs';
import { Jobs } from '../platform/concurrency/jobs.js';
import { Keyring } from '../platform/crypto/keyring.js';
import type { Log } from '../platform/log.js';
import { createOutbound, type Outbound } from '../platform/outbound/outbound.js';
import { obtainSecret } from '../platform/crypto/secret.js';
import type { Settings } from '../platform/settings/settings.js';
import { sqlEphemeral } from '../store/ephemeral/sql.js';
import type { Ephemeral } from '../store/ephemeral/ephemeral.js';
import { ensureInstallation } from '../store/installation.js';
import { sqlitePath } from '../store/engines/sqlite/sqlite.js';
import { Store } from '../store/store.js';
import { verifySecret, UNEXPANDED_SECRET, withUnexpandedSecret } from './verify-secret.js';
import { Policies } from './policy.js';
import { settingsInForce } from './revision.js';

/** The dependencies that every use-case receives, whether it runs in the server or in a CLI command. */
export interface Services {
  readonly settings: Settings;
  readonly log: Log;
  readonly keyring: Keyring;
  readonly store: Store;
  /** Short-lived values, in Redis or in the database. */
  readonly ephemeral: Ephemeral;
  readonly policies: Policies;
  /** The HTTP client, with its SSRF guard. */
  readonly outbound: Outbound;
  readonly jobs: Jobs;
}

async function openEphemeral(settings: Settings, store: Store, installationId: string, log: Log): Promise<Ephemeral> {
  if (settings.redis_url === undefined) return sqlEphemeral(store);
  // Loaded on demand: the client takes tens of megabytes.
  const { redisEphemeral } = await import('../store/ephemeral/redis.js');
  return redisEphemeral(settings.redis_url, installationId, log);
}

export async function openServices(configured: Settings, log: Log): Promise<Services> {
  const secret = obtainSecret(configured, existsSync(sqlitePath(configured.data_dir)));
  const store = await Store.open(configured).catch((error: unknown) => {
    throw new Error('Cannot open the database', { cause: error });
  });
  for (const warning of store.engine.warnings ?? []) log.warn(warning);
  try {
    const row = await ensureInstallation(store, new Keyring(secret).keyId);
    const withOldSecret = withUnexpandedSecret(configured, row);
    if (withOldSecret !== configured) log.warn(UNEXPANDED_SECRET);
    const settings = settingsInForce(withOldSecret, row.applied_config);
    const keyring = new Keyring(secret, settings.previous_secrets);
    await verifySecret({ settings, store, keyring });
    const ephemeral = await openEphemeral(settings, store, row.id, log);
    const outbound = createOutbound(settings.allow_private_hosts, settings);
    return { settings, log, keyring, store, ephemeral, outbound, policies: new Policies(store), jobs: new Jobs(log) };
  } catch (error) {
    await store.close();
    throw error;
  }
}

export async function closeServices({ jobs, ephemeral, store }: Services): Promise<void> {
  await jobs.stop();
  ephemeral.close();
  await store.close();
}
