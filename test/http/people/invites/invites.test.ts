import { expect, test } from 'vitest';
import {
  enterPassword,
  eventsAbout,
  joinByLink,
  localUser,
  PASSWORD,
  pathOf,
  problemOn,
  tokenOf,
  useLink,
} from '../../../support/accounts.js';
import { Browser } from '../../../support/browser.js';
import { useWorld } from '../../../support/world.js';

const MANAGED = `default_role: viewer
permissions: [{ key: pages:read, category: Pages, description: Read }]
roles:
  - { id: admin, name: Admin }
  - { id: manager, name: Manager, inherits: [viewer], permissions: [users:manage] }
  - { id: viewer, name: Viewer, permissions: [pages:read] }
`;
const world = useWorld(
  {
    acme: { name: '<b>Acme</b>', scopes: [{ id: 'staging' }] },
    small: { seat_limit: 2 },
    firm: { role_set: './managed.yaml', invite_hours: 168 },
  },
  { files: { 'managed.yaml': MANAGED } },
);
const { acme, small, firm } = world;
const invite = async (tenant, email, role = 'analyst', more = {}) =>
  (await tenant.admin.post('/users', { email, role, ...more })).body;
const open = (link) => new Browser(world.gateway).visit(link);
const expire = (id) => world.gateway.sql('UPDATE users SET invite_expires_at = 1 WHERE id = ?', [id]);
const hoursLeft = ({ invite }) => Math.round((Date.parse(invite.expires_at) - Date.now()) / 3_600_000);
const DEAD = { status: 410, reason: 'link_invalid' };

test('an invite is opened any number of times, accepted once, and gives its role after MFA', async () => {
  const reply = await acme.admin.post('/users', { email: 'ann@acme.example', role: 'analyst' });
  const { id, invite_url: link } = reply.body.data;
  expect(reply).toMatchObject({ status: 201, body: { data: { status: 'invited', role: null } } });
  expect(hoursLeft(reply.body.data)).toBe(72);
  expect(JSON.stringify(await world.gateway.sql('SELECT * FROM users'))).not.toContain(tokenOf(link));
  expect((await open(link)).text).toContain('Join &lt;b>Acme&lt;/b>');

  const { browser } = await joinByLink(world.gateway, link, { name: 'Ann' });
  expect(await acme.session(browser.session)).toMatchObject({ active: true, role: 'analyst', user: { name: 'Ann' } });
  expect((await acme.admin.get(`/users/${id}`)).body.data).toMatchObject({
    status: 'active',
    email_proved: false,
    role_source: 'override',
    mfa_enabled: true,
    invite: null,
  });
  expect(await open(link)).toMatchObject(DEAD);
  expect(await eventsAbout(world.gateway, id)).toEqual([
    'user.invited',
    'user.activated',
    'user.signed_in',
    'user.factor_added',
  ]);
  expect(world.gateway.logs()).not.toMatch(new RegExp(`${tokenOf(link)}|${PASSWORD}`));
});

test('of two people who send one link together, one gets in', async () => {
  const { data } = await invite(acme, 'race@acme.example');
  const browsers = [new Browser(world.gateway), new Browser(world.gateway)];
  const forms = await Promise.all(browsers.map((browser) => browser.visit(data.invite_url)));
  const pages = await Promise.all(
    browsers.map((browser, index) => browser.submit(forms[index], { password: PASSWORD })),
  );
  expect(pages.map(({ status }) => status).sort()).toEqual([200, 410]);
});

test('a weak password keeps the link and the typed name', async () => {
  const { data } = await invite(acme, 'weak@acme.example');
  for (const [password, message] of [
    ['short', 'Use 12 characters or more.'],
    ['abcde'.repeat(60), 'Use 256 characters or fewer.'],
    ['abababababababab', 'Use five different characters or more.'],
    ['Weak@acme.example', 'Do not use your e-mail address.'],
  ]) {
    const { page } = await useLink(world.gateway, data.invite_url, { password, name: 'Wen' });
    expect([page.status, problemOn(page, 'password')]).toEqual([400, message]);
    expect(page.text).toContain('value="Wen"');
  }
});

