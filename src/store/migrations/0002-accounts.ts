// Gives each directory and each connection its own record (account) of a user. These steps are released, so they must
// never change.
import { DIRECTORY_STEPS } from './0002/directory.js';
import { DUPLICATE_STEPS } from './0002/duplicates.js';
import { IDENTITY_STEPS } from './0002/identities.js';
import { KEY_STEPS } from './0002/keys.js';
import { collectLinkEvents, LINK_EVENTS } from './0002/link-events.js';
import { addColumn, create, dropColumn, dropIndex, dropTable } from './schema-steps.js';
import { defineMigration } from './steps.js';

const EMPTY_TABLES = `
CREATE TABLE merged_users (
  "tenant_id" VARCHAR(36) NOT NULL,
  "id" VARCHAR(36) NOT NULL,
  "user_id" VARCHAR(36) NOT NULL,
  "merged_at" BIGINT NOT NULL,
  PRIMARY KEY ("tenant_id", "id")
);
CREATE INDEX merged_users_by_user_id ON merged_users ("tenant_id", "user_id");

CREATE TABLE nested_groups (
  "tenant_id" VARCHAR(36) NOT NULL,
  "group_id" VARCHAR(36) NOT NULL,
  "member_id" VARCHAR(36) NOT NULL,
  "directory" VARCHAR(72) NOT NULL,
  PRIMARY KEY ("tenant_id", "group_id", "member_id", "directory")
);
CREATE INDEX nested_groups_by_member_id ON nested_groups ("tenant_id", "member_id");
`;

export const Accounts = defineMigration('Accounts0000000000002', [
  dropIndex('users', 'users_by_user_name_key'),
  dropIndex('users', 'users_by_external_id'),
  collectLinkEvents,
  ...DIRECTORY_STEPS,
  // The steps for identities and duplicates compare the newly normalised `*_key` columns, so these come first.
  ...KEY_STEPS,
  ...IDENTITY_STEPS,
  ...DUPLICATE_STEPS,
  dropTable(LINK_EVENTS),
  dropColumn('users', 'directory_id'),
  dropColumn('users', 'external_id'),
  addColumn('users', 'erased_at', 'BIGINT'),
  create(EMPTY_TABLES),
]);
