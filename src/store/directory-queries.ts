// The joins and narrow reads that a directory's requests need. Each replaces several round trips, or a wide row.
import { chunks } from '../platform/collections.js';
import { LIST_LIMIT, padList, placeholders } from './conditions.js';
import { thenJoin, via } from './plans.js';
import type { Reader, Writer } from './rows.js';
import { directoryValues, type DirectoryValue } from './tables/directory.js';

const MEMBERS_PER_READ = 2000;

async function select<Row>(db: Pick<Reader, 'connection'>, sql: string, parameters: unknown[]): Promise<Row[]> {
  return (await db.connection.query(sql, parameters)).rows as Row[];
}

export function insertValues(db: Writer, user_id: string, values: readonly DirectoryValue[]): Promise<void> {
  const rows = values.map(({ attribute, entry, sub, value_key }) => {
    const email_key = attribute === 'emails' && sub === 'value' ? emailKeyOf(value_key) : null;
    return { user_id, attribute, entry, sub, value_key, email_key };
  });
  return db.insert(directoryValues, rows);
}

export function emailKeyOf(valueKey: string): string {
  return valueKey.slice(0, 255).toWellFormed();
}

async function selectAmong<Row>(db: Reader, sql: string, ids: readonly string[], ...first: string[]): Promise<Row[]> {
  const parts: Row[][] = [];
  for (const part of chunks(ids, LIST_LIMIT).map(padList)) {
    parts.push(await select<Row>(db, `${sql} IN (${placeholders(part.length)})`, [db.tenantId, ...first, ...part]));
  }
  return parts.flat();
}

/** Those of the ids that name a user whom a directory holds. */
export async function pushedAmong(db: Reader, userIds: readonly string[]): Promise<Set<string>> {
  const sql = `SELECT user_id FROM ${via(db.dialect, 'directory_users')} WHERE tenant_id = ? AND user_id`;
  return new Set((await selectAmong<{ user_id: string }>(db, sql, userIds)).map((row) => row.user_id));
}

export async function membersAmong(db: Reader, groupId: string, userIds: readonly string[]): Promise<Set<string>> {
  const sql = `SELECT user_id FROM ${via(db.dialect, 'group_members')} WHERE tenant_id = ? AND group_id = ? AND user_id`;
  return new Set((await selectAmong<{ user_id: string }>(db, sql, userIds, groupId)).map((row) => row.user_id));
}

export interface Membership {
  readonly user_id: string;
  readonly id: string;
  readonly name: string;
}

export function membershipsOf(db: Reader, userIds: readonly string[]): Promise<Membership[]> {
  const sql = `SELECT m.user_id, g.id, g.name
    FROM ${via(db.dialect, 'group_members m', 'group_members_by_user_id')} ${thenJoin(db.dialect, 'directory_groups g')}
    WHERE g.tenant_id = m.tenant_id AND g.id = m.group_id AND m.tenant_id = ? AND m.user_id`;
  return selectAmong<Membership>(db, sql, userIds);
}

export interface Member {
  readonly id: string;
  readonly label: string;
}

export async function* scanMembers(db: Reader, groupId: string): AsyncGenerator<Member[]> {
  for (let after = ''; ;) {
    const rows = await select<Member>(
      db,
      `SELECT m.user_id AS id, COALESCE(u.name, u.email, u.user_name_key) AS label
       FROM ${via(db.dialect, 'group_members m')} ${thenJoin(db.dialect, 'users u')} ON u.id = m.user_id
       WHERE m.tenant_id = ? AND m.group_id = ? AND m.user_id > ? ORDER BY m.user_id LIMIT ${MEMBERS_PER_READ}`,
      [db.tenantId, groupId, after],
    );
    yield rows;
    if (rows.length < MEMBERS_PER_READ) return;
    after = rows.at(-1)?.id ?? '';
  }
}

/** Marks the groups of a user who is about to leave them all as changed. */
export async function reviseGroupsOf(db: Writer, userId: string, now: number): Promise<void> {
  await db.connection.query(
    `UPDATE directory_groups SET revision = revision + 1, updated_at = ? WHERE tenant_id = ?
     AND id IN (SELECT group_id FROM group_members WHERE tenant_id = ? AND user_id = ?)`,
    [now, db.tenantId, db.tenantId, userId],
  );
}
