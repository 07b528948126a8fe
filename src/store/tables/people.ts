// Users, their accounts at SSO connections, the access that they were given directly, and their sessions. A column
// named `*_key` that holds a name or an e-mail address is "folded": normalised by `fold` for comparison.
import type { Attributes, Author, Override, RoleWithScopes } from '../../access/model.js';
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
} from './table.js';

export type UserStatus = 'invited' | 'active' | 'deactivated';

export type DirectoryState = 'active' | 'inactive' | 'deleted';

/**
 * Why an account was linked to its user: mostly the field that matched. A user's first account is 'created'. 'former'
 * is a deleted account that a directory created again, and 'scim_id' is a directory's write to a SCIM id that another
 * directory created.
 */
export type LinkReason =
  'created' | 'invite' | 'external_id' | 'user_name' | 'email' | 'scim_id' | 'former' | 'admin' | 'merge' | 'unknown';

export interface Invite extends RoleWithScopes {
  readonly author: Author;
  /** The admin who first sent the invite. Set when the invite's role is changed, because that replaces `author`. */
  readonly sender?: Pick<Author, 'type' | 'id'>;
  /**
   * The admin or key that was shown the link to pass on. Null if the link was only mailed, in which case accepting the
   * invite verifies the e-mail address.
   */
  readonly handed_to: Author | null;
  /** True if a scope's admin sent it. The role then becomes an assignment in that scope, and replaces no other role. */
  readonly membership: boolean;
}

/** The access that a deactivation revoked, to be shown on the deactivated user's page. */
export interface EndedAccess {
  readonly sessions: number;
  readonly grants: number;
  readonly admin_keys: readonly { readonly id: string; readonly name: string }[];
  /** The ids of the invited users, and of the set-up links. */
  readonly invites: readonly string[];
  readonly setup_links: readonly string[];
  readonly reset_links: number;
}

export const users = tenantTable(
  'users',
  {
    id: uuid,
    /** Replaced by a new random number to invalidate the user's cached access. */
    version: integer,
    /**
     * Derived from `activated_at`, `deactivated_at`, `deactivated_with` and `directory_state`, and stored for
     * filtering.
     */
    status: string<UserStatus>(16),
    /** Null for a directory user who has no address. */
    email: nullable(string(254)),
    email_key: nullable(string(254)),
    /** Whether the user is known to own the e-mail address. */
    email_proved: boolean,
    name: nullable(string(255)),
    /** The folded name, address and user name, for the people search. */
    search_key: string(800),
    /** The user was invited from outside the tenant's domains, and so does not get the default role. */
    guest: boolean,
    /** Null while the user is only invited. */
    activated_at: nullable(time),
    /** When an admin deactivated the user. A directory's deactivation is in `directory_state`. */
    deactivated_at: nullable(time),
    /** The suspected duplicate whose deactivation also deactivated this user. */
    deactivated_with: nullable(uuid),
    /** Set by the latest change of `active` in any directory. Null if no directory has held the user. */
    directory_state: nullable(string<DirectoryState>(16)),
    /** The folded `userName` that a directory gave last. */
    user_name_key: nullable(string(255)),
    erased_at: nullable(time),
    /** Null unless the user is deactivated. */
    ended_access: nullable(json<EndedAccess>()),
    override: nullable(json<Override>()),
    /** A copy of the override's expiry, for the timer that records it in the audit log. */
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
      ['tenant_id', 'invite_expires_at'],
      ['invite_hash'],
      ['override_expires_at'],
    ],
  },
);
export type UserRow = RowOf<typeof users>;

/** The id of a user who was merged into another. The user's own row is gone. */
export const mergedUsers = tenantTable(
  'merged_users',
  { id: uuid, user_id: uuid, merged_at: time },
  { primary: ['tenant_id', 'id'], indexes: [['tenant_id', 'user_id']] },
);

/** Two users who share a name. `user_id` is the lower of the two ids. The row stays if either is renamed. */
export const suspectedDuplicates = tenantTable(
  'suspected_duplicates',
  {
    user_id: uuid,
    other_id: uuid,
    /** The folded name that they were found to share. */
    name_key: string(255),
    /**
     * One of them got the name through a change of e-mail address, so deactivating one does not deactivate the other.
     */
    by_address_change: boolean,
    /** An admin has said that they are two people. */
    dismissed: boolean,
    created_at: time,
  },
  { primary: ['tenant_id', 'user_id', 'other_id'], indexes: [['tenant_id', 'other_id']] },
);
export type SuspectedDuplicateRow = RowOf<typeof suspectedDuplicates>;

/**
 * A user's account at an SSO connection, with its claims from the last sign-in. A user has one per connection, unless
 * two users were merged.
 */
export const identities = tenantTable(
  'identities',
  {
    connection_id: name,
    subject_hash: digest,
    subject: string(1024),
    user_id: uuid,
    /** The issuer at the last sign-in. Null if an admin linked the account and nobody has signed in with it yet. */
    issuer_hash: nullable(digest),
    /**
     * The provider's ids for this person, to match with a directory's `externalId` or `userName`: the subject, `sub` or
     * the NameID, and the object id.
     */
    provider_ids: json<readonly string[]>(),
    /** The folded UPN. */
    principal_key: nullable(string(254)),
    /** True if the subject is a user name that a directory has changed since the last sign-in. */
    renamed: boolean,
    linked_by: string<LinkReason>(16),
    /** The domain of the address at the last sign-in. Empty if the address was unverified, and null if unknown. */
    verified_domain: nullable(string(253)),
    /** The claims from the last sign-in no longer give any role. */
    claims_ended: boolean,
    roles: json<readonly string[]>(),
    attributes: json<Attributes>(),
    created_at: time,
    last_sign_in_at: nullable(time),
  },
  { primary: ['tenant_id', 'connection_id', 'subject_hash'], indexes: [['tenant_id', 'user_id']] },
);
export type IdentityRow = RowOf<typeof identities>;

/** An index of the folded `provider_ids` and `principal_key` of each user's identities. Longer ones are left out. */
export const identityNames = tenantTable(
  'identity_names',
  { user_id: uuid, name_key: string(255) },
  { primary: ['tenant_id', 'user_id', 'name_key'], indexes: [['tenant_id', 'name_key']] },
);

/** The groups named in the claims of a user's sign-in. */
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

/** A session is live only while its row is here. So it is revoked in the same commit as the change that causes it. */
export const sessions = tenantTable(
  'sessions',
  {
    id: uuid,
    user_id: uuid,
    /** The key of the cookie's record in Redis or `cookie_records`. That record enforces the idle lifetime. */
    cookie_key: digest,
    /** The hash of the host-only cookie that admin pages also need. */
    console_hash: digest,
    /** Null for a local account. */
    connection_id: nullable(name),
    provider_subject_hash: nullable(digest),
    provider_session_hash: nullable(digest),
    /** The data that the protocol needs to sign the user out at the identity provider. */
    logout_hint: nullable(sealed),
    mfa: boolean,
    ip: nullable(string(64)),
    user_agent: nullable(string(255)),
    /** When the person last authenticated. Null if the provider did not say. */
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
