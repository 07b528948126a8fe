// What OpenID Connect leaves to the client: whom a token is for, what userinfo adds, and which sessions a logout means.
import { describe, expect, test } from 'vitest';
import { Browser } from '../../../support/browser.js';
import { CLIENT } from '../../../support/scripted-provider.js';
import { useWorld } from '../../../support/world.js';

const world = useWorld({
  acme: (provider) => ({ connections: ['sso', 'other', 'names-itself', 'rsa'].map((id) => provider.connection(id)) }),
});
const { acme } = world;
const us = CLIENT.client_id;

/** Each node keeps the discovery document that it saw first. */
async function discoverWith(connection, metadata) {
  world.provider.metadata = metadata;
  for (const node of world.gateway.nodeUrls.keys())
    await world.gateway.fetch(`/sso/acme/${connection}/login`, { node });
  world.provider.metadata = {};
}

test.each([
  [{ aud: [us] }, 'signed in'],
  [{ azp: us }, 'signed in'],
  [{ aud: [us, 'api'], azp: us }, 'signed in'],
  [{ aud: [us, 'api'] }, 'wrong_audience'],
  [{ aud: [us, 'api'], azp: 'api' }, 'wrong_audience'],
  [{ azp: 'another-client' }, 'wrong_audience'],
])('an ID token with %j: %s', async (claims, outcome) => {
  const { page, session } = await acme.signIn('ada', claims);
  expect(session ? 'signed in' : page.reason).toBe(outcome);
});

test('the issuer in a callback must be right, and present if the provider promises it', async () => {
  await discoverWith('names-itself', { authorization_response_iss_parameter_supported: true });
  async function callBack(connection, iss) {
    const browser = new Browser(world.gateway);
    const { location } = await browser.send(`/sso/acme/${connection}/login`);
    const url = world.provider.authorize(location, { email: 'ada@acme.example' });
    return (await browser.send(iss ? `${url}&iss=${encodeURIComponent(iss)}` : url)).reason ?? 'signed in';
  }
  const redeemed = world.provider.tokenRequests.length;
  expect([await callBack('sso', 'https://other.invalid'), await callBack('names-itself')]).toEqual(
    Array(2).fill('wrong_issuer'),
  );
  expect(world.provider.tokenRequests).toHaveLength(redeemed);
  expect(await callBack('names-itself', world.provider.issuer)).toBe('signed in');
});

describe("a first sign-in under an admin's address", () => {
  async function becomesTheAdmin(name, claims, userinfo) {
    const admin = await acme.signIn(name, { groups: ['Admins'] });
    const { id } = await acme.signIn(name, { sub: name, groups: [], ...claims }, { connection: 'other', userinfo });
    return id === admin.id;
  }

  test('waits while userinfo, which may call the address unverified, fails, and makes no second user', async () => {
    const admin = await acme.signIn('bo', { groups: ['Admins'] });
    const arrive = (userinfo) => acme.signIn('bo', { sub: 'bo', groups: [] }, { connection: 'other', userinfo });
    expect(await arrive(429)).toMatchObject({ session: undefined, page: { reason: 'address_unconfirmed' } });
    expect((await arrive({})).id).toBe(admin.id);
  });

  test('is not linked if userinfo calls it unverified in other letter case', async () => {
    expect(await becomesTheAdmin('cy', {}, { email: 'Cy@acme.example', email_verified: false })).toBe(false);
  });

  test('is linked if the ID token vouches for it, or if userinfo answers and has no doubt', async () => {
    expect([await becomesTheAdmin('di', { email_verified: true }, 429), await becomesTheAdmin('ed', {}, {})]).toEqual([
      true,
      true,
    ]);
  });
});

describe('a logout token', () => {
  const events = { 'http://schemas.openid.net/event/backchannel-logout': {} };
  async function post(claims, connection = 'sso') {
    const logout_token = await world.provider.sign({ jti: crypto.randomUUID(), events, ...claims });
    const init = { method: 'POST', body: new URLSearchParams({ logout_token }) };
    return (await world.gateway.fetch(`/sso/acme/${connection}/backchannel-logout`, init)).status;
  }
  const active = (...visits) => Promise.all(visits.map(async ({ session }) => (await acme.session(session)).active));

  test("with a sid also ends that person's sessions whose ID token had none", async () => {
    const visits = [await acme.signIn('flo'), await acme.signIn('flo', { sid: 'b' }), await acme.signIn('gus')];
    expect(await post({ sub: 'sub-flo@acme.example', sid: 'a' })).toBe(200);
    expect(await active(...visits)).toEqual([false, true, true]);
  });

  test('with an empty sid names no session', async () => {
    const visit = await acme.signIn('hal', { sid: 'h' });
    expect([await post({ sid: '' }), await post({ sub: 'sub-hal@acme.example', sid: '' })]).toEqual([400, 200]);
    expect(await active(visit)).toEqual([false]);
  });

  test('is refused if it is for another client, or signed in a way that the provider does not advertise', async () => {
    await discoverWith('rsa', { id_token_signing_alg_values_supported: ['RS256'] });
    const visit = await acme.signIn('ivy', { sid: 'i' });
    expect([await post({ sid: 'i', aud: [us, 'api'], azp: 'api' }), await post({ sid: 'i' }, 'rsa')]).toEqual([
      400, 400,
    ]);
    expect(await active(visit)).toEqual([true]);
  });
});
