// Suspected duplicates, and the merge that mends them.
import { beforeAll, describe, expect, test } from 'vitest';
import { enterPassword, localUser } from '../../../support/accounts.js';
import { declareApp, useReceiver, verifyWebhook, WEBHOOK_SECRET } from '../../../support/apps.js';
import { secretFor } from '../../../support/gateway.js';
import { appConfig } from '../../../support/world.js';
import { HOUR, passTime } from '../../changes/support.js';
import { events, inSeconds, keyClient, ok, refused } from '../../admin/support.js';
import { expectNewcomer, useCompanies } from '../support.js';

const receiver = useReceiver();
const config = () => ({
  apps: [
    ...['acme', 'lone'].map(appConfig),
    declareApp('wiki', ['acme'], { webhooks: [{ id: 'main', url: `${receiver.url}/wiki`, secret: WEBHOOK_SECRET }] }),
  ],
});
const { world, acme, lone } = await useCompanies({ acme: {}, lone: {} }, { config });
const { directory, admin, login, address } = acme;
const merge = (from, into, by = admin, query = '') => by.post(`/users/${from.id}/merge${query}`, { into: into.id });
const statusOf = async (user) => (await acme.read(user)).status;
const logLength = async () => (await admin.get('/audit?limit=1')).body.meta.total;
let hr;
beforeAll(async () => {
  await ok(admin.post('/roles', { id: 'hr', inherits: ['viewer'], permissions: ['users:manage'] }));
  hr = await keyClient(world, admin, 'hr');
});

/** A pushed contractor, and the user that their sign-in made because its address was too weak to link by. */
async function twins() {
  const email = address('twin', 'agency.example');
  const pushed = await directory.user({ userName: email });
  const signIn = () => login(`opaque-${pushed.id}`, { email });
  return { email, pushed, second: await signIn(), signIn };
}

describe('suspected duplicates', () => {
  test('are listed with their evidence, a page at a time', async () => {
    const [one, two] = [await twins(), await twins()];
    const { data, meta } = (await admin.get('/duplicates?limit=1')).body;
    expect(data).toMatchObject([
      {
        user_ids: [one.pushed.id, one.second.id],
        users: [{ in_directory: true }, { in_directory: false }],
        evidence: { name: one.email, by_address_change: false },
      },
    ]);
    expect(await ok(admin.get(`/duplicates?limit=1&cursor=${meta.next_cursor}`))).toMatchObject([
      { user_ids: [two.pushed.id, two.second.id] },
    ]);
    expect(await ok(lone.admin.get('/duplicates'))).toEqual([]);
  });

  test('are two people for good once an admin says so', async () => {
    const { pushed, second, signIn } = await twins();
    const path = `/users/${second.id}/duplicates/${pushed.id}`;
    await acme.promote(pushed);
    await refused(hr.delete(path), 403, 'escalation');
    await ok(admin.delete(path));
    await refused(admin.delete(path), 404, 'not_found');
    await directory.PATCH(pushed, { active: false });
    expect((await signIn()).id).toBe(second.id);
    expect(await acme.pairsOf(pushed)).toEqual([]);
  });

  test('do not leave together if a change of address made the pair', async () => {
    const bystander = await login(address('bystander', 'agency.example'));
    const leaver = await directory.user({ emails: [{ value: address('own') }] });
    await directory.PATCH(leaver, { emails: [{ value: (await acme.read(bystander)).email }] });
    expect(await acme.pairsOf(leaver)).toMatchObject([{ evidence: { by_address_change: true } }]);
    await directory.PATCH(leaver, { active: false });
    expect(await statusOf(bystander)).toBe('active');
  });
});

