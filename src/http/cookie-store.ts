import { Store, type SessionData } from 'express-session';
import { sha256 } from '../platform/crypto/crypto.js';
import type { CookieRecords } from '../store/ephemeral/ephemeral.js';

type Done = (error?: unknown) => void;

/** express-session's store. Records lie under a hash of the session id, so a copy of the store signs nobody in. */
export class CookieStore extends Store {
  /** A record never changes, but after `regenerate` express-session saves it once more as the reply ends. */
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
