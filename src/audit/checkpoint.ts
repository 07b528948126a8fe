// A checkpoint is a signed statement of an audit chain's last sequence and hash. Anyone with the public key can verify
// it.
import { createPublicKey, sign, verify, type KeyObject } from 'node:crypto';
import { z } from 'zod';
import { canonicalJson } from '../platform/crypto/canonical-json.js';
import type { Keyring } from '../platform/crypto/keyring.js';
import { isoTime } from '../platform/validation.js';
import type { ChainHead } from './heads.js';

export const checkpointView = z.strictObject({
  tenant_id: z.string(),
  tenant: z.string(),
  sequence: z.int(),
  hash: z.string(),
  time: z.string(),
  key_id: z.string(),
  signature: z.string().describe('Ed25519 over the canonical JSON of the other fields, in base64url'),
});
export type Checkpoint = z.output<typeof checkpointView>;

const signedBytes = (statement: Omit<Checkpoint, 'signature'>): Buffer => Buffer.from(canonicalJson(statement));

/** Call only for a head whose MAC has been verified. */
export function signCheckpoint(keyring: Keyring, tenant: ChainHead): Checkpoint {
  const statement = {
    tenant_id: tenant.id,
    tenant: tenant.slug,
    sequence: tenant.audit_sequence,
    hash: tenant.audit_hash,
    time: isoTime(Date.now()),
    key_id: keyring.keyId,
  };
  return { ...statement, signature: sign(null, signedBytes(statement), keyring.checkpointKey).toString('base64url') };
}

export function isSignedBy(keys: readonly KeyObject[], { signature, ...statement }: Checkpoint): boolean {
  return keys.some((key) => verify(null, signedBytes(statement), key, Buffer.from(signature, 'base64url')));
}

export function publicKeyPem(keyring: Keyring): string {
  return createPublicKey(keyring.checkpointKey).export({ type: 'spki', format: 'pem' }).toString();
}

export const publicKeyView = z.object({ key_id: z.string(), public_key: z.string().describe('Ed25519, as PEM') });

export function describePublicKey(keyring: Keyring): z.output<typeof publicKeyView> {
  return { key_id: keyring.keyId, public_key: publicKeyPem(keyring) };
}
