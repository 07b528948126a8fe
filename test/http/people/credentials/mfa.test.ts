import { expect, test } from 'vitest';
import {
  enrolTotp,
  enterCode,
  enterPassword,
  eventsAbout,
  localUser,
  pathOf,
  problemOn,
  recoveryCodesOn,
  totpCode,
  useLink,
} from '../../../support/accounts.js';
import { Browser } from '../../../support/browser.js';
import { useWorld } from '../../../support/world.js';

const world = useWorld({
  acme: {},
  strict: { require_mfa: 'everyone' },
  trusting: (provider) => ({
    require_mfa: 'everyone',
    connections: [{ ...provider.connection(), mfa_values: ['mfa'] }],
  }),
});
const { acme, strict, trusting } = world;
const enter = (email) => enterPassword(world.gateway, 'acme', email);
const WRONG = 'That code is wrong, or has been used.';
const csrfOn = (page) => /name="csrf" value="(\w+)"/.exec(page.text)[1];
const post = (browser, path, fields) => browser.visit(path, { method: 'POST', body: new URLSearchParams(fields) });

test('until MFA is done a session passes nothing, and its cookies are worthless afterwards', async () => {
  const ann = await localUser(world, acme, 'ann', 'admin');
  const visit = await enter(ann.email);
  const early = visit.browser.session;
  expect((await acme.check(early, { role: 'viewer' })).allowed).toBe(false);
  expect((await visit.browser.admin.get('/users')).status).toBe(401);
  expect(pathOf(await visit.browser.visit('/account/security'))).toBe('/mfa');

  await enterCode(visit, totpCode(ann.secret, 1));
  expect((await acme.check(visit.browser.session, { role: 'admin' })).allowed).toBe(true);
  expect(await acme.session(early)).toEqual({ active: false });
});

test('a code is accepted once, counting the one that enrolled it and two sent together', async () => {
  const bo = await localUser(world, acme, 'bo');
  const visits = [await enter(bo.email), await enter(bo.email)];
  for (const code of [bo.code, totpCode(bo.secret, 3), '', '１２', 'é'.repeat(6)]) {
    expect(problemOn(await enterCode(visits[0], code), 'code')).toBe(WRONG);
  }
  const next = totpCode(bo.secret, 1);
  const pages = await Promise.all(visits.map((visit) => enterCode(visit, next)));
  expect(pages.map(({ status }) => status).sort()).toEqual([303, 400]);
  expect(await eventsAbout(world.gateway, bo.id)).toContain('user.mfa_failed');
});

test('a recovery code works once, for its own user, until the codes are replaced', async () => {
  const [cy, other] = [await localUser(world, acme, 'cy'), await localUser(world, acme, 'other')];
  const tryCode = async (code) => (await enterCode(await enter(cy.email), code)).status;
  expect(cy.recoveryCodes).toHaveLength(10);
  expect(await tryCode(cy.recoveryCodes[0].toUpperCase().replaceAll('-', ' '))).toBe(303);
  expect([await tryCode(cy.recoveryCodes[0]), await tryCode(other.recoveryCodes[0])]).toEqual([400, 400]);

  const renewed = recoveryCodesOn(await cy.browser.submit(await cy.browser.visit('/account/security/recovery-codes')));
  expect([await tryCode(cy.recoveryCodes[1]), await tryCode(renewed[0])]).toEqual([400, 303]);
  const stored = JSON.stringify([
    await world.gateway.sql('SELECT * FROM factors'),
    await world.gateway.sql('SELECT * FROM recovery_codes'),
  ]);
  for (const secret of [cy.secret.replaceAll(' ', ''), renewed[1].replaceAll('-', '')])
    expect(stored).not.toContain(secret);
});

