// Tests the database, the secret that its data is encrypted under, and Redis.
import { accessSync, constants, existsSync, statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { beginsRotation, UNEXPANDED_SECRET, withUnexpandedSecret } from '../changes/verify-secret.js';
import { describeOutdated, newerConfig, settingsInForce } from '../changes/revision.js';
import { messageOf } from '../platform/errors.js';
import type { Findings } from '../platform/findings.js';
import { Keyring } from '../platform/crypto/keyring.js';
import { obtainSecret } from '../platform/crypto/secret.js';
import type { Settings } from '../platform/settings/settings.js';
import { keyPrefix } from '../store/ephemeral/redis.js';
import { keyProblem } from '../store/installation.js';
import { migrationProblem } from '../store/migrate.js';
import { inspectDatabase, type InspectedInstallation, type StoredConnection } from '../store/maintenance/inspect.js';
import { RedisFinder } from '../store/ephemeral/redis-connect.js';
import { inspectRedis } from '../store/ephemeral/redis-requirements.js';
import { sqlitePath } from '../store/engines/sqlite/sqlite.js';
import { unhealthy, withAdvice } from './report.js';

const LOW_DISK_BYTES = 100 * 2 ** 20;

export interface DatabaseState {
  readonly findings: Findings;
  readonly installation?: InspectedInstallation | null;
  readonly connections?: readonly StoredConnection[];
  /** How far the server's clock is ahead of ours, in milliseconds. */
  readonly clockOffset?: number | undefined;
}

/**
 * Why the configured `secret` cannot be used with this database, or null if it can. A new secret is accepted if the old
 * one is in `previous_secrets` and a rotation can begin.
 */
function secretProblem(given: Settings, row: InspectedInstallation): string | null {
  try {
    const keyring = new Keyring(obtainSecret(given, true), settingsInForce(given, row.applied_config).previous_secrets);
    return beginsRotation(given, keyring, row) ? null : keyProblem(row, keyring);
  } catch (error) {
    return messageOf(error);
  }
}

function diskProblem(dataDir: string): string | null {
  let folder = dataDir;
  while (!existsSync(folder)) folder = dirname(folder);
  for (const path of [folder, sqlitePath(dataDir)].filter(existsSync)) {
    try {
      accessSync(path, constants.R_OK | constants.W_OK);
    } catch {
      return `This user cannot write to ${path}. Change its owner, or data_dir.`;
    }
  }
  const { bavail, bsize } = statfsSync(folder);
  return bavail * bsize < LOW_DISK_BYTES ? `The disk of ${folder} has less than 100 MiB free. Make room.` : null;
}

export async function examineDatabase(settings: Settings): Promise<DatabaseState> {
  const isSqlite = settings.database_url === undefined;
  try {
    return await inspectDatabase(settings, async (database) => {
      const { summary, problems, warnings } = await database.inspect();
      const installation = await database.installation();
      const newer = newerConfig(settings, installation?.applied_config ?? null);
      // Release 1.0.0 used a `secret` such as `${NAME:-default}` as literal text, without expanding the variable. If
      // the database is still encrypted under that text, accept it and warn.
      const withOldSecret = installation ? withUnexpandedSecret(settings, installation) : settings;
      const otherProblems = [
        isSqlite ? diskProblem(settings.data_dir) : null,
        migrationProblem(await database.migrations()),
        installation && secretProblem(withOldSecret, installation),
      ];
      const outdated = newer ? [`${describeOutdated(settings, newer)}. Deploy the newer file.`] : [];
      return {
        findings: {
          summary,
          problems: [...problems, ...otherProblems.filter((each) => each !== null)],
          warnings: [...warnings, ...outdated, ...(withOldSecret === settings ? [] : [UNEXPANDED_SECRET])],
        },
        installation,
        connections: await database.connections(),
        clockOffset: isSqlite ? undefined : (await database.serverTime()) - Date.now(),
      };
    });
  } catch (error) {
    if (!isSqlite) return { findings: unhealthy(withAdvice(error, 'database_url')) };
    const advice = diskProblem(settings.data_dir) ?? `Restore ${sqlitePath(settings.data_dir)} from a backup.`;
    return { findings: unhealthy(`${messageOf(error)}. ${advice}`) };
  }
}

export async function examineRedis(url: string, installationId = 'doctor'): Promise<Findings> {
  try {
    const connection = await new RedisFinder(url).connect();
    return await inspectRedis(connection, keyPrefix(installationId)).finally(connection.close);
  } catch (error) {
    return unhealthy(withAdvice(error, 'redis_url'));
  }
}
