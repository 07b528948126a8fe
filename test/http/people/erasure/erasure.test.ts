// What an erasure removes, and whom it leaves alone.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { joinByLink } from '../../../support/accounts.js';
import { declareApp, useReceiver, WEBHOOK_SECRET } from '../../../support/apps.js';
import { Browser } from '../../../support/browser.js';
import { BACKEND, bearerClient } from '../../../support/gateway.js';
import { appConfig, useWorld } from '../../../support/world.js';
import { CUSTOM, directoryOf, ENTERPRISE } from '../../scim/client.js';
import { deactivateAndErase, exportOf, expectSoundLog, ok, rowsHolding } from './support.js';

const receiver = useReceiver();
const hook = (id) => ({ id, url: `${receiver.url}/${id}`, secret: WEBHOOK_SECRET });
const config = () => ({
  trusted_proxies: ['127.0.0.1'],
  apps: [
    ...['acme', 'beta', 'plain'].map(appConfig),
    declareApp('wiki', ['acme', 'plain'], { webhooks: [hook('up'), hook('down')] }),
  ],
});
const world = useWorld({ acme: {}, beta: {}, plain: { directories: [] } }, { config });
const { acme, beta, plain } = world;
receiver.replies['/down'] = (response) => response.writeHead(500).end();

const NETWORK = '203.0.113.77';

/** A browser whose requests come from `NETWORK`. */
class HerBrowser extends Browser {
  send(address, init = {}) {
    return super.send(address, { ...init, headers: { ...init.headers, 'x-forwarded-for': NETWORK } });
  }
}

const eventsAbout = async (tenant, id) => (await exportOf(tenant)).filter(({ target }) => target?.id === id);

