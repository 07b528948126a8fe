export class DeadlineError extends Error {}

/** Rejects if `work` has not settled in time. A frozen server never trips its driver's own timeouts. */
export function withDeadline<T>(work: Promise<T>, milliseconds: number, what: string): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      // After a pause of our own, the answer may be waiting unread. One turn of the event loop reads it.
      setImmediate(() => reject(new DeadlineError(`${what} did not answer within ${milliseconds} ms`)));
    }, milliseconds);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
