import { statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { loadRelease } from '../http/upgrades/load-release.js';
import { addUsers, contentsOf, upgrade } from '../http/upgrades/rows.js';
import { launch } from '../support/processes.js';

const OPEN = `const { Store } = await import(${JSON.stringify(new URL('../../dist/store/store.js', import.meta.url))});
await Store.open(JSON.parse(process.argv[1]));`;

async function load(kind) {
  const database = await loadRelease('1.0.0-people', kind);
  onTestFinished(database.drop);
  await addUsers(database, 8000);
  return database;
}

/** The process never closes the store, so it is still there to be killed however late the signal comes. */
async function killWhen({ settings }, isDue) {
  const running = launch(process.execPath, [
    '--input-type=module',
    '--eval',
    `${OPEN} setInterval(() => {}, 1000);`,
    JSON.stringify(settings),
  ]);
  onTestFinished(() => running.stop('SIGKILL'));
  await expect.poll(async () => running.ended || (await isDue()), { interval: 5, timeout: 60_000 }).toBe(true);
  await running.stop('SIGKILL');
  expect(running.stderr).toBe('');
}

/** Each kills the migration several times, and gives how many of those left it unfinished. */
const KILLERS = {
  async sqlite(database) {
    const before = await contentsOf(database);
    const logSize = () =>
      statSync(join(database.settings.data_dir, 'rolegate.sqlite-wal'), { throwIfNoEntry: false })?.size;
    const megabytes = [0, 2, 4];
    for (const size of megabytes) {
      await killWhen(database, () => logSize() > size * 2 ** 20);
      expect(await contentsOf(database)).toEqual(before);
    }
    return megabytes.length;
  },
  async mysql(database) {
    const progress = async () =>
      (await database.sql("SELECT `timestamp` FROM migrations WHERE name LIKE '%(unfinished)'"))[0]?.timestamp;
    const isDone = async () =>
      (await database.sql('SELECT * FROM migrations WHERE `timestamp` = 2 AND name = ?', ['Accounts0000000000002']))
        .length > 0;
    let kills = 0;
    for (; !(await isDone()); kills++) {
      const steps = (await progress()) ?? 0;
      await killWhen(database, async () => (await progress()) > steps || isDone());
    }
    return kills - 1;
  },
};

describe.each(['sqlite', 'mysql'])('on %s', (kind) => {
  test('an upgrade that is killed again and again ends as one that was left alone', { timeout: 300_000 }, async () => {
    const [undisturbed, killed] = [await load(kind), await load(kind)];
    await upgrade(undisturbed);
    expect(await KILLERS[kind](killed)).toBeGreaterThanOrEqual(3);
    await upgrade(killed);
    expect(await contentsOf(killed)).toEqual(await contentsOf(undisturbed));
  });
});
