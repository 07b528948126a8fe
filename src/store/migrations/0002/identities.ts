// Rebuilds `identities` with the subject as its key, and with the reason why each is linked to its user.
import { fold } from '../../../access/fold.js';
import { readRows, writeRows } from '../move-rows.js';
import { buildTable, create, rebuildTable } from '../schema-steps.js';
import type { Database, Step } from '../steps.js';
import { latestReason } from './link-events.js';
import { refoldAttributes } from './refold.js';

const ADDRESS = /^[^\s@]+@[^\s@]+\.[^\s@]+$/;

type Link = Record<'subject' | 'linked_by' | 'attributes', string>;
type User = Record<'directory_state' | 'email_key' | 'user_name_key', string | null>;

/**
 * Whether the identity's subject is a name that its user no longer has. When a directory renamed a user, release 1.0.0
 * kept the identity under the old name, and the next holder of that name signed in as them. An identity that an admin
 * or an invite linked did not depend on the name.
 */
function isRenamed({ subject, linked_by }: Link, { directory_state, email_key, user_name_key }: User): boolean {
  if (directory_state === null || linked_by === 'admin' || linked_by === 'invite') return false;
  // Brokers put their own prefix before the name, as in samlp|acme|ada@acme.example.
  const name = subject.slice(subject.lastIndexOf('|') + 1);
  return ADDRESS.test(name) && ![email_key, user_name_key].includes(fold(name));
}

async function fillIdentities(db: Database, into: string): Promise<void> {
  const reason = latestReason('t.user_id', `CONCAT('{"connection":"', t.connection_id, '"')`);
  const batches = readRows<Link & User>(db, {
    select: `t.*, COALESCE(${reason}, 'unknown') AS linked_by, u.directory_state, u.email_key, u.user_name_key`,
    from: 'identities',
    key: ['tenant_id', 'user_id'],
    join: 'LEFT JOIN users u ON u.id = t.user_id',
  });
  for await (const rows of batches) {
    const identities = rows.map(({ directory_state, email_key, user_name_key, ...link }) => ({
      ...link,
      provider_ids: JSON.stringify([link.subject]),
      renamed: Number(isRenamed(link, { directory_state, email_key, user_name_key })),
      attributes: refoldAttributes(link.attributes),
    }));
    await writeRows(db, into, identities);
  }
}

async function fillNames(db: Database, into: string): Promise<void> {
  const batches = readRows<Record<'tenant_id' | 'user_id' | 'subject', string>>(db, {
    select: 't.tenant_id, t.user_id, t.subject',
    from: 'identities',
    key: ['tenant_id', 'user_id'],
  });
  for await (const rows of batches) {
    const names = rows
      .map(({ subject, ...user }) => ({ ...user, name_key: fold(subject) }))
      .filter(({ name_key }) => name_key.length <= 255);
    await writeRows(db, into, names);
  }
}

/** `identity_names` is filled first, while `identities` is still sorted by user, as `identity_names` is. */
export const IDENTITY_STEPS: readonly Step[] = [
  buildTable('identity_names', {
    columns: `
      "tenant_id" VARCHAR(36) NOT NULL,
      "user_id" VARCHAR(36) NOT NULL,
      "name_key" VARCHAR(255) NOT NULL,
      PRIMARY KEY ("tenant_id", "user_id", "name_key")`,
    fill: fillNames,
  }),
  create('CREATE INDEX identity_names_by_name_key ON identity_names ("tenant_id", "name_key");'),
  ...rebuildTable('identities', {
    columns: `
      "tenant_id" VARCHAR(36) NOT NULL,
      "connection_id" VARCHAR(63) NOT NULL,
      "subject_hash" VARCHAR(64) NOT NULL,
      "subject" VARCHAR(1024) NOT NULL,
      "user_id" VARCHAR(36) NOT NULL,
      "issuer_hash" VARCHAR(64),
      "provider_ids" MEDIUMTEXT NOT NULL,
      "principal_key" VARCHAR(254),
      "renamed" BOOLEAN NOT NULL,
      "linked_by" VARCHAR(16) NOT NULL,
      "roles" MEDIUMTEXT NOT NULL,
      "attributes" MEDIUMTEXT NOT NULL,
      "created_at" BIGINT NOT NULL,
      "last_sign_in_at" BIGINT,
      PRIMARY KEY ("tenant_id", "connection_id", "subject_hash")`,
    fill: fillIdentities,
    indexes: 'CREATE INDEX identities_by_user_id ON identities ("tenant_id", "user_id");',
  }),
];