describe('a person with a rich history', () => {
  const [FORMER, PRESENT, PRIVATE] = ['zq.oldham@acme.example', 'zq.newcombe@acme.example', 'zelda@home.example'];
  const WORDS = ['zelda', 'oldham', 'newcombe', 'quillfeather', 'subject-7731', 'ext-5512', '555-0142', NETWORK];
  const scim = directoryOf(acme);
  const made: Record<string, { id: string; [field: string]: unknown }> = {};

  test('leaves marks in many tables', async () => {
    const { gateway } = world;
    const her = await scim.user({
      userName: FORMER,
      externalId: 'ext-5512',
      name: { givenName: 'Zelda', familyName: 'Oldham' },
      phoneNumbers: [{ value: '555-0142' }],
    });
    made.group = await scim.group([her], { displayName: 'Admins' });
    const claims = { sub: 'subject-7731', name: 'Zelda Oldham', groups: ['Quillfeather fans'] };
    const signIn = (email, more = {}) =>
      acme.signIn(email, { ...claims, ...more }, { browser: new HerBrowser(gateway) });
    const { browser, id } = await signIn(FORMER);
    expect(id).toBe(her.id);

    await acme.signIn('ada', { groups: ['Admins'] });
    const bo = await acme.signIn('bo', { name: 'Bo Berg' });
    const cy = await acme.signIn('cy');
    await ok(browser.admin.patch(`/users/${bo.id}`, { role: 'analyst' }));
    await ok(browser.admin.post(`/users/${cy.id}/assignments`, { role: 'analyst' }));
    const grant = { resource_type: 'doc', resource_id: '1', permissions: ['audit:read'] };
    await ok(browser.admin.post(`/users/${cy.id}/grants`, grant));
    const invited = await ok(browser.admin.post('/users', { email: 'kim@x.example', role: 'viewer' }));
    await ok(browser.admin.post('/setup-links', { name: 'IT desk' }));
    const { key } = await ok(browser.admin.post('/keys', { name: 'Laptop', role: 'admin' }));
    const fromHerLaptop = { headers: { 'x-forwarded-for': NETWORK } };
    await ok(
      bearerClient(gateway, key, '/api/v1/admin').post('/rules', { group: 'Ops', role: 'viewer' }, fromHerLaptop),
    );
    const review = await ok(browser.admin.post('/reviews', {}));
    await ok(browser.admin.put(`/reviews/${review.id}/users/${bo.id}`, { decision: 'keep' }));

    await scim.replace(her, {
      userName: PRESENT,
      externalId: 'ext-5512',
      displayName: 'Zelda Newcombe',
      phoneNumbers: [{ value: '555-0142' }],
    });
    const spare = await ok(acme.admin.post('/users', { email: PRIVATE, role: 'viewer' }));
    await joinByLink(gateway, spare.invite_url, { name: 'Zelda Quillfeather' });
    await ok(acme.admin.post(`/users/${spare.id}/merge`, { into: id }));

    await ok(acme.admin.patch(`/users/${id}`, { role: 'admin', reason: 'Zelda asked' }));
    await ok(acme.admin.put(`/reviews/${review.id}/users/${id}`, { decision: 'keep', note: 'Ask Zelda' }));
    await ok(acme.admin.put(`/reviews/${review.id}/users/${cy.id}`, { decision: 'keep', note: `${FORMER} vouches.` }));
    await ok(acme.admin.patch(`/users/${cy.id}`, { role: 'viewer', reason: 'Covers for ZELDA OLDHAM' }));
    await ok(acme.admin.post('/keys', { name: "Zelda Quillfeather's script", role: 'viewer' }));
    await ok(acme.admin.post('/setup-links', { name: 'Zelda Newcombe' }));
    await ok(acme.admin.patch('/tenant', { break_glass: [PRESENT, 'root@acme.example'] }));
    const rule = await ok(
      acme.admin.post('/rules', { attribute: 'manager', equals: 'Zelda Newcombe', role: 'analyst' }),
    );
    made.byId = await scim.user({
      [ENTERPRISE]: { department: 'Sales', manager: { value: id, displayName: 'Zelda' } },
    });
    made.byName = await scim.user({
      [ENTERPRISE]: { manager: { value: 'ext-5512' } },
      [CUSTOM]: { sponsor: PRESENT, floor: '3' },
    });
    await acme.signIn('di', { manager: 'Zelda Newcombe' });
    await ok(acme.admin.delete(`/rules/${rule.id}`));
    expect((await acme.scim.get(`/Users/${encodeURIComponent(PRESENT)}`)).status).toBe(404);
    expect((await gateway.cli('recover', '--tenant', 'acme', '--email', PRESENT)).code).toBe(0);

    await ok(acme.admin.delete(`/users/${id}`));
    expect((await signIn(PRESENT)).page.status).toBe(403);
    await receiver.next('/up', 'user.deactivated', id);
    Object.assign(made, { her, bo, cy, invited, spare });
    expect(Object.keys(await rowsHolding(gateway, WORDS))).toEqual(
      expect.arrayContaining([
        ...['users', 'identities', 'identity_names', 'claimed_groups', 'directory_users', 'directory_values'],
        ...['assignments', 'resource_grants', 'access_reviews', 'review_decisions', 'admin_keys', 'setup_links'],
        ...['tenants', 'recovery_links', 'sign_in_traces', 'directory_requests', 'webhook_deliveries', 'audit_events'],
      ]),
    );
  });

  test('is in no table once erased, and the log verifies', async () => {
    const user = await ok(acme.admin.post(`/users/${made.her.id}/erase`));
    expect(user).toMatchObject({ id: made.her.id, email: null, name: null, external_id: null, status: 'deactivated' });
    expect(Date.parse(user.erased_at)).toBeGreaterThan(0);
    if (BACKEND === 'sqlite') {
      const files = ['', '-wal'].map((end) => join(world.gateway.folder, 'data', `rolegate.sqlite${end}`));
      const bytes = files
        .filter(existsSync)
        .map((path) => readFileSync(path, 'latin1').toLowerCase())
        .join('');
      expect(WORDS.filter((word) => bytes.includes(word))).toEqual([]);
    }
    expect(await rowsHolding(world.gateway, WORDS)).toEqual({});
    await expectSoundLog(world.gateway, acme);
  });

  test('is announced to apps by id alone', async () => {
    const { data, body } = await receiver.next('/up', 'user.erased', made.her.id);
    expect(data).toMatchObject({ user: { email: null, name: null }, merged_user_ids: [made.spare.id] });
    expect(body).not.toMatch(/zelda|newcombe|ext-5512/i);
    expect(await rowsHolding(world.gateway, WORDS)).toEqual({});
  });

  test('leaves what they gave to others in force', async () => {
    const read = (path) => ok(acme.admin.get(path));
    const author = { type: 'user', id: made.her.id, label: 'Erased user' };
    expect(await read(`/users/${made.bo.id}`)).toMatchObject({
      name: 'Bo Berg',
      role: 'analyst',
      override: { author },
    });
    expect((await acme.session(made.bo.session)).role).toBe('analyst');
    expect((await read(`/users/${made.cy.id}`)).override.reason).toBe('Covers for [erased]');
    expect(await read(`/users/${made.cy.id}/assignments`)).toMatchObject([{ role: 'analyst', author }]);
    expect((await read(`/users/${made.invited.id}`)).invite.author).toEqual(author);
    expect((await read('/tenant')).break_glass).toEqual(['root@acme.example']);
  });

  test('is gone from the directory, and the rest of their reports stays', async () => {
    expect((await acme.scim.get(`/Users/${made.her.id}`)).status).toBe(404);
    expect(await scim.members(made.group)).toEqual([]);
    expect((await scim.read(made.byId))[ENTERPRISE]).toEqual({ department: 'Sales', manager: { value: made.her.id } });
    expect((await scim.read(made.byName))[CUSTOM]).toEqual({ floor: '3' });
    await scim.change(made.byName, { op: 'replace', path: 'title', value: 'Clerk' });
    expect((await scim.user({ userName: PRESENT, externalId: 'ext-5512' })).id).not.toBe(made.her.id);
  });
});

