// The OIDC protocol: each check, with its exact reason.
import { createServer } from 'node:http';
import { afterAll, describe, expect, test } from 'vitest';
import { Browser } from '../../../support/browser.js';
import { closeServer, freePort, listenOnLoopback } from '../../../support/ports.js';
import { CLIENT, newSigningKey, startScriptedProvider } from '../../../support/scripted-provider.js';
import { useWorld } from '../../../support/world.js';

const silent = createServer(() => {});
const silentUrl = `http://127.0.0.1:${await listenOnLoopback(silent)}`;
const latePort = await freePort();
afterAll(() => closeServer(silent));

const world = useWorld({
  acme: (provider) => ({
    connections: [
      provider.connection(),
      provider.connection('other'),
      provider.connection('post', { client_auth: 'client_secret_post', oidc_scopes: ['email'] }),
    ],
  }),
  globex: (provider) => ({
    connections: [
      provider.connection(),
      provider.connection('slow', { issuer: silentUrl }),
      provider.connection('late', { issuer: `http://127.0.0.1:${latePort}` }),
    ],
  }),
});
const { acme, globex } = world;
const now = () => Math.floor(Date.now() / 1000);
const claims = { email: 'ada@acme.example' };

async function begin(path = '/sso/acme/sso/login') {
  const browser = new Browser(world.gateway);
  const { location } = await browser.send(path);
  return {
    browser,
    asked: Object.fromEntries(new URL(location).searchParams),
    callback: world.provider.authorize(location, claims),
  };
}

test('a sign-in uses the code flow with PKCE, state and nonce', async () => {
  const { asked } = await begin('/sso/acme/sso/login?login_hint=ada%40acme.example');
  expect(asked).toMatchObject({
    response_type: 'code',
    code_challenge_method: 'S256',
    scope: 'openid email profile',
    login_hint: 'ada@acme.example',
    redirect_uri: `${world.gateway.url}/sso/acme/sso/callback`,
    state: expect.stringMatching(/.{43}/),
    nonce: expect.stringMatching(/.{43}/),
  });
  expect((await begin('/sso/acme/post/login')).asked.scope).toBe('openid email');
});

test('both client-secret methods work', async () => {
  await acme.signIn('ada');
  expect(world.provider.tokenRequests.at(-1).authorization).toMatch(/^Basic /);
  expect((await acme.signIn('ada', {}, { connection: 'post' })).role).toBe('viewer');
  expect(world.provider.tokenRequests.at(-1)).toMatchObject({ authorization: undefined, body: CLIENT });
});

describe('an ID token is refused', () => {
  const edit = (token, index, change) =>
    token
      .split('.')
      .with(
        index,
        Buffer.from(JSON.stringify(change(JSON.parse(Buffer.from(token.split('.')[index], 'base64url'))))).toString(
          'base64url',
        ),
      )
      .join('.');

  test.each([
    ['wrong_issuer', { iss: 'https://other.invalid' }, {}],
    ['wrong_audience', { aud: 'another-client' }, {}],
    ['wrong_nonce', { nonce: 'another' }, {}],
    ['wrong_nonce', { nonce: undefined }, {}],
    ['expired', { exp: now() - 3600 }, {}],
    ['not_yet_valid', { nbf: now() + 3600 }, {}],
    ['bad_signature', {}, { alter: (token) => edit(token, 1, (payload) => ({ ...payload, groups: ['Admins'] })) }],
    ['bad_signature', {}, { alter: (token) => edit(token, 0, () => ({ alg: 'none' })).replace(/[^.]+$/, '') }],
    ['invalid_token_response', {}, { alter: () => 'not a token' }],
  ])('with %s: %j', async (reason, given, script) => {
    const { page, session } = await acme.signIn('refused', given, script);
    expect([page.status, page.reason, session]).toEqual([403, reason, undefined]);
    expect((await acme.admin.get('/users?email=refused@acme.example')).body.data).toEqual([]);
  });

  test('when signed by a key that the provider does not publish', async () => {
    const key = { ...(await newSigningKey()), jwk: world.provider.key.jwk };
    expect((await acme.signIn('refused', {}, { key })).page.reason).toBe('bad_signature');
  });

  test('and the admin sees what was expected, with no token in the trace or the log', async () => {
    const { page } = await acme.signIn('refused', { aud: 'another-client' });
    const trace = await acme.admin.get(`/sign-in-traces/${page.reference}`);
    expect(trace.body.data).toMatchObject({
      reason: 'wrong_audience',
      expected: 'rolegate',
      received: 'another-client',
    });
    expect(page.text).not.toContain('another-client');
    expect(trace.text + world.gateway.logs()).not.toMatch(new RegExp(`eyJ|${CLIENT.client_secret}|code=`));
    expect((await globex.admin.get(`/sign-in-traces/${page.reference}`)).status).toBe(404);
  });
});

test('a clock two seconds ahead and a rotated key are both fine', async () => {
  expect((await acme.signIn('ada', { nbf: now() + 2, iat: now() + 2 })).role).toBe('viewer');
  world.provider.key = await newSigningKey();
  expect((await acme.signIn('ada')).role).toBe('viewer');
});

