// The store's contract, on each back end. Two handles on one database stand for two nodes.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { OPERATOR } from '../../../src/changes/actor.js';
import { closeServices, openServices } from '../../../src/changes/services.js';
import { createLog } from '../../../src/platform/log.js';
import { settingsSchema } from '../../../src/platform/settings/settings.js';
import { ALL_TABLES } from '../../../src/store/tables/index.js';
import { indexName } from '../../../src/store/query/plans.js';
import { sql } from '../../../src/store/query/sql.js';
import { roleSets } from '../../../src/store/tables/installation.js';
import { scopes } from '../../../src/store/tables/tenants.js';
import { shippedRoleSet } from '../../../src/tenants/policy/role-sets.js';
import { createTenant } from '../../../src/tenants/tenants.js';
import { BACKEND, createBackend } from '../../support/backends.js';

const folder = mkdtempSync(join(tmpdir(), 'rolegate-test-'));
const backend = await createBackend(folder);
const open = () => openServices(settingsSchema.parse({ data_dir: folder, ...backend.settings }), createLog('silent'));
const one = await open();
const two = BACKEND === 'sqlite' ? one : await open();
const nodes = (count) => Array.from({ length: count }, (_, index) => [one, two][index % 2]);
afterAll(async () => {
  await Promise.all([...new Set([one, two])].map(closeServices));
  await backend.drop();
  rmSync(folder, { recursive: true });
});

const roleSet = { name: 'ladder', definition: shippedRoleSet('ladder') };
const newTenant = async (slug) =>
  (await createTenant({ services: one, actor: OPERATOR }, { slug, roleSet, settings: {} })).id;
const scope = (id, name = id) => ({ id, name, kind: 'project', source: 'api' });
const ids = async (tenant, where = {}) =>
  (await two.store.read(tenant).list(scopes, where, { orderBy: ['id'] })).map((row) => row.id);

describe('rows', () => {
  test('strings compare exactly, and sort by code point', async () => {
    const tenant = await newTenant('exact');
    const values = ['BOB', 'bob', 'bob ', 'jose', 'josé', "o'\\?", '😀', '😁'];
    await one.store.write(tenant, ({ db }) =>
      db.insert(
        scopes,
        values.map((id) => scope(id)),
      ),
    );
    for (const id of values) expect(await ids(tenant, { id })).toEqual([id]);
    expect(await ids(tenant)).toEqual(values);
  });

  test('a value of the wrong type or length never reaches the database', async () => {
    const tenant = await newTenant('typed');
    for (const id of [0, false, undefined, { id: 1 }]) await expect(ids(tenant, { id })).rejects.toThrow(TypeError);
    await expect(one.store.write(tenant, ({ db }) => db.insert(scopes, scope('x'.repeat(64))))).rejects.toThrow(
      'id is longer than 63',
    );
  });

  test("another tenant's statements reach nothing, whatever they name", async () => {
    const [mine, theirs] = [await newTenant('mine'), await newTenant('theirs')];
    await one.store.write(mine, ({ db }) => db.insert(scopes, scope('a')));
    await one.store.write(theirs, async ({ db }) => {
      const aimed = { id: 'a', tenant_id: mine };
      expect([
        await db.get(scopes, aimed),
        await db.update(scopes, aimed, { name: 'x' }),
        await db.delete(scopes, aimed),
      ]).toEqual([null, 0, 0]);
      await db.insert(scopes, { ...scope('b'), tenant_id: mine });
      await db.update(scopes, { id: 'b' }, { name: 'x', tenant_id: mine });
    });
    expect([await ids(mine), await ids(theirs)]).toEqual([['a'], ['b']]);
  });
});

test.runIf(BACKEND === 'mysql')('each index has the name by which statements ask for it', async () => {
  for (const table of ALL_TABLES) {
    const stored = (await backend.sql(`SHOW INDEX FROM ${table.name}`)).filter((row) => row.Seq_in_index === 1);
    const { unique = [], indexes = [] } = table.layout;
    const names = ['PRIMARY', ...[...unique, ...indexes].map((columns) => indexName(table, columns))];
    expect(stored.map((row) => row.Key_name).sort()).toEqual(names.sort());
  }
});

