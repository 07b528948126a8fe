import type { Where } from '../store/query/conditions.js';
import { claimedGroups, identities } from '../store/tables/people.js';
import type { Change } from './change.js';

/**
 * Clears the groups, roles and attributes that these identities' sign-ins claimed. The identities stay linked, and get
 * new claims at their next sign-in. Call inside `changeAccess` or `changeAccessOfMany`.
 */
export async function clearClaims(
  { db }: Change,
  where: Where<{ user_id: string; connection_id: string }>,
): Promise<void> {
  await db.update(identities, where, { claims_ended: true, roles: [], attributes: {} });
  await db.delete(claimedGroups, where);
}
