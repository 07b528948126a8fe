// Lists a user's accounts in directories and at connections, each with the reason why it is linked to them.
import { z } from 'zod';
import type { Policy } from '../../changes/policy.js';
import { notFound } from '../../platform/errors.js';
import { isoTime } from '../../platform/validation.js';
import type { Reader } from '../../store/query/rows.js';
import type { DirectoryUserRow } from '../../store/tables/directory.js';
import type { IdentityRow, LinkReason } from '../../store/tables/people.js';
import { loadCandidates } from '../linking/candidates.js';
import { describeOrigin } from '../roles/explanation.js';

const REASONS: Record<LinkReason, string> = {
  created: 'The user was created for it',
  invite: 'Its sign-in began with the invite link',
  external_id: "The directory's externalId is the provider's id for the person",
  user_name: "The directory's userName is the name that the person signs in with",
  email: "It has the user's address, on one of the organisation's domains",
  scim_id: "This directory wrote to another directory's record of the user",
  former: 'The directory created a user again whom it had deleted',
  admin: 'An admin linked it',
  merge: 'An admin merged its user into this one',
  unknown: 'The reason was not recorded',
};

export const accountView = z.object({
  type: z.enum(['directory', 'connection']),
  directory: z.string().nullable(),
  connection: z.string().nullable().describe('For a directory, the connection that it names'),
  source_status: z.enum(['active', 'disabled', 'deleted']).describe('Of the directory or the connection'),
  status: z.enum(['active', 'inactive', 'deleted']).describe('What a directory says. Always active at a connection'),
  scim_id: z.string().nullable(),
  user_name: z.string().nullable(),
  external_id: z.string().nullable(),
  subject: z.string().nullable(),
  linked_by: z.enum(Object.keys(REASONS) as LinkReason[]),
  because: z.string().describe('`linked_by`, in one sentence'),
  linked_at: z.iso.datetime(),
  last_seen_at: z.iso.datetime().nullable().describe('The last change by a directory, or the last sign-in'),
});
export type AccountView = z.output<typeof accountView>;

function describeDirectoryAccount(policy: Policy, row: DirectoryUserRow): AccountView {
  const origin = { directory: row.directory, connection: policy.directoryConnections.get(row.directory) ?? null };
  const { directory, connection, directory_status } = describeOrigin(policy, origin);
  const { userName = row.user_name_key } = JSON.parse(row.resource) as { userName?: string };
  return {
    type: 'directory',
    directory,
    connection,
    source_status: directory_status ?? 'deleted',
    status: row.state,
    scim_id: row.state === 'deleted' ? null : row.id,
    user_name: userName,
    external_id: row.external_id,
    subject: null,
    linked_by: row.linked_by,
    because: REASONS[row.linked_by],
    linked_at: isoTime(row.linked_at),
    last_seen_at: isoTime(row.updated_at),
  };
}

function describeIdentity(policy: Policy, row: IdentityRow): AccountView {
  return {
    type: 'connection',
    directory: null,
    connection: row.connection_id,
    source_status: policy.connections.has(row.connection_id) ? 'active' : 'disabled',
    status: 'active',
    scim_id: null,
    user_name: row.principal_key,
    external_id: null,
    subject: row.subject,
    linked_by: row.linked_by,
    because: REASONS[row.linked_by],
    linked_at: isoTime(row.created_at),
    last_seen_at: isoTime(row.last_sign_in_at),
  };
}

/** Oldest first. */
export async function listAccounts(db: Reader, policy: Policy, userId: string): Promise<AccountView[]> {
  const [person] = await loadCandidates(db, [userId]);
  if (!person) throw notFound('user');
  return [
    ...person.directoryAccounts.map((row) => describeDirectoryAccount(policy, row)),
    ...person.identities.map((row) => describeIdentity(policy, row)),
  ].sort((a, b) => a.linked_at.localeCompare(b.linked_at));
}
