// `changeAccess` for an admin's write to an override, an assignment or a grant, which may be their own.
import { objectionToExtension } from '../access/guard.js';
import { changeAccess, type AccessChange, type Outcome } from '../changes/change-access.js';
import { refuseEscalation, type Change } from '../changes/change.js';
import type { UserRow } from '../store/tables/people.js';
import { adminKeys } from '../store/tables/tenants.js';

/** The user who acts, in person or through a key of theirs. */
export async function personBehind({ db, caller: { actor } }: Change): Promise<string | null> {
  if (actor.type === 'key') return (await db.get(adminKeys, { id: actor.id }))?.user_id ?? null;
  return actor.type === 'user' ? actor.id : null;
}

export async function changeRoles(
  change: Change,
  userId: string,
  how: AccessChange,
  write: (user: UserRow) => Promise<unknown>,
): Promise<Outcome> {
  const outcome = await changeAccess(change, userId, how, write);
  if (userId === (await personBehind(change))) {
    refuseEscalation(objectionToExtension(change.policy, outcome.before.facts, outcome.after.facts, change.now));
  }
  return outcome;
}