describe('transactions', () => {
  test('a failed write takes nothing from those that share its commit', async () => {
    const tenant = await newTenant('batch');
    const write = (id) =>
      one.store.write(tenant, async ({ db }) => {
        await db.insert(scopes, scope(id));
        if (id === 'b') throw new Error('refused');
        if (id === 'd') await db.insert(scopes, scope('a'));
      });
    const outcomes = await Promise.allSettled(['a', 'b', 'c', 'd', 'e'].map(write));
    expect(outcomes.map(({ status }) => status === 'fulfilled')).toEqual([true, false, true, false, true]);
    expect(await ids(tenant)).toEqual(['a', 'c', 'e']);
  });

  test('any mix of writes in one commit ends as if each had its own', async () => {
    const questions = Object.fromEntries(['a', 'b', 'c', 'd'].map((id) => [id, { id }]));
    const key = fc.constantFrom(...Object.keys(questions));
    const step = fc.tuple(fc.constantFrom('insert', 'insert', 'fill', 'delete', 'read', 'prefetch', 'prefetch'), key);
    const write = fc.record({ steps: fc.array(step, { maxLength: 5 }), fails: fc.boolean() });
    const filler = (id) => Array.from({ length: 70 }, (_, index) => `${id}${index}`);
    const tenant = await newTenant('mixed');
    const inStore = (db) => ({
      insert: (id) => db.insert(scopes, scope(id)),
      fill: (id) =>
        db.insert(
          scopes,
          filler(id).map((each) => scope(each)),
        ),
      delete: (id) => db.delete(scopes, { id }),
      read: () => db.count(scopes, {}),
      prefetch: (id) =>
        db.connection.readWithPrefetch(questions[id], { tables: [scopes], values: [id] }, async (connection) => {
          const rows = await connection.read(sql`SELECT id FROM ${scopes} WHERE tenant_id = ?`, [tenant]);
          const count = (question) => rows.filter((row) => row.id === question.id).length;
          return new Map(Object.values(questions).map((question) => [question, count(question)]));
        }),
    });
    const inSet = (set) => {
      const insert = (id) => {
        if (set.has(id)) throw new Error('duplicate');
        set.add(id);
      };
      return {
        insert,
        fill: (id) => filler(id).forEach(insert),
        delete: (id) => Number(set.delete(id)),
        read: () => set.size,
        prefetch: (id) => Number(set.has(id)),
      };
    };
    const perform = async (actions, { steps, fails }) => {
      const seen = [];
      for (const [action, id] of steps) seen.push(await actions[action](id));
      if (fails) throw new Error('refused');
      return seen;
    };
    const property = fc.asyncProperty(fc.array(write, { minLength: 2, maxLength: 6 }), async (writes) => {
      await one.store.write(tenant, ({ db }) => db.delete(scopes, {}));
      const outcomes = await Promise.all(
        writes.map((each) => one.store.write(tenant, ({ db }) => perform(inStore(db), each)).catch(() => 'failed')),
      );
      let stored = new Set();
      for (const [index, each] of writes.entries()) {
        const draft = new Set(stored);
        const expected = await perform(inSet(draft), each).catch(() => 'failed');
        expect(outcomes[index]).toEqual(expected);
        if (expected !== 'failed') stored = draft;
      }
      expect(await ids(tenant)).toEqual([...stored].sort());
    });
    await fc.assert(property, { seed: 8, numRuns: 300 });
  });

  test('rows that each fit in a statement are not refused for going in together', async () => {
    const rows = Array.from({ length: 40 }, (_, index) => ({
      digest: `big${index}`,
      definition: '語'.repeat(200_000),
    }));
    await one.store.writeInstallation((db) => db.insert(roleSets, rows));
    expect(await two.store.installation.count(roleSets, { digest: rows.map(({ digest }) => digest) })).toBe(40);
  });

  // Here the store runs from its TypeScript source, where the thread's file does not exist.
  test.runIf(BACKEND === 'sqlite')('writes go on when the thread for checkpoints cannot start', async () => {
    for (const digest of ['makes one due', 'waits for it'])
      await one.store.writeInstallation((db) => db.insert(roleSets, { digest, definition: 'x'.repeat(17e6) }));
    expect(await one.store.installation.count(roleSets, { digest: 'waits for it' })).toBe(1);
  });

  test('readers see nothing uncommitted, and a snapshot sees one moment', async () => {
    const tenant = await newTenant('moment');
    await one.store.snapshot(async (view) => {
      expect(await view.read(tenant).count(scopes, {})).toBe(0);
      await one.store.write(tenant, async ({ db }) => {
        await db.insert(scopes, scope('a'));
        expect(await ids(tenant)).toEqual([]);
      });
      expect([await view.read(tenant).count(scopes, {}), await ids(tenant)]).toEqual([0, ['a']]);
    });
  });

  test("one tenant's writers lose no update, on any node", async () => {
    const tenant = await newTenant('count');
    await one.store.write(tenant, ({ db }) => db.insert(scopes, scope('n', '0')));
    const increment = async ({ db }) =>
      db.update(scopes, { id: 'n' }, { name: String(Number((await db.get(scopes, { id: 'n' })).name) + 1) });
    await Promise.all(nodes(200).map(({ store }) => store.write(tenant, increment)));
    expect(await ids(tenant, { name: '200' })).toEqual(['n']);
  });

  test('of two tenants made at once with one slug, one is refused', async () => {
    const outcomes = await Promise.allSettled([newTenant('twin'), newTenant('twin')]);
    expect(outcomes.map(({ reason }) => reason?.code).sort()).toEqual(['already_exists', undefined]);
  });
});

describe('ephemeral values', () => {
  test('of many racers, one sets and one takes', async () => {
    const set = await Promise.all(nodes(10).map(({ ephemeral }) => ephemeral.setIfAbsent('once', 'v', 60)));
    const taken = await Promise.all(nodes(10).map(({ ephemeral }) => ephemeral.take('once')));
    expect([set.filter(Boolean), taken.filter(Boolean)]).toEqual([[true], ['v']]);
  });

  test('counts are shared and lose nothing', async () => {
    const counts = await Promise.all(nodes(20).map(({ ephemeral }) => ephemeral.count('hits', 60)));
    expect(new Set(counts.map(({ count }) => count)).size).toBe(20);
  });

  test('expire, and an ended record cannot be extended', async () => {
    await one.ephemeral.set('brief', 'v', 0.01);
    await expect.poll(() => two.ephemeral.get('brief')).toBeNull();
    expect(await two.ephemeral.setIfAbsent('brief', 'w', 60)).toBe(true);
    await one.ephemeral.cookies.set('a', { cookie: {} }, 60);
    await one.ephemeral.cookies.extend(['a', 'ended'], 60);
    expect(await two.ephemeral.cookies.areLive(['a', 'ended'])).toEqual([true, false]);
  });
});
