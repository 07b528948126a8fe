// A provider that publishes two keys and names neither in its tokens, as some do during a rotation.
import { expect, test } from 'vitest';
import { newSigningKey } from '../../../support/scripted-provider.js';
import { useWorld } from '../../../support/world.js';

const world = useWorld();
const { acme } = world;

test('each key is tried, at sign-in and at back-channel logout, and no other', async () => {
  const { provider, gateway } = world;
  const [second, stranger] = [await newSigningKey(), await newSigningKey()];
  provider.app.get('/two-keys', (_request, response) => response.json({ keys: [provider.key.jwk, second.jwk] }));
  provider.metadata.jwks_uri = `${provider.issuer}/two-keys`;
  const unnamed = ({ privateKey }) => ({ privateKey, jwk: {} });
  async function logOut(key, claims = {}) {
    const events = { 'http://schemas.openid.net/event/backchannel-logout': {} };
    const logout_token = await provider.sign({ jti: crypto.randomUUID(), sid: 'a', events, ...claims }, unnamed(key));
    const body = new URLSearchParams({ logout_token });
    return (await gateway.fetch('/sso/acme/sso/backchannel-logout', { method: 'POST', body })).status;
  }

  expect((await acme.signIn('ada', {}, { key: unnamed(stranger) })).page.reason).toBe('bad_signature');
  const { session } = await acme.signIn('ada', { sid: 'a' }, { key: unnamed(second) });
  expect([await logOut(stranger), await logOut(second, { aud: 'another' })]).toEqual([400, 400]);
  expect((await acme.session(session)).active).toBe(true);
  expect(await logOut(second)).toBe(200);
  expect(await acme.session(session)).toEqual({ active: false });
});
