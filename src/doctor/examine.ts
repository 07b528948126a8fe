// Tries everything that a node depends on, and writes nothing.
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

/** The file's as it is now, and those that admins have made. */
function connectionsOf(
  { tenants, hasFile }: Config,
  { connections = [] }: DatabaseState,
): Map<string, ConnectionSettings> {
  const stored = connections.filter(({ source }) => source !== 'file' || !hasFile);
  const declared = tenants.flatMap(({ slug, connections: own }) => own.map((settings) => ({ tenant: slug, settings })));
  return new Map(
    [...stored, ...declared].map(({ tenant, settings }) => {
      const typed = settings as ConnectionSettings;
      return [`${tenant}/${typed.id}`, typed];
    }),
  );
}

/** A cache may answer with the time at which it stored the reply, and says how long ago that was. */
function notingClocks(outbound: Outbound, leads: Map<string, number>): Outbound {
  return async (url, request) => {
    const response = await outbound(url, request);
    const time = Date.parse(response.headers.get('date') ?? '') + Number(response.headers.get('age')) * 1000;
    if (!Number.isNaN(time)) leads.set(new URL(url).host, time - Date.now());
    return response;
  };
}

export async function examine(config: Config, report: Report): Promise<void> {
  report.add('config', healthy(config.hasFile ? 'the file is valid' : 'there is no file', config.warnings));
  report.add('node', examineNode());
  const database = await examineDatabase(config.settings);
  report.add('database', database.findings);
  const settings = settingsInForce(config.settings, database.installation?.applied_config ?? null);
  const leads = new Map(database.clockLead === undefined ? [] : [['the database', database.clockLead]]);
  const outbound = notingClocks(createOutbound(settings.allow_private_hosts, settings), leads);
  const ifSet = async (url: string | undefined, look: (url: string) => Promise<Findings>): Promise<Findings> =>
    url === undefined ? healthy('none is set') : look(url);

  const turns = new Semaphore(PROVIDERS_AT_ONCE);
  const underWay = new Map([
    ['redis', ifSet(settings.redis_url, (url) => examineRedis(url, database.installation?.id))],
    ['smtp', ifSet(settings.smtp_url, examineSmtp)],
    ['proxy', ifSet(settings.outbound_proxy, examineProxy)],
  ]);
  for (const [name, connection] of connectionsOf(config, database))
    underWay.set(
      `connection ${name}`,
      turns.take(() => examineConnection(outbound, connection)),
    );
  for (const [subject, findings] of underWay) report.add(subject, await findings);
  report.add('clock', examineClock(leads));
}
