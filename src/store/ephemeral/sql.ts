// The ephemeral store (session cookies' records, one-time values and rate-limit counters) in two tables of the
// database, for an installation that has no Redis.
import type { SessionData } from 'express-session';
import { chunks } from '../../platform/collections.js';
import { sha256 } from '../../platform/crypto/crypto.js';
import { LIST_LIMIT, padList, placeholders } from '../query/conditions.js';
import type { CookieRecords, Ephemeral } from './ephemeral.js';
import type { Writer } from '../query/rows.js';
import { sql } from '../query/sql.js';
import type { Store } from '../store.js';
import { cookieRecords, ephemeralValues } from '../tables/installation.js';

const after = (seconds: number): number => Date.now() + Math.ceil(seconds * 1000);
const live = (): { expires_at: { gt: number } } => ({ expires_at: { gt: Date.now() } });

function sqlCookieRecords(store: Store): CookieRecords {
  return {
    async get(id) {
      return ((await store.installation.get(cookieRecords, { id, ...live() }))?.data ?? null) as SessionData | null;
    },
    set: (id, data, seconds) =>
      store.writeInstallation((db) => db.insert(cookieRecords, { id, data, expires_at: after(seconds) })),
    async destroy(id) {
      await store.writeInstallation((db) => db.delete(cookieRecords, { id }));
    },
    async areLive(keys) {
      const ids = padList(keys);
      // `+ 0` keeps the planner off the index on `expires_at`, so that it uses the primary key.
      const rows = await store.engine.checks.read(
        sql`SELECT id FROM ${cookieRecords} WHERE id IN (${placeholders(ids.length)}) AND expires_at + 0 > ?`,
        [...ids, Date.now()],
      );
      const found = new Set(rows.map((row) => row.id));
      return keys.map((key) => found.has(key));
    },
    async extend(keys, seconds) {
      for (const id of chunks(keys, LIST_LIMIT)) {
        await store.writeInstallation((db) =>
          db.update(cookieRecords, { id, ...live() }, { expires_at: after(seconds) }),
        );
      }
    },
  };
}

async function insertIfAbsent(
  db: Writer<'installation'>,
  id: string,
  value: string,
  seconds: number,
): Promise<boolean> {
  await db.delete(ephemeralValues, { id, expires_at: { lte: Date.now() } });
  return db.insertIfAbsent(ephemeralValues, { id, value, counter: 0, expires_at: after(seconds) });
}

export function sqlEphemeral(store: Store): Ephemeral {
  return {
    cookies: sqlCookieRecords(store),
    async get(key) {
      return (await store.installation.get(ephemeralValues, { id: sha256(key), ...live() }))?.value ?? null;
    },
    set: (key, value, seconds) =>
      store.writeInstallation(async (db) => {
        const id = sha256(key);
        if (await insertIfAbsent(db, id, value, seconds)) return;
        await db.update(ephemeralValues, { id }, { value, expires_at: after(seconds) });
      }),
    setIfAbsent: (key, value, seconds) =>
      store.writeInstallation((db) => insertIfAbsent(db, sha256(key), value, seconds)),
    take: (key) =>
      store.writeInstallation(async (db) => {
        const row = await db.get(ephemeralValues, { id: sha256(key), ...live() });
        return row && (await db.delete(ephemeralValues, { id: row.id })) === 1 ? row.value : null;
      }),
    count: (key, seconds, amount = 1) =>
      store.writeInstallation(async (db) => {
        const id = sha256(key);
        await insertIfAbsent(db, id, '', seconds);
        await db.connection.write(sql`UPDATE ${ephemeralValues} SET counter = counter + ? WHERE id = ?`, [amount, id]);
        const row = await db.get(ephemeralValues, { id });
        return {
          count: row?.counter ?? amount,
          secondsLeft: ((row?.expires_at ?? after(seconds)) - Date.now()) / 1000,
        };
      }),
    close: () => undefined,
  };
}
