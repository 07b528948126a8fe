// SCIM directories, and the users and groups that they have pushed.
import type { Attributes } from '../../access/model.js';
import {
  boolean,
  digest,
  integer,
  json,
  name,
  nullable,
  source,
  string,
  tenantTable,
  text,
  time,
  uuid,
  type RowOf,
} from './table.js';
import { MAKER_COLUMNS } from './makers.js';
import type { DirectoryState, LinkReason } from './people.js';
import type { ServiceStatus } from './sso.js';

/** Identifies one directory permanently, even if it is deleted and its id is used again. See `directoryIdOf`. */
const instance = string(72);

export const directories = tenantTable(
  'directories',
  {
    id: name,
    instance,
    name: string(200),
    connection_id: nullable(name),
    status: string<ServiceStatus>(16),
    source,
    created_at: time,
  },
  { primary: ['tenant_id', 'id'] },
);
export type DirectoryRow = RowOf<typeof directories>;

export const directoryCredentials = tenantTable(
  'directory_credentials',
  {
    directory_id: name,
    id: uuid,
    kind: string<'token' | 'client_secret' | 'access_token'>(16),
    secret_hash: digest,
    /** The client secret that an access token was issued for, and is revoked with. */
    parent_id: nullable(uuid),
    ...MAKER_COLUMNS,
    created_at: time,
    expires_at: nullable(time),
  },
  {
    primary: ['tenant_id', 'directory_id', 'id'],
    unique: [['secret_hash']],
    indexes: [['expires_at']],
    sweepAfter: 'expires_at',
  },
);
export type DirectoryCredentialRow = RowOf<typeof directoryCredentials>;

export const directoryRequests = tenantTable(
  'directory_requests',
  {
    directory_id: name,
    id: uuid,
    method: string(16),
    path: string(500),
    status: integer,
    /** The request failed, or a part of it was skipped. */
    problem: boolean,
    detail: nullable(string(1000)),
    user_agent: nullable(string(255)),
    milliseconds: integer,
    created_at: time,
  },
  { primary: ['tenant_id', 'directory_id', 'id'] },
);
export type DirectoryRequestRow = RowOf<typeof directoryRequests>;

/**
 * One directory's record of a user (an account). Directories that write to the same SCIM `id` each have their own row.
 * A deleted account keeps only its names, so that its user is still recognised and refused at sign-in.
 */
export const directoryUsers = tenantTable(
  'directory_users',
  {
    /** The SCIM id. It is the user's id, unless the account has moved to another user. */
    id: uuid,
    directory: instance,
    user_id: uuid,
    state: string<DirectoryState>(16),
    /** Null until the directory first changes `active`. */
    state_changed_at: nullable(time),
    user_name_key: string(255),
    email_key: nullable(string(254)),
    external_id: nullable(string(255)),
    /** False if `external_id` was only copied from another directory's account. It is then not used for matching. */
    owns_external_id: boolean,
    linked_by: string<LinkReason>(16),
    linked_at: time,
    revision: integer,
    created_at: time,
    updated_at: time,
    roles: json<readonly string[]>(),
    attributes: json<Attributes>(),
    /** The SCIM resource. It is text so that resolving a role does not pay for parsing it. */
    resource: text,
  },
  {
    primary: ['tenant_id', 'id', 'directory'],
    // `state` is in an index so that a count of the users need not read their resources.
    indexes: [
      ['tenant_id', 'user_id', 'state'],
      // With `user_id`, a look-up by name finds the user's groups without reading the account a second time.
      ['tenant_id', 'user_name_key', 'id', 'user_id'],
      ['tenant_id', 'external_id'],
    ],
  },
);
export type DirectoryUserRow = RowOf<typeof directoryUsers>;

/**
 * Each value of an account's SCIM resource, in the form that filters compare. Filters do not read the resource's JSON,
 * because SQLite's and MySQL's JSON functions disagree.
 */
export const directoryValues = tenantTable(
  'directory_values',
  {
    account_id: uuid,
    directory: instance,
    attribute: string(32),
    /** The position in a multi-valued attribute, and otherwise 0. */
    entry: integer,
    /** The SCIM sub-attribute, such as `value` in `emails.value`. Empty for a simple attribute. */
    sub: string(32),
    value_key: text,
    /** A copy of the value if it is an e-mail address. Only these are indexed, since each costs a random write. */
    email_key: nullable(string(255)),
  },
  {
    primary: ['tenant_id', 'account_id', 'directory', 'attribute', 'entry', 'sub'],
    indexes: [['tenant_id', 'email_key']],
  },
);
export type DirectoryValue = Pick<RowOf<typeof directoryValues>, 'attribute' | 'entry' | 'sub' | 'value_key'>;

/** A group, as one directory names it. Directories that write to the same `id` each have their own row. */
export const groups = tenantTable(
  'directory_groups',
  {
    id: uuid,
    directory: instance,
    name: string(512),
    name_key: string(512),
    external_id: nullable(string(255)),
    external_id_key: nullable(string(255)),
    /** The same in every row of a group, since they all show the same members. */
    revision: integer,
    created_at: time,
    updated_at: time,
  },
  {
    primary: ['tenant_id', 'id', 'directory'],
    indexes: [
      ['tenant_id', 'name_key'],
      ['tenant_id', 'external_id_key'],
    ],
  },
);
export type GroupRow = RowOf<typeof groups>;

/** Each row says that `directory` added the account with the SCIM id `member_id`, and so its user, to the group. */
export const groupMembers = tenantTable(
  'group_members',
  { group_id: uuid, member_id: uuid, directory: instance, user_id: uuid },
  { primary: ['tenant_id', 'group_id', 'member_id', 'directory'], indexes: [['tenant_id', 'user_id']] },
);
export type GroupMemberRow = RowOf<typeof groupMembers>;

/** Each row says that `directory` made the group `member_id` a member of the group `group_id`. */
export const nestedGroups = tenantTable(
  'nested_groups',
  { group_id: uuid, member_id: uuid, directory: instance },
  { primary: ['tenant_id', 'group_id', 'member_id', 'directory'], indexes: [['tenant_id', 'member_id']] },
);
export type NestedGroupRow = RowOf<typeof nestedGroups>;
