// Combines look-ups that arrive together into one read, like a DataLoader with no cache. A look-up never joins a read
// that has already started, so its result is never older than the request. Only one read runs at a time, and look-ups
// that arrive meanwhile form the next batch.
import { AppError } from '../../platform/errors.js';

const WAITING_LIMIT = 20_000;

interface Waiter<Key, Value> {
  readonly key: Key;
  readonly resolve: (value: Value | Promise<Value>) => void;
  readonly reject: (error: unknown) => void;
}

/** Returns one key's value from the result of a batched read. */
export type Answers<Key, Value> = (key: Key, index: number) => Value | Promise<Value>;

export class BatchedReads<Key, Value> {
  readonly #waiting: Waiter<Key, Value>[] = [];
  #reading = false;

  constructor(
    /** Names the look-ups in the error for a full queue, such as "SCIM requests". */
    private readonly what: string,
    private readonly keysPerRead: number,
    private readonly readMany: (keys: readonly Key[]) => Promise<Answers<Key, Value>>,
  ) {}

  get(key: Key): Promise<Value> {
    return new Promise((resolve, reject) => {
      if (this.#waiting.length >= WAITING_LIMIT) {
        throw new AppError(503, 'overloaded', `Too many ${this.what} are waiting. Try again shortly.`, {
          retryAfterSeconds: 1,
        });
      }
      this.#waiting.push({ key, resolve, reject });
      if (this.#reading) return;
      this.#reading = true;
      setImmediate(() => void this.#readAll());
    });
  }

  async #readAll(): Promise<void> {
    while (this.#waiting.length > 0) {
      const batch = this.#waiting.splice(0, this.keysPerRead);
      try {
        const answer = await this.readMany(batch.map(({ key }) => key));
        batch.forEach(({ key, resolve }, index) => resolve(answer(key, index)));
      } catch (error) {
        // The store is down. Fail the waiting look-ups too, or each batch would wait for the same timeout in turn.
        if (error instanceof AppError && error.status === 503) batch.push(...this.#waiting.splice(0));
        for (const { reject } of batch) reject(error);
      }
    }
    this.#reading = false;
  }
}
