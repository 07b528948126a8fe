// Adds a `directory` column to every row that a directory has pushed. It holds the directory's instance id, which is
// never reused. For an existing directory the instance id is simply its id, so rows that a deleted directory left
// behind are converted in the same way, with no look-up.
import { copyRows } from '../move-rows.js';
import { rebuildTable } from '../schema-steps.js';
import type { Step } from '../steps.js';
import { latestReason } from './link-events.js';

const directories = rebuildTable('directories', {
  columns: `
    "tenant_id" VARCHAR(36) NOT NULL,
    "id" VARCHAR(63) NOT NULL,
    "instance" VARCHAR(72) NOT NULL,
    "name" VARCHAR(200) NOT NULL,
    "connection_id" VARCHAR(63),
    "status" VARCHAR(16) NOT NULL,
    "source" VARCHAR(8) NOT NULL,
    "created_at" BIGINT NOT NULL,
    PRIMARY KEY ("tenant_id", "id")`,
  fill: (db, into) =>
    copyRows(db, into, {
      select: 't.tenant_id, t.id, t.id AS instance, t.name, t.connection_id, t.status, t.source, t.created_at',
      from: 'directories',
      key: ['tenant_id', 'id'],
    }),
});

/**
 * Whether the user's address came from the directory. A user who existed before the directory pushed them may have
 * another. For a deleted account there is no data to check, so the address is taken to be the directory's.
 */
const ADDRESS_IS_THE_DIRECTORYS = `d.user_id IS NULL OR t.email_key = TRIM(d.user_name_key) OR (
  SELECT COUNT(*) FROM directory_values v
  WHERE v.tenant_id = t.tenant_id AND v.user_id = t.id AND v.attribute = 'emails' AND v.sub = 'value'
    AND TRIM(v.value_key) = t.email_key) > 0`;

/** A deleted user has no row in the old table, and gets one that holds only their names. */
const accounts = rebuildTable('directory_users', {
  columns: `
    "tenant_id" VARCHAR(36) NOT NULL,
    "id" VARCHAR(36) NOT NULL,
    "directory" VARCHAR(72) NOT NULL,
    "user_id" VARCHAR(36) NOT NULL,
    "state" VARCHAR(16) NOT NULL,
    "state_changed_at" BIGINT,
    "user_name_key" VARCHAR(255) NOT NULL,
    "email_key" VARCHAR(254),
    "external_id" VARCHAR(255),
    "owns_external_id" BOOLEAN NOT NULL,
    "linked_by" VARCHAR(16) NOT NULL,
    "linked_at" BIGINT NOT NULL,
    "revision" BIGINT NOT NULL,
    "created_at" BIGINT NOT NULL,
    "updated_at" BIGINT NOT NULL,
    "roles" MEDIUMTEXT NOT NULL,
    "attributes" MEDIUMTEXT NOT NULL,
    "resource" MEDIUMTEXT NOT NULL,
    PRIMARY KEY ("tenant_id", "id", "directory")`,
  fill: (db, into) =>
    copyRows(db, into, {
      select: `t.tenant_id, t.id, t.directory_id, t.id AS user_id, t.directory_state, NULL, t.user_name_key,
        CASE WHEN ${ADDRESS_IS_THE_DIRECTORYS} THEN t.email_key END, t.external_id, TRUE,
        COALESCE(${latestReason('t.id', `'{"directory":'`)}, 'created'), COALESCE(d.created_at, t.created_at),
        COALESCE(d.revision, 0), COALESCE(d.created_at, t.created_at), COALESCE(d.updated_at, t.created_at),
        COALESCE(d.roles, '[]'), COALESCE(d.attributes, '{}'), COALESCE(d.resource, '{}')`,
      from: 'users',
      key: ['id'],
      join: 'LEFT JOIN directory_users d ON d.tenant_id = t.tenant_id AND d.user_id = t.id',
      where: 't.directory_state IS NOT NULL',
    }),
  indexes: `
    CREATE INDEX directory_users_by_user_id_state ON directory_users ("tenant_id", "user_id", "state");
    CREATE INDEX directory_users_by_user_name_key_id_user_id ON directory_users ("tenant_id", "user_name_key", "id", "user_id");
    CREATE INDEX directory_users_by_external_id ON directory_users ("tenant_id", "external_id");`,
});

