// Single-use codes for someone who has lost their second factors. Each has 80 random bits, so it is safe to store as a
// plain SHA-256 hash.
import { randomInt } from 'node:crypto';
import type { Change } from '../../changes/change.js';
import { sha256 } from '../../platform/crypto/crypto.js';
import type { Reader } from '../../store/query/rows.js';
import { recoveryCodes } from '../../store/tables/accounts.js';

const CODES_PER_USER = 10;
/** Leaves out letters that are easily misread, such as l and o. */
const ALPHABET = '0123456789abcdefghjkmnpqrstvwxyz';

function newCode(): string {
  const group = (): string => Array.from({ length: 4 }, () => ALPHABET[randomInt(ALPHABET.length)]).join('');
  return Array.from({ length: 4 }, group).join('-');
}

function rowOf(userId: string, code: string): { user_id: string; code_hash: string } {
  return { user_id: userId, code_hash: sha256(`${userId} ${code.toLowerCase().replace(/[\s-]/g, '')}`) };
}

export async function replaceRecoveryCodes({ db }: Change, userId: string): Promise<string[]> {
  const codes = Array.from({ length: CODES_PER_USER }, newCode);
  await db.delete(recoveryCodes, { user_id: userId });
  await db.insert(
    recoveryCodes,
    codes.map((code) => rowOf(userId, code)),
  );
  return codes;
}

export async function spendRecoveryCode({ db }: Change, userId: string, code: string): Promise<boolean> {
  return (await db.delete(recoveryCodes, rowOf(userId, code))) === 1;
}

export function countRecoveryCodes(db: Reader, userId: string): Promise<number> {
  return db.count(recoveryCodes, { user_id: userId });
}
