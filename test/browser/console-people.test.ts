// Each button about people and policy, in Chromium, judged by its effect.
import { expect, test } from 'vitest';
import { enterPassword, localUser, pathOf, useLink } from '../support/accounts.js';
import { Browser } from '../support/browser.js';
import { useWorld } from '../support/world.js';
import { useConsole } from './console-driver.js';

const world = useWorld();
const { acme } = world;
const ui = useConsole(world);

const read = async (path) => (await acme.admin.get(path)).body.data;
const roleOf = async ({ session }) => (await acme.session(session)).role;
const may = async ({ session }, question) => (await acme.check(session, question)).allowed;
const opens = async (link) => (await new Browser(world.gateway).visit(link)).status === 200;

test('an invite is resent, and then revoked', async () => {
  const { id, invite_url: first } = (await acme.admin.post('/users', { email: 'kim@x.example', role: 'viewer' })).body
    .data;
  await ui.open(`/users/${id}`);
  await ui.press('Resend invite');
  const second = await ui.shown('Invite link');
  expect([await opens(first), await opens(second)]).toEqual([false, true]);
  await ui.press('Revoke invite', { confirm: 'Revoke invite' });
  expect(await opens(second)).toBe(false);
});

test('a second factor and a password are reset', async () => {
  const lee = await localUser(world, acme, 'lee@x.example');
  await ui.open(`/users/${lee.id}`);
  await ui.follow('Signing in');
  await ui.press('Reset MFA', { confirm: 'Reset MFA' });
  expect((await read(`/users/${lee.id}`)).mfa_enabled).toBe(false);
  expect((await acme.session(lee.browser.session)).active).toBe(false);

  await ui.press('Reset password', { confirm: 'Reset password' });
  const password = 'quiet orchard lantern';
  await useLink(world.gateway, await ui.shown('Reset link'), { password });
  expect(pathOf((await enterPassword(world.gateway, 'acme', lee.email, password)).page)).toMatch(/^\/mfa/);
});

test('an override, an extra role and a grant come and go', async () => {
  const bo = await acme.signIn('bo');
  await ui.open(`/users/${bo.id}`);
  await ui.fill({ Role: 'Analyst', Expires: 'In 1 day', Reason: 'On call' });
  await ui.press('Set role');
  expect(await roleOf(bo)).toBe('analyst');
  await ui.press('Clear override', { confirm: 'Go back' });
  expect(await roleOf(bo)).toBe('analyst');
  await ui.press('Clear override', { confirm: 'Clear override' });
  expect(await roleOf(bo)).toBe('viewer');

  await ui.unfold('Add a role');
  await ui.fill({ 'Extra role': 'Analyst' });
  await ui.press('Add role');
  expect(await roleOf(bo)).toBe('analyst');
  await ui.press('Remove', { confirm: 'Remove role' });
  expect(await roleOf(bo)).toBe('viewer');

  const question = { permission: 'policies:write', resource: 'doc:7' };
  await ui.unfold('Add a grant');
  await ui.fill({ 'Resource type': 'doc', 'Resource id': '7', 'policies:write': true });
  await ui.press('Add grant');
  expect(await may(bo, question)).toBe(true);
  await ui.press('Revoke', { confirm: 'Revoke grant' });
  expect(await may(bo, question)).toBe(false);
});

test('sessions end, and a person is deactivated and reactivated', async () => {
  const sessions = [await acme.signIn('cy'), await acme.signIn('cy')];
  const live = async () => (await Promise.all(sessions.map(roleOf))).filter(Boolean).length;
  await ui.open(`/users/${sessions[0].id}/sign-in`);
  await ui.press('End', { within: ui.row('A browser').first(), confirm: 'Sign out' });
  expect(await live()).toBe(1);
  await ui.press('End all', { confirm: 'Sign out' });
  expect(await live()).toBe(0);

  await ui.press('Deactivate', { confirm: 'Deactivate' });
  expect((await acme.signIn('cy')).id).toBeUndefined();
  await ui.press('Reactivate');
  expect((await acme.signIn('cy')).id).toBe(sessions[0].id);
});

test('a sign-in is linked from its trace, unlinked, and linked by hand', async () => {
  const { id } = await acme.signIn('dee');
  const subjects = async () => (await read(`/users/${id}/identities`)).map(({ subject }) => subject);
  const { page } = await acme.signIn('dee', { sub: 'second' });
  await ui.open('/sso/traces');
  await ui.fill({ 'The reference that someone was shown': page.reference });
  await ui.press('Find');
  await ui.press('Link', { confirm: 'Link sign-in' });
  expect(await subjects()).toEqual(['second']);

  await ui.open(`/users/${id}/accounts`);
  await ui.press('Unlink', { confirm: 'Unlink' });
  expect(await subjects()).toEqual([]);
  await ui.unfold('Link a sign-in');
  await ui.fill({ Subject: 'third' });
  await ui.press('Link sign-in', { confirm: 'Link sign-in' });
  expect(await subjects()).toEqual(['third']);
});

