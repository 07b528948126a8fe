// An admin's changes to a user's role. The role is stored as an override, which replaces the roles from the mapping
// rules and the default role until it is cleared or expires. Assignments, grants and scope members have their own
// files.
import { z } from 'zod';
import type { Override } from '../../access/model.js';
import { liveOverride, outlasts, overrideLayers } from '../../access/resolve.js';
import { authorOf, auditRefOf } from '../../changes/actor.js';
import { changeAccess } from '../../changes/change-access.js';
import { change, type Caller, type Change } from '../../changes/change.js';
import { loadPerson, type Person } from '../../changes/facts.js';
import { canonicalJson } from '../../platform/crypto/canonical-json.js';
import { distinct } from '../../platform/collections.js';
import { conflict, invalid } from '../../platform/errors.js';
import { futureInstant, identifier, isoTime, singleLine, throwIfIssues } from '../../platform/validation.js';
import type { UserRow } from '../../store/tables/people.js';
import { roleReferenceIssues } from '../../tenants/policy/references.js';
import { endAssignments } from './assignments.js';
import { scopesAfterDemotion } from './demotion.js';
import { withdrawInvite } from '../invites/links.js';
import { notInvited } from '../invites/terms.js';
import { setAdminBlock } from '../users/status.js';
import { getUser, updateUser } from '../users/users.js';

const MAX_STACKED_OVERRIDES = 5;

export const userChangesSchema = z
  .strictObject({
    role: identifier.nullable().optional().describe('Sets the override. Null clears it'),
    scopes: z
      .array(identifier)
      .max(500)
      .nullish()
      .describe(
        'Limits the role to these scopes. An empty list means no access, and null everywhere. If it is left out, a demotion keeps the present scopes',
      ),
    reason: singleLine(500).nullish(),
    expires_at: futureInstant.nullish(),
    replace_assignments: z
      .boolean()
      .optional()
      .describe("Also ends the user's assignments, scope memberships included"),
    status: z.enum(['active', 'deactivated']).optional(),
  })
  .refine(
    ({ role, scopes, status }) => role !== undefined || scopes !== undefined || status !== undefined,
    'give role, scopes or status',
  )
  .refine(({ role, scopes }) => role !== null || !scopes, { path: ['role'], error: 'must not be null with scopes' })
  .refine(({ role, expires_at }) => Boolean(role) || !expires_at, {
    path: ['role'],
    error: 'is required with expires_at',
  })
  .refine(({ role, replace_assignments }) => role !== undefined || !replace_assignments, {
    path: ['role'],
    error: 'is required with replace_assignments',
  });
export type UserChanges = z.output<typeof userChangesSchema>;

export function auditableOverride(override: Override | null): object | null {
  return override && { role: override.role, scopes: override.scopes, expires_at: isoTime(override.expires_at) };
}

/**
 * Sets the role of a user who has not yet accepted their invite. It is stored on the invite, not as an override, so
 * that it ends if the invite does.
 */
async function changeInvite(tx: Change, user: UserRow, wanted: Override): Promise<void> {
  const { invite } = user;
  const { role, scopes, author, reason } = wanted;
  if (!invite) throw notInvited();
  if (wanted.expires_at !== null) {
    const message = "An invite's role has no expiry. Set one once the invite is accepted.";
    throw conflict('invite_pending', message, 'expires_at');
  }
  const sender = invite.sender ?? { type: invite.author.type, id: invite.author.id };
  await updateUser(tx, user, { invite: { ...invite, role, scopes, author, sender, membership: false } });
  const data = { old: { role: invite.role, scopes: invite.scopes }, new: { role, scopes } };
  tx.record({ type: 'user.invite_changed', target: auditRefOf(user), data, detail: { reason } });
}

/**
 * Stacks a temporary override on any existing one that lasts longer, which is kept as `beneath` and applies again
 * afterwards. If the current override has the same role and scopes, it is replaced instead, so only the expiry changes.
 */
function stackOnExisting(wanted: Override, user: UserRow, now: number): Override {
  const { role, scopes } = wanted;
  const isSame = (layer: Override): boolean =>
    canonicalJson([layer.role, layer.scopes]) === canonicalJson([role, scopes]);
  const beneath = overrideLayers(liveOverride(user, now)).find(
    (layer, depth) => outlasts(layer, wanted) && !(depth === 0 && isSame(layer)),
  );
  if (overrideLayers(beneath).length >= MAX_STACKED_OVERRIDES)
    throw conflict(
      'limit_reached',
      `Overrides lie ${MAX_STACKED_OVERRIDES} deep at most. Set a lasting one, or clear them.`,
      'expires_at',
    );
  return beneath ? { ...wanted, beneath } : wanted;
}

async function newOverride(tx: Change, userId: string, role: string, changes: UserChanges): Promise<Override> {
  const { db, policy, now, caller } = tx;
  const { scopes: given, reason = null, expires_at = null } = changes;
  throwIfIssues(roleReferenceIssues(policy, role, given ?? [], { scope: 'scopes' }));
  const person = await loadPerson(db, userId);
  const scopes =
    given === undefined ? scopesAfterDemotion(policy, person, { ...changes, role }, now) : given && distinct(given);
  return stackOnExisting(
    { role, scopes, author: authorOf(caller.actor), reason, created_at: now, expires_at },
    person.user,
    now,
  );
}

async function setOverride(tx: Change, userId: string, changes: UserChanges): Promise<void> {
  const { role, reason } = changes;
  const override = role ? await newOverride(tx, userId, role, changes) : null;
  const cause = { type: 'override', id: userId, label: role ? 'Override set' : 'Override cleared' };
  await changeAccess(tx, userId, { cause }, async (user) => {
    if (changes.replace_assignments) await endAssignments(tx, user, {});
    if (override && user.activated_at === null) return changeInvite(tx, user, override);
    // A user whom a directory provisioned may still have an invite. Withdraw it, or its role would replace this
    // override at their first sign-in.
    await updateUser(tx, override && user.invite ? await withdrawInvite(tx, user) : user, { override });
    if (!override && !user.override) return;
    tx.record({
      type: override ? 'user.override_set' : 'user.override_cleared',
      target: auditRefOf(user),
      data: { old: auditableOverride(user.override), new: auditableOverride(override) },
      detail: { reason },
    });
  });
}

/**
 * A change of scopes alone keeps the rest of the override, or the role of the invite. Returns `changes` with those
 * values filled in.
 */
async function withKeptRole({ db, now }: Change, userId: string, changes: UserChanges): Promise<UserChanges> {
  const user = await getUser(db, userId);
  const { invite, status } = user;
  const override = liveOverride(user, now);
  if (invite && status === 'invited') return { ...changes, role: invite.role };
  if (!override) {
    throw invalid('role: is required, as this user has no override', 'role');
  }
  return { reason: override.reason, ...changes, role: override.role, expires_at: override.expires_at };
}

export function changeUser(caller: Caller, userId: string, changes: UserChanges): Promise<Person> {
  return change(caller, 'users:manage', async (tx) => {
    if (changes.role !== undefined) await setOverride(tx, userId, changes);
    else if (changes.scopes !== undefined) await setOverride(tx, userId, await withKeptRole(tx, userId, changes));
    if (changes.status !== undefined) await setAdminBlock(tx, userId, changes.status === 'deactivated');
    return loadPerson(tx.db, userId);
  });
}
