// The worker threads that validate SAML messages. Large messages have a separate queue and thread, so they cannot delay
// ordinary sign-ins. One IP address cannot fill a queue, or keep its threads busy with invalid messages.
import { availableParallelism } from 'node:os';
import { LRUCache } from 'lru-cache';
import type { Piscina } from 'piscina';
import { AppError } from '../../platform/errors.js';
import { Semaphore } from '../../platform/concurrency/semaphore.js';
import type { MessageKind, Task, ValidationResult } from './worker.js';

const LARGE_CHARACTERS = 64 * 1024;
/** This deadline applies twice: to the wait in the queue, and then to the validation. */
const DEADLINE_MILLISECONDS = 20_000;
const IDLE_MILLISECONDS = 60_000;
const WORKER_HEAP_MEGABYTES = 256;
/** How much of one queue's thread time an IP address may use up each minute on messages that are refused. */
const REFUSED_TIME_BUDGET_MILLISECONDS = 15_000;

function busy(status: 429 | 503): AppError {
  const code = status === 429 ? 'rate_limited' : 'busy';
  return new AppError(status, code, 'Too many sign-ins are being checked. Try again shortly.', {
    retryAfterSeconds: 5,
  });
}

class WorkerQueue {
  #threads: Promise<Piscina> | undefined;
  #pending = 0;
  readonly #pendingFrom = new Map<string, number>();
  readonly #refusedTimeByAddress = new LRUCache<string, number>({ max: 10_000, ttl: 60_000, noUpdateTTL: true });
  /**
   * Tasks wait here and not in Piscina's own queue, which reorders tasks that have a deadline, and stalls when a thread
   * is terminated for missing one.
   */
  readonly #semaphore: Semaphore;

  constructor(
    private readonly maxThreads: number,
    private readonly capacity: number,
  ) {
    this.#semaphore = new Semaphore(maxThreads);
  }

  async run(task: Task, address: string): Promise<ValidationResult> {
    if (this.#isOverBudget(address) || (this.#pendingFrom.get(address) ?? 0) >= this.capacity / 2) throw busy(429);
    if (this.#pending >= this.capacity) throw busy(503);
    const arrived = performance.now();
    this.#count(address, 1);
    try {
      return await this.#semaphore.take(async () => {
        if (this.#isOverBudget(address)) throw busy(429);
        if (performance.now() - arrived > DEADLINE_MILLISECONDS) throw busy(503);
        return this.#validate(task, address);
      });
    } finally {
      this.#count(address, -1);
    }
  }

  async stop(): Promise<void> {
    await (await this.#threads)?.destroy();
  }

  async #validate(task: Task, address: string): Promise<ValidationResult> {
    const threads = await (this.#threads ??= this.#start());
    const [signal, started] = [AbortSignal.timeout(DEADLINE_MILLISECONDS), performance.now()];
    try {
      const result = (await threads.run(task, { signal })) as ValidationResult;
      if ('refused' in result) this.#charge(address, result.milliseconds);
      return result;
    } catch (error) {
      this.#charge(address, performance.now() - started);
      throw signal.aborted ? busy(503) : error;
    }
  }

  #isOverBudget(address: string): boolean {
    return (this.#refusedTimeByAddress.get(address) ?? 0) > REFUSED_TIME_BUDGET_MILLISECONDS;
  }

  #charge(address: string, milliseconds: number): void {
    this.#refusedTimeByAddress.set(address, (this.#refusedTimeByAddress.get(address) ?? 0) + milliseconds);
  }

  #count(address: string, step: number): void {
    const pending = (this.#pendingFrom.get(address) ?? 0) + step;
    this.#pending += step;
    if (pending === 0) this.#pendingFrom.delete(address);
    else this.#pendingFrom.set(address, pending);
  }

  async #start(): Promise<Piscina> {
    const { Piscina } = await import('piscina');
    const threads = new Piscina({
      filename: new URL('./worker.js', import.meta.url).href,
      minThreads: 0,
      // Lower priority, so that access checks on the main thread run first when they share a core.
      niceIncrement: 10,
      maxThreads: this.maxThreads,
      idleTimeout: IDLE_MILLISECONDS,
      resourceLimits: { maxOldGenerationSizeMb: WORKER_HEAP_MEGABYTES },
    });
    // A task's error reaches its caller. An idle thread's error can be ignored: the next task starts a new thread.
    threads.on('error', () => undefined);
    return threads;
  }
}

export class Pool {
  readonly #ordinary = new WorkerQueue(Math.min(4, Math.max(1, availableParallelism() - 1)), 512);
  readonly #large = new WorkerQueue(1, 64);

  run<Kind extends MessageKind>(task: Task<Kind>, address: string): Promise<ValidationResult<Kind>> {
    const queue = task.message.length > LARGE_CHARACTERS ? this.#large : this.#ordinary;
    return queue.run(task, address) as Promise<ValidationResult<Kind>>;
  }

  async stop(): Promise<void> {
    await Promise.all([this.#ordinary.stop(), this.#large.stop()]);
  }
}
