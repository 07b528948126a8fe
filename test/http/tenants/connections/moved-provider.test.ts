// A subject means one person only at the provider that gave it, and under the attribute that it came from.
import { afterAll, expect, test } from 'vitest';
import { bearerClient } from '../../../support/gateway.js';
import { startScriptedProvider } from '../../../support/scripted-provider.js';
import { useWorld } from '../../../support/world.js';

const world = useWorld();
const { acme } = world;
const other = await startScriptedProvider();
afterAll(() => other.stop());

async function signInAt(provider, connection, name, claims) {
  const email = `${name}@acme.example`;
  const { page, session } = await provider.signIn(world.gateway, 'acme', { email, ...claims }, { connection });
  return page.reason ?? (await acme.session(session)).user.id;
}
const add = async (settings) => expect((await acme.admin.post('/connections', settings)).status).toBe(201);
const replace = async (settings) =>
  expect((await acme.admin.put(`/connections/${settings.id}`, settings)).status).toBe(200);

test("another provider's subject does not become the person who had it", async () => {
  await add(world.provider.connection('moved'));
  const ceo = await signInAt(world.provider, 'moved', 'ceo', { sub: '1' });
  await replace(other.connection('moved'));

  expect(await signInAt(other, 'moved', 'intern', { sub: '1' })).toBe('identity_conflict');
  expect((await acme.admin.get('/sign-in-traces')).body.data[0]).toMatchObject({
    expected: expect.stringContaining('ceo@acme.example, who had this subject before'),
    candidate_user_ids: [ceo],
  });
  expect((await acme.admin.get(`/users/${ceo}`)).body.data.email).toBe('ceo@acme.example');

  await acme.admin.delete(`/users/${ceo}/identities/moved`);
  const intern = await signInAt(other, 'moved', 'intern', { sub: '1' });
  expect((await acme.admin.get(`/users/${intern}`)).body.data.email).toBe('intern@acme.example');
  expect(await signInAt(other, 'moved', 'ceo', { sub: '2' })).toBe(ceo);
});

test('nor does the same value in another attribute', async () => {
  await add(world.provider.connection('rekeyed'));
  await signInAt(world.provider, 'rekeyed', 'cfo', { sub: '7' });
  await replace(world.provider.connection('rekeyed', { subject_attribute: 'badge' }));
  expect(await signInAt(world.provider, 'rekeyed', 'temp', { badge: '7' })).toBe('identity_conflict');
});

test.each(['externalId', 'userName'])(
  'nor the person who was pushed with it as their %s, and never signed in',
  async (key) => {
    const id = `pushed-${key.toLowerCase()}`;
    await add(world.provider.connection(id));
    const { credential } = (await acme.admin.post('/directories', { id, connection: id })).body.data;
    const scim = bearerClient(world.gateway, credential.secret, '/scim/v2');
    async function push(name, value) {
      const email = `${name}-${id}@agency.example`;
      return {
        email,
        id: (await scim.post('/Users', { userName: email, emails: [{ value: email }], [key]: `${id}-${value}` })).body
          .id,
      };
    }
    const signIn = (value, email) => signInAt(other, id, '', { sub: `${id}-${value}`, email });
    const [chief, stayer] = [await push('chief', 1), await push('stayer', 2)];
    await replace(other.connection(id));

    const intern = await signIn(1, `intern-${id}@acme.example`);
    expect(intern).not.toBe(chief.id);
    expect((await acme.admin.get(`/users/${intern}`)).body.data.email).toBe(`intern-${id}@acme.example`);
    expect(await signIn(2, stayer.email)).toBe(stayer.id);
    const hire = await push('hire', 3);
    expect(await signIn(3, `private-${id}@elsewhere.example`)).toBe(hire.id);
  },
);

test('a provider that only changed its name keeps its people', async () => {
  await add(world.provider.connection('renamed'));
  const ada = await signInAt(world.provider, 'renamed', 'ada', { sub: 'a' });
  const bo = await signInAt(world.provider, 'renamed', 'bo', { sub: 'b' });
  await replace(other.connection('renamed'));

  expect(await signInAt(other, 'renamed', 'ADA', { sub: 'a' })).toBe(ada);
  expect(await signInAt(other, 'renamed', 'ada-married', { sub: 'a' })).toBe(ada);

  expect(await signInAt(other, 'renamed', 'bo-married', { sub: 'b' })).toBe('identity_conflict');
  expect((await acme.admin.put(`/users/${bo}/identities/renamed`, { subject: 'b' })).status).toBe(200);
  expect(await signInAt(other, 'renamed', 'bo-married', { sub: 'b' })).toBe(bo);
});

test('a connection that leaves the file and comes back as another provider inherits no pushed id', async () => {
  const declare = async (connections) => world.gateway.restart(await world.configWith({ acme: { connections } }));
  const email = 'founder@agency.example';
  const founder = (await acme.scim.post('/Users', { userName: email, externalId: '4711' })).body.id;
  const clerk = await signInAt(world.provider, 'sso', 'clerk', { sub: 'c' });
  await declare([world.provider.connection('spare')]);
  await declare([other.connection('sso')]);

  expect(await signInAt(other, 'sso', 'stranger', { sub: '4711' })).not.toBe(founder);
  expect(await signInAt(other, 'sso', 'clerk', { sub: 'c' })).toBe(clerk);
});
