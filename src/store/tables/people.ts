import type { Attributes, Author, Override, RoleOffer } from '../../access/model.js';
import {
  boolean,
  digest,
  integer,
  json,
  name,
  nullable,
  sealed,
  string,
  tenantTable,
  time,
  uuid,
  type RowOf,
} from '../table.js';

export type UserStatus = 'invited' | 'active' | 'deactivated';

export interface Invite extends RoleOffer {
  readonly author: Author;
  /** The admin or the key that has seen the link. With none, using it proves the address. */
  readonly handed_to: Author | null;
  /** From one scope's admin: it becomes an assignment there, and masks nothing. */
  readonly membership: boolean;
}

export const users = tenantTable(
  'users',
  {
    id: uuid,
    version: integer,
    /** Follows from `activated_at`, `deactivated_at`, `deactivated_with` and `directory_state`. Stored for filtering. */
    status: string<UserStatus>(16),
    /** Null for a directory user who has no address. */
    email: nullable(string(254)),
    email_key: nullable(string(254)),
    email_proved: boolean,
    name: nullable(string(255)),
    /** The folded name, address and user name, for the people search. */
    search_key: string(800),
    guest: boolean,
    /** Null while the user is only invited. */
    activated_at: nullable(time),
    /** An admin's deactivation. The directory's is `directory_state`. */
    deactivated_at: nullable(time),
    /** The pushed namesake whose deactivation took this user along. */
    deactivated_with: nullable(uuid),
    /** The four directory columns outlive a deletion, so that the person cannot return by signing in. */
    directory_state: nullable(string<'active' | 'inactive' | 'deleted'>(16)),
    directory_id: nullable(name),
    user_name_key: nullable(string(255)),
    external_id: nullable(string(255)),
    override: nullable(json<Override>()),
    /** A copy of the override's expiry, for the timer that announces it. */
    override_expires_at: nullable(time),
    invite: nullable(json<Invite>()),
    invite_hash: nullable(digest),
    invite_expires_at: nullable(time),
    /** The user has a second factor. */
    mfa_enrolled: boolean,
    last_sign_in_at: nullable(time),
    created_at: time,
  },
  {
    primary: ['id'],
    indexes: [
      ['tenant_id', 'id'],
      ['tenant_id', 'email_key'],
      ['tenant_id', 'user_name_key'],
      ['tenant_id', 'external_id'],
      ['invite_hash'],
      ['override_expires_at'],
    ],
  },
);
export type UserRow = RowOf<typeof users>;

/** A user outside the directory who had the name of a pushed one, and so may be the same person. */
export const namesakes = tenantTable(
  'namesakes',
  {
    pushed_user_id: uuid,
    user_id: uuid,
    /** The folded name that they were first found to share. */
    name_key: string(255),
  },
  { primary: ['tenant_id', 'pushed_user_id', 'user_id'], indexes: [['tenant_id', 'user_id']] },
);

/** A user's account at one connection, with what it claimed at the last sign-in. */
export const identities = tenantTable(
  'identities',
  {
    user_id: uuid,
    connection_id: name,
    subject_hash: digest,
    subject: string(1024),
    /** Whose subject it was at the last sign-in. Null while an admin's link awaits its first. */
    issuer_hash: nullable(digest),
    roles: json<readonly string[]>(),
    attributes: json<Attributes>(),
    created_at: time,
    last_sign_in_at: nullable(time),
  },
  { primary: ['tenant_id', 'user_id', 'connection_id'], unique: [['tenant_id', 'connection_id', 'subject_hash']] },
);
export type IdentityRow = RowOf<typeof identities>;

export const claimedGroups = tenantTable(
  'claimed_groups',
  { user_id: uuid, connection_id: name, name_key: string(512), name: string(512) },
  { primary: ['tenant_id', 'user_id', 'connection_id', 'name_key'], indexes: [['tenant_id', 'name_key']] },
);

export const assignments = tenantTable(
  'assignments',
  {
    user_id: uuid,
    id: uuid,
    role: name,
    scope: nullable(name),
    author: json<Author>(),
    created_at: time,
    expires_at: nullable(time),
  },
  { primary: ['tenant_id', 'user_id', 'id'], indexes: [['tenant_id', 'scope'], ['expires_at']] },
);
export type AssignmentRow = RowOf<typeof assignments>;

export const grants = tenantTable(
  'resource_grants',
  {
    user_id: uuid,
    id: uuid,
    resource_type: string(100),
    resource_id: string(255),
    permissions: json<readonly string[]>(),
    scope: nullable(name),
    author: json<Author>(),
    created_at: time,
    expires_at: nullable(time),
  },
  { primary: ['tenant_id', 'user_id', 'id'], indexes: [['expires_at']] },
);
export type GrantRow = RowOf<typeof grants>;

/** A session is live only while its row is here. Ending one therefore commits with the change that caused it. */
export const sessions = tenantTable(
  'sessions',
  {
    id: uuid,
    user_id: uuid,
    /** The key of the cookie's record in the ephemeral store, which keeps the idle lifetime. */
    cookie_key: digest,
    /** The hash of the host-only cookie that admin pages also need. */
    console_hash: digest,
    /** Null for a local account. */
    connection_id: nullable(name),
    provider_subject_hash: nullable(digest),
    provider_session_hash: nullable(digest),
    logout_hint: nullable(sealed),
    mfa: boolean,
    ip: nullable(string(64)),
    user_agent: nullable(string(255)),
    /** When the person last proved who they are. Null if the provider did not say. */
    authenticated_at: nullable(time),
    created_at: time,
    expires_at: time,
  },
  {
    primary: ['cookie_key'],
    indexes: [
      ['tenant_id', 'user_id'],
      ['tenant_id', 'provider_subject_hash'],
      ['tenant_id', 'provider_session_hash'],
      ['expires_at'],
    ],
    sweepAfter: 'expires_at',
  },
);
export type SessionRow = RowOf<typeof sessions>;
