// How the second migration moves the rows of 1.0.0. people.test.ts has what callers see of them.
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { loadRelease } from './load-release.js';
import { addUsers, contentsOf, insertRows, upgrade } from './rows.js';

async function load() {
  const database = await loadRelease('1.0.0-people');
  onTestFinished(database.drop);
  return database;
}

describe('the people of 1.0.0', () => {
  let database, users, before;
  const nameOf = (id) => Object.keys(users).find((name) => users[name] === id);
  const byUser = async (table) =>
    Object.fromEntries((await database.sql(`SELECT * FROM ${table}`)).map((row) => [nameOf(row.user_id), row]));
  const column = async (query, ...parameters) => (await database.sql(query, parameters)).flatMap(Object.values).sort();

  beforeAll(async () => {
    database = await loadRelease('1.0.0-people');
    users = database.made.users;
    before = await contentsOf(database);
    await upgrade(database);
  });
  afterAll(() => database.drop());

  test('each pushed user has an account in the directory that held them', async () => {
    expect(await byUser('directory_users')).toMatchObject({
      ada: {
        id: users.ada,
        directory: 'directory',
        state: 'active',
        state_changed_at: null,
        email_key: 'ada@acme.example',
        external_id: 'id-ada',
        owns_external_id: 1,
        linked_by: 'created',
      },
      cy: { linked_by: 'email', email_key: 'cy@acme.example' },
      // Her address came from a sign-in.
      di: { linked_by: 'external_id', email_key: null },
      inactive: { state: 'inactive' },
      deleted: {
        state: 'deleted',
        user_name_key: 'deleted@acme.example',
        email_key: 'deleted@acme.example',
        external_id: 'id-deleted',
        revision: 0,
        roles: '[]',
        attributes: '{}',
        resource: '{}',
      },
      inSecond: { directory: 'second' },
      inDisabled: { directory: 'off' },
      leftOver: { directory: 'gone' },
    });
    expect(await column('SELECT id FROM directories WHERE instance <> id')).toEqual([]);
    expect(await column('SELECT directory FROM directory_values WHERE account_id = ?', users.inDisabled)).toContain(
      'off',
    );
  });

  test('a membership belongs to the directory of its group', async () => {
    expect(await byUser('group_members')).toMatchObject({
      cy: { member_id: users.cy, directory: 'second' },
      leftOver: { directory: 'gone' },
    });
  });

  test('an identity has its reason from the audit log, and is marked if it names someone who was renamed', async () => {
    expect(await byUser('identities')).toMatchObject({
      ada: { linked_by: 'external_id', provider_ids: '["id-ada"]', principal_key: null, renamed: 0 },
      bo: { linked_by: 'created', renamed: 0 },
      cy: { linked_by: 'created', renamed: 0 },
      renamed: { linked_by: 'email', renamed: 1 },
      sam: { linked_by: 'email', renamed: 0 },
      linked: { linked_by: 'admin', renamed: 0 },
    });
    expect((await byUser('identity_names')).sam.name_key).toBe('samlp|acme|sam@acme.example');
  });

  test('namesakes are suspected duplicates, and so are others who share an address', async () => {
    const pairs = (await database.sql('SELECT * FROM suspected_duplicates ORDER BY name_key')).map((pair) => [
      nameOf(pair.user_id),
      nameOf(pair.other_id),
      pair.name_key,
      pair.by_address_change,
    ]);
    expect(pairs).toEqual([
      ['bo', 'sam', 'bo@acme.example', 1],
      ['pushedNed', 'ned', 'ned@other.example', 0],
      ['nia', 'pushedNia', 'nia@other.example', 0],
      ['twin', 'otherTwin', 'twin@other.example', 0],
    ]);
  });

  test('keys are in the wider normal form', async () => {
    const [userName, address, name] = ['jos\u00e9', 'jose@b\u00fccher.example', '\u0130pek jos\u00e9'];
    expect(await database.sql('SELECT * FROM users WHERE id = ?', [users.jose])).toMatchObject([
      { user_name_key: userName, email_key: address, search_key: `${name}\n${address}\n${userName}` },
    ]);
    expect((await byUser('directory_users')).jose).toMatchObject({ user_name_key: userName, email_key: address });
    expect(await column('SELECT value_key FROM directory_values WHERE account_id = ?', users.jose)).toEqual(
      expect.arrayContaining([name, address, 'xn--Q@xn--bcher-kva.example']),
    );
    expect(await column('SELECT account_id FROM directory_values WHERE email_key = ?', address)).toEqual([users.jose]);
    expect(await column('SELECT name_key FROM directory_groups WHERE external_id_key = ?', '\u00e9-1')).toEqual([
      'caf\u00e9',
    ]);
    expect(await column('SELECT name_key FROM claimed_groups WHERE user_id = ?', users.zoe)).toEqual([
      'caf\u00e9',
      'th\u00e9',
    ]);
    expect(JSON.parse((await byUser('identities')).zoe.attributes)).toMatchObject({ 'm\u00e9tier': ['chef'] });
  });

  test('the audit log is untouched', async () => {
    const after = await contentsOf(database);
    expect(after.audit_events.map((row) => JSON.parse(row))).toMatchObject(
      before.audit_events.map((row) => JSON.parse(row)),
    );
  });
});

