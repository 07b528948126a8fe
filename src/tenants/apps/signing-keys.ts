// The keys that sign ID tokens. A new key is published before it starts to sign, and the old key stays published for a
// while after it stops.
import { generateKeyPair, type JsonWebKey } from 'node:crypto';
import { promisify } from 'node:util';
import type { AuditRef } from '../../audit/chain.js';
import { OPERATOR, SYSTEM } from '../../changes/actor.js';
import { changeInstallation } from '../../changes/change-installation.js';
import type { Services } from '../../changes/services.js';
import { newToken } from '../../platform/crypto/crypto.js';
import { isoTime } from '../../platform/validation.js';
import { signingKeys, type SigningKeyRow } from '../../store/tables/apps.js';
import { bumpAppsVersion } from './app-change.js';

/** Time for clients to refresh their copy of the key set, and for tokens under an old key to expire. */
const OVERLAP_MILLISECONDS = 3600_000;

type NewKey = Pick<SigningKeyRow, 'kid' | 'private_jwk' | 'expires_at'>;

const keyAuditRef = ({ kid }: NewKey): AuditRef => ({ type: 'signing_key', id: kid, label: kid });

async function generateKey({ keyring }: Services): Promise<NewKey> {
  const { privateKey } = await promisify(generateKeyPair)('rsa', { modulusLength: 2048 });
  const jwk = JSON.stringify(privateKey.export({ format: 'jwk' }));
  return { kid: newToken(), private_jwk: keyring.seal(null, jwk), expires_at: null };
}

/** Decrypts a stored key into a private JWK. */
export function openSigningKey({ keyring }: Services, { kid, private_jwk }: SigningKeyRow): JsonWebKey {
  return { ...(JSON.parse(keyring.open(null, private_jwk)) as JsonWebKey), kid, alg: 'RS256', use: 'sig' };
}

/** Newest first. Creates the first key if there is none. If several nodes try at once, only one key is stored. */
export async function loadSigningKeys(services: Services): Promise<SigningKeyRow[]> {
  const { store } = services;
  const read = (): Promise<SigningKeyRow[]> =>
    store.installation.list(signingKeys, {}, { orderBy: ['generation'], descending: true });
  const rows = await read();
  if (rows.length > 0) return rows;
  const first = { ...(await generateKey(services)), generation: 1, signs_from: Date.now() };
  await changeInstallation({ services, actor: SYSTEM }, async ({ db, record }) => {
    if ((await db.count(signingKeys, {})) > 0) return;
    await bumpAppsVersion(db);
    await db.insert(signingKeys, first);
    record({ type: 'signing_key.created', target: keyAuditRef(first) });
  });
  return read();
}

/** The keys to publish, starting with the current signing key. `rows` must be newest first. */
export function keysInUse(rows: readonly SigningKeyRow[], now: number): SigningKeyRow[] {
  const published = rows.filter((row) => (row.expires_at ?? Infinity) > now);
  const signer = published.find((row) => row.signs_from <= now) ?? published.at(-1);
  return signer ? [signer, ...published.filter((row) => row !== signer)] : [];
}

/**
 * Adds a new signing key. Use `atOnce` if a key may have leaked: the new key then signs immediately, and all earlier
 * keys are withdrawn.
 */
export async function rotateSigningKey(services: Services, atOnce: boolean): Promise<SigningKeyRow> {
  const key = await generateKey(services);
  return changeInstallation({ services, actor: OPERATOR }, async ({ db, now, record }) => {
    await bumpAppsVersion(db);
    const earlier = await db.list(signingKeys, {}, { orderBy: ['generation'], descending: true });
    const [newest] = earlier;
    const signsFrom = now + (atOnce || !newest ? 0 : OVERLAP_MILLISECONDS);
    if (atOnce) await db.delete(signingKeys, {});
    else await db.update(signingKeys, { expires_at: null }, { expires_at: signsFrom + OVERLAP_MILLISECONDS });
    const row = { ...key, generation: (newest?.generation ?? 0) + 1, signs_from: signsFrom };
    await db.insert(signingKeys, row);
    const withdrawn = atOnce ? earlier.map(({ kid }) => kid) : [];
    const data = { at_once: atOnce, signs_from: isoTime(signsFrom), withdrawn };
    record({ type: 'signing_key.rotated', target: keyAuditRef(row), data });
    return row;
  });
}
