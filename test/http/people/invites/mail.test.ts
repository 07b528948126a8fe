import { afterAll, expect, test } from 'vitest';
import {
  enterCode,
  enterPassword,
  eventsAbout,
  joinByLink,
  localUser,
  pathOf,
  problemOn,
  tokenOf,
  useLink,
} from '../../../support/accounts.js';
import { Browser } from '../../../support/browser.js';
import { startSmtp } from '../../../support/smtp.js';
import { useWorld } from '../../../support/world.js';

const smtp = await startSmtp();
afterAll(() => smtp.stop());
const world = useWorld(
  { acme: { name: 'Åcme & Söhne', scopes: [{ id: 'web' }] } },
  { config: { smtp_url: smtp.url, mail_from: 'Gate <gate@vendor.example>' } },
);
const { acme } = world;
const NEW_PASSWORD = 'another fine phrase';
const join = (name) => localUser(world, acme, name, 'viewer', async (email) => (await smtp.mail(email)).link);
const isProved = async (id) => (await acme.admin.get(`/users/${id}`)).body.data.email_proved;
const open = (link) => new Browser(world.gateway).visit(link);

async function forgot(email) {
  const browser = new Browser(world.gateway);
  return browser.submit(await browser.visit('/login/acme/forgot-password'), { email });
}

test('a mailed invite is not shown to the admin, and proves the address', async () => {
  const { data } = (await acme.admin.post('/users', { email: 'ann@acme.example', role: 'policy_author' })).body;
  const mail = await smtp.mail('ann@acme.example');
  expect(data.invite_url).toBe(null);
  expect(mail.head).toContain('From: Gate <gate@vendor.example>');
  expect(mail.text).toContain('join Åcme & Söhne as Policy author.');

  const { browser } = await joinByLink(world.gateway, mail.link);
  expect(await isProved(data.id)).toBe(true);
  await acme.signIn('ann');
  expect((await acme.session(browser.session)).role).toBe('policy_author');
});

test('when the server refuses a mail the link is handed back, and then proves nothing', async () => {
  const emails = ['bounce@acme.example', 'fine@acme.example'];
  const [bounced, fine] = (await acme.admin.post('/invites', { emails, role: 'viewer' })).body.data;
  expect([fine.invite_url, smtp.to(emails[1]).length]).toEqual([null, 1]);
  await joinByLink(world.gateway, bounced.invite_url);
  expect(await isProved(bounced.user_id)).toBe(false);
  expect(await eventsAbout(world.gateway, bounced.user_id)).toContain('user.invite_handed_over');
  expect(world.gateway.logs()).toContain('could not send mail');
  expect(world.gateway.logs()).not.toContain(tokenOf(bounced.invite_url));
});

test('an invite to a scope is answered alike for a new and a known person, and passes over an unproved one', async () => {
  const invite = async (email) => (await acme.admin.post('/scopes/web/invites', { email, role: 'analyst' })).body;
  await acme.signIn('known');
  for (const email of ['known@acme.example', 'unknown@acme.example']) {
    expect((await invite(email)).data).toEqual({
      user_id: expect.any(String),
      email,
      scope: 'web',
      role: 'analyst',
      invite_url: null,
    });
  }
  expect((await smtp.mail('known@acme.example')).link).toBe(`${world.gateway.url}/login/acme`);
  expect((await smtp.mail('unknown@acme.example')).link).toContain('/invite?token=');
  expect((await invite((await localUser(world, acme, 'bounce-web')).email)).code).toBe('cannot_invite');
});

test('a reset replaces the password once, ends sessions and still asks for the second factor', async () => {
  const bo = await join('bo');
  await forgot('BO@acme.example');
  const { link } = await smtp.mail(bo.email, 2);
  expect((await acme.session(bo.browser.session)).active).toBe(true);

  const reset = await useLink(world.gateway, link, { password: NEW_PASSWORD });
  expect(pathOf(reset.page)).toBe('/mfa');
  expect(await acme.session(reset.browser.session)).toEqual({ active: false });
  expect(await acme.session(bo.browser.session)).toEqual({ active: false });
  await enterCode(reset, bo.recoveryCodes[0]);
  expect((await acme.session(reset.browser.session)).active).toBe(true);

  expect((await open(link)).status).toBe(410);
  expect((await enterPassword(world.gateway, 'acme', bo.email)).page.status).toBe(400);
  expect(pathOf((await enterPassword(world.gateway, 'acme', bo.email, NEW_PASSWORD)).page)).toBe('/mfa');
});

test('everyone gets the same page, and only an active user with a password gets mail', async () => {
  const [sso, blocked, local] = [await acme.signIn('sso'), await join('blocked'), await join('local')];
  await acme.admin.delete(`/users/${blocked.id}`);
  const emails = ['nobody@acme.example', sso.email, blocked.email, local.email];
  const pages = new Set();
  for (const email of emails) pages.add((await forgot(email)).text.replace(email, ''));
  await smtp.mail(local.email, 2);
  expect(pages.size).toBe(1);
  expect(emails.map((email) => smtp.to(email).length)).toEqual([0, 0, 1, 2]);
  expect((await acme.admin.post(`/users/${sso.id}/reset-password`)).body.code).toBe('no_password');
});

test('a reset link ends with a newer one, with its hour, and with a deactivation', async () => {
  const cy = await join('cy');
  const reset = async (count) => {
    expect((await acme.admin.post(`/users/${cy.id}/reset-password`)).body.data).toEqual({ reset_url: null });
    return (await smtp.mail(cy.email, count)).link;
  };
  const [first, second] = [await reset(2), await reset(3)];
  expect([(await open(first)).status, (await open(second)).status]).toEqual([410, 200]);
  await world.gateway.sql('UPDATE reset_links SET expires_at = 1 WHERE user_id = ?', [cy.id]);
  expect((await open(second)).status).toBe(410);
  const third = await reset(4);
  await acme.admin.delete(`/users/${cy.id}`);
  expect((await open(third)).status).toBe(410);
  await acme.admin.patch(`/users/${cy.id}`, { status: 'active' });
  expect((await open(third)).status).toBe(410);
});

test('one mailbox cannot be flooded', async () => {
  for (let count = 0; count < 5; count++) expect((await forgot('flood@acme.example')).status).toBe(200);
  const page = await forgot('flood@acme.example');
  expect([page.status, problemOn(page)]).toEqual([429, expect.stringContaining('Too many attempts')]);
});

test('with the server down, links are handed back, and a reset that an admin saw unproves the address', async () => {
  const di = await join('di');
  await smtp.stop();
  const { data } = (await acme.admin.post('/users', { email: 'late@acme.example', role: 'viewer' })).body;
  expect((await open(data.invite_url)).status).toBe(200);
  const { reset_url: link } = (await acme.admin.post(`/users/${di.id}/reset-password`)).body.data;
  expect(await isProved(di.id)).toBe(true);
  await useLink(world.gateway, link);
  expect(await isProved(di.id)).toBe(false);
});