test("a leaver's address is refused to a new subject until the leaver is erased", async () => {
  const leaver = await plain.signIn('jo', { sub: 'first', groups: ['Admins'] });
  await plain.signIn('ada', { groups: ['Admins'] });
  await ok(plain.admin.delete(`/users/${leaver.id}`));
  expect((await plain.signIn('jo', { sub: 'second' })).id).toBeUndefined();
  await ok(plain.admin.post(`/users/${leaver.id}/erase`));
  expect(await rowsHolding(world.gateway, ['jo@plain.example'])).toEqual({});
  const hire = await plain.signIn('jo', { sub: 'second' });
  expect(hire.role).toBe('viewer');
  expect(hire.id).not.toBe(leaver.id);
});

test('messages that were still to be queued are sent, without the name', async () => {
  const [stays, goes] = [await plain.signIn('quick.one'), await plain.signIn('quick.two')];
  await ok(plain.admin.post(`/users/${goes.id}/merge`, { into: stays.id }));
  await deactivateAndErase(plain, stays.id);
  await receiver.next('/up', 'user.erased', stays.id);
  await receiver.next('/up', 'user.deactivated', stays.id);
  expect((await receiver.next('/up', 'user.merged', stays.id)).data.merged_user_id).toBe(goes.id);
  expect(await rowsHolding(world.gateway, ['quick.one', 'quick.two'])).toEqual({});
});

test('a name goes from the secrets that they made, and from an override that lies beneath another', async () => {
  await acme.signIn('remaining', { groups: ['Admins'] });
  const maker = await acme.signIn('quill.maker', { groups: ['Admins'] });
  const [{ admin }, other] = [maker.browser, await acme.signIn('layered')];
  await ok(admin.post('/directories', { id: 'made' }));
  await ok(admin.post('/apps', { id: 'made' }));
  await ok(admin.post('/apps/acme.made/webhooks', { id: 'main', url: `${receiver.url}/made` }));
  await ok(admin.post('/keys', { name: 'For quill.maker@acme.example', role: 'viewer' }));
  await ok(admin.patch(`/users/${other.id}`, { role: 'viewer' }));
  await ok(acme.admin.patch(`/users/${other.id}`, { role: 'analyst', expires_at: '2099-01-01T00:00:00Z' }));
  await deactivateAndErase(acme, maker.id);
  expect(await rowsHolding(world.gateway, ['quill.maker'])).toEqual({});
  expect((await ok(acme.admin.get('/leavers-credentials'))).map(({ user_id }) => user_id)).toEqual(
    Array(3).fill(maker.id),
  );
});

