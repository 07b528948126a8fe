// Checks that Redis allows the commands that Rolegate needs, and will not evict keys. Each command is tried in a form
// that writes nothing.
import { ErrorReply } from 'redis';
import { withDeadline } from '../../platform/concurrency/deadline.js';
import type { Findings } from '../../platform/findings.js';
import type { RedisClient, RedisConnection } from './redis-connect.js';

const QUERY_MILLISECONDS = 5000;
const FORBIDDEN = /^NOPERM|unknown command/i;

const PROBES: Readonly<Record<string, (client: RedisClient, key: string) => Promise<unknown>>> = {
  GET: (client, key) => client.get(key),
  MGET: (client, key) => client.mGet([key, `${key}2`]),
  SET: (client, key) => client.set(key, '', { condition: 'XX' }),
  DEL: (client, key) => client.del(key),
  PEXPIRE: (client, key) => client.pExpire(key, 1),
  PTTL: (client, key) => client.pTTL(key),
  // Not an integer, so a server that allows the command rejects the amount and writes nothing.
  INCRBY: (client, key) => client.incrBy(key, 0.5),
  EVAL: (client, key) => client.eval('return 1', { keys: [key] }),
};

async function missingCommands({ client }: RedisConnection, key: string): Promise<string[]> {
  const missing = Object.entries(PROBES).map(([name, probe]) =>
    probe(client, key).then(
      () => [],
      (error: unknown) => {
        if (!(error instanceof ErrorReply) || error.message.startsWith('CROSSSLOT')) throw error;
        return FORBIDDEN.test(error.message) ? [name] : [];
      },
    ),
  );
  return (await Promise.all(missing)).flat();
}

/** The eviction policy, if Redis has a memory limit. Hosting providers often forbid INFO, so a failure is ignored. */
async function evictionPolicy({ server }: RedisConnection): Promise<string | undefined> {
  const memory = await (await server()).info('memory').catch(() => '');
  return /^maxmemory:[1-9]/m.test(memory) ? /^maxmemory_policy:(\S+)/m.exec(memory)?.[1] : undefined;
}

/** `prefix` begins every key of this installation. */
export async function inspectRedis(connection: RedisConnection, prefix: string): Promise<Findings> {
  const asking = Promise.all([missingCommands(connection, `${prefix}absent`), evictionPolicy(connection)]);
  const [missing, policy = 'noeviction'] = await withDeadline(asking, QUERY_MILLISECONDS, 'Redis');
  const refusal = `Redis refuses ${missing.join(', ')}. Allow these commands, on the keys rolegate:*, to the user in redis_url.`;
  const eviction = `Set Redis's maxmemory-policy to noeviction. Under ${policy} it can sign people out, and forget which messages were used.`;
  return {
    summary: connection.summary,
    problems: missing.length > 0 ? [refusal] : [],
    warnings: policy === 'noeviction' ? [] : [eviction],
  };
}
