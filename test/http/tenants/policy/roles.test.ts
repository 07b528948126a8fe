import { describe, expect, test } from 'vitest';
import { useWorld } from '../../../support/world.js';
import { events, keyClient, ok, person, refused } from '../../admin/support.js';

const world = useWorld({ acme: {}, solo: { rules: [] }, dry: {}, fixed: { default_role: 'viewer' } });
const { acme, solo, dry, fixed } = world;

describe('custom roles', () => {
  test('apply to the next check, and cannot be deleted while in use', async () => {
    const role = { id: 'releaser', permissions: ['quarantine:release'], inherits: ['viewer'] };
    expect(await ok(acme.admin.post('/roles', role))).toMatchObject({ ...role, custom: true });
    const ids = (await ok(acme.admin.get('/roles'))).map(({ id }) => id);
    expect(ids).toEqual(['admin', 'policy_author', 'analyst', 'releaser', 'viewer']);
    const bo = await person(acme, 'bo', 'releaser');
    expect((await acme.check(bo.session, { permission: 'quarantine:release' })).allowed).toBe(true);

    const changed = await ok(
      acme.admin.patch('/roles/releaser', { permissions: [], own_permissions: ['policies:write'] }),
    );
    expect(changed.inherits).toEqual(['viewer']);
    expect((await acme.check(bo.session, { permission: 'quarantine:release' })).allowed).toBe(false);
    expect((await acme.check(bo.session, { permission: 'policies:write', owner: bo.email })).allowed).toBe(true);
    expect((await acme.check(bo.session, { permission: 'policies:write' })).reason).toBe('not_owner');

    await refused(acme.admin.delete('/roles/releaser'), 409, 'in_use');
    await ok(acme.admin.patch(`/users/${bo.id}`, { role: null }));
    await ok(acme.admin.delete('/roles/releaser'));
    expect((await acme.check(bo.session, { role: 'releaser' })).reason).toBe('unknown_role');
    const types = (await events(acme, { target: 'releaser' })).map((event) => event.event_type);
    expect(types).toEqual(['role.deleted', 'role.updated', 'role.created']);
  });

  test.each([
    ['rule', (role) => acme.admin.post('/rules', { group: 'Anyone', role })],
    ['heir', (role) => acme.admin.post('/roles', { id: 'heir', inherits: [role] })],
    ['key', (role) => acme.admin.post('/keys', { name: 'Job', role })],
    ['invite', (role) => acme.admin.post('/users', { email: 'new@acme.example', role })],
    ['assignment', async (role) => acme.admin.post(`/users/${(await acme.signIn('cy')).id}/assignments`, { role })],
  ])('are in use through a %s', async (kind, use) => {
    await ok(acme.admin.post('/roles', { id: `by_${kind}` }));
    await ok(use(`by_${kind}`));
    await refused(acme.admin.delete(`/roles/by_${kind}`), 409, 'in_use');
  });

  test('are checked', async () => {
    const bad = (body, detail) =>
      refused(acme.admin.post('/roles', { id: 'bad', ...body }), 400, 'invalid_request', detail);
    await bad({ permissions: ['nope'] }, 'permissions.0: there is no permission "nope"');
    await bad({ inherits: ['admin'] }, 'inherits.0: the owner role cannot be inherited');
    await bad({ inherits: ['bad'] }, 'inherits: the role would inherit itself');
    await ok(acme.admin.post('/roles', { id: 'hen' }));
    await ok(acme.admin.post('/roles', { id: 'egg', inherits: ['hen'] }));
    await refused(acme.admin.patch('/roles/hen', { inherits: ['egg'] }), 400, 'invalid_request');
    await refused(acme.admin.post('/roles', { id: 'viewer' }), 409, 'already_exists');
    await refused(acme.admin.patch('/roles/viewer', { name: 'Mine' }), 409, 'built_in_role');
    await refused(acme.admin.delete('/roles/viewer'), 409, 'built_in_role');
  });

  test('give a delegate nothing beyond what they hold', async () => {
    const permissions = ['roles:manage', 'users:manage'];
    await ok(acme.admin.post('/roles', { id: 'delegate', permissions, inherits: ['analyst'] }));
    const di = await person(acme, 'di', 'delegate');
    const boss = await acme.signIn('boss', { groups: ['Admins', 'Everyone'] });
    for (const attempt of [
      () => di.admin.post('/roles', { id: 'more', permissions: ['billing:manage'] }),
      () => di.admin.post('/roles', { id: 'more', own_permissions: ['billing:manage'] }),
      () => di.admin.post('/roles', { id: 'more', inherits: ['delegate'] }),
      () => di.admin.patch('/roles/delegate', { permissions: [...permissions, 'sso:manage'] }),
      () => di.admin.post('/rules', { group: 'Mine', role: 'policy_author' }),
      () => di.admin.post('/rules?dry_run=true', { group: 'Mine', role: 'admin' }),
      () => di.admin.post('/rules', { group: 'Everyone', role: 'analyst' }),
      () => di.admin.post('/rules?dry_run=true', { group: 'Everyone', role: 'analyst' }),
      () => di.admin.patch('/tenant', { default_role: 'admin' }),
      () => di.admin.post(`/users/${di.id}/assignments`, { role: 'policy_author' }),
      () =>
        di.admin.post(`/users/${di.id}/grants`, {
          resource_type: 'a',
          resource_id: 'b',
          permissions: ['policies:write'],
        }),
      () => di.admin.delete(`/users/${boss.id}`),
    ]) {
      await refused(attempt(), 403, 'escalation');
    }
    await ok(di.admin.post('/roles', { id: 'less', permissions: ['annotations:write'] }));
    await ok(di.admin.post('/rules', { group: 'Juniors', role: 'less' }));
  });
});

