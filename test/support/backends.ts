// A fresh database for one gateway. The mysql project uses the MariaDB and Redis on this machine's loopback.
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { Sqlite } from '../../dist/store/engines/sqlite/driver.js';

export const BACKEND = process.env.TEST_BACKEND ?? 'sqlite';
const MYSQL_URL = process.env.TEST_MYSQL_URL ?? 'mysql://root@127.0.0.1:3306';
const REDIS_URL = process.env.TEST_REDIS_URL ?? 'redis://127.0.0.1:6379';

export const secretFor = (name) => `${name}-`.padEnd(40, 'x');

function sqliteBackend(folder) {
  return {
    settings: {},
    async sql(text, parameters = []) {
      const database = new Sqlite(join(folder, 'data', 'rolegate.sqlite'));
      try {
        const statement = database.prepare(text);
        return statement.reader ? statement.all(...parameters) : statement.run(...parameters);
      } finally {
        database.close();
      }
    },
    async drop() {},
  };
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
  return {
    settings: { database_url: `${mysqlUrl}/${name}`, redis_url: redisUrl, secret: secretFor('secret') },
    sql,
    async drop() {
      const [installation] = await sql('SELECT id FROM installation').catch(() => []);
      await run(mysqlUrl, `DROP DATABASE ${name}`);
      const { createClient } = await import('redis');
      const redis = await createClient({ url: redisUrl, socket: { reconnectStrategy: false } }).connect();
      for await (const keys of redis.scanIterator({ MATCH: `rolegate:${installation?.id}:*`, COUNT: 1000 })) {
        if (keys.length > 0) await redis.del(keys);
      }
      redis.destroy();
    },
  };
}

export function createBackend(folder, kind = BACKEND) {
  return kind === 'mysql' ? mysqlBackend() : sqliteBackend(folder);
}
