import { expect, test } from 'vitest';
import { enterCode, enterPassword, eventsAbout, joinByLink, localUser } from '../../../support/accounts.js';
import { Browser } from '../../../support/browser.js';
import { useWorld } from '../../../support/world.js';

const world = useWorld({ acme: {}, locked: { enforce_sso: true, seat_limit: 1 }, synced: {} });
const { acme, locked, synced } = world;
const run = (slug, email) => world.gateway.cli('recover', '--tenant', slug, '--email', email);
const linkFor = async (slug, email) => /http\S+/.exec((await run(slug, email)).stdout)[0];
const statusOf = async (link) => (await new Browser(world.gateway).visit(link)).status;

test('the link changes nothing until it is used, and then restores an owner with new credentials', async () => {
  const ann = await localUser(world, acme, 'ann');
  await acme.admin.delete(`/users/${ann.id}`);
  const [first, link] = [await linkFor('acme', ann.email), await linkFor('acme', ann.email)];
  expect([await statusOf(first), await statusOf(link)]).toEqual([410, 200]);
  expect((await acme.admin.get(`/users/${ann.id}`)).body.data.status).toBe('deactivated');

  const { browser } = await joinByLink(world.gateway, link, { password: 'a brand new phrase' });
  expect(await acme.session(browser.session)).toMatchObject({ role: 'admin', user: { id: ann.id } });
  expect(await statusOf(link)).toBe(410);
  expect((await enterPassword(world.gateway, 'acme', ann.email)).page.status).toBe(400);
  expect(await eventsAbout(world.gateway, ann.id)).toEqual(
    expect.arrayContaining(['user.reactivated', 'alert.tenant_recovered']),
  );
});

test('it works under enforced SSO with every seat taken, and the password keeps working', async () => {
  await locked.signIn('only');
  const { browser, recoveryCodes } = await joinByLink(world.gateway, await linkFor('locked', 'help@vendor.example'));
  const { role, user } = await locked.session(browser.session);
  expect(role).toBe('admin');
  expect(await eventsAbout(world.gateway, user.id)).toContain('alert.break_glass_used');

  await world.gateway.restart();
  const visit = await enterPassword(world.gateway, 'locked', 'help@vendor.example');
  await enterCode(visit, recoveryCodes[0]);
  expect((await locked.session(visit.browser.session)).role).toBe('admin');
});

test('an owner whom the directory deactivated gets a local account that the directory cannot reach', async () => {
  const ada = await synced.signIn('ada', { groups: ['Admins'] });
  const resource = { schemas: ['urn:ietf:params:scim:schemas:core:2.0:User'], userName: ada.email, active: false };
  expect((await synced.scim.post('/Users', resource)).body.id).toBe(ada.id);

  const { browser } = await joinByLink(world.gateway, await linkFor('synced', ada.email));
  expect((await synced.scim.put(`/Users/${ada.id}`, resource)).body.active).toBe(false);
  expect((await synced.session(browser.session)).role).toBe('admin');
  expect((await synced.signIn('ada')).page.reason).toBe('user_deactivated');
});

test('an expired link, an unknown tenant and a bad address are refused', async () => {
  const link = await linkFor('acme', 'late@acme.example');
  await world.gateway.sql('UPDATE recovery_links SET expires_at = 1');
  expect(await statusOf(link)).toBe(410);
  expect(await run('nowhere', 'a@acme.example')).toMatchObject({
    code: 1,
    stderr: 'There is no such tenant "nowhere".\n',
  });
  expect(await run('acme', 'ada')).toMatchObject({ code: 1, stderr: '--email must be an e-mail address.\n' });
});
