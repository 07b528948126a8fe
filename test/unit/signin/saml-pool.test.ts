import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { Pool } from '../../../dist/signin/saml/pool.js';
import { tally, times } from '../../support/load.js';

const pool = new Pool();
afterAll(() => pool.stop());

/** Large enough for the queue that has one thread. */
const task = { kind: 'response', message: 'A'.repeat(70_000), expected: {} };
const outcome = (address, given = task) =>
  pool.run(given, address).then(
    ({ refused }) => refused.code,
    ({ status }) => status,
  );

test('messages are validated in the order of their arrival', async () => {
  const order = [];
  await times(8, (index) => outcome('192.0.2.1').then(() => order.push(index)));
  expect(order).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
});

test('one address gets half of the large queue, and ordinary messages pass a full one', async () => {
  const large = times(100, (index) => outcome(index < 40 ? '192.0.2.1' : `198.51.100.${index}`));
  expect(await pool.run({ ...task, message: 'AAAA' }, '192.0.2.1')).toHaveProperty('refused');
  expect(tally(await large)).toEqual({ malformed_message: 64, 429: 8, 503: 28 });
});

test('the ordinary queue holds 512, and 256 from one address', async () => {
  const small = { ...task, message: 'AAAA' };
  const outcomes = await times(600, (index) => outcome(index < 300 ? '192.0.2.1' : `network ${index}`, small));
  expect(tally(outcomes)).toEqual({ malformed_message: 512, 429: 44, 503: 44 });
});

test('a message that has waited 20 seconds is not judged, and the next one is', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const early = times(3, () => outcome('192.0.2.1'));
  vi.advanceTimersByTime(20_001);
  expect([await outcome('192.0.2.1'), await early]).toEqual(['malformed_message', ['malformed_message', 503, 503]]);
});

test('a task that throws costs only itself', async () => {
  const [broken, next] = await Promise.allSettled([
    pool.run({ ...task, kind: 'none' }, '192.0.2.1'),
    outcome('192.0.2.1'),
  ]);
  expect([broken.status, next.value]).toEqual(['rejected', 'malformed_message']);
});
