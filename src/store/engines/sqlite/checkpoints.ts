// Decides when SQLite's write-ahead log is copied into the database file, and has a worker thread do it.
import type { Piscina } from 'piscina';
import type { Connection } from '../engine.js';
import type { CheckpointTask } from './checkpoint-worker.js';

const CHECKPOINT_PAGES = 4000;
/** At this length SQLite checkpoints by itself, on the main thread. The log gets there only if the worker fails. */
export const LAST_RESORT_PAGES = 4 * CHECKPOINT_PAGES;
const RETRY_MILLISECONDS = 60_000;

export class Checkpoints {
  /** Set when personal data has been deleted, because the log keeps the old pages until it is truncated. */
  mustEmptyLog = false;
  #emptyingFailedAt = -Infinity;
  #worker: Promise<Piscina> | undefined;
  #failedAt = -Infinity;

  constructor(
    private readonly path: string,
    private readonly writes: Connection,
  ) {}

  /**
   * Call between transactions, because SQLite reuses the log from its start only if nothing was added during the copy.
   */
  async runIfDue(): Promise<void> {
    if (performance.now() - this.#failedAt < RETRY_MILLISECONDS) return;
    const [log] = (await this.writes.query('PRAGMA wal_checkpoint(NOOP)')).rows;
    if (Number(log?.log) - Number(log?.checkpointed) < CHECKPOINT_PAGES) return;
    await this.#run('PASSIVE');
  }

  /**
   * Truncates the log. Call between transactions. If a long reader such as a backup blocks it, a later commit tries
   * again.
   */
  async emptyLog(): Promise<void> {
    if (performance.now() - this.#emptyingFailedAt < RETRY_MILLISECONDS) return;
    if (await this.#run('TRUNCATE')) this.mustEmptyLog = false;
    else this.#emptyingFailedAt = performance.now();
  }

  async stop(): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    await (await worker)?.destroy();
  }

  /** True if the checkpoint completed. Every commit is durable in the log already, so a failure loses nothing. */
  #run(mode: CheckpointTask['mode']): Promise<boolean> {
    const task: CheckpointTask = { path: this.path, mode };
    return (this.#worker ??= this.#start()).then((worker) => worker.run(task) as Promise<boolean>).catch(() => false);
  }

  async #start(): Promise<Piscina> {
    const { Piscina } = await import('piscina');
    const filename = new URL('./checkpoint-worker.js', import.meta.url).href;
    const pool = new Piscina({ filename, minThreads: 0, maxThreads: 1, idleTimeout: 30_000, niceIncrement: 10 });
    // If the thread cannot start, its task stays queued, and every write would wait behind it. Stopping the pool
    // rejects the task.
    return pool.on('error', () => {
      this.#failedAt = performance.now();
      this.stop().catch(() => undefined);
    });
  }
}
