// The worker threads. Large messages have a lane of their own, so they cannot hold up ordinary sign-ins,
// and no one address can fill a lane or keep it busy with messages that are refused.
import { availableParallelism } from 'node:os';
import { LRUCache } from 'lru-cache';
import type { Piscina } from 'piscina';
import { AppError } from '../../platform/errors.js';
import { Semaphore } from '../../platform/concurrency/semaphore.js';
import type { MessageKind, Task, Verdict } from './worker.js';

const LARGE_CHARACTERS = 64 * 1024;
/** For the wait, and then again for the check. */
const DEADLINE_MILLISECONDS = 20_000;
const IDLE_MILLISECONDS = 60_000;
const WORKER_HEAP_MEGABYTES = 256;
/** Of one lane's time, in each minute. */
const WASTE_FROM_ONE_ADDRESS_MILLISECONDS = 15_000;

function busy(status: 429 | 503): AppError {
  const code = status === 429 ? 'rate_limited' : 'busy';
  return new AppError(status, code, 'Too many sign-ins are being checked. Try again shortly.', {
    retryAfterSeconds: 5,
  });
}

class Lane {
  #threads: Promise<Piscina> | undefined;
  #pending = 0;
  readonly #pendingFrom = new Map<string, number>();
  readonly #wastedBy = new LRUCache<string, number>({ max: 10_000, ttl: 60_000, noUpdateTTL: true });
  /** Piscina's own queue shuffles tasks that have a deadline, and stalls when a thread is ended for missing one. */
  readonly #turns: Semaphore;

  constructor(
    private readonly maxThreads: number,
    private readonly capacity: number,
  ) {
    this.#turns = new Semaphore(maxThreads);
  }

  async run(task: Task, address: string): Promise<Verdict> {
    if (this.#isWasteful(address) || (this.#pendingFrom.get(address) ?? 0) >= this.capacity / 2) throw busy(429);
    if (this.#pending >= this.capacity) throw busy(503);
    const arrived = performance.now();
    this.#count(address, 1);
    try {
      return await this.#turns.take(async () => {
        if (this.#isWasteful(address)) throw busy(429);
        if (performance.now() - arrived > DEADLINE_MILLISECONDS) throw busy(503);
        return this.#judge(task, address);
      });
    } finally {
      this.#count(address, -1);
    }
  }

  async stop(): Promise<void> {
    await (await this.#threads)?.destroy();
  }

  async #judge(task: Task, address: string): Promise<Verdict> {
    const threads = await (this.#threads ??= this.#start());
    const [signal, started] = [AbortSignal.timeout(DEADLINE_MILLISECONDS), performance.now()];
    try {
      const verdict = (await threads.run(task, { signal })) as Verdict;
      if ('refused' in verdict) this.#charge(address, verdict.milliseconds);
      return verdict;
    } catch (error) {
      this.#charge(address, performance.now() - started);
      throw signal.aborted ? busy(503) : error;
    }
  }

  #isWasteful(address: string): boolean {
    return (this.#wastedBy.get(address) ?? 0) > WASTE_FROM_ONE_ADDRESS_MILLISECONDS;
  }

  #charge(address: string, milliseconds: number): void {
    this.#wastedBy.set(address, (this.#wastedBy.get(address) ?? 0) + milliseconds);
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
      // Where the threads share a core, checks go first.
      niceIncrement: 10,
      maxThreads: this.maxThreads,
      idleTimeout: IDLE_MILLISECONDS,
      resourceLimits: { maxOldGenerationSizeMb: WORKER_HEAP_MEGABYTES },
    });
    // A task's failure reaches its caller. An idle thread's only means that the next task starts another.
    threads.on('error', () => undefined);
    return threads;
  }
}

export class Pool {
  readonly #ordinary = new Lane(Math.min(4, Math.max(1, availableParallelism() - 1)), 512);
  readonly #large = new Lane(1, 64);

  run<Kind extends MessageKind>(task: Task<Kind>, address: string): Promise<Verdict<Kind>> {
    const lane = task.message.length > LARGE_CHARACTERS ? this.#large : this.#ordinary;
    return lane.run(task, address) as Promise<Verdict<Kind>>;
  }

  async stop(): Promise<void> {
    await Promise.all([this.#ordinary.stop(), this.#large.stop()]);
  }
}
