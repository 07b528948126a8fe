// Group commit: runs writes one at a time, and commits those that arrive together in one transaction. Each write
// succeeds or fails alone, and none is acknowledged before the commit is durable.
import { setImmediate as yieldToEventLoop, setTimeout as sleep } from 'node:timers/promises';
import { AppError } from '../../platform/errors.js';
import { Batch } from './batch.js';
import { DatabaseError, type Engine } from '../engines/engine.js';
import { BufferedInsertFailed, SharedTransaction } from './shared-transaction.js';
import type { Statements } from '../query/statements.js';

const QUEUE_LIMIT = 2000;
const BATCH_LIMIT = 64;
const BATCH_MILLISECONDS = 25;
const DEADLOCK_ATTEMPTS = 5;

/**
 * How often a batch has been run again, by cause. The keys are a metric's labels. `refused_rows` counts
 * `BufferedInsertFailed` errors.
 */
export type Reruns = Record<'deadlock' | 'refused_rows' | 'failover', number>;

interface Write {
  /** Runs the write, and returns a function that reports its outcome. That function is called only after the commit. */
  readonly run: (batch: Batch) => Promise<() => void>;
  readonly reject: (error: unknown) => void;
}

export class GroupCommit {
  /** One queue for each tenant, served round-robin. */
  readonly #queues = new Map<string, Write[]>();
  #draining: Promise<void> | null = null;

  constructor(
    private readonly engine: Engine,
    private readonly statements: Statements,
    private readonly reruns: Reruns,
    private readonly onIdle: () => void,
  ) {}

  submit<T>(queueName: string, work: (batch: Batch) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const queue = this.#queues.get(queueName) ?? [];
      if (queue.length >= QUEUE_LIMIT) {
        throw new AppError(503, 'too_many_writes', 'Too many changes are waiting. Try again shortly.', {
          retryAfterSeconds: 1,
        });
      }
      queue.push({ run: (batch) => work(batch).then((value) => () => resolve(value)), reject });
      this.#queues.set(queueName, queue);
      this.#draining ??= this.#drain();
    });
  }

  async settled(): Promise<void> {
    await this.#draining;
  }

  async #drain(): Promise<void> {
    do {
      await yieldToEventLoop();
      await this.#commitBatch();
    } while (this.#queues.size > 0);
    this.#draining = null;
    this.onIdle();
  }

  #next(): Write | undefined {
    for (const [name, queue] of this.#queues) {
      const write = queue.shift();
      this.#queues.delete(name);
      if (queue.length > 0) this.#queues.set(name, queue);
      return write;
    }
    return undefined;
  }

  /**
   * Lets the event loop read any requests that have just arrived, so that their writes can join this commit. The wait
   * is worth it, because a commit costs more than a write.
   */
  async #nextAfterYielding(): Promise<Write | undefined> {
    await yieldToEventLoop();
    return this.#next();
  }

  async #commitBatch(): Promise<void> {
    const writes: Write[] = [];
    for (let attempt = 1, buffersRows = true; ; attempt++) {
      try {
        let runs = 0;
        const reports = await this.engine.transaction((connection) => {
          if (runs++ > 0) this.reruns.failover++;
          const shared = new SharedTransaction(connection, this.statements, this.engine.dialect, buffersRows);
          return this.#runBatch(shared, writes);
        });
        for (const report of reports) report();
        return;
      } catch (error) {
        if (error instanceof BufferedInsertFailed) {
          this.reruns.refused_rows++;
          buffersRows = false;
          continue;
        }
        if (error instanceof DatabaseError && error.deadlock && attempt < DEADLOCK_ATTEMPTS) {
          this.reruns.deadlock++;
          await sleep(Math.random() * 10 * attempt);
          continue;
        }
        // Fail the queued writes too, or each batch of them would wait for the same failure in turn.
        for (const write of [...writes, ...[...this.#queues.values()].flat()]) write.reject(error);
        this.#queues.clear();
        return;
      }
    }
  }

  /** Runs again the writes already in `writes`, then adds waiting ones to it. */
  async #runBatch(shared: SharedTransaction, writes: Write[]): Promise<(() => void)[]> {
    const batch = new Batch(shared, this.statements);
    const reports: (() => void)[] = [];
    const end = performance.now() + BATCH_MILLISECONDS;
    for (let index = 0; index < writes.length || (index < BATCH_LIMIT && performance.now() < end); index++) {
      const write = writes[index] ?? this.#next() ?? (await this.#nextAfterYielding());
      if (!write) break;
      writes[index] = write;
      try {
        reports.push(await write.run(batch));
      } catch (error) {
        if (error instanceof DatabaseError) throw error;
        await shared.undoWrite();
        reports.push(() => write.reject(error));
        continue;
      }
      await shared.keepWrite();
    }
    await shared.finish(() => batch.finish());
    return reports;
  }
}
