// Records who made each credential, key and webhook, and what else access depends on, such as a verified domain. These
// steps are released, so they must never change.
import { findMakers } from './0004/makers.js';
import { addColumn, create } from './schema-steps.js';
import { defineMigration } from './steps.js';

/** The name is stored in every database that has run this migration, so it cannot change. */
export const Delegation = defineMigration('Grounds0000000000004', [
  ...['directory_credentials', 'app_keys', 'webhooks'].flatMap((table) => [
    addColumn(table, 'maker', 'MEDIUMTEXT'),
    addColumn(table, 'maker_user_id', 'VARCHAR(36)'),
  ]),
  findMakers,
  addColumn('identities', 'verified_domain', 'VARCHAR(253)'),
  addColumn('identities', 'claims_ended', 'BOOLEAN NOT NULL DEFAULT 0'),
  addColumn('connections', 'repointed_at', 'BIGINT'),
  addColumn('rules', 'lapsed', 'VARCHAR(16)'),
  addColumn('users', 'ended_access', 'MEDIUMTEXT'),
  create('CREATE INDEX users_by_invite_expires_at ON users ("tenant_id", "invite_expires_at");'),
]);
