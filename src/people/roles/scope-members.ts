// The members of one scope (a project or an environment). A membership is stored as an assignment in that scope, so a
// project's admin can manage it without affecting anything outside the project.
import { z } from 'zod';
import { highestRole } from '../../access/decide.js';
import { auditRefOf, type AnyOfPermissions } from '../../changes/actor.js';
import { changeAccess } from '../../changes/change-access.js';
import { change, type Caller, type Change } from '../../changes/change.js';
import type { Person } from '../../changes/facts.js';
import type { Policy } from '../../changes/policy.js';
import { canonicalJson } from '../../platform/crypto/canonical-json.js';
import { mapPage, type Page, type PageRequest } from '../../platform/collections.js';
import { conflict, notFound } from '../../platform/errors.js';
import { futureInstant, identifier, isoTime } from '../../platform/validation.js';
import type { Reader } from '../../store/query/rows.js';
import { assignments, grants, type UserRow } from '../../store/tables/people.js';
import { getScope, scopeAuditRef } from '../../tenants/policy/scopes.js';
import { overridesAndInviteOf, overrideAndInviteWithout } from '../../tenants/policy/dangling-references.js';
import { insertAssignment } from './assignments.js';
import { withdrawInvite } from '../invites/links.js';
import { endSessions } from '../sessions/sessions.js';
import { describePerson, currentOrInvitedRoles, listPeople, personView, userView } from '../users/user-view.js';
import { updateUser } from '../users/users.js';

export const memberSchema = z.strictObject({ role: identifier, expires_at: futureInstant.nullish() });
export type MemberInput = z.output<typeof memberSchema>;

export const memberView = personView.extend({
  scope: z.string(),
  role: z.string().nullable().describe('The highest role given in this scope itself'),
  effective_role: z.string().nullable().describe('The highest role that applies here, which may be a tenant-wide one'),
  role_source: userView.shape.role_source,
  expires_at: z.iso.datetime().nullable(),
});
export type MemberView = z.output<typeof memberView>;

/** The permission needed to manage a scope's members. */
export function permissionToManageMembers(scope: string): AnyOfPermissions {
  return { permission: 'users:manage', scope };
}

/** Leaves out the member's roles in other scopes, which a project's admin must not see. */
function describeMember(policy: Policy, scope: string, person: Person): MemberView {
  const holdings = currentOrInvitedRoles(policy, person, Date.now());
  const held = holdings.find((each) => each.scope === scope);
  return {
    ...describePerson(person),
    scope,
    role: held?.role ?? null,
    effective_role: highestRole({ holdings, grants: [] }, scope),
    role_source: held?.source.type ?? null,
    expires_at: isoTime(held?.expiresAt ?? null),
  };
}

export async function listMembers(
  db: Reader,
  policy: Policy,
  scope: string,
  request: PageRequest,
): Promise<Page<MemberView>> {
  if (!policy.scopes.has(scope)) throw notFound('scope');
  return mapPage(await listPeople(db, policy, { scope }, request), (person) => describeMember(policy, scope, person));
}

/**
 * Removes the scope from the user's assignments, override and invite. Returns the role that those gave there, if any.
 */
async function clearMembership(tx: Change, user: UserRow, scope: string): Promise<string | null> {
  const where = { user_id: user.id, scope };
  const assigned = await tx.db.get(assignments, where);
  const offer = overridesAndInviteOf(user).find((each) => each.scopes?.includes(scope));
  await tx.db.delete(assignments, where);
  if (offer) await updateUser(tx, user, overrideAndInviteWithout(user, 'scope', scope));
  return assigned?.role ?? offer?.role ?? null;
}

/** Gives the user this role in the scope, instead of any that an admin gave them there. */
export async function putMember(tx: Change, scope: string, userId: string, input: MemberInput): Promise<Person> {
  const { role, expires_at = null } = input;
  const cause = scopeAuditRef(await getScope(tx.db, scope));
  const { after } = await changeAccess(tx, userId, { cause, extent: { scope } }, async (user) => {
    const old_role = await clearMembership(tx, user, scope);
    await insertAssignment(tx, user, { role, scope, expires_at });
    tx.record({
      type: old_role === null ? 'membership.added' : 'membership.role_changed',
      target: auditRefOf(user),
      data: { scope, old_role, new_role: role, expires_at: isoTime(expires_at) },
    });
  });
  return after;
}

export function setMember(caller: Caller, scope: string, userId: string, input: MemberInput): Promise<MemberView> {
  return change(caller, permissionToManageMembers(scope), async (tx) =>
    describeMember(tx.policy, scope, await putMember(tx, scope, userId, input)),
  );
}

/** Withdraws an invite that has no scope left, unless the user still has an assignment. */
async function revokeEmptyInvite(tx: Change, { user, facts }: Person): Promise<void> {
  if (user.invite?.scopes?.length === 0 && facts.assignments.length === 0) await withdrawInvite(tx, user);
}

/**
 * Removes the user from the scope. The reply shows any role that a rule still gives there. Leaving a project ends the
 * user's sessions.
 */
export function removeMember(caller: Caller, scope: string, userId: string): Promise<MemberView> {
  return change(caller, permissionToManageMembers(scope), async (tx) => {
    const { db, policy } = tx;
    const scopeRow = await getScope(db, scope);
    const options = { cause: scopeAuditRef(scopeRow), extent: { scope } };
    const { before, after } = await changeAccess(tx, userId, options, async (user) => {
      const old_role = await clearMembership(tx, user, scope);
      if (old_role === null) return;
      await db.delete(grants, { user_id: userId, scope });
      tx.record({ type: 'membership.removed', target: auditRefOf(user), data: { scope, old_role, new_role: null } });
    });
    const member = describeMember(policy, scope, after);
    if (canonicalJson([before.facts, before.user.invite]) === canonicalJson([after.facts, after.user.invite])) {
      if (member.role === null) throw notFound('member');
      throw conflict('role_from_rule', 'A rule gives this user their role here. Change the rule, or their groups.');
    }
    await revokeEmptyInvite(tx, after);
    if (scopeRow.kind === 'project') await endSessions(tx, { user_id: userId }, 'removed_from_project');
    return member;
  });
}
