// Long work, such as an export, shares the main thread with permission checks. It runs in short time slices and yields
// to the event loop between them, so that checks stay fast.
import { chunks } from '../collections.js';

const SLICE_MILLISECONDS = 0.3;
const ITEMS_PER_STEP = 8;

export class TimeSlicer {
  readonly #waiting: (() => void)[] = [];
  #sliceEnd: number | null = null;

  /** Await this between steps of the work. It yields only when the current time slice is used up. */
  pause(): Promise<void> | undefined {
    if (this.#sliceEnd === null) this.#startSlice();
    else if (performance.now() > this.#sliceEnd) return new Promise((resolve) => this.#waiting.push(resolve));
    return undefined;
  }

  #startSlice(): void {
    this.#sliceEnd = performance.now() + SLICE_MILLISECONDS;
    // Wait two event loop iterations: the first reads a waiting check, and the second answers its batch of checks.
    setImmediate(() => setImmediate(() => this.#nextSlice()));
  }

  #nextSlice(): void {
    const next = this.#waiting.shift();
    this.#sliceEnd = null;
    if (next) this.#startSlice();
    next?.();
  }
}

/** Splits the batches into small chunks, and yields to the event loop between chunks when a time slice is used up. */
export async function* timeSliced<T>(batches: AsyncIterable<readonly T[]>): AsyncGenerator<T[]> {
  const slicer = new TimeSlicer();
  for await (const batch of batches) {
    for (const step of chunks(batch, ITEMS_PER_STEP)) {
      await slicer.pause();
      yield step;
    }
  }
}
