// The Redis implementation of the ephemeral store: session cookies' records, one-time values and rate-limit counters.
import { RedisStore } from 'connect-redis';
import type { SessionData } from 'express-session';
import { chunks } from '../../platform/collections.js';
import { sha256 } from '../../platform/crypto/crypto.js';
import { throwIfProblems } from '../../platform/findings.js';
import type { Log } from '../../platform/log.js';
import { LIST_LIMIT } from '../query/conditions.js';
import type { CookieRecords, Ephemeral } from './ephemeral.js';
import { RedisLink } from './redis-link.js';
import { inspectRedis } from './redis-requirements.js';

const COUNT_SCRIPT = `
local count = redis.call('INCRBY', KEYS[1], ARGV[2])
if redis.call('PTTL', KEYS[1]) < 0 then redis.call('PEXPIRE', KEYS[1], ARGV[1]) end
return {count, redis.call('PTTL', KEYS[1])}`;

/** Redis 6.0 has no GETDEL. */
const TAKE_SCRIPT = `
local value = redis.call('GET', KEYS[1])
redis.call('DEL', KEYS[1])
return value`;

const milliseconds = (seconds: number): number => Math.max(1, Math.ceil(seconds * 1000));
const expiring = (seconds: number) => ({ expiration: { type: 'PX', value: milliseconds(seconds) } }) as const;

function cookieRecords(redis: RedisLink, prefix: string): CookieRecords {
  const sessions = <T>(command: (store: RedisStore) => Promise<T>, seconds = 0): Promise<T> =>
    redis.run((client) => command(new RedisStore({ client, prefix, ttl: () => seconds, disableTouch: true })));
  return {
    get: async (key) => ((await sessions((store) => store.get(key))) ?? null) as SessionData | null,
    async set(key, data, seconds) {
      await sessions((store) => store.set(key, data), seconds);
    },
    async destroy(key) {
      await sessions((store) => store.destroy(key));
    },
    async areLive(keys) {
      const records = await redis.run((client) => client.mGet(keys.map((key) => prefix + key)));
      return records.map((data) => data !== null);
    },
    async extend(keys, seconds) {
      for (const part of chunks(keys, LIST_LIMIT)) {
        await redis.run((client) =>
          Promise.all(part.map((key) => client.pExpire(prefix + key, milliseconds(seconds)))),
        );
      }
    },
  };
}

/** The installation's id begins each key, so that deployments can share a Redis. */
export const keyPrefix = (installationId: string): string => `rolegate:${installationId}:`;

export async function redisEphemeral(url: string, installationId: string, log: Log): Promise<Ephemeral> {
  const redis = new RedisLink(url, log);
  const prefix = keyPrefix(installationId);
  try {
    for (const warning of throwIfProblems(await inspectRedis(await redis.connect(), prefix))) log.warn(warning);
  } catch (error) {
    redis.close();
    throw new Error('Cannot connect to redis_url', { cause: error });
  }
  const keyOf = (key: string): string => `${prefix}value:${sha256(key)}`;
  return {
    cookies: cookieRecords(redis, `${prefix}session:`),
    get: (key) => redis.run((client) => client.get(keyOf(key))),
    async set(key, value, seconds) {
      await redis.run((client) => client.set(keyOf(key), value, expiring(seconds)));
    },
    async setIfAbsent(key, value, seconds) {
      const options = { ...expiring(seconds), condition: 'NX' } as const;
      return (await redis.run((client) => client.set(keyOf(key), value, options))) !== null;
    },
    take: (key) => redis.run((client) => client.eval(TAKE_SCRIPT, { keys: [keyOf(key)] })) as Promise<string | null>,
    async count(key, seconds, amount = 1) {
      const input = { keys: [keyOf(key)], arguments: [String(milliseconds(seconds)), String(amount)] };
      const [count, left] = (await redis.run((client) => client.eval(COUNT_SCRIPT, input))) as [number, number];
      return { count, secondsLeft: left / 1000 };
    },
    close: () => redis.close(),
  };
}
