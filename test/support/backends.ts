// A fresh database for one gateway. The mysql project uses the MariaDB and Redis on this machine's loopback.
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { Sqlite } from '../../dist/store/engines/sqlite/driver.js';

export const BACKEND = process.env.TEST_BACKEND ?? 'sqlite';
const MYSQL_URL = process.env.TEST_MYSQL_URL ?? 'mysql://root@127.0.0.1:3306';
const REDIS_URL = process.env.TEST_REDIS_URL ?? 'redis://127.0.0.1:6379';

export const secretFor = (name) => `${name}-`.padEnd(40, 'x');

function sqliteBackend(folder) {
  async function sql(text, parameters = []) {
    const database = new Sqlite(join(folder, 'data', 'rolegate.sqlite'));
    try {
      const statement = database.prepare(text);
      return statement.reader ? statement.all(...parameters) : statement.run(...parameters);
    } finally {
      database.close();
    }
  }
  const cookieRecords = {
    longestTimeLeft: async (now) => (await sql('SELECT MAX(expires_at) AS end FROM cookie_records'))[0].end - now,
    /** These rows expire by the gateway's clock, so there is nothing to do. */
    async letPass() {},
  };
  return { settings: {}, sql, cookieRecords, async drop() {} };
}

export async function mysqlBackend({ mysqlUrl = MYSQL_URL, redisUrl = REDIS_URL } = {}) {
  const { createConnection } = await import('mysql2/promise');
  const name = `rolegate_test_${randomBytes(6).toString('hex')}`;
  const run = async (url, text, parameters = []) => {
    const connection = await createConnection(url);
    return (await connection.query(text, parameters).finally(() => connection.end()))[0];
  };
  await run(mysqlUrl, `CREATE DATABASE ${name}`);
  const sql = (text, parameters = []) => run(`${mysqlUrl}/${name}`, text, parameters);
  async function mapRedisKeys(pattern, work) {
    const [installation] = await sql('SELECT id FROM installation').catch(() => []);
    const { createClient } = await import('redis');
    const redis = await createClient({ url: redisUrl, socket: { reconnectStrategy: false } }).connect();
    const results = [];
    for await (const keys of redis.scanIterator({ MATCH: `rolegate:${installation?.id}:${pattern}`, COUNT: 1000 })) {
      results.push(...(await Promise.all(keys.map((key) => work(redis, key)))));
    }
    redis.destroy();
    return results;
  }
  return {
    settings: { database_url: `${mysqlUrl}/${name}`, redis_url: redisUrl, secret: secretFor('secret') },
    sql,
    cookieRecords: {
      longestTimeLeft: async () => Math.max(...(await mapRedisKeys('session:*', (redis, key) => redis.pTTL(key)))),
      /** Redis has a clock of its own, so its keys are aged by hand. */
      letPass: (milliseconds) =>
        mapRedisKeys('session:*', async (redis, key) => redis.pExpire(key, (await redis.pTTL(key)) - milliseconds)),
    },
    drop: () => mapRedisKeys('*', (redis, key) => redis.del(key)).finally(() => run(mysqlUrl, `DROP DATABASE ${name}`)),
  };
}

export function createBackend(folder, kind = BACKEND) {
  return kind === 'mysql' ? mysqlBackend() : sqliteBackend(folder);
}
