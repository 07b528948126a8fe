import { expect, test, vi } from 'vitest';
import {
  enterCode,
  enterPassword,
  eventsAbout,
  localUser,
  PASSWORD,
  pathOf,
  problemOn,
  totpCode,
  useLink,
} from '../../../support/accounts.js';
import { Browser } from '../../../support/browser.js';
import { useWorld } from '../../../support/world.js';

const world = useWorld({ acme: {}, other: {} }, { config: { trusted_proxies: ['127.0.0.1'] } });
const { acme, other } = world;
const enter = (...args) => enterPassword(world.gateway, 'acme', ...args);
const WRONG = 'not the password';

test('a password and a code sign in, and lead back to the app', async () => {
  const ann = await localUser(world, acme, 'ann');
  const query = '?return_to=https://app.acme.example/reports';
  const visit = await enter(' ANN@acme.example ', PASSWORD, { query });
  expect((await enterCode(visit, totpCode(ann.secret, 1))).location).toBe('https://app.acme.example/reports');
  expect((await acme.session(visit.browser.session)).user.id).toBe(ann.id);
  expect((await visit.browser.visit('/login/acme/password?return_to=https://evil.example')).reason).toBe(
    'foreign_return_to',
  );
  expect((await enterPassword(world.gateway, 'other', ann.email)).page.status).toBe(400);
  const [{ hash }] = await world.gateway.sql('SELECT hash FROM passwords WHERE user_id = ?', [ann.id]);
  expect(hash).toMatch(/^scrypt\$32768\$8\$3\$[\w-]{22}\$[\w-]{43}$/);
});

test('a password is the same however its accents were typed', async () => {
  const { data } = (await acme.admin.post('/users', { email: 'zoe@acme.example', role: 'viewer' })).body;
  await useLink(world.gateway, data.invite_url, { password: 'crème brûlée 2000'.normalize('NFD') });
  expect(pathOf((await enter('zoe@acme.example', 'crème brûlée 2000'.normalize('NFC'))).page)).toBe('/mfa/new');
});

test('a wrong password gets the same page whether or not the account exists, and is audited if it does', async () => {
  const [local, sso, blocked] = [
    await localUser(world, acme, 'bo'),
    await acme.signIn('sso'),
    await localUser(world, acme, 'out'),
  ];
  await acme.admin.delete(`/users/${blocked.id}`);
  const pages = new Set();
  for (const email of [local.email, sso.email, blocked.email, 'nobody@acme.example']) {
    const { page, browser } = await enter(email, WRONG);
    expect([page.status, problemOn(page, 'password'), browser.session]).toEqual([
      400,
      'The address or the password is wrong.',
      undefined,
    ]);
    pages.add(
      page.text
        .replaceAll(email, '')
        .replace(encodeURIComponent(email), '')
        .replace(/[0-9a-f]{64}/, ''),
    );
  }
  expect(pages.size).toBe(1);
  await vi.waitFor(
    async () => expect(await eventsAbout(world.gateway, local.id)).toContain('user.sign_in_failed'),
    10_000,
  );
  expect(problemOn((await enter(blocked.email)).page)).toBe('Your account is deactivated.');
});

test('ten guesses are tried however many come together, and the owner still gets in from elsewhere', async () => {
  const cy = await localUser(world, acme, 'cy');
  const guesses = await Promise.all(Array.from({ length: 14 }, () => enter(cy.email, WRONG, { from: '192.0.2.1' })));
  expect(guesses.map(({ page }) => page.status).sort()).toEqual([...Array(10).fill(400), ...Array(4).fill(429)]);
  const { page } = await enter(cy.email, PASSWORD, { from: '192.0.2.1' });
  expect([page.status, Number(page.headers.get('retry-after')) > 0]).toEqual([429, true]);
  expect(pathOf((await enter(cy.email, PASSWORD, { from: '192.0.2.2' })).page)).toBe('/mfa');
});

