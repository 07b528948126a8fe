import { expect, test } from 'vitest';
import { bearerClient } from '../../../support/gateway.js';
import { useWorld } from '../../../support/world.js';
import { act, textOf, YES } from '../../console/forms.js';
import { events, keyClient, ok, refused } from '../../admin/support.js';

const rules = [
  { group: 'Admins', role: 'admin' },
  { group: 'Writers', role: 'policy_author' },
  { attribute: 'title', equals: 'Analyst', role: 'analyst' },
];
const world = useWorld({ acme: { rules }, lone: { rules } });
const { acme, lone } = world;
/** The documented route and its older name, each with the id of a directory to try it on. */
const ROUTES = [
  ['/orphaned-directory-data', 'old'],
  ['/directory-leftovers', 'older'],
];
const rolesOf = async ({ session }) => (await acme.session(session)).roles;

/** A directory with one person, who is an analyst by title and is in `group`. Their sign-in claims the same. */
async function directoryWith(tenant, id, group) {
  const { credential } = await ok(tenant.admin.post('/directories', { id }));
  const scim = bearerClient(world.gateway, credential.secret, '/scim/v2');
  const { body } = await scim.post('/Users', { userName: `${id}@${tenant.slug}.example`, title: 'Analyst' });
  const pushed = await scim.post('/Groups', { displayName: group, members: [{ value: body.id }] });
  return { ...(await tenant.signIn(id, { groups: [group], title: 'Analyst' })), groupId: pushed.body.id };
}

test.each(ROUTES)('%s lists and removes orphaned data, whose users can still be deactivated', async (path, id) => {
  const user = await directoryWith(acme, id, 'Writers');
  const explained = async () => (await ok(acme.admin.get(`/users/${user.id}/access`))).holdings[0];
  expect((await explained()).source.directory_status).toBe('active');
  await ok(acme.admin.patch(`/directories/${id}`, { status: 'disabled' }));
  expect((await explained()).because).toBe(`In the group Writers, from the directory ${id}, which is disabled`);
  await refused(acme.admin.delete(`${path}/${id}`), 409, 'in_use');

  await ok(acme.admin.delete(`/directories/${id}`));
  expect(await explained()).toMatchObject({ role: 'policy_author', source: { directory_status: 'deleted' } });
  expect(await rolesOf(user)).toEqual(['policy_author', 'analyst']);
  expect(await ok(acme.admin.get(path))).toEqual([{ directory: id, users: 1, groups: 1 }]);

  await ok(acme.admin.delete(`${path}/${id}`));
  expect(await rolesOf(user)).toEqual(['viewer']);
  expect((await events(acme, { event_type: 'user.role_changed', target: user.id }))[0].data).toMatchObject({
    new_role: 'viewer',
    cause: { type: 'directory', id },
  });
  expect(await ok(acme.admin.get(path))).toEqual([]);
  await refused(acme.admin.delete(`${path}/${id}`), 404, 'not_found');
  await acme.scim.patch(`/Users/${user.id}`, { Operations: [{ op: 'replace', value: { active: false } }] });
  expect(await acme.session(user.session)).toEqual({ active: false });
});

test("a person's page offers the removal, which spares what a replacement has taken over", async () => {
  const user = await directoryWith(acme, 'replaced', 'Writers');
  await ok(acme.admin.delete('/directories/replaced'));
  const Operations = [{ op: 'replace', value: { displayName: 'Writers' } }];
  await acme.scim.patch(`/Groups/${user.groupId}`, { Operations });
  const { browser } = await acme.signIn('boss', { groups: ['Admins'] });
  const path = `/console/users/${user.id}`;
  expect(textOf(await browser.visit(path))).toContain('The directory replaced was deleted');
  const page = await act(browser, path, 'remove-leftovers', { directory: 'replaced', ...YES });
  expect(textOf(page)).not.toContain('was deleted');
  expect(await rolesOf(user)).toEqual(['policy_author']);
  expect(textOf(await browser.visit('/console/audit'))).toContain('Orphaned directory data removed');
});

test('the removal may neither escalate nor remove the last owner', async () => {
  const owner = await directoryWith(lone, 'old', 'Admins');
  await ok(lone.admin.delete('/directories/old'));
  await ok(lone.admin.post('/roles', { id: 'it', inherits: ['analyst'], permissions: ['sso:manage'] }));
  const limited = await keyClient(world, lone.admin, 'it');
  for (const [path] of ROUTES) {
    await refused(limited.delete(`${path}/old`), 403, 'escalation');
    await refused(lone.admin.delete(`${path}/old`), 409, 'last_owner');
  }
  expect((await lone.session(owner.session)).role).toBe('admin');
});
