// Hand-written SQL for SCIM requests. Each statement saves several round trips, or avoids reading a large column.
import { chunks } from '../../platform/collections.js';
import { LIST_LIMIT, padList, placeholders } from '../query/conditions.js';
import { thenJoin, withIndex } from '../query/plans.js';
import type { Reader, Writer } from '../query/rows.js';
import { sql, type Sql } from '../query/sql.js';
import {
  directoryUsers,
  directoryValues,
  groupMembers,
  groups,
  nestedGroups,
  type DirectoryUserRow,
  type DirectoryValue,
} from '../tables/directory.js';
import { users } from '../tables/people.js';

const MEMBERS_PER_READ = 2000;

/** Joins a membership `m` to its group `g`. Each directory has its own row for a group, so `directory` must match. */
export const GROUP_OF_MEMBERSHIP = 'g.tenant_id = m.tenant_id AND g.id = m.group_id AND g.directory = m.directory';

export function insertValues(
  db: Writer,
  { id: account_id, directory }: DirectoryUserRow,
  values: readonly DirectoryValue[],
): Promise<void> {
  const rows = values.map(({ attribute, entry, sub, value_key }) => {
    const email_key = attribute === 'emails' && sub === 'value' ? emailKeyOf(value_key) : null;
    return { account_id, directory, attribute, entry, sub, value_key, email_key };
  });
  return db.insert(directoryValues, rows);
}

export function emailKeyOf(valueKey: string): string {
  return valueKey.slice(0, 255).toWellFormed();
}

/**
 * Appends `IN (ids)` to `select` and runs it. `select` must have one placeholder, for the tenant's id, and end with the
 * column to compare.
 */
async function selectAmong<Row>(db: Reader, select: Sql, ids: readonly string[]): Promise<Row[]> {
  const parts: Row[][] = [];
  for (const part of chunks(ids, LIST_LIMIT).map(padList)) {
    parts.push(await db.connection.read<Row>(sql`${select} IN (${placeholders(part.length)})`, [db.tenantId, ...part]));
  }
  return parts.flat();
}

export type AccountKey = Pick<DirectoryUserRow, 'id' | 'directory' | 'user_id' | 'state'>;

/** The accounts that have one of these SCIM ids, or that belong to one of these users. */
export function accountKeys(db: Reader, by: 'id' | 'user_id', ids: readonly string[]): Promise<AccountKey[]> {
  const table = withIndex(
    db.dialect,
    directoryUsers,
    'a',
    by === 'id' ? 'PRIMARY' : 'directory_users_by_user_id_state',
  );
  return selectAmong(db, sql`SELECT id, directory, user_id, state FROM ${table} WHERE tenant_id = ? AND ${by}`, ids);
}

/** The instance ids of the directories that have pushed something, deleted directories included. */
export async function directoriesWithData(db: Reader): Promise<string[]> {
  const select = sql`SELECT directory FROM ${directoryUsers} WHERE tenant_id = ?
    UNION SELECT directory FROM ${groups} WHERE tenant_id = ?`;
  const rows = await db.connection.read<{ directory: string }>(select, [db.tenantId, db.tenantId]);
  return rows.map((row) => row.directory);
}

/** Says that the account with the SCIM id `id` is in a group. There is one for each directory that added it. */
export interface Membership {
  readonly id: string;
  readonly group_id: string;
  readonly name: string;
}

export function membershipsOf(db: Reader, userIds: readonly string[]): Promise<Membership[]> {
  const select = sql`SELECT m.member_id AS id, m.group_id, g.name
    FROM ${withIndex(db.dialect, groupMembers, 'm', 'group_members_by_user_id')}
    ${thenJoin(db.dialect, groups, 'g')}
    WHERE ${GROUP_OF_MEMBERSHIP} AND m.tenant_id = ? AND m.user_id`;
  return selectAmong<Membership>(db, select, userIds);
}

export interface Member {
  readonly id: string;
  readonly label: string;
  readonly type: 'User' | 'Group';
}

/** Yields each member of the group once, whichever directories added it. The groups come last. */
export async function* scanMembers(db: Reader, groupId: string): AsyncGenerator<Member[]> {
  for (let after = ''; ;) {
    const rows = await db.connection.read<Member>(
      sql`SELECT m.member_id AS id, COALESCE(u.name, u.email, u.user_name_key) AS label, 'User' AS type
       FROM ${withIndex(db.dialect, groupMembers, 'm')} ${thenJoin(db.dialect, users, 'u')} ON u.id = m.user_id
       WHERE m.tenant_id = ? AND m.group_id = ? AND m.member_id > ? ORDER BY m.member_id LIMIT ${MEMBERS_PER_READ}`,
      [db.tenantId, groupId, after],
    );
    yield rows.filter(({ id }, index) => id !== rows[index - 1]?.id);
    if (rows.length < MEMBERS_PER_READ) break;
    after = rows.at(-1)?.id ?? '';
  }
  yield await db.connection.read<Member>(
    sql`SELECT m.member_id AS id, MIN(g.name) AS label, 'Group' AS type
     FROM ${withIndex(db.dialect, nestedGroups, 'm')} ${thenJoin(db.dialect, groups, 'g')}
     WHERE m.tenant_id = ? AND m.group_id = ? AND g.tenant_id = m.tenant_id AND g.id = m.member_id
     GROUP BY m.member_id ORDER BY m.member_id`,
    [db.tenantId, groupId],
  );
}

/** Marks groups as changed, for when they lose a member without a write to the group itself. */
export async function reviseGroups(db: Writer, groupIds: readonly string[], now: number): Promise<void> {
  for (const ids of chunks(groupIds, LIST_LIMIT).map(padList)) {
    await db.connection.write(
      sql`UPDATE ${groups} SET revision = revision + 1, updated_at = ?
       WHERE tenant_id = ? AND id IN (${placeholders(ids.length)})`,
      [now, db.tenantId, ...ids],
    );
  }
}
