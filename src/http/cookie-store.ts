import { Store, type SessionData } from 'express-session';
import { sha256 } from '../platform/crypto/crypto.js';
import type { CookieRecords } from '../store/ephemeral/ephemeral.js';

type Done = (error?: unknown) => void;

/**
 * The store for express-session. Records are keyed by a hash of the session id, so a leaked copy of the store cannot be
 * used to sign in.
 */
export class CookieStore extends Store {
  /**
   * Records already written. After `regenerate`, express-session saves the unchanged record again as the response ends,
   * and `set` skips that write.
   */
  readonly #saved = new WeakSet<SessionData>();

  constructor(
    private readonly records: CookieRecords,
    private readonly idleSeconds: number,
  ) {
    super();
  }

  get(id: string, done: (error: unknown, data?: SessionData | null) => void): void {
    this.records.get(sha256(id)).then((data) => done(null, data), done);
  }

  set(id: string, data: SessionData, done: Done = () => undefined): void {
    if (this.#saved.has(data)) return done();
    this.#saved.add(data);
    this.records.set(sha256(id), data, this.idleSeconds).then(() => done(), done);
  }

  destroy(id: string, done: Done = () => undefined): void {
    this.records.destroy(sha256(id)).then(() => done(), done);
  }
}
