// Wraps every write to users' facts: judges it, announces it, and makes the next check see it.
import { objectionToAccount, objectionToUserChange, type Reach } from '../access/guard.js';
import { chunks } from '../platform/collections.js';
import { LIST_LIMIT } from '../store/query/conditions.js';
import { newVersion } from '../store/store.js';
import { users, type UserRow } from '../store/tables/people.js';
import { refuseEscalation, refuseIfErased, type Change } from './change.js';
import { endWhatExpiryEnded } from './revoke-delegated.js';
import { loadPeople, loadPerson, type Person } from './facts.js';
import {
  NO_POSITION,
  positionOf,
  shiftBetween,
  Transitions,
  type Cause,
  type Position,
  type RoleShift,
} from './transitions.js';

const PEOPLE_PER_BATCH = 128;

export interface AccessChange {
  readonly cause: Cause;
  /** What the escalation guard judges. The default, 'account', is the strictest. */
  readonly reach?: Reach;
  /** Judge the earlier state as of this time. For announcing an expiry that has already taken effect. */
  readonly since?: number;
}

export interface Outcome {
  readonly before: Person;
  readonly after: Person;
  readonly shift: RoleShift;
}

/** For a write that checks must see but that cannot alter anyone's roles, such as a new name or an ended session. */
export async function touchUsers({ db }: Change, userIds: readonly string[]): Promise<void> {
  for (const id of chunks(userIds, LIST_LIMIT)) await db.update(users, { id }, { version: newVersion() });
}

/** Changes one user's facts. Throws a 404 if the tenant has no such user. */
export async function changeAccess(
  change: Change,
  userId: string,
  { cause, reach = 'account', since = change.now }: AccessChange,
  write: (user: UserRow) => Promise<unknown>,
): Promise<Outcome> {
  const { db, policy, authority, now } = change;
  const before = await loadPerson(db, userId);
  refuseIfErased(before.user);
  if (since === now) await endWhatExpiryEnded(change, [before]);
  await write(before.user);
  await touchUsers(change, [userId]);
  const after = await loadPerson(db, userId);
  if (authority) refuseEscalation(objectionToUserChange(authority, reach, before.facts, after.facts, now));

  const was = positionOf(policy, before, since);
  const is = positionOf(policy, after, now);
  const transitions = new Transitions(change, cause);
  transitions.note(after, was, is);
  await transitions.enforceLastOwner();
  return { before, after, shift: shiftBetween(was, is) };
}

/** For a write that reaches many users, such as a change to a group. An admin's is judged as reaching each account. */
export async function changeAccessOfMany(
  change: Change,
  userIds: readonly string[],
  cause: Cause,
  write: () => Promise<unknown>,
): Promise<void> {
  const { db, policy, authority, now } = change;
  const judged = (person: Person): Position => {
    if (authority) refuseEscalation(objectionToAccount(authority, person.facts, now));
    return positionOf(policy, person, now);
  };
  const batches = chunks(userIds, PEOPLE_PER_BATCH);
  const before = new Map<string, Position>();
  for (const ids of batches) {
    const people = await loadPeople(db, ids);
    await endWhatExpiryEnded(change, people);
    for (const person of people) before.set(person.user.id, judged(person));
  }
  await write();
  await touchUsers(change, userIds);

  const transitions = new Transitions(change, cause);
  for (const ids of batches) {
    for (const person of await loadPeople(db, ids)) {
      transitions.note(person, before.get(person.user.id) ?? NO_POSITION, judged(person));
    }
    await change.flushEvents();
  }
  await transitions.enforceLastOwner();
}
