export class DeadlineError extends Error {}

/** Rejects if `work` has not settled in time. A driver's own timeouts do not fire when its server is frozen. */
export function withDeadline<T>(work: Promise<T>, milliseconds: number, what: string): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      // If this process was stalled, the answer may have arrived but not been read. Allow one event loop iteration to
      // read it.
      setImmediate(() => reject(new DeadlineError(`${what} did not answer within ${milliseconds} ms`)));
    }, milliseconds);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
