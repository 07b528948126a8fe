// Authenticator apps (RFC 6238), with the defaults that all of them support: SHA-1, six digits, 30 seconds.
import { Secret, TOTP } from 'otpauth';
import { AppError } from '../../platform/errors.js';
import type { Change } from '../../changes/change.js';
import type { Sealed } from '../../platform/crypto/keyring.js';
import { factors } from '../../store/tables/accounts.js';
import { verifyFactor, type NewFactor, type MfaPassed } from './factors.js';
import type { SessionCaller } from './passwords.js';
import { spendRecoveryCode } from './recovery-codes.js';
import type { CookieHashes } from '../sessions/sessions.js';

const STEP_MILLISECONDS = 30_000;
const SET_UP_SECONDS = 30 * 60;

/** The time step that the code belongs to, allowing one step of clock drift either way. Null if the code is wrong. */
function stepOf(secret: string, typed: string, now: number): number | null {
  const token = typed.normalize('NFKC').replace(/\s/g, '');
  if (!/^\d{6}$/.test(token)) return null;
  const drift = new TOTP({ secret }).validate({ token, timestamp: now, window: 1 });
  return drift === null ? null : Math.floor(now / STEP_MILLISECONDS) + drift;
}

function wrongCode(message: string): AppError {
  return new AppError(400, 'wrong_code', message, { field: 'code' });
}

const setUpKey = ({ actor }: SessionCaller): string => `totp set-up ${actor.sessionId}`;

/**
 * Starts enrolling an authenticator app. The secret stays the same when the page is shown again, since the person may
 * have scanned it already.
 */
export async function beginTotp(caller: SessionCaller, issuer: string): Promise<{ secret: string; uri: string }> {
  const { services, tenantId, actor } = caller;
  const { ephemeral, keyring } = services;
  const fresh = keyring.seal(tenantId, new Secret({ size: 20 }).base32);
  await ephemeral.setIfAbsent(setUpKey(caller), fresh, SET_UP_SECONDS);
  const secret = keyring.open(tenantId, ((await ephemeral.get(setUpKey(caller))) ?? fresh) as Sealed);
  // A colon separates the issuer from the account in the URI, and a long label would not fit in a QR code.
  const toLabelPart = (text: string): string =>
    Array.from(text.replaceAll(':', ' ')).slice(0, 50).join('').toWellFormed();
  return { secret, uri: new TOTP({ secret, issuer: toLabelPart(issuer), label: toLabelPart(actor.label) }).toString() };
}

export async function finishTotp(caller: SessionCaller, code: string): Promise<NewFactor> {
  const { ephemeral, keyring } = caller.services;
  const expired = wrongCode('That set-up has expired. Scan this new QR code.');
  const sealed = (await ephemeral.get(setUpKey(caller))) as Sealed | null;
  if (sealed === null) throw expired;
  const secret = keyring.open(caller.tenantId, sealed);
  const step = stepOf(secret, code, Date.now());
  if (step === null) throw wrongCode("That code is wrong. Check your device's clock, and try the next one.");
  if ((await ephemeral.take(setUpKey(caller))) !== sealed) throw expired;
  // Encrypt it again, in case the installation's `secret` setting was rotated while the page was open.
  const totp_secret = keyring.seal(caller.tenantId, secret);
  return { kind: 'totp', name: 'Authenticator app', totp_secret, passkey: null, counter: step };
}

async function spendTotpCode({ db, now, caller }: Change, userId: string, code: string): Promise<boolean> {
  const factor = await db.get(factors, { user_id: userId, kind: 'totp' });
  if (!factor?.totp_secret) return false;
  const step = stepOf(caller.services.keyring.open(caller.tenantId, factor.totp_secret), code, now);
  if (step === null || step <= factor.counter) return false;
  await db.update(factors, { user_id: userId, id: factor.id }, { counter: step, last_used_at: now });
  return true;
}

/** Verifies a code from the authenticator app, or a recovery code. */
export function verifyCode(caller: SessionCaller, code: string, cookieHashes: CookieHashes): Promise<MfaPassed> {
  const { id } = caller.actor;
  return verifyFactor(caller, cookieHashes, wrongCode('That code is wrong, or has been used.'), async (tx) => {
    if (await spendTotpCode(tx, id, code)) return 'totp';
    return (await spendRecoveryCode(tx, id, code)) ? 'recovery_code' : null;
  });
}