describe('other people', () => {
  const scim = directoryOf(beta);
  const snapshotOf = async ({ id }) => [await ok(beta.admin.get(`/users/${id}`)), await eventsAbout(beta, id)];

  async function expectUntouchedBy(leaver, ...others) {
    await ok(beta.admin.delete(`/users/${leaver.id}`));
    const before = await Promise.all(others.map(snapshotOf));
    await ok(beta.admin.post(`/users/${leaver.id}/erase`));
    expect(await Promise.all(others.map(snapshotOf))).toEqual(before);
    expect((await eventsAbout(beta, leaver.id)).filter((event) => !event.erasure)).toMatchObject([
      { event_type: 'user.erased' },
    ]);
  }

  test('a colleague with the same display name keeps their data and their events', async () => {
    const leaver = await beta.signIn('lee1', { name: 'Sam Lee' });
    const colleague = await beta.signIn('lee2', { name: 'Sam Lee' });
    await ok(beta.admin.patch(`/users/${colleague.id}`, { role: 'analyst', reason: 'Sam Lee is on call' }));
    await expectUntouchedBy(leaver, colleague);
  });

  test('a short name, and an address inside another, match nothing', async () => {
    const leaver = await beta.signIn('jo', { name: 'Jo' });
    const colleague = await beta.signIn('mary-jo', { name: 'Mary Jo' });
    const reason = 'Jo joins a major project, says mary-jo@beta.example and jo@beta.example.org';
    await ok(beta.admin.patch(`/users/${colleague.id}`, { role: 'analyst', reason }));
    await expectUntouchedBy(leaver, colleague);
  });

  test.each([
    ['the new hire who has their old address', 'kim', (first, second) => [first, second]],
    ['the colleague who had their address before', 'ray', (first, second) => [second, first]],
  ])('%s is untouched', async (_, name, leaverAndOther) => {
    const address = `${name}@beta.example`;
    const first = await scim.user({ userName: address, externalId: `${name}-1` });
    await beta.signIn(address, { sub: `${name}-1` });
    await scim.replace(first, { userName: `${name}.berg@beta.example`, externalId: `${name}-1` });
    const second = await scim.user({ userName: address, externalId: `${name}-2` });
    expect((await beta.signIn(address, { sub: `${name}-2` })).id).toBe(second.id);
    const [leaver, other] = leaverAndOther(first, second);
    await ok(beta.admin.delete(`/users/${other.id}`));
    await beta.signIn(address, { sub: other.externalId });
    await expectUntouchedBy(leaver, other);
    expect(await eventsAbout(beta, other.externalId)).toMatchObject([
      { event_type: 'sign_in.refused', target: { label: address } },
    ]);
  });

  test('an account named like a department takes it from nobody', async () => {
    const leaver = await scim.user({ displayName: 'Customer Support' });
    const colleague = await scim.user({ [ENTERPRISE]: { department: 'Customer Support' } });
    await expectUntouchedBy(leaver, colleague);
    expect(await scim.read(colleague)).toEqual(colleague);
  });

  test('a suspected duplicate who was deactivated with them stays deactivated', async () => {
    const leaver = await scim.user({ userName: 'pat@beta.example' });
    const duplicate = await beta.signIn('pat', { email_verified: false });
    expect(duplicate.id).not.toBe(leaver.id);
    await deactivateAndErase(beta, leaver.id);
    expect(await ok(beta.admin.get(`/users/${duplicate.id}`))).toMatchObject({
      email: 'pat@beta.example',
      status: 'deactivated',
    });
    expect((await beta.signIn('pat', { email_verified: false })).page.status).toBe(403);
    expect(await ok(beta.admin.get('/duplicates'))).toEqual([]);
  });

  test('the same person in another tenant is untouched', async () => {
    const [here, there] = [await beta.signIn('eve@both.example'), await plain.signIn('eve@both.example')];
    await receiver.next('/up', 'user.provisioned', there.id);
    const before = await exportOf(plain);
    await deactivateAndErase(beta, here.id);
    expect((await exportOf(plain)).slice(0, -1)).toEqual(before.slice(0, -1));
    expect(Object.keys(await rowsHolding(world.gateway, ['eve@both.example']))).toContain('webhook_deliveries');
  });
});
