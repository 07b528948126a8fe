// The audit log. The events of each tenant form a hash chain.
import { digest, integer, json, nullable, string, tenantTable, time, type RowOf } from './table.js';

/** The events that one erasure redacted form a chain of their own, whose last hash is in the `user.erased` event. */
export interface ErasureLink {
  /** The sequence number of the `user.erased` event. */
  readonly sequence: number;
  readonly previous_hash: string;
  readonly hash: string;
}

/** The last sequence and hash of a chain. `audit_mac` is a MAC over those two, with a key derived from `secret`. */
export interface AuditHead {
  readonly audit_sequence: number;
  readonly audit_hash: string;
  readonly audit_mac: string;
}

/** The installation's own events have its id as their `tenant_id`. */
export const auditEvents = tenantTable(
  'audit_events',
  {
    sequence: integer,
    time,
    event_type: string(64),
    actor_type: string(32),
    actor_id: string(255),
    actor_label: string(255),
    target_type: string(32),
    target_id: string(255),
    target_label: string(255),
    request_id: nullable(string(64)),
    data: json<Record<string, unknown>>(),
    detail: json<Record<string, unknown>>(),
    detail_salt: string(32),
    previous_hash: digest,
    hash: digest,
    /** Null unless an erasure has redacted the event. */
    erasure: nullable(json<ErasureLink>()),
  },
  {
    primary: ['tenant_id', 'sequence'],
    indexes: [
      ['tenant_id', 'event_type', 'sequence'],
      ['tenant_id', 'actor_id', 'sequence'],
      ['tenant_id', 'target_id', 'sequence'],
    ],
  },
);
export type AuditEventRow = RowOf<typeof auditEvents>;
