// Long work shares the main thread with checks, so it runs in short slices and lets them through in between.
import { chunks } from '../collections.js';

const SLICE_MILLISECONDS = 0.3;
const ITEMS_A_STEP = 8;

export class TimeSlicer {
  readonly #waiting: (() => void)[] = [];
  #sliceEnd: number | null = null;

  /** Await it between steps. It waits only when the slice is used up. */
  pause(): Promise<void> | undefined {
    if (this.#sliceEnd === null) this.#startSlice();
    else if (performance.now() > this.#sliceEnd) return new Promise((resolve) => this.#waiting.push(resolve));
    return undefined;
  }

  #startSlice(): void {
    this.#sliceEnd = performance.now() + SLICE_MILLISECONDS;
    // Two turns of the event loop: a check is read in the first, and its batch is answered before the second ends.
    setImmediate(() => setImmediate(() => this.#nextSlice()));
  }

  #nextSlice(): void {
    const next = this.#waiting.shift();
    this.#sliceEnd = null;
    if (next) this.#startSlice();
    next?.();
  }
}

/** The same items in steps small enough to work through without a pause. */
export async function* timeSliced<T>(batches: AsyncIterable<readonly T[]>): AsyncGenerator<T[]> {
  const slicer = new TimeSlicer();
  for await (const batch of batches) {
    for (const step of chunks(batch, ITEMS_A_STEP)) {
      await slicer.pause();
      yield step;
    }
  }
}
