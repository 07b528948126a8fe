// The time and the disk space that it takes to migrate a large database of 1.0.0.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadRelease } from '../http/upgrades/load-release.js';
import { addUsers } from '../http/upgrades/rows.js';
import { launch } from '../support/processes.js';
import { pin, report, SERVER_CORE } from './measure.js';

const USERS = 100_000;
const NAMES = { sqlite: 'SQLite', mysql: 'MariaDB' };

const OPEN = `const { Store } = await import(${JSON.stringify(new URL('../../dist/store/store.js', import.meta.url))});
const start = performance.now();
const store = await Store.open(JSON.parse(process.argv[1]));
console.log(JSON.stringify([(performance.now() - start) / 1000, process.resourceUsage().maxRSS / 1024]));
await store.close();`;

const BYTES = {
  sqlite: ({ settings: { data_dir } }) =>
    readdirSync(data_dir)
      .map((name) => statSync(join(data_dir, name), { throwIfNoEntry: false })?.size ?? 0)
      .reduce((sum, size) => sum + size),
  async mysql({ sql }) {
    const [{ bytes }] = await sql(
      "SELECT SUM(file_size) AS bytes FROM information_schema.innodb_sys_tablespaces WHERE name LIKE CONCAT(DATABASE(), '/%')",
    );
    return Number(bytes);
  },
};

export async function measureUpgrade(backend) {
  const database = await loadRelease('1.0.0-people', backend);
  const megabytes = async () => (await BYTES[backend](database)) / 2 ** 20;
  try {
    await addUsers(database, USERS);
    const sizes = [await megabytes()];
    const running = launch(process.execPath, [
      '--input-type=module',
      '--eval',
      OPEN,
      JSON.stringify(database.settings),
    ]);
    pin(running.child.pid, SERVER_CORE);
    for (; !running.ended; await sleep(100)) sizes.push(await megabytes());
    if ((await running.exited) !== 0) throw new Error(running.stderr);
    const [seconds, memory] = JSON.parse(running.stdout);
    report(`${NAMES[backend]}: upgrade from 1.0.0 with ${USERS.toLocaleString('en')} users`, seconds, 's');
    report('  peak resident memory', memory, 'MB');
    report('  on disk before', sizes[0], 'MB');
    report('  on disk at most', Math.max(...sizes), 'MB');
    report('  on disk after', await megabytes(), 'MB');
  } finally {
    await database.drop();
  }
}