describe('rules', () => {
  test('change roles at once, and the log names the rule', async () => {
    const ed = await acme.signIn('ed', { groups: ['Writers'] });
    const rule = await ok(acme.admin.post('/rules', { group: 'writers', role: 'policy_author' }));
    expect(await ok(acme.admin.get('/rules'))).toContainEqual(rule);
    expect((await acme.session(ed.session)).role).toBe('policy_author');
    expect(await events(acme, { target: ed.id, event_type: 'user.role_changed' })).toMatchObject([
      {
        actor: { id: 'ops' },
        data: { old_role: 'viewer', new_role: 'policy_author', cause: { type: 'rule', id: rule.id } },
      },
    ]);
    await refused(acme.admin.post('/rules', { group: 'writers', role: 'policy_author' }), 409, 'already_exists');
    await ok(acme.admin.delete(`/rules/${rule.id}`));
    expect((await acme.session(ed.session)).role).toBe('viewer');
  });

  test("are checked, and the file's are read-only", async () => {
    for (const wrong of [{ role: 'nope' }, { scope: 'nope' }, { connection: 'nope' }, { domain: 'acme.example' }]) {
      await refused(acme.admin.post('/rules', { group: 'A', role: 'viewer', ...wrong }), 400, 'invalid_request');
    }
    const [{ id }] = await ok(fixed.admin.get('/rules'));
    await refused(fixed.admin.delete(`/rules/${id}`), 409, 'managed_by_file');
  });

  test('cannot take the last owner, in earnest or in a dry run', async () => {
    const rule = await ok(solo.admin.post('/rules', { group: 'Admins', role: 'admin' }));
    await solo.signIn('ada', { groups: ['Admins'] });
    await refused(solo.admin.delete(`/rules/${rule.id}`), 409, 'last_owner');
    await refused(solo.admin.delete(`/rules/${rule.id}?dry_run=true`), 409, 'last_owner');
  });
});

