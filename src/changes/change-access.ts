// Wraps every write to users' facts (the stored data from which their roles are derived). It applies the escalation and
// last-owner guards, records role changes in the audit log, and gives each user a new version so that the next check
// sees the change.
import { whyCannotManageAccount, whyCannotChangeUser, type WriteExtent } from '../access/guard.js';
import { chunks } from '../platform/collections.js';
import { LIST_LIMIT } from '../store/query/conditions.js';
import { newVersion } from '../store/store.js';
import { users, type UserRow } from '../store/tables/people.js';
import { refuseEscalation, refuseIfErased, type Change } from './change.js';
import { revokeDelegationsAfterExpiry } from './revoke-delegated.js';
import { loadPeople, loadPerson, type Person } from './facts.js';
import {
  EMPTY_SNAPSHOT,
  roleSnapshotOf,
  roleChangeBetween,
  RoleChangeTracker,
  type Cause,
  type RoleSnapshot,
  type RoleChange,
} from './role-changes.js';

const PEOPLE_PER_BATCH = 128;

export interface AccessChange {
  readonly cause: Cause;
  /** How much of the user's access the escalation guard checks. The default, 'account', is the strictest. */
  readonly extent?: WriteExtent;
  /** Resolve the roles before the write as of this time. Used to record an expiry that has already taken effect. */
  readonly since?: number;
}

export interface Outcome {
  readonly before: Person;
  readonly after: Person;
  readonly roleChange: RoleChange;
}

/**
 * Invalidates these users' cached access. Call it directly only for a write that checks must see but that cannot alter
 * anyone's roles, such as a new name or an ended session.
 */
export async function bumpUserVersions({ db }: Change, userIds: readonly string[]): Promise<void> {
  for (const id of chunks(userIds, LIST_LIMIT)) await db.update(users, { id }, { version: newVersion() });
}

/** Changes one user's facts. Throws a 404 if the tenant has no such user. */
export async function changeAccess(
  change: Change,
  userId: string,
  { cause, extent = 'account', since = change.now }: AccessChange,
  write: (user: UserRow) => Promise<unknown>,
): Promise<Outcome> {
  const { db, policy, authority, now } = change;
  const before = await loadPerson(db, userId);
  refuseIfErased(before.user);
  if (since === now) await revokeDelegationsAfterExpiry(change, [before]);
  await write(before.user);
  await bumpUserVersions(change, [userId]);
  const after = await loadPerson(db, userId);
  if (authority) refuseEscalation(whyCannotChangeUser(authority, extent, before.facts, after.facts, now));

  const was = roleSnapshotOf(policy, before, since);
  const is = roleSnapshotOf(policy, after, now);
  const tracker = new RoleChangeTracker(change, cause);
  tracker.note(after, was, is);
  await tracker.enforceLastOwner();
  return { before, after, roleChange: roleChangeBetween(was, is) };
}

/**
 * Like `changeAccess`, for a write that affects many users, such as a change to a group. An admin must be able to give
 * everything that each user holds or could hold, both before and after the write. Unlike `changeAccess`, it does not
 * refuse erased users, and it skips unknown ids.
 */
export async function changeAccessOfMany(
  change: Change,
  userIds: readonly string[],
  cause: Cause,
  write: () => Promise<unknown>,
): Promise<void> {
  const { db, policy, authority, now } = change;
  const checkedSnapshot = (person: Person): RoleSnapshot => {
    if (authority) refuseEscalation(whyCannotManageAccount(authority, person.facts, now));
    return roleSnapshotOf(policy, person, now);
  };
  const batches = chunks(userIds, PEOPLE_PER_BATCH);
  const before = new Map<string, RoleSnapshot>();
  for (const ids of batches) {
    const people = await loadPeople(db, ids);
    await revokeDelegationsAfterExpiry(change, people);
    for (const person of people) before.set(person.user.id, checkedSnapshot(person));
  }
  await write();
  await bumpUserVersions(change, userIds);

  const tracker = new RoleChangeTracker(change, cause);
  for (const ids of batches) {
    for (const person of await loadPeople(db, ids)) {
      tracker.note(person, before.get(person.user.id) ?? EMPTY_SNAPSHOT, checkedSnapshot(person));
    }
    await change.flushEvents();
  }
  await tracker.enforceLastOwner();
}
