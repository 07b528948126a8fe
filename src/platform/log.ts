import { LRUCache } from 'lru-cache';
import { pino, stdSerializers, type DestinationStream, type Logger } from 'pino';
import { messageOf } from './errors.js';

export type Log = Logger;

const MAX_BUFFERED_BYTES = 8 * 2 ** 20;
const FLUSH_MILLISECONDS = 10;
const REPEAT_MILLISECONDS = 60_000;

/** Logs only an error's type, message and stack, because database drivers attach the failed query and its values. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const { type, message, stack } = stdSerializers.err(error);
  return { type, message: message || messageOf(error), stack };
}

/**
 * A log destination that drops lines when the disk is full or the reader of stdout stalls. pino's own stream would
 * crash or hang the process instead.
 */
function standardOutput(): DestinationStream {
  const { stdout } = process;
  stdout.on('error', () => undefined);
  let unwritten = '';
  const flush = (): void => {
    if (unwritten !== '' && stdout.writableLength < MAX_BUFFERED_BYTES) stdout.write(unwritten);
    unwritten = '';
  };
  process.once('exit', flush);
  return {
    // Lines are written in batches, because a system call for each would be a tenth of the cost of a request.
    write(line) {
      if (unwritten === '') setTimeout(flush, FLUSH_MILLISECONDS).unref();
      unwritten += line;
    },
  };
}

export function createLog(level: string): Log {
  const options = { level, timestamp: pino.stdTimeFunctions.isoTime, serializers: { err: describeError } };
  return pino(options, standardOutput());
}

/**
 * A log throttle, so that an outage does not flood the log. The returned function is true at most once a minute for
 * each topic.
 */
export function onceAMinute(): (topic: string) => boolean {
  const lastTimes = new LRUCache<string, number>({ max: 1000 });
  return (topic) => {
    const now = performance.now();
    if (now - (lastTimes.get(topic) ?? -Infinity) < REPEAT_MILLISECONDS) return false;
    lastTimes.set(topic, now);
    return true;
  };
}
