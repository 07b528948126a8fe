import { expect, test } from 'vitest';
import { useWorld } from '../../../support/world.js';
import { ok, person } from '../../admin/support.js';

const world = useWorld({
  acme: (provider) => ({
    connections: [provider.connection('sso', { role_attribute: 'app_role', allowed_roles: ['analyst'] })],
  }),
});
const { acme } = world;

test('the role filter finds a role from every source, whether or not it reads everyone', async () => {
  const assigned = await acme.signIn('assigned');
  await ok(acme.admin.post(`/users/${assigned.id}/assignments`, { role: 'policy_author' }));
  await person(acme, 'overridden', 'policy_author');
  await ok(acme.admin.post('/users', { email: 'invited@acme.example', role: 'policy_author' }));
  await acme.signIn('ruled', { groups: ['Admins'] });
  await acme.signIn('named', { app_role: 'analyst' });
  const holding = async (role) =>
    (await ok(acme.admin.get(`/users?role=${role}`))).map(({ email }) => email.split('@')[0]);
  expect(await Promise.all(['admin', 'policy_author', 'analyst', 'viewer'].map(holding))).toEqual([
    ['ruled'],
    ['assigned', 'overridden', 'invited'],
    ['named'],
    ['assigned'],
  ]);
});
