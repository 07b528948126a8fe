import { setMaxListeners } from 'node:events';
import { onceAMinute, type Log } from '../log.js';

/** Background work. Every node runs every job, so a job must be safe to run on several nodes at once. */
export class Jobs {
  readonly #log: Log;
  readonly #timers: NodeJS.Timeout[] = [];
  readonly #running = new Set<Promise<void>>();
  readonly #stopping = new AbortController();
  readonly #shouldLog = onceAMinute();
  #failures = 0;

  constructor(log: Log) {
    this.#log = log;
    // Every outbound call of every job listens to this signal, so Node's warning about many listeners is turned off.
    setMaxListeners(0, this.#stopping.signal);
  }

  get failures(): number {
    return this.#failures;
  }

  /** Runs `work` once in the background. A failure is logged and not thrown. `stop` waits for the work to finish. */
  run(name: string, work: (stopping: AbortSignal) => Promise<unknown>): Promise<void> {
    const run: Promise<void> = this.#attempt(name, work).finally(() => this.#running.delete(run));
    this.#running.add(run);
    return run;
  }

  /** Runs `work` repeatedly, waiting `milliseconds` from the end of one run to the start of the next. */
  every(name: string, milliseconds: number, work: (stopping: AbortSignal) => Promise<unknown>): void {
    const timer = setTimeout(() => {
      void this.run(name, work).then(() => this.#stopping.signal.aborted || timer.refresh());
    }, milliseconds);
    this.#timers.push(timer);
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    this.#timers.forEach(clearTimeout);
    while (this.#running.size > 0) await Promise.all(this.#running);
  }

  async #attempt(name: string, work: (stopping: AbortSignal) => Promise<unknown>): Promise<void> {
    try {
      await work(this.#stopping.signal);
    } catch (error) {
      this.#failures++;
      if (this.#shouldLog(name)) this.#log.warn({ job: name, err: error }, 'a background job failed');
    }
  }
}
