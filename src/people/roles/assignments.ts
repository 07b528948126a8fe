// Assignments: extra roles that an admin gives a user, on top of those from the mapping rules or from an override (an
// admin's replacement for the rules' roles).
import { z } from 'zod';
import { authorOf, auditRefOf } from '../../changes/actor.js';
import { changeAccess } from '../../changes/change-access.js';
import { change, type Caller, type Change } from '../../changes/change.js';
import { mapPage, type Page, type PageRequest } from '../../platform/collections.js';
import { newId } from '../../platform/crypto/crypto.js';
import { conflict, notFound } from '../../platform/errors.js';
import { futureInstant, identifier, isoTime, throwIfIssues } from '../../platform/validation.js';
import type { Reader } from '../../store/query/rows.js';
import { assignments, type AssignmentRow, type UserRow } from '../../store/tables/people.js';
import { refuseIfFull, roleReferenceIssues } from '../../tenants/policy/references.js';
import { refuseIfNeitherActivatedNorInvited } from '../invites/terms.js';
import { auditRefView } from '../users/user-view.js';
import { getUser } from '../users/users.js';

const MAX_ASSIGNMENTS = 500;

export const assignmentSchema = z.strictObject({
  role: identifier,
  scope: identifier.nullish(),
  expires_at: futureInstant.nullish(),
});
export type AssignmentInput = z.output<typeof assignmentSchema>;

export const assignmentView = z.object({
  id: z.string(),
  user_id: z.string(),
  role: z.string(),
  scope: z.string().nullable(),
  author: auditRefView,
  created_at: z.iso.datetime(),
  expires_at: z.iso.datetime().nullable(),
});
export type AssignmentView = z.output<typeof assignmentView>;

export function describeAssignment(row: AssignmentRow): AssignmentView {
  const { id, user_id, role, scope, author } = row;
  return { id, user_id, role, scope, author, created_at: isoTime(row.created_at), expires_at: isoTime(row.expires_at) };
}

export async function listAssignments(db: Reader, userId: string, request: PageRequest): Promise<Page<AssignmentView>> {
  const { id } = await getUser(db, userId);
  return mapPage(await db.page(assignments, { user_id: id }, 'id', request), describeAssignment);
}

/** Call inside `changeAccess`. */
export async function insertAssignment(tx: Change, user: UserRow, input: AssignmentInput): Promise<AssignmentRow> {
  const { db, policy, caller, now } = tx;
  const { role, scope = null, expires_at = null } = input;
  throwIfIssues(roleReferenceIssues(policy, role, scope === null ? [] : [scope]));
  refuseIfNeitherActivatedNorInvited(user);
  refuseIfFull(await db.count(assignments, { user_id: user.id }), MAX_ASSIGNMENTS, 'assignments for one user');
  const row = {
    id: newId(),
    user_id: user.id,
    role,
    scope,
    author: authorOf(caller.actor),
    created_at: now,
    expires_at,
  };
  await db.insert(assignments, row);
  return row;
}

const CAUSE = { type: 'assignment', label: 'Assignment' };

export function createAssignment(caller: Caller, userId: string, input: AssignmentInput): Promise<AssignmentView> {
  const { role, scope = null } = input;
  return change(caller, 'users:manage', async (tx) => {
    const same = { user_id: userId, role, scope };
    await changeAccess(tx, userId, { cause: { ...CAUSE, id: userId }, extent: { scope } }, async (user) => {
      if (await tx.db.get(assignments, same)) {
        throw conflict('already_exists', 'The user has this assignment already. Remove it to change its expiry.');
      }
      const made = describeAssignment(await insertAssignment(tx, user, input));
      tx.record({ type: 'assignment.created', target: auditRefOf(user), data: { new: made } });
    });
    return describeAssignment(await getAssignment(tx.db, same));
  });
}

async function getAssignment(db: Reader, where: Partial<AssignmentRow>): Promise<AssignmentRow> {
  const row = await db.get(assignments, where);
  if (!row) throw notFound('assignment');
  return row;
}

/** Call inside `changeAccess`. */
export async function endAssignments(
  { db, record }: Change,
  user: UserRow,
  which: Partial<AssignmentRow>,
): Promise<void> {
  const where = { ...which, user_id: user.id };
  for (const row of await db.list(assignments, where))
    record({ type: 'assignment.removed', target: auditRefOf(user), data: { old: describeAssignment(row) } });
  await db.delete(assignments, where);
}

export function removeAssignment(caller: Caller, userId: string, id: string): Promise<void> {
  return change(caller, 'users:manage', async (tx) => {
    const row = await getAssignment(tx.db, { user_id: userId, id });
    const options = { cause: { ...CAUSE, id: userId }, extent: { scope: row.scope } };
    await changeAccess(tx, userId, options, (user) => endAssignments(tx, user, { id }));
  });
}