test('a form from another site is refused', async () => {
  const { data } = await invite(acme, 'forged@acme.example');
  const browser = new Browser(world.gateway);
  const form = await browser.visit(data.invite_url);
  const forge = (origin) => browser.submit(form, { password: PASSWORD, csrf: 'guess' }, { headers: { origin } });
  expect(await forge('https://elsewhere.example')).toMatchObject({ status: 403, reason: 'forged_request' });
  // From our own origin it may only have outlived its cookie, so it is shown again.
  expect(await forge(world.gateway.url)).toMatchObject({
    status: 403,
    text: expect.stringContaining('name="password"'),
  });
  expect(browser.session).toBeUndefined();
});

test('a guest accepts by SSO, and holds only the invited scope', async () => {
  const { data } = await invite(acme, 'gus@partner.example', 'analyst', { scopes: ['staging'] });
  expect((await open(data.invite_url)).text).toContain(`/sso/acme/sso/login?invite=${tokenOf(data.invite_url)}`);
  const gus = await acme.signIn('gus@partner.example', {}, { query: `?invite=${tokenOf(data.invite_url)}` });
  expect(await acme.session(gus.session)).toMatchObject({
    user: { id: data.id },
    role: null,
    scopes: { staging: { role: 'analyst' } },
  });
  await acme.admin.patch(`/users/${data.id}`, { role: null });
  expect((await acme.session(gus.session)).role).toBe(null);
});

test('resending ends the old link, and renews an expired invite', async () => {
  const { data } = await invite(acme, 'rex@acme.example');
  const resend = async () => (await acme.admin.post(`/users/${data.id}/resend-invite`)).body.data.invite_url;
  const second = await resend();
  expect(await open(data.invite_url)).toMatchObject(DEAD);
  await expire(data.id);
  expect(await open(second)).toMatchObject(DEAD);
  expect(pathOf((await useLink(world.gateway, await resend())).page)).toBe('/mfa/new');
});

test('a revoked invite gives nothing, and the person can be invited again', async () => {
  const { data } = await invite(acme, 'rev@acme.example');
  await acme.admin.patch(`/users/${data.id}`, { role: 'policy_author' });
  expect((await acme.admin.delete(`/users/${data.id}/invite`)).body.data).toMatchObject({
    invite: null,
    override: null,
  });
  expect(await open(data.invite_url)).toMatchObject(DEAD);
  expect((await acme.admin.post(`/users/${data.id}/resend-invite`)).body.code).toBe('not_invited');
  expect((await invite(acme, 'REV@acme.example')).data.id).toBe(data.id);
  await acme.admin.delete(`/users/${data.id}/invite`);
  expect(await acme.signIn('rev')).toMatchObject({ id: data.id, role: 'viewer' });
});

test('no link is made for an active or a deactivated user', async () => {
  const { id, email } = await acme.signIn('act');
  expect(await invite(acme, 'ACT@acme.example')).toMatchObject({ status: 409, code: 'already_exists' });
  expect((await acme.admin.post(`/users/${id}/resend-invite`)).body.code).toBe('not_invited');
  await acme.admin.delete(`/users/${id}`);
  expect(await invite(acme, email)).toMatchObject({ status: 409, code: 'user_deactivated' });

  const { data } = await invite(acme, 'gone@acme.example');
  expect((await invite(acme, 'gone@acme.example')).code).toBe('already_invited');
  await acme.admin.delete(`/users/${data.id}`);
  expect(await open(data.invite_url)).toMatchObject(DEAD);
});

test('whoever used a handed-over link is put out when the owner of the address signs in', async () => {
  const first = await localUser(world, acme, 'ceo');
  const reset = (await acme.admin.post(`/users/${first.id}/reset-password`)).body.data.reset_url;
  expect((await acme.signIn('ceo')).id).toBe(first.id);
  expect(await acme.session(first.browser.session)).toEqual({ active: false });
  expect((await enterPassword(world.gateway, 'acme', first.email)).page.status).toBe(400);
  expect(await open(reset)).toMatchObject(DEAD);
  for (const table of ['factors', 'recovery_codes']) {
    expect(await world.gateway.sql(`SELECT * FROM ${table} WHERE user_id = ?`, [first.id])).toEqual([]);
  }
});

