// The audit module owns the tamper-evident log: one hash chain for each tenant and one for the installation. A chain's
// head (the sequence and hash of its last event) is stored with a MAC under a key derived from `secret`.
// append.ts adds events, heads.ts checks heads, query.ts and export.ts read the log, checkpoint.ts signs a head,
// redaction.ts blanks events when a user is erased, and verify.ts and verify-export.ts check a chain.
// Start here, with the form of an event and the hash that links it to the one before. docs/audit.md describes both for
// those who verify a log themselves.
import { canonicalJson } from '../platform/crypto/canonical-json.js';
import { sha256 } from '../platform/crypto/crypto.js';
import { isoTime } from '../platform/validation.js';
import type { AuditEventRow, ErasureLink } from '../store/tables/audit.js';

export const FIRST_HASH = '0'.repeat(64);

/** The actor or the target of an event. */
export interface AuditRef {
  readonly type: string;
  readonly id: string;
  /** An address or a name, as it was at the time. */
  readonly label: string;
}

export interface AuditEvent {
  readonly tenant_id: string;
  readonly sequence: number;
  readonly time: string;
  readonly event_type: string;
  readonly actor: AuditRef;
  readonly target: AuditRef;
  readonly request_id: string | null;
  readonly data: Record<string, unknown>;
  /** Hashed in place of `detail`, so that an event can be verified without its detail. Empty after an erasure. */
  readonly detail_digest: string;
  readonly previous_hash: string;
  readonly hash: string;
  /** `detail` and `detail_salt` are null for a reader without `audit:read_sensitive`, and after an erasure. */
  readonly detail: Record<string, unknown> | null;
  readonly detail_salt: string | null;
  /** Only on an event that an erasure has redacted. */
  readonly erasure?: ErasureLink | undefined;
}

export function digestDetail(salt: string, detail: object): string {
  return sha256(salt + canonicalJson(detail));
}

export function hashEvent(event: AuditEvent): string {
  return sha256(canonicalJson({ ...event, hash: undefined, detail: undefined, detail_salt: undefined }));
}

export function toEvent(tenantId: string, row: AuditEventRow): AuditEvent {
  const event = {
    tenant_id: tenantId,
    sequence: row.sequence,
    time: isoTime(row.time),
    event_type: row.event_type,
    actor: { type: row.actor_type, id: row.actor_id, label: row.actor_label },
    target: { type: row.target_type, id: row.target_id, label: row.target_label },
    request_id: row.request_id,
    data: row.data,
    detail_digest: digestDetail(row.detail_salt, row.detail),
    previous_hash: row.previous_hash,
    hash: row.hash,
    detail: row.detail,
    detail_salt: row.detail_salt,
  };
  if (row.erasure === null) return event;
  // A redacted row should have no detail. If someone has written some into it, return it so that verification fails.
  const hasDetail = row.detail_salt !== '' || canonicalJson(row.detail) !== '{}';
  return { ...event, ...(!hasDetail && { detail_digest: '', detail: null, detail_salt: null }), erasure: row.erasure };
}

/** The text over which a chain head's MAC is computed, with a key derived from `secret`. */
export function headStatement(tenantId: string, sequence: number, hash: string): string {
  return `audit head ${tenantId} ${sequence} ${hash}`;
}