test('keys that collide or grow too long do not stop it', async () => {
  const database = await load();
  const { sql, made } = database;
  const { ada, cy, di } = made.users;
  // NFC spells this letter with two characters.
  const long = '\u0958'.repeat(255);
  for (const [id, key] of [
    [ada, 'jos\u00e9'],
    [cy, long],
  ]) {
    await sql('UPDATE users SET user_name_key = ?, name = ?, search_key = ? WHERE id = ?', [key, long, long, id]);
    await sql('UPDATE directory_users SET user_name_key = ? WHERE user_id = ?', [key, id]);
  }
  const attributes = '{"e\u0301":["a"],"\u00e9":["b"],"__proto__":["c"]}';
  await sql('UPDATE directory_users SET attributes = ? WHERE user_id = ?', [attributes, ada]);
  const subject = `"\\\n${'s'.repeat(1000)}`;
  await sql('UPDATE identities SET subject = ? WHERE user_id = ?', [subject, di]);
  await sql('DELETE FROM audit_events WHERE target_id = ?', [di]);
  const [{ tenant_id }] = await sql('SELECT tenant_id FROM users WHERE id = ?', [di]);
  const link = { tenant_id, user_id: di, token_hash: 'x', email_key: 'di@xn--bcher-kva.example', expires_at: 1 };
  await insertRows(database, 'reset_links', [link]);
  await upgrade(database);

  expect(await sql('SELECT id FROM directory_users WHERE user_name_key = ?', ['jos\u00e9'])).toHaveLength(2);
  const [grown] = await sql('SELECT user_name_key, search_key FROM users WHERE id = ?', [cy]);
  expect([grown.user_name_key, grown.search_key.length]).toEqual([long, 800]);
  expect(await sql('SELECT attributes FROM directory_users WHERE id = ?', [ada])).toEqual([
    { attributes: '{"\u00e9":["a","b"],"__proto__":["c"]}' },
  ]);
  expect(await sql('SELECT * FROM identities WHERE user_id = ?', [di])).toMatchObject([
    { subject, provider_ids: JSON.stringify([subject]), linked_by: 'unknown' },
  ]);
  expect(await sql('SELECT * FROM identity_names WHERE user_id = ?', [di])).toEqual([]);
  expect(await sql('SELECT email_key FROM reset_links')).toEqual([{ email_key: 'di@b\u00fccher.example' }]);
});

test('tables larger than one batch keep every row, and a shared mailbox pairs nobody', async () => {
  const database = await load();
  const { sql } = database;
  await addUsers(database, 3400);
  const share = (address, ending) =>
    sql("UPDATE users SET email_key = ? WHERE id LIKE ? AND id LIKE 'ffffffff%'", [address, `%${ending}`]);
  await share('desk@acme.example', '0');
  await sql('UPDATE users SET email_key = ? WHERE id = ?', ['desk@acme.example', database.made.users.zoe]);
  // Few enough to be paired, but one directory says that they are different people.
  await share('few@acme.example', '111');
  const count = async (table) => (await sql(`SELECT COUNT(*) AS count FROM ${table}`))[0].count;
  const sizes = () => Promise.all(['directory_values', 'group_members', 'directory_groups', 'identities'].map(count));
  const [before, pushed] = [await sizes(), await count('users WHERE directory_state IS NOT NULL')];
  await upgrade(database);

  expect(await sizes()).toEqual(before);
  expect(await count('directory_users')).toBe(pushed);
  expect(await count("identities WHERE linked_by = 'external_id' AND user_id LIKE 'ffffffff%'")).toBe(3400);
  expect(await count('identity_names')).toBe(await count('identities'));
  expect(await count('suspected_duplicates')).toBe(4);
});
