// Access that expires cannot be used to make its holder's access last. Every write is judged, whatever it changes.
import type { Authority } from '../access/authority.js';
import { objectionToExtension } from '../access/guard.js';
import type { Reader } from '../store/rows.js';
import { mergedUsers } from '../store/tables/people.js';
import type { Actor } from './actor.js';
import type { Change } from './change.js';
import { loadPerson, type Person } from './facts.js';
import { personBehind } from './grounds.js';
import type { Policy } from './policy.js';

/** The person who acts, if any of their access expires. Nobody else has anything to prolong. */
export async function actorWithExpiry(db: Reader, actor: Actor, authority: Authority | null): Promise<Person | null> {
  const expires = authority?.limits.some(({ validUntil = Infinity }) => validUntil !== Infinity);
  const userId = expires ? await personBehind(db, actor) : null;
  return userId === null ? null : loadPerson(db, userId);
}

export async function objectionToOwnGain(change: Change, actor: Person, policyBefore: Policy): Promise<string | null> {
  const { db, policy, now } = change;
  const { id } = actor.user;
  const { facts } = await loadPerson(db, (await db.get(mergedUsers, { id }))?.user_id ?? id);
  return objectionToExtension({ policy: policyBefore, facts: actor.facts }, { policy, facts }, now);
}
