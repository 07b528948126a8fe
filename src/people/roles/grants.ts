// Grants: permissions that an admin gives a user on one resource.
import { z } from 'zod';
import { authorOf, auditRefOf } from '../../changes/actor.js';
import { changeAccess } from '../../changes/change-access.js';
import { change, type Caller } from '../../changes/change.js';
import type { Policy } from '../../changes/policy.js';
import { distinct, mapPage, type Page, type PageRequest } from '../../platform/collections.js';
import { newId } from '../../platform/crypto/crypto.js';
import { conflict, notFound } from '../../platform/errors.js';
import {
  futureInstant,
  identifier,
  isoTime,
  singleLine,
  permissionKey,
  throwIfIssues,
  type ValidationIssue,
} from '../../platform/validation.js';
import type { Reader } from '../../store/query/rows.js';
import { grants, type GrantRow } from '../../store/tables/people.js';
import { refuseIfFull } from '../../tenants/policy/references.js';
import { assignmentView } from './assignments.js';
import { refuseIfNeitherActivatedNorInvited } from '../invites/terms.js';
import { getUser } from '../users/users.js';

const MAX_GRANTS = 1000;

export const grantSchema = z.strictObject({
  // A check names a resource as TYPE:ID, so a type with a colon could never match.
  resource_type: singleLine(100).regex(/^[^:]*$/, 'must not contain ":"'),
  resource_id: singleLine(255),
  permissions: z.array(permissionKey).min(1, 'must not be empty').max(100),
  scope: identifier.nullish().describe('The grant then counts only there, and while the user has a role there'),
  expires_at: futureInstant.nullish(),
});
export type GrantInput = z.output<typeof grantSchema>;

export const grantView = assignmentView.omit({ role: true }).extend({
  resource_type: z.string(),
  resource_id: z.string(),
  permissions: z.array(z.string()).readonly(),
});
export type GrantView = z.output<typeof grantView>;

export function describeGrant(row: GrantRow): GrantView {
  const { id, user_id, resource_type, resource_id, permissions, scope, author } = row;
  const times = { created_at: isoTime(row.created_at), expires_at: isoTime(row.expires_at) };
  return { id, user_id, resource_type, resource_id, permissions, scope, author, ...times };
}

export async function listGrants(db: Reader, userId: string, request: PageRequest): Promise<Page<GrantView>> {
  const { id } = await getUser(db, userId);
  return mapPage(await db.page(grants, { user_id: id }, 'id', request), describeGrant);
}

function grantIssues(policy: Policy, { permissions, scope }: GrantInput): ValidationIssue[] {
  const issues: ValidationIssue[] = permissions.flatMap((key, index) =>
    policy.permissions.has(key) ? [] : { path: ['permissions', index], message: `there is no permission "${key}"` },
  );
  if (scope && !policy.scopes.has(scope)) issues.push({ path: ['scope'], message: `there is no scope "${scope}"` });
  return issues;
}

export function createGrant(caller: Caller, userId: string, input: GrantInput): Promise<GrantView> {
  const { scope = null, expires_at = null } = input;
  return change(caller, 'users:manage', async (tx) => {
    const author = authorOf(caller.actor);
    const made = { id: newId(), user_id: userId, author, created_at: tx.now };
    const row: GrantRow = { ...input, ...made, permissions: distinct(input.permissions), scope, expires_at };
    await changeAccess(tx, userId, { cause: author, extent: { scope } }, async (user) => {
      throwIfIssues(grantIssues(tx.policy, input));
      if (user.status === 'deactivated') throw conflict('user_deactivated', 'Reactivate this user first.');
      refuseIfNeitherActivatedNorInvited(user);
      refuseIfFull(await tx.db.count(grants, { user_id: userId }), MAX_GRANTS, 'grants for one user');
      await tx.db.insert(grants, row);
      tx.record({ type: 'grant.created', target: auditRefOf(user), data: { new: describeGrant(row) } });
    });
    return describeGrant(row);
  });
}

export function revokeGrant(caller: Caller, userId: string, id: string): Promise<void> {
  return change(caller, 'users:manage', async (tx) => {
    const row = await tx.db.get(grants, { user_id: userId, id });
    if (!row) throw notFound('grant');
    await changeAccess(tx, userId, { cause: authorOf(caller.actor), extent: { scope: row.scope } }, async (user) => {
      await tx.db.delete(grants, { user_id: userId, id });
      tx.record({ type: 'grant.revoked', target: auditRefOf(user), data: { old: describeGrant(row) } });
    });
  });
}