test('a scope is added, renamed, staffed and deleted', async () => {
  const eli = await acme.signIn('eli');
  const roleThere = async () => (await acme.session(eli.session)).scopes.staging?.role;
  await ui.open('/scopes');
  await ui.fill({ Id: 'staging', Kind: 'Environment' });
  await ui.press('Add scope');
  await ui.fill({ Name: 'Staging area' });
  await ui.press('Rename');
  expect(await read('/scopes/staging')).toMatchObject({ name: 'Staging area', kind: 'environment' });

  await ui.unfold('Add a member');
  await ui.fill({ 'E-mail address': eli.email, 'Role here': 'Analyst' });
  await ui.press('Add member');
  expect(await roleThere()).toBe('analyst');
  await ui.unfold('Change the role of');
  await ui.press('Policy author');
  expect(await roleThere()).toBe('policy_author');
  await ui.press('Remove', { confirm: 'Remove member' });
  expect(await roleThere()).toBeUndefined();

  await ui.press('Delete', { confirm: 'Delete scope' });
  expect(await read('/scopes')).toEqual([]);
});

test('a custom role and a rule are made, changed and deleted', async () => {
  const fay = await acme.signIn('fay', { department: 'Legal' });
  await ui.open('/roles');
  await ui.follow('New custom role');
  await ui.fill({ Name: 'Counsel', Id: 'counsel', Viewer: true });
  await ui.press('Create role');
  await ui.open('/rules/new/attribute');
  await ui.fill({ Attribute: 'department', Equals: 'Legal', 'Gives the role': 'Counsel' });
  await ui.press('Preview rule', { confirm: 'Save rule' });
  await ui.open('/roles');
  await ui.follow('Edit');
  await ui.fill({ 'policies:write': true });
  await ui.press('Preview changes', { confirm: 'Save role' });
  expect(await may(fay, { permission: 'policies:write' })).toBe(true);

  await ui.follow('Edit');
  await ui.press('Delete');
  expect(await ui.page.locator('#reason').textContent()).toBe('in_use');
  await ui.open('/rules');
  await ui.press('Delete', { confirm: 'Delete rule' });
  await ui.open('/roles/counsel/edit');
  await ui.press('Delete', { confirm: 'Delete role' });
  expect((await acme.admin.get('/roles/counsel')).status).toBe(404);

  await ui.open('/rules');
  await ui.unfold('Change the default role');
  await ui.fill({ 'Default role': 'Analyst' });
  await ui.press('Preview change', { confirm: 'Change default role' });
  expect(await roleOf(fay)).toBe('analyst');
});

test('a review keeps one person and removes another, and the chain verifies', async () => {
  const gus = await acme.signIn('gus');
  await ui.open('/reviews');
  await ui.press('Start review');
  await ui.press('Keep', { within: ui.row('ada@acme.example') });
  await ui.press('Remove', { within: ui.row(gus.email) });
  await ui.fill({ Note: 'Left in May' });
  await ui.press('Remove and deactivate');
  await ui.press('Complete review', { confirm: 'Complete review' });
  const [{ id }] = await read('/reviews');
  expect(await read(`/reviews/${id}`)).toMatchObject({ kept: 1, removed: 1, completed_at: expect.any(String) });
  expect((await acme.session(gus.session)).active).toBe(false);

  await ui.open('/audit');
  expect(await ui.press('Verify every event')).toContain('The chain is sound');
});

test('settings are saved, and a tighter sign-in policy asks first', async () => {
  await ui.open('/settings');
  await ui.fill({ Name: 'Acme Ltd', 'An invite lasts (hours)': '24' });
  await ui.press('Save');
  await ui.fill({ 'Enforce single sign-on': true, 'Break-glass addresses': 'lee@x.example' });
  await ui.press('Save sign-in policy', { confirm: 'Save sign-in policy' });
  expect(await read('/tenant')).toMatchObject({
    name: 'Acme Ltd',
    invite_hours: 24,
    just_in_time: true,
    enforce_sso: true,
    break_glass: ['lee@x.example'],
  });
});

test('what a deleted directory pushed is removed', async () => {
  const { secret: key } = (await acme.admin.post('/directories', { id: 'old' })).body.data.credential;
  const push = async (path, body) => (await world.gateway.request('POST', `/scim/v2${path}`, { key, body })).body;
  const { id } = await push('/Users', { userName: 'hal@acme.example' });
  await acme.admin.post('/rules', { group: 'Authors', role: 'policy_author' });
  await push('/Groups', { displayName: 'Authors', members: [{ value: id }] });
  await acme.admin.delete('/directories/old');
  expect((await read(`/users/${id}`)).role).toBe('policy_author');
  await ui.open(`/users/${id}`);
  await ui.press('Remove orphaned data', { confirm: 'Remove' });
  expect((await read(`/users/${id}`)).role).toBe((await read('/tenant')).default_role);
});
