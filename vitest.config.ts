import { existsSync, statfsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** These compare the whole product with its releases and its generated pages, which is too slow for every edit. */
const CONTRACT_TESTS = 'test/unit/{contract,generated}/**/*.test.ts';
const limits = { testTimeout: 60_000, hookTimeout: 90_000 };
// Node loads the built product itself, as it does for users.
const server = { deps: { external: [/\/dist\//] } };

/** A database in memory spares each commit its wait for the disk. The fault tests use the real disk. */
function temporaryFilesInMemory() {
  const { bavail, bsize } = existsSync('/dev/shm') ? statfsSync('/dev/shm') : { bavail: 0, bsize: 0 };
  return bavail * bsize > 2 ** 30 ? { TMPDIR: '/dev/shm' } : {};
}

// A test that imports from src/ gets the built file, so that no module is compiled or loaded twice.
const alias = [{ find: /^((?:\.\.\/)+)src\//, replacement: '$1dist/' }];

function project(name, folder, settings = {}) {
  return {
    resolve: { alias },
    test: { ...limits, server, name, include: [`test/${folder}/**/*.test.ts`], ...settings },
  };
}

/** Files share their worker, and with it the processes that run the gateway. See test/support/shared-processes.ts. */
function shared(env = {}) {
  return { isolate: false, setupFiles: ['test/support/after-each-file.ts'], env: { TEST_PROCESSES: 'shared', ...env } };
}

export default defineConfig({
  test: {
    // Tests spend much of their time waiting, so it takes more files than cores to keep the cores busy.
    maxWorkers: Math.min(6, availableParallelism() + 2),
    projects: [
      project('unit', 'unit', { ...shared(), exclude: [CONTRACT_TESTS] }),
      project('contract', 'unit', { ...shared(), include: [CONTRACT_TESTS] }),
      project('sqlite', 'http', shared({ TEST_BACKEND: 'sqlite', ...temporaryFilesInMemory() })),
      project('mysql', 'http', shared({ TEST_BACKEND: 'mysql' })),
      project('peers', 'peers', shared()),
      project('browser', 'browser', shared()),
      project('interop', 'interop', shared()),
      project('faults', 'faults'),
      project('package', 'package', { testTimeout: 900_000 }),
    ],
  },
});
