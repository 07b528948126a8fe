// `rolegate doctor` tests everything that a node depends on, says what to change, and writes nothing. `stores.ts` tests
// the database, the secret and Redis, `network.ts` the mail server, the proxy and the clock, and `providers.ts` each
// connection's identity provider. `report.ts` prints the results.
// Start with `examine` here, which runs them all.
import { settingsInForce } from '../changes/revision.js';
import type { Config } from '../config/load.js';
import type { Findings } from '../platform/findings.js';
import { createOutbound, type Outbound } from '../platform/outbound/outbound.js';
import { Semaphore } from '../platform/concurrency/semaphore.js';
import type { ConnectionSettings } from '../tenants/connections/connection-schema.js';
import { examineClock, examineProxy, examineSmtp } from './network.js';
import { examineConnection } from './providers.js';
import { healthy, type Report } from './report.js';
import { examineDatabase, examineRedis, type DatabaseState } from './stores.js';

const PROVIDERS_AT_ONCE = 8;
const OLDEST_SUPPORTED_NODE = 22;

function examineNode(): Findings {
  const isOld = parseInt(process.versions.node) < OLDEST_SUPPORTED_NODE;
  const advice = `It gets no more security fixes. Move to Node ${OLDEST_SUPPORTED_NODE} or later.`;
  return healthy(process.version, isOld ? [advice] : []);
}

/**
 * The connections to test, keyed by `tenant/id`: those in the config file, and those that admins created. The database
 * also has copies of the config file's connections, but they may be out of date, so they are tested only when there is
 * no config file.
 */
function connectionsOf(
  { tenants, hasFile }: Config,
  { connections = [] }: DatabaseState,
): Map<string, ConnectionSettings> {
  const stored = connections.filter(({ source }) => source !== 'file' || !hasFile);
  const fromConfigFile = tenants.flatMap(({ slug, connections: own }) =>
    own.map((settings) => ({ tenant: slug, settings })),
  );
  return new Map(
    [...stored, ...fromConfigFile].map(({ tenant, settings }) => {
      const typed = settings as ConnectionSettings;
      return [`${tenant}/${typed.id}`, typed];
    }),
  );
}

/**
 * Wraps `outbound` to record how far each server's clock is ahead of ours, from the Date header. The Age header is
 * added, because a cached response has the date at which it was stored.
 */
function recordingClockOffsets(outbound: Outbound, clockOffsets: Map<string, number>): Outbound {
  return async (url, request) => {
    const response = await outbound(url, request);
    const time = Date.parse(response.headers.get('date') ?? '') + Number(response.headers.get('age')) * 1000;
    if (!Number.isNaN(time)) clockOffsets.set(new URL(url).host, time - Date.now());
    return response;
  };
}

export async function examine(config: Config, report: Report): Promise<void> {
  report.add('config', healthy(config.hasFile ? 'the file is valid' : 'there is no file', config.warnings));
  report.add('node', examineNode());
  const database = await examineDatabase(config.settings);
  report.add('database', database.findings);
  const settings = settingsInForce(config.settings, database.installation?.applied_config ?? null);
  const clockOffsets = new Map(database.clockOffset === undefined ? [] : [['the database', database.clockOffset]]);
  const outbound = recordingClockOffsets(createOutbound(settings.allow_private_hosts, settings), clockOffsets);
  const ifSet = async (url: string | undefined, check: (url: string) => Promise<Findings>): Promise<Findings> =>
    url === undefined ? healthy('none is set') : check(url);

  const semaphore = new Semaphore(PROVIDERS_AT_ONCE);
  const pending = new Map([
    ['redis', ifSet(settings.redis_url, (url) => examineRedis(url, database.installation?.id))],
    ['smtp', ifSet(settings.smtp_url, examineSmtp)],
    ['proxy', ifSet(settings.outbound_proxy, examineProxy)],
  ]);
  for (const [name, connection] of connectionsOf(config, database))
    pending.set(
      `connection ${name}`,
      semaphore.take(() => examineConnection(outbound, connection)),
    );
  for (const [subject, findings] of pending) report.add(subject, await findings);
  report.add('clock', examineClock(clockOffsets));
}
