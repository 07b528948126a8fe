// Sign-in and sign-out against oidc-provider, which puts the address and the groups in userinfo only.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Browser } from '../../../support/browser.js';
import { startOidcProvider } from '../../../support/oidc-provider.js';
import { tellTheStory } from '../../../support/story.js';
import { useWorld } from '../../../support/world.js';

const provider = await startOidcProvider([
  { sub: 'ada', name: 'Ada Ångström', email: 'ada@acme.example', groups: ['Authors'] },
  { sub: 'bo', name: 'Bo', email: 'bo@acme.example', groups: [] },
]);
const rules = [
  { group: 'Admins', role: 'admin' },
  { group: 'Authors', role: 'policy_author' },
];
const world = useWorld({ acme: { rules, connections: [provider.connection()] } });
const { acme } = world;
beforeAll(() => provider.serve(`${world.gateway.url}/sso/acme/sso`));
afterAll(provider.stop);

async function signIn(account) {
  const browser = new Browser(world.gateway);
  await browser.submit(await browser.visit('/sso/acme/sso/login?return_to=/healthz'), { account });
  return browser;
}

test('push a user, sign in, get a role, promote, check, deactivate', () =>
  tellTheStory(acme, async () => (await signIn('bo')).session));

test('a first sign-in provisions the user from userinfo', async () => {
  expect(await acme.session((await signIn('ada')).session)).toMatchObject({
    role: 'policy_author',
    user: { name: 'Ada Ångström' },
  });
});

test("signing out ends our session, then the provider's, and comes back", async () => {
  const browser = await signIn('ada');
  const { session } = browser;
  const atProvider = await browser.submit(await browser.send('/logout?return_to=/healthz'));
  expect(await acme.session(session)).toEqual({ active: false });
  expect(browser.session).toBeUndefined();
  expect((await browser.submit(atProvider, { logout: 'yes' })).url).toBe(`${world.gateway.url}/healthz`);
  expect((await browser.visit('/sso/acme/sso/login')).text).toContain('Choose who you are');
});

test('signing out at the provider ends that session here, and no other', async () => {
  const [leaving, staying] = [await signIn('ada'), await signIn('ada')];
  await leaving.submit(await leaving.visit(`${provider.issuer}/session/end`), { logout: 'yes' }, { until: () => true });
  expect(await acme.session(leaving.session)).toEqual({ active: false });
  expect((await acme.session(staying.session)).active).toBe(true);
});