test('a dry run says who gains and loses what, and saves nothing', async () => {
  await ok(dry.admin.post('/roles', { id: 'noter', permissions: ['annotations:write'] }));
  const rule = await ok(dry.admin.post('/rules', { group: 'Noters', role: 'noter' }));
  const ann = await dry.signIn('ann', { groups: ['Ops'] });
  const ben = await dry.signIn('ben', { groups: ['Noters'] });
  const masked = await dry.signIn('masked', { groups: ['Ops'] });
  await ok(dry.admin.patch(`/users/${masked.id}`, { role: 'viewer' }));
  const state = () => Promise.all(['/rules', '/roles', '/tenant', '/audit'].map((path) => ok(dry.admin.get(path))));
  const before = await state();
  const wide = (...keys) => keys.map((permission) => ({ permission, scope: null, own_only: false }));

  const reply = await dry.admin.post('/rules?dry_run=true', { group: 'Ops', role: 'analyst' });
  expect(reply.status).toBe(200);
  expect(reply.body.data).toEqual({
    dry_run: true,
    affected: 1,
    changes: [
      {
        user: expect.objectContaining({ id: ann.id, email: ann.email }),
        old_role: 'viewer',
        new_role: 'analyst',
        gains: {
          roles: [{ role: 'analyst', scope: null }],
          permissions: wide('escalations:acknowledge', 'quarantine:release', 'annotations:write'),
        },
        loses: { roles: [{ role: 'viewer', scope: null }], permissions: [] },
      },
    ],
  });
  expect(
    (await ok(dry.admin.patch('/roles/noter?dry_run=true', { permissions: ['agents:read'] }))).changes,
  ).toMatchObject([
    {
      user: { id: ben.id },
      gains: { roles: [], permissions: wide('agents:read') },
      loses: { permissions: wide('annotations:write') },
    },
  ]);
  expect((await ok(dry.admin.delete(`/rules/${rule.id}?dry_run=true`))).changes).toMatchObject([
    { user: { id: ben.id }, old_role: 'noter', new_role: 'viewer' },
  ]);
  expect((await ok(dry.admin.patch('/tenant?dry_run=true', { default_role: null }))).changes).toMatchObject([
    { user: { id: ann.id }, new_role: null },
  ]);
  expect((await ok(dry.admin.post('/roles?dry_run=true', { id: 'unsaved' }))).affected).toBe(0);
  await refused(dry.admin.post('/rules?dry_run=yes', { group: 'Ops', role: 'analyst' }), 400, 'invalid_request');
  await refused(dry.admin.patch(`/users/${ann.id}?dry_run=true`, { role: 'admin' }), 400, 'invalid_request');
  expect(await state()).toEqual(before);
  expect((await dry.session(ann.session)).role).toBe('viewer');
});

test('each setting has its own permission', async () => {
  await ok(fixed.admin.post('/roles', { id: 'clerk', permissions: ['tenant:manage'] }));
  const clerk = await keyClient(world, fixed.admin, 'clerk');
  expect(await ok(clerk.patch('/tenant', { name: 'Fixed', invite_hours: 168 }))).toMatchObject({ invite_hours: 168 });
  const others = {
    require_mfa: 'everyone',
    enforce_sso: true,
    break_glass: [],
    just_in_time: false,
    default_role: null,
  };
  for (const [key, value] of Object.entries(others)) {
    await refused(clerk.patch('/tenant', { [key]: value }), 403, 'missing_permission');
  }
  await refused(
    fixed.admin.patch('/tenant', { seat_limit: 9 }),
    403,
    'missing_permission',
    'Only the operator sets the seat limit.',
  );
  await refused(fixed.admin.patch('/tenant', { default_role: 'analyst' }), 409, 'managed_by_file');
  await refused(acme.admin.patch('/tenant', { default_role: 'nope' }), 400, 'invalid_request');
  await refused(fixed.admin.patch('/tenant', { enforce_sso: true }), 409, 'sso_untested');
  await fixed.signIn('first');
  expect(await ok(fixed.admin.patch('/tenant', { enforce_sso: true }))).toMatchObject({
    enforce_sso: true,
    name: 'Fixed',
  });
  expect((await events(fixed, { event_type: 'tenant.updated' }))[0].data).toEqual({
    old: { enforce_sso: false },
    new: { enforce_sso: true },
  });
});
