// What a leaver made either ends with them for good, or names them.
import { afterAll, describe, expect, test } from 'vitest';
import { localUser } from '../../support/accounts.js';
import { Browser } from '../../support/browser.js';
import { bearerClient } from '../../support/gateway.js';
import { startSmtp } from '../../support/smtp.js';
import { useWorld } from '../../support/world.js';
import { act, textOf, YES } from '../console/forms.js';
import { keyClient, ok, refused } from '../admin/support.js';
import { readUser, setUser, signedIn } from './support.js';

const smtp = await startSmtp();
afterAll(() => smtp.stop());
const world = useWorld(
  { acme: { scopes: [{ id: 'web' }] }, strict: {} },
  { config: { smtp_url: smtp.url, mail_from: 'gate@vendor.example' } },
);
const { acme, strict } = world;
const mailedLink = async (email, count = 1) => (await smtp.mail(email, count)).link;
const opens = async (link) => (await new Browser(world.gateway).visit(link)).status === 200;
const owner = (name, tenant = acme) => signedIn(tenant, name, { groups: ['Admins'] });
const setActive = ({ id }, active) =>
  acme.scim.patch(`/Users/${id}`, { Operations: [{ op: 'replace', value: { active } }] });
let count = 0;

describe.each([
  [
    'deactivated by an admin',
    (user) => setUser(acme, user, { status: 'deactivated' }),
    (user) => setUser(acme, user, { status: 'active' }),
  ],
  ['deactivated by the directory', (user) => setActive(user, false), (user) => setActive(user, true)],
  ['demoted', (user) => setUser(acme, user, { role: 'viewer' }), (user) => setUser(acme, user, { role: null })],
  ['left out of the group', ({ email }) => acme.signIn(email), ({ email }) => owner(email)],
])('an admin who is %s', (_name, leave, comeBack) => {
  test('takes their invites and links along, and they do not return', async () => {
    await owner('staying');
    await acme.scim.post('/Users', { userName: `leaver${++count}@acme.example` });
    const leaver = await owner(`leaver${count}`);
    const key = await keyClient(world, leaver.admin, 'admin');
    const [home, byKey, toScope, colleague] = ['home', 'key', 'scope']
      .map((name) => `${name}${count}@home.example`)
      .concat(`colleague${count}@acme.example`);
    const invited = await ok(leaver.admin.post('/users', { email: home, role: 'admin' }));
    await ok(key.post('/users', { email: byKey, role: 'admin' }));
    await ok(leaver.admin.post('/scopes/web/invites', { email: toScope, role: 'analyst' }));
    await ok(leaver.admin.post('/users', { email: colleague, role: 'admin' }));
    const setup = await ok(leaver.admin.post('/setup-links', { name: 'IT' }));
    const links = [...(await Promise.all([home, byKey, toScope].map((email) => mailedLink(email)))), setup.url];
    const working = () => Promise.all(links.map(opens));
    expect(await working()).toEqual([true, true, true, true]);

    await leave(leaver);
    expect(await working()).toEqual([false, false, false, false]);
    await comeBack(leaver);
    expect((await readUser(acme, leaver)).role).toBe('admin');
    expect(await working()).toEqual([false, false, false, false]);
    expect((await acme.signIn(colleague)).role).toBe('viewer');

    await ok(acme.admin.post(`/users/${invited.id}/resend-invite`));
    expect(await opens(await mailedLink(home, 2))).toBe(true);
  });
});

