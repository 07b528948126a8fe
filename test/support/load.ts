import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';

export const times = (count, make) => Promise.all(Array.from({ length: count }, (_, index) => make(index)));

/** As `times`, but twenty at once. */
export async function repeat(count, send) {
  const replies = [];
  while (replies.length < count) {
    const first = replies.length;
    replies.push(...(await times(Math.min(20, count - first), (index) => send(first + index))));
  }
  return replies;
}
/** How often each value occurs. */
export function tally(values) {
  const counts = {};
  for (const value of values) counts[value] = (counts[value] ?? 0) + 1;
  return counts;
}

export const statusesOf = (replies) => tally(replies.map(({ status }) => status));

/** Calls `work` over and over in each lane. `stop` gives every result, with a rejection as its message. */
export function keepBusy(lanes, work, pauseMilliseconds = 1) {
  const results = [];
  let [stopped, turn] = [false, 0];
  const finished = times(lanes, async () => {
    while (!stopped) {
      results.push(await work(turn++).catch((error) => `${error.message} ${error.cause?.code ?? ''}`));
      await sleep(pauseMilliseconds);
    }
  });
  async function stop() {
    stopped = true;
    await finished;
    return results;
  }
  onTestFinished(async () => void (await stop()));
  return { results, stop };
}

export async function timed(work) {
  const started = performance.now();
  return { ...(await work()), seconds: (performance.now() - started) / 1000 };
}

/** Reads the value of each series from a scrape. */
export function parseMetrics(text) {
  const samples = text.split('\n').filter((line) => line !== '' && !line.startsWith('#'));
  return Object.fromEntries(samples.map((line) => [line.replace(/ \S+$/, ''), Number(line.split(' ').at(-1))]));
}
