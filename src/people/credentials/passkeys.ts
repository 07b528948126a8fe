// Passkeys and security keys (WebAuthn), as a second factor.
import { isIP } from 'node:net';
import { z } from 'zod';
import type { Services } from '../../changes/services.js';
import { AppError } from '../../platform/errors.js';
import { factors, type Passkey } from '../../store/tables/accounts.js';
import { listFactors, verifyFactor, type NewFactor, type MfaPassed } from './factors.js';
import type { SessionCaller } from './passwords.js';
import type { CookieHashes } from '../sessions/sessions.js';

const CHALLENGE_SECONDS = 300;
type Ceremony = 'create' | 'get';

const encoded = z.base64url().max(32_000);
const credential = { id: z.base64url().max(1400), type: z.literal('public-key') };
const attestationSchema = z.object({
  ...credential,
  response: z.object({
    clientDataJSON: encoded,
    attestationObject: encoded,
    transports: z.array(z.string().max(20)).max(10).default([]),
  }),
});
const assertionSchema = z.object({
  ...credential,
  response: z.object({ clientDataJSON: encoded, authenticatorData: encoded, signature: encoded }),
});

const relyingParty = ({ settings }: Services): string => new URL(settings.public_url).hostname;

/** Browsers refuse an IP address as the relying party. */
export function passkeysAvailable(services: Services): boolean {
  return isIP(relyingParty(services).replace(/^\[|\]$/g, '')) === 0;
}

function refusal(): AppError {
  return new AppError(400, 'passkey_refused', 'That passkey was not accepted. Try again.', { field: 'passkey' });
}

const challengeKey = ({ actor }: SessionCaller, ceremony: Ceremony): string => `passkey ${ceremony} ${actor.sessionId}`;

async function passkeysOf({
  services,
  tenantId,
  actor,
}: SessionCaller): Promise<(Passkey & { factorId: string; counter: number })[]> {
  const held = await listFactors(services.store.read(tenantId), actor.id);
  return held.flatMap(({ id, passkey, counter }) => (passkey ? { ...passkey, factorId: id, counter } : []));
}

/** The options that the browser passes to `navigator.credentials.create` or `get`. */
export async function passkeyOptions(caller: SessionCaller, ceremony: Ceremony): Promise<object> {
  const { services, actor } = caller;
  const library = await import('@simplewebauthn/server');
  const rpID = relyingParty(services);
  const known = (await passkeysOf(caller)).map(({ id, transports }) => ({ id, transports: [...transports] }));
  const options = await (ceremony === 'get'
    ? library.generateAuthenticationOptions({ rpID, allowCredentials: known })
    : library.generateRegistrationOptions({
        rpID,
        rpName: 'Rolegate',
        userID: new TextEncoder().encode(actor.id),
        userName: actor.label,
        userDisplayName: actor.label,
        excludeCredentials: known,
      }));
  await services.ephemeral.set(challengeKey(caller, ceremony), options.challenge, CHALLENGE_SECONDS);
  return options;
}

/**
 * Uses up the session's challenge and runs `verify`. Returns undefined if `verify` throws, which is taken to mean a bad
 * response from the browser.
 */
async function verifyAgainstChallenge<T>(
  caller: SessionCaller,
  ceremony: Ceremony,
  verify: (expected: {
    expectedChallenge: string;
    expectedOrigin: string;
    expectedRPID: string;
    requireUserVerification: false;
  }) => Promise<T | undefined>,
): Promise<T | undefined> {
  const { services } = caller;
  const expectedChallenge = await services.ephemeral.take(challengeKey(caller, ceremony));
  if (expectedChallenge === null) throw refusal();
  return verify({
    expectedChallenge,
    expectedOrigin: services.settings.public_url,
    expectedRPID: relyingParty(services),
    // Holding the key is the second factor, so a security key with no PIN will do.
    requireUserVerification: false,
  }).catch(() => undefined);
}

/**
 * Whether the attestation may carry certificates. We ask for no attestation, and refuse one with certificates, because
 * verifying it could make the server fetch the revocation lists at URLs that the sender chose.
 */
async function hasCertificates(attestationObject: string): Promise<boolean> {
  const { decodeAttestationObject } = await import('@simplewebauthn/server/helpers');
  const decoded = decodeAttestationObject(new Uint8Array(Buffer.from(attestationObject, 'base64url')));
  const format = decoded.get('fmt');
  return format !== 'none' && (format !== 'packed' || decoded.get('attStmt').get('x5c') !== undefined);
}

export async function finishPasskey(caller: SessionCaller, responseJson: string, name: string): Promise<NewFactor> {
  const { verifyRegistrationResponse } = await import('@simplewebauthn/server');
  const registered = await verifyAgainstChallenge(caller, 'create', async (expected) => {
    const given = attestationSchema.parse(JSON.parse(responseJson));
    if (await hasCertificates(given.response.attestationObject)) return undefined;
    const response = { ...given, rawId: given.id, clientExtensionResults: {} };
    return (await verifyRegistrationResponse({ ...expected, response })).registrationInfo?.credential;
  });
  if (!registered) throw refusal();
  const passkey = {
    id: registered.id,
    public_key: Buffer.from(registered.publicKey).toString('base64url'),
    transports: registered.transports ?? [],
  };
  return { kind: 'passkey', name, totp_secret: null, passkey, counter: registered.counter };
}

export async function verifyPasskey(
  caller: SessionCaller,
  responseJson: string,
  cookieHashes: CookieHashes,
): Promise<MfaPassed> {
  const { verifyAuthenticationResponse } = await import('@simplewebauthn/server');
  const held = await passkeysOf(caller);
  const use = await verifyAgainstChallenge(caller, 'get', async (expected) => {
    const given = assertionSchema.parse(JSON.parse(responseJson));
    const passkey = held.find(({ id }) => id === given.id);
    if (!passkey) return undefined;
    const publicKey = new Uint8Array(Buffer.from(passkey.public_key, 'base64url'));
    const result = await verifyAuthenticationResponse({
      ...expected,
      response: { ...given, rawId: given.id, clientExtensionResults: {} },
      credential: { id: passkey.id, publicKey, counter: passkey.counter },
    });
    return result.verified ? { passkey, counter: result.authenticationInfo.newCounter } : undefined;
  });
  return verifyFactor(caller, cookieHashes, refusal(), async ({ db, now }) => {
    if (!use) return null;
    const unchanged = { user_id: caller.actor.id, id: use.passkey.factorId, counter: use.passkey.counter };
    return (await db.update(factors, unchanged, { counter: use.counter, last_used_at: now })) === 1 ? 'passkey' : null;
  });
}