test.each([
  [{ email: 'nobody', role: 'viewer' }, 'email'],
  [{ email: 'a@acme.example\r\nBcc: b@acme.example', role: 'viewer' }, 'email'],
  [{ email: 'a@acme.example', role: 'king' }, 'role'],
  [{ email: 'a@acme.example', role: 'viewer', scopes: ['moon'] }, 'scopes'],
  [{ email: 'a@acme.example', role: 'viewer', scopes: [] }, 'scopes'],
  [{ email: 'a@acme.example', role: 'admin', scopes: ['staging'] }, 'role'],
])('%j is refused at %s', async (body, field) => {
  expect((await acme.admin.post('/users', body)).body).toMatchObject({ status: 400, field });
});

test('several at once: known addresses are passed over, and repeats count once', async () => {
  await acme.signIn('known');
  const emails = ['m1@acme.example', 'known@acme.example', 'M1@acme.example', 'm2@acme.example'];
  expect((await acme.admin.post('/invites', { emails, role: 'viewer' })).body.data).toMatchObject([
    { email: emails[0], invite_url: expect.stringContaining('/invite?token='), error: null },
    { email: emails[1], invite_url: null, error: { code: 'already_exists' } },
    { email: emails[3], error: null },
  ]);
});

test('a live invite holds a seat, also against invites that race', async () => {
  const emails = [1, 2, 3, 4].map((n) => `s${n}@small.example`);
  expect((await small.admin.post('/invites', { emails, role: 'viewer' })).body.code).toBe('seat_limit');
  expect((await small.admin.get('/users')).body.data).toEqual([]);

  const replies = await Promise.all(emails.map((email) => invite(small, email)));
  expect(replies.map(({ code }) => code ?? 'made').sort()).toEqual(['made', 'made', 'seat_limit', 'seat_limit']);
  const { id } = replies.find(({ data }) => data).data;
  await expire(id);
  expect((await invite(small, 'late@small.example')).data.status).toBe('invited');
  expect((await small.admin.post(`/users/${id}/resend-invite`)).body.code).toBe('seat_limit');
});

test('nobody makes, resends or revokes a link to a role above their own, or resets such a user', async () => {
  const { id, browser } = await firm.signIn('max');
  await firm.admin.patch(`/users/${id}`, { role: 'manager' });
  const { data } = await invite(firm, 'boss@firm.example', 'admin');
  const owner = await localUser(world, firm, 'owner', 'admin');
  expect(hoursLeft(data)).toBe(168);
  for (const reply of [
    await browser.admin.post('/users', { email: 'new@firm.example', role: 'admin' }),
    await browser.admin.post('/invites', { emails: ['new@firm.example'], role: 'admin' }),
    await browser.admin.post(`/users/${data.id}/resend-invite`),
    await browser.admin.delete(`/users/${data.id}/invite`),
    await browser.admin.post(`/users/${owner.id}/reset-mfa`),
    await browser.admin.post(`/users/${owner.id}/reset-password`),
    await browser.admin.delete(`/users/${owner.id}/sessions`),
  ]) {
    expect(reply.body).toMatchObject({ status: 403, code: 'escalation' });
  }
  await expire(data.id);
  expect((await browser.admin.post(`/users/${data.id}/resend-invite`)).body.code).toBe('escalation');
  expect((await firm.session(owner.browser.session)).active).toBe(true);
  expect((await browser.admin.post('/users', { email: 'new@firm.example', role: 'viewer' })).status).toBe(201);
});

test("another tenant's user is not found, and a viewer may do none of this", async () => {
  const { id } = (await invite(acme, 'far@acme.example')).data;
  const { browser } = await acme.signIn('viewer');
  for (const [method, path] of [
    ['post', 'resend-invite'],
    ['delete', 'invite'],
    ['post', 'reset-mfa'],
    ['post', 'reset-password'],
    ['get', 'sessions'],
    ['delete', 'sessions'],
    ['delete', 'sessions/any'],
  ]) {
    expect((await firm.admin[method](`/users/${id}/${path}`)).body.code, path).toBe('not_found');
    expect((await browser.admin[method](`/users/${id}/${path}`)).body.code, path).toBe('missing_permission');
  }
});
