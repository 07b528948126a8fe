// SSO connections, e-mail domains, and sign-in traces (records of refused or test sign-ins, for admins to debug with).
import {
  boolean,
  integer,
  json,
  name,
  nullable,
  sealed,
  source,
  string,
  tenantTable,
  text,
  time,
  uuid,
  type RowOf,
} from './table.js';

/**
 * The status of a connection or a directory. A 'pending' one was made through a set-up link (by a customer's IT staff),
 * and affects nobody until an owner confirms it.
 */
export type ServiceStatus = 'active' | 'pending' | 'disabled';

export const connections = tenantTable(
  'connections',
  {
    id: name,
    /** Changes with the settings, so that each node knows when its cached client is out of date. */
    version: integer,
    status: string<ServiceStatus>(16),
    source,
    /** The roles that the provider's role claim may give. */
    allowed_roles: json<readonly string[]>(),
    /** Validated by `tenants/connections/connection-schema.ts`, and without secrets. */
    settings: json<object>(),
    client_secret: nullable(sealed),
    created_at: time,
    /** When a sign-in or a test first succeeded. */
    worked_at: nullable(time),
    /** When it was last pointed at another issuer or entity ID. */
    repointed_at: nullable(time),
  },
  { primary: ['tenant_id', 'id'] },
);
export type ConnectionRow = RowOf<typeof connections>;

export const domains = tenantTable(
  'domains',
  {
    domain: string(253),
    /** A copy of `domain` once it is verified. It is unique: many tenants may claim a domain, but one can verify it. */
    verified_domain: nullable(string(253)),
    /** The value of the DNS TXT record that verifies the domain. */
    proof: string(100),
    source,
    created_at: time,
  },
  { primary: ['tenant_id', 'domain'], unique: [['verified_domain']] },
);
export type DomainRow = RowOf<typeof domains>;

/** Why a sign-in was refused, or what a test sign-in found. It holds no token and no raw assertion. */
export interface TraceDetail {
  readonly expected: string | null;
  readonly received: string | null;
  readonly email: string | null;
  readonly name: string | null;
  readonly subject: string | null;
  readonly groups: readonly string[] | 'unknown' | null;
  readonly attribute_names: readonly string[];
  readonly roles: readonly { readonly role: string; readonly scope: string | null; readonly because: string }[];
  /** The users that a conflicting sign-in could belong to. */
  readonly candidate_user_ids: readonly string[];
  readonly hints: readonly string[];
}

export const signInTraces = tenantTable(
  'sign_in_traces',
  {
    id: uuid,
    connection_id: name,
    test: boolean,
    /** Null if the sign-in succeeded. */
    reason: nullable(string(64)),
    message: nullable(text),
    /** The fix: what an admin can do about the failure. */
    cure: nullable(text),
    detail: json<TraceDetail>(),
    created_at: time,
    expires_at: time,
  },
  { primary: ['tenant_id', 'id'], indexes: [['expires_at']], sweepAfter: 'expires_at' },
);
export type SignInTraceRow = RowOf<typeof signInTraces>;
