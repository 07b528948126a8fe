// Works on the rows of releases/1.0.0-people, before and after their migration.
import { createHash } from 'node:crypto';
import { Store } from '../../../dist/store/store.js';

const TABLES = { sqlite: "SELECT name FROM sqlite_schema WHERE type = 'table'", mysql: 'SHOW TABLES' };
/** Under SQLite's limit on the parameters of a statement. */
const VALUES_AT_ONCE = 30_000;
const GROUP_SIZE = 200;

export const upgrade = async ({ settings }) => (await Store.open(settings)).close();

/** Every row of every table, in a form that can be compared. */
export async function contentsOf({ kind, sql }) {
  const contents = {};
  for (const [name] of (await sql(TABLES[kind])).map(Object.values))
    contents[name] = (await sql(`SELECT * FROM ${name}`)).map((row) => JSON.stringify(row)).sort();
  return contents;
}

export async function insertRows({ sql }, table, rows) {
  const columns = Object.keys(rows[0]);
  const [tuple, size] = [`(${columns.map(() => '?')})`, Math.floor(VALUES_AT_ONCE / columns.length)];
  for (let start = 0; start < rows.length; start += size) {
    const part = rows.slice(start, start + size);
    await sql(
      `INSERT INTO ${table} (${columns.map((column) => `\`${column}\``)}) VALUES ${part.map(() => tuple)}`,
      part.flatMap((row) => columns.map((column) => row[column])),
    );
  }
}

const digest = (text) => createHash('sha256').update(text).digest('hex');
const idOf = (prefix, index) => `${prefix}-0000-7000-8000-${String(index).padStart(12, '0')}`;

/**
 * Adds copies of what 1.0.0 stored for Ada, who was pushed and has signed in, as user0 and so on. Each is in three
 * groups. Their audit events are not chained.
 */
export async function addUsers(database, count) {
  const { sql, made } = database;
  const ada = made.users.ada;
  const owners = {
    users: 'id',
    directory_users: 'user_id',
    directory_values: 'user_id',
    identities: 'user_id',
    audit_events: 'target_id',
  };
  let sequence = 1000;
  for (const [table, owner] of Object.entries(owners)) {
    const template = JSON.stringify(await sql(`SELECT * FROM ${table} WHERE ${owner} = ?`, [ada]));
    const copyOf = (index) =>
      JSON.parse(template.replaceAll(ada, idOf('ffffffff', index)).replace(/\bada\b/gi, `user${index}`)).map((row) => ({
        ...row,
        ...(row.subject_hash && { subject_hash: digest(row.subject) }),
        ...(row.sequence && { sequence: sequence++ }),
      }));
    for (let start = 0; start < count; start += 5000) {
      const length = Math.min(5000, count - start);
      await insertRows(database, table, Array.from({ length }, (_, index) => copyOf(start + index)).flat());
    }
  }

  const [admins] = await sql('SELECT * FROM directory_groups WHERE id = ?', [made.groups.admins]);
  const groups = Array.from({ length: Math.ceil(count / GROUP_SIZE) * 3 }, (_, index) => ({
    ...admins,
    id: idOf('eeeeeeee', index),
    name: `Team ${index}`,
    name_key: `team ${index}`,
  }));
  await insertRows(database, 'directory_groups', groups);
  const members = Array.from({ length: count * 3 }, (_, index) => ({
    tenant_id: admins.tenant_id,
    group_id: groups[index % groups.length].id,
    user_id: idOf('ffffffff', Math.floor(index / 3)),
  }));
  await insertRows(database, 'group_members', members);
}