describe('a callback', () => {
  test('completes only in the browser that began it', async () => {
    const [{ browser, callback }, other] = [await begin(), await begin()];
    expect((await other.browser.send(callback)).reason).toBe('wrong_browser');
    expect((await new Browser(world.gateway).send(callback)).reason).toBe('wrong_browser');
    expect((await browser.send(callback)).status).toBe(303);
  });

  test('completes once, even when copies arrive together', async () => {
    const { browser, callback } = await begin();
    const pages = await Promise.all(Array.from({ length: 6 }, () => browser.send(callback)));
    expect(pages.map(({ reason }) => reason ?? 'signed in').sort()).toEqual([
      'signed in',
      ...Array(5).fill('wrong_state'),
    ]);
  });

  test("is refused with another state, or at another connection's or tenant's route", async () => {
    const { browser, callback } = await begin();
    for (const url of [
      callback + 'x',
      callback.replace(/&state=.*/, ''),
      callback.replace('/acme/sso/', '/acme/other/'),
      callback.replace('/acme/', '/globex/'),
    ]) {
      expect(await browser.send(url)).toMatchObject({ status: 400, reason: 'wrong_state' });
    }
  });

  test("reports the provider's own refusal as text", async () => {
    const { browser, callback } = await begin();
    const page = await browser.send(
      callback.replace(/code=[^&]+/, 'error=access_denied&error_description=%3Cb%3ENot+assigned'),
    );
    expect(page.reason).toBe('provider_error');
    expect((await acme.admin.get(`/sign-in-traces/${page.reference}`)).body.data.received).toBe(
      'access_denied: <b>Not assigned',
    );
  });

  test('with a code that the provider does not know is refused', async () => {
    const { browser, callback } = await begin();
    expect((await browser.send(callback.replace('code=', 'code=x'))).reason).toBe('code_refused');
  });

  test('gives a new session id and ends the old one', async () => {
    const first = await acme.signIn('ada');
    const second = await acme.signIn('bo', {}, { browser: first.browser });
    expect(second.session).not.toBe(first.session);
    expect(await acme.session(first.session)).toEqual({ active: false });
  });
});

describe('return_to', () => {
  const query = (returnTo) => ({ query: `?return_to=${encodeURIComponent(returnTo)}` });

  test.each(['/console/users?search=a%20b', 'https://app.acme.example/page?x=1'])('may be %s', async (returnTo) => {
    expect((await acme.signIn('ada', {}, query(returnTo))).page.headers.get('location')).toBe(returnTo);
  });

  test.each([
    'https://evil.invalid/',
    '//evil.invalid',
    '/\\evil.invalid',
    '/\t/evil.invalid',
    '/.//evil.invalid',
    'https://app.acme.example.evil.invalid/',
    'https://app.acme.example@evil.invalid/',
    'http://app.acme.example/',
    'https://app.globex.example/',
    'javascript:alert(1)',
  ])('may not be %j', async (returnTo) => {
    expect((await acme.signIn('ada', {}, query(returnTo))).page).toMatchObject({
      status: 400,
      reason: 'foreign_return_to',
    });
  });
});

describe('a provider that is away', () => {
  test('holds up no other tenant', async () => {
    let settled = false;
    const stuck = new Browser(world.gateway).send('/sso/globex/slow/login').finally(() => (settled = true));
    expect([(await acme.signIn('ada')).role, settled]).toEqual(['viewer', false]);
    silent.closeAllConnections();
    expect(await stuck).toMatchObject({ status: 424, reason: 'provider_unreachable' });
  });

  test('is tried again at the next sign-in', async () => {
    expect((await globex.signIn('ada', {}, { connection: 'late' })).page.reason).toBe('provider_unreachable');
    const late = await startScriptedProvider(latePort);
    const { session } = await late.signIn(world.gateway, 'globex', claims, { connection: 'late' }).finally(late.stop);
    expect((await globex.session(session)).active).toBe(true);
  });
});

describe('a back-channel logout', () => {
  const events = { 'http://schemas.openid.net/event/backchannel-logout': {} };
  const token = (given, key = undefined) => world.provider.sign({ jti: crypto.randomUUID(), events, ...given }, key);
  const post = async (logout_token, path = '/sso/acme/sso') =>
    (
      await world.gateway.fetch(`${path}/backchannel-logout`, {
        method: 'POST',
        body: new URLSearchParams({ logout_token }),
      })
    ).status;
  const active = (...visits) => Promise.all(visits.map(async ({ session }) => (await acme.session(session)).active));

  test('ends the named session, or all of a subject, and only once', async () => {
    const visits = [
      await acme.signIn('out', { sid: 'a' }),
      await acme.signIn('out', { sid: 'b' }),
      await acme.signIn('stays'),
    ];
    expect(await post(await token({ sid: 'a' }))).toBe(200);
    expect(await active(...visits)).toEqual([false, true, true]);
    const everywhere = await token({ sub: 'sub-out@acme.example' });
    expect(await post(everywhere, '/sso/globex/sso')).toBe(200);
    expect(await active(...visits)).toEqual([false, true, true]);
    expect([await post(everywhere), await post(everywhere)]).toEqual([200, 400]);
    expect(await active(...visits)).toEqual([false, false, true]);
  });

  test('is refused unless it is a fresh logout token for us', async () => {
    const visit = await acme.signIn('kept', { sid: 'k' });
    const faults = [
      { events: undefined },
      { nonce: 'n' },
      { aud: 'other' },
      { iss: 'other' },
      { iat: now() - 3600 },
      { sid: undefined },
    ];
    for (const fault of faults) expect(await post(await token({ sid: 'k', ...fault }))).toBe(400);
    expect([await post(await token({ sid: 'k' }, await newSigningKey())), await post('')]).toEqual([400, 400]);
    expect(await active(visit)).toEqual([true]);
  });
});