test("a leaver's page lists what ended and what goes on, and each secret can be rotated from it", async () => {
  const [leaver, { browser }] = [await owner('maker'), await owner('staying')];
  const key = await keyClient(world, leaver.admin, 'admin');
  const { credential } = await ok(leaver.admin.post('/directories', { id: 'hr' }));
  const app = await ok(key.post('/apps', { id: 'wiki' }));
  const hook = await ok(
    leaver.admin.post('/apps/acme.wiki/webhooks', {
      id: 'main',
      url: `${world.provider.issuer}/hook`,
      events: ['user.activated'],
    }),
  );
  expect([credential.maker.id, app.key_maker.id, hook.maker.id]).toEqual([leaver.id, key.id, leaver.id]);
  const invited = await ok(leaver.admin.post('/users', { email: 'pending@acme.example', role: 'viewer' }));
  expect(await ok(acme.admin.get('/leavers-credentials'))).toEqual([]);

  await setUser(acme, leaver, { status: 'deactivated' });
  const { ended, goes_on } = await ok(acme.admin.get(`/users/${leaver.id}/offboarding`));
  expect(ended).toMatchObject({ sessions: 1, admin_keys: [{ id: key.id }], invites: [{ id: invited.id }] });
  expect(goes_on.map(({ type }) => type)).toEqual(['directory_credential', 'app_key', 'webhook']);
  expect(await ok(acme.admin.get('/leavers-credentials'))).toEqual(goes_on);
  const scim = bearerClient(world.gateway, credential.secret, '/scim/v2');
  expect((await scim.get('/Users')).status).toBe(200);

  const path = `/console/users/${leaver.id}`;
  expect(textOf(await browser.visit('/console'))).toContain(
    'maker@acme.example is deactivated, but 3 secrets that they made still work',
  );
  expect(textOf(await browser.visit(path))).toMatch(
    /Revoked at deactivation.*pending@acme.example.*Secrets that they made/,
  );
  for (const { rotate } of goes_on) {
    expect(textOf(await act(browser, path, 'rotate', { what: rotate, overlap_seconds: '0', ...YES }))).toContain(
      'not shown again',
    );
  }
  expect((await scim.get('/Users')).status).toBe(401);
  expect(await ok(acme.admin.get('/leavers-credentials'))).toEqual([]);
  expect(textOf(await browser.visit('/console'))).not.toContain('that they made');
  await setUser(acme, leaver, { status: 'active' });
  expect((await ok(acme.admin.get(`/users/${leaver.id}/offboarding`))).ended).toBeNull();
});

test('the overview flags roles from a directory that is gone', async () => {
  const { browser } = await owner('staying');
  const { credential } = await ok(acme.admin.post('/directories', { id: 'old' }));
  const scim = bearerClient(world.gateway, credential.secret, '/scim/v2');
  const { body: user } = await scim.post('/Users', { userName: 'left-over@acme.example' });
  await scim.post('/Groups', { displayName: 'Legacy', members: [{ value: user.id }] });
  await ok(acme.admin.delete('/directories/old'));
  expect(textOf(await browser.visit('/console'))).toContain('The deleted directory old can still give roles');
  await act(browser, '/console/directories', 'remove-leftovers', { directory: 'old', ...YES });
  expect(textOf(await browser.visit('/console'))).not.toContain('deleted directory');
});

describe('a key stops for good when its maker can no longer sign in', () => {
  test('under enforce_sso, unless they have another way in', async () => {
    const local = (name) => localUser(world, strict, name, 'admin', mailedLink);
    const makers = [await local('local'), await local('glass'), await owner('sso', strict)];
    const keys = await Promise.all(makers.map(({ browser }) => keyClient(world, browser.admin, 'admin')));
    await ok(strict.admin.patch('/tenant', { enforce_sso: true, break_glass: ['glass@strict.example'] }));
    await refused(keys[0].patch('/tenant', { enforce_sso: false }), 401, 'unauthenticated');
    await ok(strict.admin.patch('/tenant', { enforce_sso: false }));
    expect(await Promise.all(keys.map(async (key) => (await key.get('/tenant')).status))).toEqual([401, 200, 200]);
  });

  test.each([
    ['their connection is disabled', (id) => acme.admin.patch(`/connections/${id}`, { status: 'disabled' })],
    [
      'it refuses their domain',
      (id) =>
        acme.admin.put(`/connections/${id}`, world.provider.connection(id, { allowed_domains: ['other.example'] })),
    ],
    ['they are unlinked', (id, user) => acme.admin.delete(`/users/${user.id}/identities/${id}`)],
  ])('when %s', async (_name, shutOut) => {
    const connection = `way${++count}`;
    await owner('staying');
    await ok(acme.admin.post('/connections', world.provider.connection(connection)));
    const user = await signedIn(acme, connection, {}, { connection });
    await setUser(acme, user, { role: 'admin' });
    const key = await keyClient(world, user.admin, 'admin');
    await ok(shutOut(connection, user));
    await refused(key.get('/tenant'), 401, 'unauthenticated');
    expect((await acme.signIn(user.email)).id).toBe(user.id);
    await refused(key.get('/tenant'), 401, 'unauthenticated');
  });
});
