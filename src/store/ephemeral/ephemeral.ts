// The ephemeral store keeps short-lived data: session cookies' records, one-time values and rate-limit counters.
// redis.ts and sql.ts implement it.
import type { SessionData } from 'express-session';

/** Where express-session keeps each session cookie's data. Keys are hashes, and `seconds` is the idle lifetime. */
export interface CookieRecords {
  get(key: string): Promise<SessionData | null>;
  set(key: string, data: SessionData, seconds: number): Promise<void>;
  destroy(key: string): Promise<void>;
  /** Which of at most `LIST_LIMIT` keys are live, in one round trip. */
  areLive(keys: readonly string[]): Promise<boolean[]>;
  /** Restarts the idle lifetime. A record that has expired or been destroyed stays gone. */
  extend(keys: readonly string[], seconds: number): Promise<void>;
}

/**
 * Values that expire: in Redis if there is one, and in the database otherwise. Every method is atomic across nodes.
 * A key may be any text, since only its hash is stored. Never call these inside a transaction.
 */
export interface Ephemeral {
  readonly cookies: CookieRecords;
  get(key: string): Promise<string | null>;
  set(key: string, value: string, seconds: number): Promise<void>;
  /** False if the key is there already. */
  setIfAbsent(key: string, value: string, seconds: number): Promise<boolean>;
  /** Reads and deletes. Of several callers, one gets the value. */
  take(key: string): Promise<string | null>;
  /** Adds `amount` to a counter that expires `seconds` after its first use (a fixed window). */
  count(key: string, seconds: number, amount?: number): Promise<{ count: number; secondsLeft: number }>;
  close(): void;
}
