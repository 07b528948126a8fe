// A background job that deletes expired overrides, assignments and grants, and records their audit events. Access
// checks do not depend on it: they ignore expired rows themselves.
import { liveOverride } from '../../access/resolve.js';
import { auditRefOf, SYSTEM } from '../../changes/actor.js';
import { changeAccess } from '../../changes/change-access.js';
import { change, type Change } from '../../changes/change.js';
import type { Services } from '../../changes/services.js';
import { assignments, grants, users } from '../../store/tables/people.js';
import { describeAssignment } from './assignments.js';
import { describeGrant } from './grants.js';
import { auditableOverride } from './overrides.js';
import { getUser, updateUser } from '../users/users.js';

const BATCH = { limit: 100 };

/** Reads the expired rows again under the tenant's lock, so that with several nodes only one records each expiry. */
async function expireFor(tx: Change, userId: string): Promise<void> {
  const { db, now, record } = tx;
  const due = { user_id: userId, expires_at: { lte: now } };
  const user = await getUser(db, userId);
  const override = (user.override?.expires_at ?? Infinity) <= now ? user.override : null;
  const dueAssignments = await db.list(assignments, due);
  const dueGrants = await db.list(grants, due);
  const first = Math.min(...[override, ...dueAssignments, ...dueGrants].map((fact) => fact?.expires_at ?? Infinity));
  if (first === Infinity) return;

  const target = auditRefOf(user);
  const cause = { type: 'expiry', id: userId, label: 'Time ran out' };
  await changeAccess(tx, userId, { cause, since: first - 1 }, async () => {
    if (override) {
      await updateUser(tx, user, { override: liveOverride(user, now) });
      record({ type: 'user.override_expired', target, data: { old: auditableOverride(override) } });
    }
    await db.delete(assignments, due);
    await db.delete(grants, due);
    for (const row of dueAssignments)
      record({ type: 'assignment.expired', target, data: { old: describeAssignment(row) } });
    for (const row of dueGrants) record({ type: 'grant.expired', target, data: { old: describeGrant(row) } });
  });
}

/** A batch of users who have something expired, as a map from user id to tenant id. */
async function usersWithExpiries({ store }: Services): Promise<Map<string, string>> {
  const due = { lte: Date.now() };
  const overridden = await store.acrossTenants(users, { override_expires_at: due }, BATCH);
  const facts = [
    ...overridden.map(({ id, tenant_id }) => ({ user_id: id, tenant_id })),
    ...(await store.acrossTenants(assignments, { expires_at: due }, BATCH)),
    ...(await store.acrossTenants(grants, { expires_at: due }, BATCH)),
  ];
  return new Map(facts.map((fact) => [fact.user_id, fact.tenant_id]));
}

export async function announceExpiries(services: Services, stopping: AbortSignal): Promise<void> {
  while (!stopping.aborted) {
    const due = await usersWithExpiries(services);
    if (due.size === 0) return;
    const writes = [...due].map(([userId, tenantId]) =>
      change({ services, tenantId, actor: SYSTEM }, { actor: 'system' }, (tx) => expireFor(tx, userId)),
    );
    // Let every write finish before the next line throws the first failure.
    await Promise.allSettled(writes);
    await Promise.all(writes);
  }
}