const values = rebuildTable('directory_values', {
  columns: `
    "tenant_id" VARCHAR(36) NOT NULL,
    "account_id" VARCHAR(36) NOT NULL,
    "directory" VARCHAR(72) NOT NULL,
    "attribute" VARCHAR(32) NOT NULL,
    "entry" BIGINT NOT NULL,
    "sub" VARCHAR(32) NOT NULL,
    "value_key" MEDIUMTEXT NOT NULL,
    "email_key" VARCHAR(255),
    PRIMARY KEY ("tenant_id", "account_id", "directory", "attribute", "entry", "sub")`,
  fill: (db, into) =>
    copyRows(db, into, {
      select: 't.tenant_id, t.user_id, u.directory_id, t.attribute, t.entry, t.sub, t.value_key, t.email_key',
      from: 'directory_values',
      key: ['tenant_id', 'user_id'],
      join: 'LEFT JOIN users u ON u.id = t.user_id',
    }),
  indexes: 'CREATE INDEX directory_values_by_email_key ON directory_values ("tenant_id", "email_key");',
});

const members = rebuildTable('group_members', {
  columns: `
    "tenant_id" VARCHAR(36) NOT NULL,
    "group_id" VARCHAR(36) NOT NULL,
    "member_id" VARCHAR(36) NOT NULL,
    "directory" VARCHAR(72) NOT NULL,
    "user_id" VARCHAR(36) NOT NULL,
    PRIMARY KEY ("tenant_id", "group_id", "member_id", "directory")`,
  fill: (db, into) =>
    copyRows(db, into, {
      select: 't.tenant_id, t.group_id, t.user_id AS member_id, g.directory_id, t.user_id',
      from: 'group_members',
      key: ['tenant_id', 'group_id', 'user_id'],
      join: 'LEFT JOIN directory_groups g ON g.tenant_id = t.tenant_id AND g.id = t.group_id',
    }),
  indexes: 'CREATE INDEX group_members_by_user_id ON group_members ("tenant_id", "user_id");',
});

const groups = rebuildTable('directory_groups', {
  columns: `
    "tenant_id" VARCHAR(36) NOT NULL,
    "id" VARCHAR(36) NOT NULL,
    "directory" VARCHAR(72) NOT NULL,
    "name" VARCHAR(512) NOT NULL,
    "name_key" VARCHAR(512) NOT NULL,
    "external_id" VARCHAR(255),
    "external_id_key" VARCHAR(255),
    "revision" BIGINT NOT NULL,
    "created_at" BIGINT NOT NULL,
    "updated_at" BIGINT NOT NULL,
    PRIMARY KEY ("tenant_id", "id", "directory")`,
  fill: (db, into) =>
    copyRows(db, into, {
      select: `t.tenant_id, t.id, t.directory_id, t.name, t.name_key, t.external_id, t.external_id_key, t.revision,
        t.created_at, t.updated_at`,
      from: 'directory_groups',
      key: ['tenant_id', 'id'],
    }),
  indexes: `
    CREATE INDEX directory_groups_by_name_key ON directory_groups ("tenant_id", "name_key");
    CREATE INDEX directory_groups_by_external_id_key ON directory_groups ("tenant_id", "external_id_key");`,
});

/** The order matters: `accounts` reads the old `directory_values`, and `members` the old `directory_groups`. */
export const DIRECTORY_STEPS: readonly Step[] = [...directories, ...accounts, ...values, ...members, ...groups];
