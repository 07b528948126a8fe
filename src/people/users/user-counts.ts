// Counts a tenant's users for the console's overview page. Roles are not stored, so counting owners means working out
// the roles of every active user.
import { highestRole } from '../../access/decide.js';
import { resolveAccess } from '../../access/resolve.js';
import type { Caller } from '../../changes/change.js';
import { scanPeople } from '../../changes/facts.js';
import type { Policy } from '../../changes/policy.js';
import type { Reader } from '../../store/query/rows.js';
import { users, type UserStatus } from '../../store/tables/people.js';

/** With more active users than this, the role counts are cached. They are only displayed, and decide nothing. */
const MAX_USERS_UNCACHED = 2000;
const CACHE_SECONDS = 600;

interface RoleCounts {
  readonly owners: number;
  readonly onDefaultRole: number;
}
export type UserCounts = RoleCounts & Readonly<Record<UserStatus, number>>;

async function countRoles(db: Reader, policy: Policy): Promise<RoleCounts> {
  const counts = { owners: 0, onDefaultRole: 0 };
  for await (const people of scanPeople(db, { status: 'active' })) {
    for (const { facts } of people) {
      const access = resolveAccess(policy, facts, Date.now());
      if (highestRole(access, null) === policy.ownerRole) counts.owners++;
      if (access.holdings.some(({ source }) => source.type === 'default')) counts.onDefaultRole++;
    }
  }
  return counts;
}

async function cachedRoleCounts({ services: { ephemeral } }: Caller, db: Reader, policy: Policy): Promise<RoleCounts> {
  // "census" is the cache key's word for these counts.
  const key = `census ${policy.tenant.id} ${policy.version}`;
  const cached = await ephemeral.get(key);
  if (cached !== null) return JSON.parse(cached) as RoleCounts;
  const counts = await countRoles(db, policy);
  await ephemeral.set(key, JSON.stringify(counts), CACHE_SECONDS);
  return counts;
}

export async function countUsers(caller: Caller, db: Reader, policy: Policy): Promise<UserCounts> {
  const active = await db.count(users, { status: 'active' });
  return {
    active,
    invited: await db.count(users, { status: 'invited', invite_expires_at: { gt: Date.now() } }),
    deactivated: await db.count(users, { status: 'deactivated' }),
    ...(await (active > MAX_USERS_UNCACHED ? cachedRoleCounts(caller, db, policy) : countRoles(db, policy))),
  };
}
