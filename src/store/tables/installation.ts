// The tables that belong to the installation as a whole, and to no tenant.
import type { RoleSet } from '../../access/roles.js';
import type { Settings } from '../../platform/settings/settings.js';
import { digest, installationTable, integer, json, nullable, string, text, time, uuid, type RowOf } from './table.js';
import type { AuditHead } from './audit.js';

/** A summary of the config file with the highest `revision` that a node has started with. */
export interface AppliedConfig {
  readonly revision: number;
  /** False until a node has applied all of it. */
  readonly finished: boolean;
  readonly key_hashes: Readonly<Record<'operator_key' | 'metrics_key', string | null>>;
  /** The key ids of `secret` and `previous_secrets`. */
  readonly secret_ids: readonly string[];
  readonly settings: Pick<Settings, 'allow_private_hosts' | 'trusted_proxies' | 'session'>;
}

/** The installation's own state, in a table with exactly one row. */
export const installation = installationTable(
  'installation',
  {
    singleton: integer,
    id: uuid,
    /** The key under which stored secrets were last encrypted, so that start-up can report a wrong `secret`. */
    key_id: string(12),
    /** The key of a rotation that has begun and not ended. Stored values may be under either. */
    next_key_id: nullable(string(12)),
    /** Changes with any app or app key. */
    apps_version: integer,
    created_at: time,
    /** Null until the installation's audit chain has an event. */
    audit_head: nullable(json<AuditHead>()),
    /** Null until a config file has a `revision`. */
    applied_config: nullable(json<AppliedConfig>()),
  },
  { primary: ['singleton'] },
);
export type InstallationRow = RowOf<typeof installation>;

/**
 * Copies of the role sets (the roles that a tenant starts with) that are in use. With these, a node does not need the
 * role sets' files, and an upgrade does not change the roles of a tenant that was created through the API.
 */
export const roleSets = installationTable(
  'role_sets',
  { digest, definition: json<RoleSet>() },
  { primary: ['digest'] },
);

/** Session cookies' data, when there is no Redis. */
export const cookieRecords = installationTable(
  'cookie_records',
  { id: digest, expires_at: time, data: json<object>() },
  { primary: ['id'], indexes: [['expires_at']], sweepAfter: 'expires_at' },
);

/** One-time values and rate-limit counters, when there is no Redis. */
export const ephemeralValues = installationTable(
  'ephemeral_values',
  { id: digest, expires_at: time, counter: integer, value: text },
  { primary: ['id'], indexes: [['expires_at']], sweepAfter: 'expires_at' },
);
