import { posix } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { interpretationsOf } from '../../../src/apps/forward-auth/paths.js';
import { nextAttemptAt } from '../../../src/apps/webhooks/send.js';

const pieces = fc.constantFrom('/', '/', '/', 'a', 'admin', '.', '..', '%2e', '%2E%2e', '%2f', '%61', '\\', ';x', '#');
const paths = fc.array(pieces, { maxLength: 9 }).map((parts) => `/${parts.join('')}`);
const bare = (path) => path.replace(/\/+$/, '');

/** Ways to read a path that others wrote. */
const SERVERS = {
  'as sent': (path) => path,
  'the URL standard': (path) => new URL(`http://app.example${path}`).pathname.replace(/%2e/gi, '.'),
  'a file server': (path) => posix.normalize(decodeURIComponent(path)),
  'a servlet container': (path) => posix.normalize(decodeURIComponent(path.replace(/;[^/]*/g, ''))),
};

test.each(Object.entries(SERVERS))('a path is refused, or its readings include that of %s', (_name, read) => {
  fc.assert(
    fc.property(paths, (path) => {
      const readings = interpretationsOf(path);
      if (readings) expect(readings.map(bare)).toContain(bare(read(path)));
    }),
    { seed: 6, numRuns: 2000 },
  );
});

test('an ordinary path has one reading', () => {
  expect(interpretationsOf('/pages/v1.2/read-me?to=/../x')).toEqual(['/pages/v1.2/read-me']);
  expect(interpretationsOf('/caf%C3%A9%20noir')).toEqual(['/café noir']);
  expect(interpretationsOf(`/${'a'.repeat(8192)}`)).toBeNull();
});

test('retries back off, respect Retry-After up to a day, and end', () => {
  const seconds = (attempts, retryAfter = null) => nextAttemptAt(attempts, retryAfter, 0) / 1000;
  for (const unusable of [null, 'soon', '1', '-9']) expect(Math.floor(seconds(1, unusable))).toBe(5);
  expect(seconds(10)).toBeGreaterThanOrEqual(86_400);
  expect([seconds(1, '120'), seconds(1, new Date(600_000).toUTCString()), seconds(1, '9'.repeat(400))]).toEqual([
    120, 600, 86_400,
  ]);
  expect(nextAttemptAt(11, '1', 0)).toBeNull();
});
