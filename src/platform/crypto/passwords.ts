// Password rules, and hashing with scrypt. Hashing uses at most two of libuv's four threads, which leaves two for files
// and DNS.
import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { AppError, invalid } from '../errors.js';
import { FairShare } from '../concurrency/fair-share.js';
import { Semaphore } from '../concurrency/semaphore.js';

export const SHORTEST_PASSWORD = 12;
const LONGEST_PASSWORD = 256;
const CONCURRENT_HASHES = 2;
const WAITING_LIMIT = 100;
const KEY_BYTES = 32;

/**
 * One of OWASP's recommended scrypt settings, which takes 32 MiB for each hash. A stored hash records its own
 * parameters, so these can be raised without invalidating it.
 */
const COST = { N: 2 ** 15, r: 8, p: 3 };

export function refuseWeakPassword(password: string, email: string | null): void {
  const characters = Array.from(password.normalize('NFKC'));
  const refuse = (message: string): AppError => invalid(message, 'password');
  if (characters.length < SHORTEST_PASSWORD) throw refuse(`Use ${SHORTEST_PASSWORD} characters or more.`);
  if (characters.length > LONGEST_PASSWORD) throw refuse(`Use ${LONGEST_PASSWORD} characters or fewer.`);
  if (new Set(characters).size < 5) throw refuse('Use five different characters or more.');
  if (password.toLowerCase() === email?.toLowerCase()) throw refuse('Do not use your e-mail address.');
}

function formatHash(salt: Buffer, key: Buffer): string {
  return ['scrypt', COST.N, COST.r, COST.p, salt.toString('base64url'), key.toString('base64url')].join('$');
}

function deriveKey(password: string, salt: Buffer, cost: typeof COST): Promise<Buffer> {
  const options = { ...cost, maxmem: 256 * cost.N * cost.r };
  return new Promise((resolve, reject) => {
    scrypt(password.normalize('NFKC'), salt, KEY_BYTES, options, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

export interface PasswordHasher {
  hash(password: string): Promise<string>;
  /** Takes just as long when `stored` is undefined, so that timing does not reveal which accounts exist. */
  matches(password: string, stored: string | undefined): Promise<boolean>;
}

/** The queue that all password hashing on a node goes through. When it is full, callers get a 429. */
export class PasswordHashers {
  readonly #semaphore = new Semaphore(CONCURRENT_HASHES);
  readonly #slots = new FairShare(CONCURRENT_HASHES + WAITING_LIMIT);
  readonly #dummyHash = formatHash(randomBytes(16), randomBytes(KEY_BYTES));

  /** A hasher whose work counts against the share of the queue that `client`, an IP address, may use. */
  for(client: string): PasswordHasher {
    return {
      hash: async (password) => {
        const salt = randomBytes(16);
        return formatHash(salt, await this.#derive(client, password, salt, COST));
      },
      matches: async (password, stored) => {
        const [, N, r, p, salt = '', key = ''] = (stored ?? this.#dummyHash).split('$');
        const cost = { N: Number(N), r: Number(r), p: Number(p) };
        const derived = await this.#derive(client, password, Buffer.from(salt, 'base64url'), cost);
        return timingSafeEqual(derived, Buffer.from(key, 'base64url'));
      },
    };
  }

  async #derive(client: string, password: string, salt: Buffer, cost: typeof COST): Promise<Buffer> {
    const release = this.#slots.take(client);
    if (!release) {
      throw new AppError(429, 'rate_limited', 'Too many people are signing in. Try again in a few seconds.', {
        retryAfterSeconds: 5,
      });
    }
    return this.#semaphore.take(() => deriveKey(password, salt, cost)).finally(release);
  }
}
