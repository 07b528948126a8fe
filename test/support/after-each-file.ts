// Test files share a worker, so each leaves it as it found it.
import { takeCoverage } from 'node:v8';
import { afterAll, vi } from 'vitest';
import { takeSharedCoverage } from './shared-processes.js';

afterAll(async () => {
  vi.restoreAllMocks();
  if (process.env.NODE_V8_COVERAGE) {
    takeCoverage();
    await takeSharedCoverage();
  }
});
