// Access that expires cannot be used to make its holder's access last. Every write is judged, whatever it changes.
import type { Authority } from '../access/authority.js';
import { whyCannotExtendOwnAccess } from '../access/guard.js';
import type { Reader } from '../store/query/rows.js';
import { mergedUsers } from '../store/tables/people.js';
import type { Actor } from './actor.js';
import type { Change } from './change.js';
import { loadPerson, type Person } from './facts.js';
import { owningUserOf } from './delegation.js';
import type { Policy } from './policy.js';

/** The person who acts, if any of their access expires. Nobody else has anything to prolong. */
export async function actorWithExpiry(db: Reader, actor: Actor, authority: Authority | null): Promise<Person | null> {
  const expires = authority?.limits.some(({ validUntil = Infinity }) => validUntil !== Infinity);
  const userId = expires ? await owningUserOf(db, actor) : null;
  return userId === null ? null : loadPerson(db, userId);
}

export async function whyCannotKeepOwnChange(
  change: Change,
  actor: Person,
  policyBefore: Policy,
): Promise<string | null> {
  const { db, policy, now } = change;
  const { id } = actor.user;
  const { facts } = await loadPerson(db, (await db.get(mergedUsers, { id }))?.user_id ?? id);
  // Roles outlive a deactivation, so one in the same write must not hide them.
  const after = { policy, facts: { ...facts, active: true } };
  return whyCannotExtendOwnAccess({ policy: policyBefore, facts: actor.facts }, after, now);
}

/** Whoever is handed a link to an account can become its user, and would keep what that user holds. */
export async function whyCannotHoldManualLink(change: Change, { facts }: Person): Promise<string | null> {
  const { db, policy, caller, authority, now } = change;
  const actor = await actorWithExpiry(db, caller.actor, authority);
  return actor && whyCannotExtendOwnAccess({ policy, facts: actor.facts }, { policy, facts }, now)
    ? "The link cannot be mailed, and this user's access outlasts your own. Ask another admin."
    : null;
}