test('enrolment keeps its secret after a wrong code', async () => {
  const { data } = (await acme.admin.post('/users', { email: 'di@acme.example', role: 'viewer' })).body;
  const { browser, page } = await useLink(world.gateway, data.invite_url);
  expect(page.text).toMatch(/<svg class="qr".*href="otpauth:\/\/totp\/acme:di%40acme.example\?/);
  expect(page.text).not.toContain('Add passkey');
  expect(problemOn(await browser.submit(page, { code: '12345' }), 'code')).toContain('That code is wrong');
  await enrolTotp(browser, page);
  expect((await acme.session(browser.session)).active).toBe(true);
});

test('a password alone cannot add a factor once there is one, even from a page opened before', async () => {
  const { data } = (await acme.admin.post('/users', { email: 'ed@acme.example', role: 'viewer' })).body;
  const owner = await useLink(world.gateway, data.invite_url);
  const thief = await enter('ed@acme.example');
  await enrolTotp(owner.browser, owner.page);
  expect(pathOf((await enrolTotp(thief.browser, thief.page)).page)).toBe('/mfa');
  for (const path of ['/mfa/new/passkey/options', '/account/security/recovery-codes']) {
    expect(pathOf(await post(thief.browser, path, { csrf: csrfOn(thief.page) }))).toBe('/mfa');
  }
  expect(await acme.session(thief.browser.session)).toEqual({ active: false });
});

test("guesses are limited across sessions, and an admin's reset ends sessions and forces enrolment", async () => {
  const fay = await localUser(world, acme, 'fay');
  const visit = await enter(fay.email);
  for (let count = 0; count < 10; count++) expect((await enterCode(visit, 'guess')).status).toBe(400);
  expect((await enterCode(await enter(fay.email), totpCode(fay.secret, 1))).status).toBe(429);

  expect((await acme.admin.post(`/users/${fay.id}/reset-mfa`)).body.data.mfa_enabled).toBe(false);
  expect(await acme.session(fay.browser.session)).toEqual({ active: false });
  const again = await enter(fay.email);
  expect(pathOf(again.page)).toBe('/mfa/new');
  const { secret } = await enrolTotp(again.browser, again.page);
  const last = await enter(fay.email);
  expect((await enterCode(last, fay.recoveryCodes[0])).status).toBe(400);
  expect((await enterCode(last, totpCode(secret, 1))).status).toBe(303);
});

test('a new app replaces the old one, and the last factor stays', async () => {
  const gil = await localUser(world, acme, 'gil');
  const { secret } = await enrolTotp(gil.browser, await gil.browser.visit('/mfa/new?return_to=/account/security'));
  const visit = await enter(gil.email);
  expect((await enterCode(visit, totpCode(gil.secret, 1))).status).toBe(400);
  expect((await enterCode(visit, totpCode(secret, 1))).status).toBe(303);

  const [remove] = /\/account\/security\/factors\/[^"]+/.exec((await gil.browser.visit('/account/security')).text);
  const page = await gil.browser.submit(await gil.browser.visit(remove));
  expect([page.status, problemOn(page)]).toEqual([409, expect.stringContaining('You need a second factor')]);
});

test('with require_mfa for everyone, a sign-in through a provider enrols, and is asked the next time', async () => {
  const first = await strict.signIn('hal', { amr: ['mfa'] });
  expect(await strict.session(first.session)).toEqual({ active: false });
  const { secret } = await enrolTotp(first.browser, await first.browser.visit(first.page.location));
  expect((await strict.session(first.browser.session)).active).toBe(true);

  const { browser, page } = await strict.signIn('hal');
  await enterCode({ browser, page: await browser.visit(page.location) }, totpCode(secret, 1));
  expect((await strict.session(browser.session)).active).toBe(true);
});

test("a provider's proof of MFA counts where it is trusted, but does not unlock the user's factors", async () => {
  const first = await trusting.signIn('ivy');
  await enrolTotp(first.browser, await first.browser.visit(first.page.location));
  const { browser, role } = await trusting.signIn('ivy', { amr: ['mfa'] });
  expect(role).toBe('viewer');
  for (const path of ['/mfa/new', '/account/security/recovery-codes'])
    expect(pathOf(await browser.visit(path))).toBe('/mfa');
});

test('malformed passkey answers, forged forms and strangers are refused', async () => {
  const jo = await localUser(world, acme, 'jo');
  const csrf = csrfOn(await jo.browser.visit('/account/security'));
  const response = { clientDataJSON: 'AA', attestationObject: 'AA', authenticatorData: 'AA', signature: 'AA' };
  for (const path of ['/mfa/new/passkey', '/mfa/passkey']) {
    for (const answer of ['', 'null', '{"id":1}', JSON.stringify({ id: 'AA', type: 'public-key', response })]) {
      await post(jo.browser, `${path}/options`, { csrf });
      expect((await post(jo.browser, path, { csrf, answer })).status).toBe(400);
    }
  }
  expect((await post(jo.browser, '/mfa/code', { code: jo.recoveryCodes[0] })).reason).toBe('forged_request');
  expect(pathOf(await new Browser(world.gateway).visit('/mfa'))).toBe('/login');
});
