// Demoting and offboarding in the console, in Chromium.
import { expect, test } from 'vitest';
import { ok } from '../http/admin/support.js';
import { seriousViolations } from '../support/chromium.js';
import { bearerClient } from '../support/gateway.js';
import { useWorld } from '../support/world.js';
import { useConsole } from './console-driver.js';

const world = useWorld({ acme: { scopes: [{ id: 'staging', kind: 'environment' }] } });
const { acme } = world;
const ui = useConsole(world);
const main = () => ui.page.getByRole('main').textContent();

test('a demotion names the role that stays, and can end it', async () => {
  const { id, session } = await acme.signIn('assigned');
  await ok(acme.admin.post(`/users/${id}/assignments`, { role: 'admin' }));
  await ui.open(`/users/${id}`);
  await ui.fill({ Role: 'viewer' });
  expect(await ui.press('Set role', { confirm: 'Change role' })).toMatch(/still has more.*The role Admin/);
  expect((await acme.session(session)).role).toBe('admin');

  await ui.press('Set role');
  await ui.fill({ 'Also end their extra roles': true });
  expect(await ui.press('Change role')).toBe('assigned@acme.example now has the role Viewer.');
  expect((await acme.session(session)).role).toBe('viewer');
});

test('a temporary override shows the one that lies beneath it', async () => {
  const { id } = await acme.signIn('held', { groups: ['Admins'] });
  await ok(acme.admin.patch(`/users/${id}`, { role: 'viewer' }));
  await ok(acme.admin.patch(`/users/${id}`, { role: 'analyst', expires_at: '2099-01-01T00:00:00Z' }));
  await ui.open(`/users/${id}`);
  expect(await main()).toContain('When it expires, they go back to Viewer.');
});

test('unticking the last scope gives the role everywhere', async () => {
  const { id, session } = await acme.signIn('limited');
  await ok(acme.admin.patch(`/users/${id}`, { role: 'analyst', scopes: ['staging'] }));
  await ui.open(`/users/${id}`);
  await ui.fill({ staging: false });
  expect(await ui.press('Set role', { confirm: 'Change role' })).toBe('limited@acme.example now has the role Analyst.');
  expect((await acme.session(session)).role).toBe('analyst');
});

test("the overview leads to a leaver's secrets, and each is replaced there", async () => {
  const { id, browser } = await acme.signIn('leaver', { groups: ['Admins'] });
  const { credential } = await ok(browser.admin.post('/directories', { id: 'hr' }));
  await ok(browser.admin.post('/apps', { id: 'wiki' }));
  await ok(browser.admin.post('/keys', { name: 'Nightly export', role: 'viewer' }));
  await ok(browser.admin.post('/users', { email: 'home@elsewhere.example', role: 'admin' }));
  await ok(acme.admin.delete(`/users/${id}`));

  await ui.open('');
  await ui.follow('Replace');
  expect(await main()).toMatch(/Revoked at deactivation.*Nightly export.*home@elsewhere.example/);
  expect(await seriousViolations(ui.page)).toEqual([]);
  for (const kind of ['App key', 'Directory credential']) {
    await ui.press('Replace', { within: ui.row(kind) });
    await ui.fill({ 'The old secret stops working': '0' });
    await ui.press('Replace secret');
  }
  const statusWith = async (token) => (await bearerClient(world.gateway, token, '/scim/v2').get('/Users')).status;
  expect([await statusWith(credential.secret), await statusWith(await ui.shown('Directory credential'))]).toEqual([
    401, 200,
  ]);
  expect(await main()).not.toContain('Secrets that they made');
});

test('what a deleted directory left is removed from the Directory page', async () => {
  const { credential } = await ok(acme.admin.post('/directories', { id: 'old' }));
  await bearerClient(world.gateway, credential.secret, '/scim/v2').post('/Users', {
    userName: 'kept@acme.example',
    title: 'Chief',
  });
  await ok(acme.admin.delete('/directories/old'));
  await ui.open('');
  await ui.follow('Review');
  expect(await ui.press('Remove orphaned data', { confirm: 'Remove' })).toContain('what was pushed about 1 person');
  expect(await main()).not.toContain('was deleted');
});

test('a rule whose scope has left the file is marked, and can be deleted', async () => {
  await ok(acme.admin.post('/rules', { group: 'Deployers', role: 'analyst', scope: 'staging' }));
  await world.gateway.restart(await world.configWith({ acme: {} }));
  await ui.open('/rules');
  expect(await ui.row('Deployers').textContent()).toContain('its scope was removed');
  expect(await ui.press('Delete', { within: ui.row('Deployers'), confirm: 'Delete rule' })).toBe(
    'The rule is deleted.',
  );
});

test('invites to other domains can be turned off', async () => {
  await ui.open('/settings');
  await ui.fill({ 'Allow invites to addresses outside': false });
  await ui.press('Save sign-in policy');
  expect((await acme.admin.post('/users', { email: 'guest@elsewhere.example', role: 'viewer' })).body.code).toBe(
    'guests_not_allowed',
  );
});

test('a change of a connection that ends sessions or claims is asked about first', async () => {
  await ok(acme.admin.post('/connections', world.provider.connection('partners')));
  const signIn = (who, claims) => acme.signIn(who, claims, { connection: 'partners' });
  const [staff, partner] = [await signIn('staff', { groups: ['Admins'] }), await signIn('pat@partner.example', {})];
  async function save(fields) {
    await ui.open('/sso/connections/partners');
    await ui.unfold('Attributes and other options');
    await ui.fill(fields);
    await ui.press('Save changes');
    expect(await seriousViolations(ui.page)).toEqual([]);
  }

  await save({ 'Admit only these domains': 'acme.example' });
  expect(await main()).toContain('Tighten this connection?');
  expect((await acme.session(partner.session)).active).toBe(true);
  expect(await ui.press('Save and sign them out')).toBe('The connection is saved.');
  expect(await acme.session(partner.session)).toEqual({ active: false });

  await save({ 'Groups attribute': 'teams' });
  expect((await acme.session(staff.session)).role).toBe('admin');
  expect(await ui.press('Change attribute')).toBe('The connection is saved.');
  expect((await acme.session(staff.session)).role).toBe('viewer');
});
