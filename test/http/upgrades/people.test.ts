// The people in a database of 1.0.0, as callers see them after the upgrade.
import { createHash } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startGateway } from '../../support/gateway.js';
import { startScriptedProvider } from '../../support/scripted-provider.js';
import { tenantClient } from '../../support/world.js';
import { expectSoundChain } from './deployment.js';
import { loadRelease } from './load-release.js';
import { observePeople } from './people.js';

test('ids, roles, explanations, sessions, SCIM resources, ETags and audit hashes are what 1.0.0 answered', async () => {
  const backend = await loadRelease('1.0.0-people');
  const { config, seen } = backend.made;
  // The provider in the config is long gone, and nothing may call whatever has its port now.
  const gateway = await startGateway({ ...config, allow_private_hosts: [] }, { backend, nodes: 1 });
  onTestFinished(gateway.stop);

  const now = await observePeople(tenantClient({ gateway }, 'acme'), gateway.url, backend.made);
  // Two of Zoe's groups differed only in their Unicode form, and are one now.
  const { groups, ...zoe } = seen.access.zoe;
  expect(now.access.zoe.groups).toHaveLength(groups.length - 1);
  expect({ ...now, audit: now.audit.slice(0, seen.audit.length) }).toMatchObject({
    ...seen,
    access: { ...seen.access, zoe },
  });
  for (const { slug } of config.tenants) await expectSoundChain(gateway, slug);
});

describe('after the upgrade', () => {
  const world = {};
  const acme = tenantClient(world, 'acme');
  const statusOf = async (id) => (await acme.admin.get(`/users/${id}/access`)).body.data.user.status;
  let users;

  /** The provider has another port now. The database is told so first, or it would take it for another provider. */
  beforeAll(async () => {
    world.provider = await startScriptedProvider();
    const backend = await loadRelease('1.0.0-people');
    const { config } = backend.made;
    users = backend.made.users;
    const [was, is] = [config.tenants[0].connections[0].issuer, world.provider.issuer];
    const issuerHash = createHash('sha256')
      .update(JSON.stringify([is, null]))
      .digest('hex');
    await backend.sql('UPDATE connections SET settings = REPLACE(settings, ?, ?)', [was, is]);
    await backend.sql('UPDATE identities SET issuer_hash = ? WHERE issuer_hash IS NOT NULL', [issuerHash]);
    world.gateway = await startGateway(JSON.parse(JSON.stringify(config).replaceAll(was, is)), { backend, nodes: 1 });
  });
  afterAll(() => Promise.all([world.gateway?.stop(), world.provider?.stop()]));

  test('people sign in as themselves', async () => {
    expect(await acme.signIn('ada', { sub: 'id-ada' })).toMatchObject({ id: users.ada, role: 'admin' });
    expect((await acme.signIn('sam', { sub: 'samlp|acme|Sam@acme.example' })).id).toBe(users.sam);
    expect((await acme.signIn('linked', { sub: 'other-name@acme.example' })).id).toBe(users.linked);
  });

  test("a new hire with a renamed user's old name does not become them", async () => {
    const { id } = (await acme.scim.post('/Users', { userName: 'ren@acme.example', active: true })).body;
    expect(id).not.toBe(users.renamed);
    expect(await acme.signIn('ren', { sub: 'ren@acme.example' })).toMatchObject({ id, role: 'viewer' });
    expect(await acme.signIn('renata', { sub: 'renata@acme.example' })).toMatchObject({
      id: users.renamed,
      role: 'admin',
    });
  });

  test.each([
    ['deleted@acme.example', 'id-deleted'],
    ['deleted@acme.example', 'a-new-subject'],
    ['inactive@acme.example', 'id-inactive'],
    ['ned@other.example', 'id-ned'],
  ])('%s stays refused, as %s', async (email, sub) => {
    const { id, page } = await acme.signIn(email, { sub });
    expect([id, page.status]).toEqual([undefined, 403]);
    expect(page.text).toContain('user_deactivated');
  });

  test('a namesake still follows the pushed user', async () => {
    const setActive = (id, value) =>
      acme.scim.patch(`/Users/${id}`, { Operations: [{ op: 'replace', path: 'active', value }] });
    await setActive(users.pushedNia, false);
    await setActive(users.pushedNed, true);
    expect([await statusOf(users.nia), await statusOf(users.ned)]).toEqual(['deactivated', 'active']);
  });

  test.each([
    ['Users', 'userName eq "JOS\u00c9"'],
    ['Users', 'userName eq "Jose\u0301"'],
    ['Users', 'displayName eq "I\u0307pek Jose\u0301"'],
    ['Users', 'emails.value eq "jose@xn--bcher-kva.example"'],
    ['Groups', 'displayName eq "Caf\u00e9"'],
  ])('a search of %s for %s finds what was pushed', async (kind, filter) => {
    expect((await acme.scim.get(`/${kind}?filter=${encodeURIComponent(filter)}`)).body.totalResults).toBe(1);
  });
});
