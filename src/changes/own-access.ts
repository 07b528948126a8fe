// Stops an admin whose access is temporary from extending it. `change` applies this to every write, whatever it
// changes.
import type { Authority } from '../access/authority.js';
import { whyCannotExtendOwnAccess } from '../access/guard.js';
import type { Reader } from '../store/query/rows.js';
import { mergedUsers } from '../store/tables/people.js';
import type { Actor } from './actor.js';
import type { Change } from './change.js';
import { loadPerson, type Person } from './facts.js';
import { owningUserOf } from './delegation.js';
import type { Policy } from './policy.js';

/**
 * Loads the acting user (for a key, the user behind it) if any of their access expires. Otherwise returns null, since
 * there is nothing to extend.
 */
export async function actorWithExpiringAccess(
  db: Reader,
  actor: Actor,
  authority: Authority | null,
): Promise<Person | null> {
  const expires = authority?.entitlementSets.some(({ validUntil = Infinity }) => validUntil !== Infinity);
  const userId = expires ? await owningUserOf(db, actor) : null;
  return userId === null ? null : loadPerson(db, userId);
}

export async function whyChangeExtendsOwnAccess(
  change: Change,
  actor: Person,
  policyBefore: Policy,
): Promise<string | null> {
  const { db, policy, now } = change;
  const { id } = actor.user;
  const { facts } = await loadPerson(db, (await db.get(mergedUsers, { id }))?.user_id ?? id);
  // Treat the actor as active. Roles return on reactivation, so a deactivation in the same write must not hide a gain.
  const after = { policy, facts: { ...facts, active: true } };
  return whyCannotExtendOwnAccess({ policy: policyBefore, facts: actor.facts }, after, now);
}

/**
 * Why the actor may not be shown an invite or reset link for this user, or null. They could use the link to take over
 * the account, and so keep access after their own has expired.
 */
export async function whyCannotHoldManualLink(change: Change, { facts }: Person): Promise<string | null> {
  const { db, policy, caller, authority, now } = change;
  const actor = await actorWithExpiringAccess(db, caller.actor, authority);
  return actor && whyCannotExtendOwnAccess({ policy, facts: actor.facts }, { policy, facts }, now)
    ? "The link cannot be mailed, and this user's access outlasts your own. Ask another admin."
    : null;
}
