// One connection to Redis, replaced whenever it breaks or falls silent.
// After a failover the old one may stay open for many minutes, and the driver would go on writing to it.
import { setTimeout as sleep } from 'node:timers/promises';
import { ErrorReply } from 'redis';
import { withDeadline } from '../../platform/concurrency/deadline.js';
import { unavailable } from '../../platform/errors.js';
import type { Log } from '../../platform/log.js';
import { RedisFinder, type RedisClient, type RedisConnection } from './redis-connect.js';

const DEADLINE_MILLISECONDS = 2000;
const RETRY_MILLISECONDS = 250;
const WRONG_SERVER = /READONLY|MASTERDOWN/;
const QUEUE_IS_FULL = 'The queue is full';

/** An error reply, such as out of memory, needs no new connection unless it says that the server is not the primary. */
function needsAnotherConnection(error: unknown): boolean {
  if (error instanceof ErrorReply) return WRONG_SERVER.test(error.message);
  return !(error instanceof Error && error.message === QUEUE_IS_FULL);
}

export class RedisLink {
  readonly #finder: RedisFinder;
  #connection: RedisConnection | undefined;
  #lastFailure: unknown;
  #closed = false;

  constructor(
    url: string,
    private readonly log: Log,
  ) {
    this.#finder = new RedisFinder(url);
  }

  async connect(): Promise<RedisConnection> {
    let connection: RedisConnection | undefined = undefined;
    connection = await this.#finder.connect((failure) => this.#replace(connection, failure));
    if (this.#closed) connection.close();
    else this.#connection = connection;
    return connection;
  }

  /** Nothing is queued while Redis is unreachable: a write would be replayed long after its request was refused. */
  async run<T>(command: (client: RedisClient) => Promise<T>): Promise<T> {
    const connection = this.#connection;
    if (!connection) throw unavailable(this.#lastFailure);
    try {
      return await withDeadline(command(connection.client), DEADLINE_MILLISECONDS, 'Redis');
    } catch (error) {
      if (needsAnotherConnection(error)) this.#replace(connection, error);
      throw unavailable(error);
    }
  }

  close(): void {
    this.#closed = true;
    const connection = this.#connection;
    this.#connection = undefined;
    connection?.close();
  }

  #replace(connection: RedisConnection | undefined, failure: unknown): void {
    if (!connection || connection !== this.#connection) return;
    this.#connection = undefined;
    this.#lastFailure = failure;
    this.log.warn({ err: failure }, 'lost the connection to Redis');
    connection.close();
    void this.#reconnect();
  }

  async #reconnect(): Promise<void> {
    while (!this.#closed) {
      try {
        await this.connect();
        this.log.info('connected to Redis again');
        return;
      } catch (error) {
        this.#lastFailure = error;
        await sleep(RETRY_MILLISECONDS);
      }
    }
  }
}
