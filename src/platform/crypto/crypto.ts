// Ids, random tokens, hashing and constant-time comparison.
import { hash, randomBytes, randomUUID, timingSafeEqual } from 'node:crypto';

/** A version 7 UUID. Ids sort by creation time, which keeps paging stable and index writes local. */
export function newId(): string {
  const time = Date.now().toString(16).padStart(12, '0');
  return `${time.slice(0, 8)}-${time.slice(8)}-7${randomUUID().slice(15)}`;
}

/** 256 random bits. The prefix tells people and secret scanners what kind of token it is. */
export function newToken(prefix = ''): string {
  return prefix + randomBytes(32).toString('base64url');
}

export function sha256(text: string): string {
  return hash('sha256', text, 'hex');
}

export function equalSecrets(left: string, right: string): boolean {
  return timingSafeEqual(hash('sha256', left, 'buffer'), hash('sha256', right, 'buffer'));
}