test('right passwords are not counted', async () => {
  const di = await localUser(world, acme, 'di');
  for (let count = 0; count < 11; count++) expect(pathOf((await enter(di.email)).page)).toBe('/mfa');
});

test('changing a password needs the old one, and ends the other sessions', async () => {
  const ed = await localUser(world, acme, 'ed');
  const second = await enter(ed.email);
  await enterCode(second, ed.recoveryCodes[0]);
  const page = await ed.browser.visit('/account/security');
  const change = (current_password) => ed.browser.submit(page, { current_password, password: 'a newer pass phrase' });
  expect(problemOn(await change(WRONG), 'current_password')).toBe('That is not your current password.');
  expect((await change(PASSWORD)).text).toContain('Your password is changed');
  expect((await acme.session(ed.browser.session)).active).toBe(true);
  expect(await acme.session(second.browser.session)).toEqual({ active: false });
  expect((await enter(ed.email)).page.status).toBe(400);
});

test("an app that holds the session cookie cannot reach the account's pages", async () => {
  const app = new Browser(world.gateway);
  app.cookies().set('rolegate_session', (await acme.signIn('fay')).session);
  for (const path of ['/account/security', '/mfa/new']) expect(pathOf(await app.visit(path))).toBe('/login');
});

test('people and admins list and end sessions', async () => {
  const [first, second, third] = [await acme.signIn('gil'), await acme.signIn('gil'), await acme.signIn('gil')];
  const path = `/users/${first.id}/sessions`;
  const { data } = (await first.browser.admin.get(path)).body;
  expect(data).toMatchObject([
    { current: false },
    { current: false },
    { current: true, connection: 'sso', ip: '127.0.0.1' },
  ]);
  const active = () =>
    Promise.all([first, second, third].map(async ({ session }) => (await acme.session(session)).active));

  const stranger = await acme.signIn('hal');
  expect((await stranger.browser.admin.delete(`/users/${stranger.id}/sessions/${data[0].id}`)).status).toBe(404);
  expect((await first.browser.admin.delete(`${path}/${data[0].id}`)).status).toBe(204);
  expect(await active()).toEqual([true, true, false]);
  expect((await acme.admin.delete(path)).status).toBe(204);
  expect(await active()).toEqual([false, false, false]);
  expect((await acme.admin.get(path)).body.data).toEqual([]);
});

test('enforced SSO leaves passwords to break-glass accounts, whose use is audited', async () => {
  const [glass, plain] = [await localUser(world, other, 'glass', 'admin'), await localUser(world, other, 'plain')];
  const { data } = (await other.admin.post('/users', { email: 'new@other.example', role: 'viewer' })).body;
  const browser = new Browser(world.gateway);
  const form = await browser.visit(data.invite_url);
  await other.signIn('first');
  await world.gateway.restart(
    await world.configWith({ acme: {}, other: { enforce_sso: true, break_glass: ['Glass@other.example'] } }),
  );

  expect(await other.session(plain.browser.session)).toEqual({ active: false });
  const refused = (await enterPassword(world.gateway, 'other', plain.email)).page;
  expect([refused.status, problemOn(refused)]).toEqual([403, expect.stringContaining('requires single sign-on')]);
  expect((await other.admin.post(`/users/${plain.id}/reset-password`)).body.code).toBe('sso_required');
  expect((await browser.visit(data.invite_url)).text).not.toContain('type="password"');
  expect((await browser.submit(form, { password: PASSWORD })).status).toBe(403);

  const visit = await enterPassword(world.gateway, 'other', glass.email);
  await enterCode(visit, glass.recoveryCodes[0]);
  expect((await other.session(visit.browser.session)).role).toBe('admin');
  expect((await eventsAbout(world.gateway, glass.id)).slice(-3)).toEqual([
    'user.signed_in',
    'alert.break_glass_used',
    'user.mfa_passed',
  ]);
});