describe('a merge', () => {
  test('shows the resulting access first, and saves nothing', async () => {
    const { pushed, second } = await twins();
    await ok(admin.post(`/users/${second.id}/assignments`, { role: 'analyst' }));
    const before = [await acme.read(pushed), await acme.read(second), await logLength()];
    const preview = await ok(merge(second, pushed, admin, '?dry_run=true'));
    expect(preview).toMatchObject({ id: pushed.id, role: 'analyst', dry_run: true, ends: { sessions: 1 } });
    expect([await acme.read(pushed), await acme.read(second), await logLength()]).toEqual(before);
    expect((await acme.session(second.session)).active).toBe(true);
    const { role, holdings, accounts, ends } = preview;
    expect(await ok(merge(second, pushed))).toMatchObject({ role, holdings, accounts, ends, dry_run: false });
  });

  test.each(['pushed', 'second'])('into the %s user keeps the SCIM id, the groups and the sign-in', async (stays) => {
    const { pushed, second, signIn } = await twins();
    const group = await directory.group([pushed]);
    await acme.rule(group.id, 'analyst');
    const [survivor, merged] = stays === 'pushed' ? [pushed, second] : [second, pushed];
    await ok(merge(merged, survivor));

    const { session, ...signedIn } = await signIn();
    expect(signedIn).toMatchObject({ id: survivor.id, role: 'analyst' });
    expect(await directory.find(`userName eq "${pushed.userName}"`)).toMatchObject([
      { id: pushed.id, groups: [{ value: group.id }] },
    ]);
    expect(await directory.members(group)).toEqual([pushed.id]);
    expect(verifyWebhook(await receiver.next('/wiki', 'user.merged', survivor.id)).data).toMatchObject({
      merged_user_id: merged.id,
    });
    await directory.PATCH(pushed, { active: false });
    expect(await acme.session(session)).toEqual({ active: false });
    expect(await signIn()).toEqual({ reason: 'user_deactivated' });
  });

  test('leaves every id of a chain leading to the survivor, and every subject signing in', async () => {
    const emails = ['a', 'b', 'c'].map((name) => address(name));
    const users = [];
    for (const email of emails) users.push(await login(`opaque-${email.split('@')[0]}`, { email }));
    const [a, b, c] = users;
    await ok(merge(a, b));
    await ok(merge(a, c));
    await acme.promote(a, 'admin');
    for (const [index, email] of emails.entries()) {
      expect((await acme.read(users[index])).id).toBe(c.id);
      expect(await login(`opaque-${email.split('@')[0]}`, { email })).toMatchObject({ id: c.id, role: 'admin' });
      const body = {
        subject: { type: 'user', id: users[index].id },
        action: { name: 'users:manage' },
        resource: { type: 'page', id: '1' },
      };
      const asked = await world.gateway.request('POST', '/access/v1/evaluation', { key: secretFor('acme-app'), body });
      expect(asked.body.decision).toBe(true);
    }
    await refused(merge(c, a), 400, 'invalid_request');
    await refused(lone.admin.get(`/users/${a.id}`), 404, 'not_found');
    expect(await events(acme, { event_type: 'user.merged', target: c.id })).toHaveLength(1);
  });

  test("keeps someone held below their rules once the survivor's temporary role has run out", async () => {
    const [survivor, held] = [await login(address('visiting')), await login(address('held'), { groups: ['Admins'] })];
    await acme.promote(held, 'viewer');
    await ok(admin.patch(`/users/${survivor.id}`, { role: 'analyst', expires_at: inSeconds(HOUR) }));
    expect(await ok(merge(held, survivor))).toMatchObject({ role: 'analyst', ends: { override: false } });
    await passTime(world, survivor.id, 2 * HOUR);
    expect((await acme.session(survivor.session)).role).toBe('viewer');
  });

  test("moves no session and no password, and keeps the survivor's", async () => {
    const local = await localUser(world, acme, address('local'));
    const survivor = await login(address('survivor'));
    expect((await ok(merge(local, survivor))).ends).toMatchObject({ password: true, sessions: 1 });
    for (const email of [local.email, (await acme.read(survivor)).email])
      expect((await enterPassword(world.gateway, 'acme', email)).browser.session).toBeFalsy();
    expect((await acme.session(survivor.session)).active).toBe(true);
  });

  test("of two pushed users does not let a hire who is given the merged one's name in as the survivor", async () => {
    const [kept, merged] = [await directory.user(), await directory.user()];
    await login(merged.userName);
    await ok(merge(merged, kept));
    await acme.promote(kept);
    await directory.remove(merged);
    await ok(admin.patch(`/users/${kept.id}`, { status: 'active' }));
    await directory.user({ userName: merged.userName });
    expectNewcomer(await login(merged.userName), kept);
  });

  test('changes nothing when it is refused', async () => {
    const [low, high, leaver] = [await login(address('low')), await login(address('high')), await login(address('x'))];
    const stranger = await lone.login('stranger@lone.example');
    await acme.promote(high);
    await ok(admin.delete(`/users/${leaver.id}`));
    const before = await logLength();
    for (const query of ['', '?dry_run=true']) {
      await refused(merge(low, high, hr, query), 403, 'escalation');
      await refused(merge(high, low, hr, query), 403, 'escalation');
      await refused(merge(leaver, low, admin, query), 409, 'user_deactivated');
      await refused(merge(low, stranger, admin, query), 404, 'not_found');
      await refused(merge(stranger, low, admin, query), 404, 'not_found');
    }
    expect(await logLength()).toBe(before);
    for (const { id, session } of [low, high]) expect((await acme.session(session)).user.id).toBe(id);
  });

  test('cannot take away the last owner, but can move them', async () => {
    const owner = await lone.login('owner@lone.example', { groups: ['Admins'] });
    const [capped, plain] = [await lone.login('capped@lone.example'), await lone.directory.user()];
    await lone.promote(capped, 'analyst');
    await refused(merge(owner, capped, lone.admin), 409, 'last_owner');
    await refused(merge(owner, await lone.directory.user({ active: false }), lone.admin), 409, 'last_owner');
    expect((await lone.session(owner.session)).role).toBe('admin');
    expect((await ok(merge(owner, plain, lone.admin))).role).toBe('admin');
    expect(await events(lone, { event_type: 'alert.last_owner_lost' })).toEqual([]);
  });
});
