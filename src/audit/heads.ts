// Where a chain ends. Each tenant has a chain, and so has the installation, whose events are stored under its own id.
import type { Keyring } from '../platform/crypto/keyring.js';
import type { Store } from '../store/store.js';
import type { AuditHead } from '../store/tables/audit.js';
import { installation, type InstallationRow } from '../store/tables/installation.js';
import { tenants } from '../store/tables/tenants.js';
import { FIRST_HASH, headStatement } from './chain.js';

/** Stands for the slug in a checkpoint. No tenant can have it. */
const INSTALLATION_NAME = '(installation)';

/** A tenant's row is one. */
export interface ChainHead extends AuditHead {
  readonly id: string;
  readonly slug: string;
}

/** No head is stored until the first event, because a migration has no secret to authenticate one with. */
export function installationHead({ id, audit_head }: InstallationRow, keyring: Keyring): ChainHead {
  const head = audit_head ?? {
    audit_sequence: 0,
    audit_hash: FIRST_HASH,
    audit_mac: keyring.authenticate(headStatement(id, 0, FIRST_HASH)),
  };
  return { ...head, id, slug: INSTALLATION_NAME };
}

export function isSoundHead(keyring: Keyring, { id, audit_sequence, audit_hash, audit_mac }: ChainHead): boolean {
  return keyring.isAuthentic(headStatement(id, audit_sequence, audit_hash), audit_mac);
}

/** The sequence at which the chain with this id ends now. */
export async function lastSequence({ installation: db }: Store, id: string): Promise<number> {
  const head = (await db.get(tenants, { id })) ?? (await db.get(installation, { id }))?.audit_head;
  return head?.audit_sequence ?? 0;
}
