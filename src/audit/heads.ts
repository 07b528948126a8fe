// An audit chain's head is the sequence and hash of its last event, with a MAC over them. Each tenant has a chain. So
// does the installation, whose events are stored with the installation's id in place of a tenant id.
import type { Keyring } from '../platform/crypto/keyring.js';
import type { Store } from '../store/store.js';
import type { AuditHead } from '../store/tables/audit.js';
import { installation, type InstallationRow } from '../store/tables/installation.js';
import { tenants } from '../store/tables/tenants.js';
import { FIRST_HASH, headStatement } from './chain.js';

/** Used in place of a tenant's slug in the installation's checkpoints. It is not a valid slug, so it cannot clash. */
const INSTALLATION_NAME = '(installation)';

/** A head and the owner of its chain. A `TenantRow` satisfies this type. */
export interface ChainHead extends AuditHead {
  readonly id: string;
  readonly slug: string;
}

/**
 * The head of the installation's chain. None is stored until the first event, because migrations do not have the secret
 * for the MAC, so the empty head is computed here.
 */
export function installationHead({ id, audit_head }: InstallationRow, keyring: Keyring): ChainHead {
  const head = audit_head ?? {
    audit_sequence: 0,
    audit_hash: FIRST_HASH,
    audit_mac: keyring.authenticate(headStatement(id, 0, FIRST_HASH)),
  };
  return { ...head, id, slug: INSTALLATION_NAME };
}

export function isAuthenticHead(keyring: Keyring, { id, audit_sequence, audit_hash, audit_mac }: ChainHead): boolean {
  return keyring.isAuthentic(headStatement(id, audit_sequence, audit_hash), audit_mac);
}

/** The sequence number in the current head of the chain of this tenant, or of the installation. */
export async function lastSequence({ installation: db }: Store, id: string): Promise<number> {
  const head = (await db.get(tenants, { id })) ?? (await db.get(installation, { id }))?.audit_head;
  return head?.audit_sequence ?? 0;
}
