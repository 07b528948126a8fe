// Lists a tenant's groups and their users. It combines the groups that directories have pushed with those that are
// known only from sign-in claims.
import type { Page, PageRequest } from '../../platform/collections.js';
import { placeholders } from '../query/conditions.js';
import { pageBy } from '../query/page-by.js';
import type { Reader } from '../query/rows.js';
import { sql, type Sql } from '../query/sql.js';
import { directoryUsers, groupMembers, groups } from '../tables/directory.js';
import { claimedGroups } from '../tables/people.js';
import { connections } from '../tables/sso.js';

/** Well under the number of values that one statement may have. */
const MOST_NESTED_GROUPS = 16_000;

export interface ListedGroup {
  readonly name_key: string;
  readonly name: string;
  /** Null for a group that is known only from sign-in claims. */
  readonly id: string | null;
  /** The instance id of the directory that supplied `name`. */
  readonly directory: string | null;
  readonly external_id: string | null;
}

/** Groups may share a name, so `sort_key` adds the id, which makes it unique enough for a cursor. */
const KNOWN_GROUPS = sql`(
  SELECT CONCAT(g.name_key, '\t', g.id) AS sort_key, g.name_key, g.name, g.id, g.directory, g.external_id
    FROM ${groups} g WHERE g.tenant_id = ? AND NOT EXISTS (SELECT 1 FROM ${groups} o
      WHERE o.tenant_id = g.tenant_id AND o.id = g.id AND o.directory < g.directory)
  UNION ALL SELECT name_key, name_key, MIN(name), NULL, NULL, NULL FROM ${claimedGroups} WHERE tenant_id = ?
    AND name_key NOT IN (SELECT name_key FROM ${groups} WHERE tenant_id = ?)
    AND name_key NOT IN (SELECT external_id_key FROM ${groups}
      WHERE tenant_id = ? AND external_id_key IS NOT NULL)
    GROUP BY name_key
) k WHERE INSTR(name_key, ?) > 0`;

/** The groups whose case-folded name contains `part`, which must be folded too, in the order of those names. */
export function pageKnownGroups(db: Reader, part: string, request: PageRequest): Promise<Page<ListedGroup>> {
  const { tenantId } = db;
  return pageBy<ListedGroup & { sort_key: string }>(
    db,
    'sort_key',
    KNOWN_GROUPS,
    [tenantId, tenantId, tenantId, tenantId, part],
    request,
  );
}

export interface GroupKeys {
  /** The group and those nested in it. Empty for a group that is known only from sign-in claims. */
  readonly ids: readonly string[];
  /** The case-folded names by which a claim can refer to the group. */
  readonly names: readonly string[];
}

/**
 * The group's members, and the users whose sign-in claims name it. For a group that a directory has, a claim counts
 * only if the user is in no directory.
 */
function groupUsers({ tenantId }: Reader, { ids, names }: GroupKeys): [from: Sql, parameters: string[]] {
  const groupIds = ['', ...ids.slice(0, MOST_NESTED_GROUPS)];
  const unlessPushed = sql`AND NOT EXISTS (SELECT 1 FROM ${directoryUsers} d
    WHERE d.tenant_id = c.tenant_id AND d.user_id = c.user_id AND d.state <> 'deleted')`;
  const from = sql`(
    SELECT user_id FROM ${groupMembers} WHERE tenant_id = ? AND group_id IN (${placeholders(groupIds.length)})
    UNION SELECT c.user_id FROM ${claimedGroups} c CROSS JOIN ${connections} n
      WHERE c.tenant_id = ? AND c.name_key IN (${placeholders(names.length)})
      AND n.tenant_id = c.tenant_id AND n.id = c.connection_id AND n.status = 'active'
      ${ids.length > 0 ? unlessPushed : ''}
  ) k WHERE 1 = 1`;
  return [from, [tenantId, ...groupIds, tenantId, ...names]];
}

export function pageGroupUsers(db: Reader, group: GroupKeys, request: PageRequest): Promise<Page<{ user_id: string }>> {
  return pageBy<{ user_id: string }>(db, 'user_id', ...groupUsers(db, group), request);
}

export async function countGroupUsers(db: Reader, group: GroupKeys): Promise<number> {
  const [from, parameters] = groupUsers(db, group);
  return Number((await db.connection.read(sql`SELECT COUNT(*) AS total FROM ${from}`, parameters))[0]?.total);
}
