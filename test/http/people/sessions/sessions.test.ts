import { describe, expect, test } from 'vitest';
import { eventually } from '../../../support/apps.js';
import { Browser } from '../../../support/browser.js';
import { secretFor } from '../../../support/gateway.js';
import { useWorld } from '../../../support/world.js';

describe('lifetimes', () => {
  const MINUTE = 60_000;
  const world = useWorld({ acme: {} }, { config: { session: { idle_seconds: 3600, absolute_seconds: 9000 } } });
  const { acme } = world;

  test('checks keep a session alive past its idle lifetime, but not past its absolute one', async () => {
    const [busy, idle] = [await acme.signIn('busy'), await acme.signIn('idle')];
    const stillActive = async ({ session }) => (await acme.session(session)).active;
    const { cookieRecords } = world.gateway;
    await world.gateway.withClockStopped(async (began, setClock) => {
      let now = began;
      async function letPass(minutes) {
        await setClock((now += minutes * MINUTE));
        await cookieRecords.letPass(minutes * MINUTE);
      }
      for (let step = 0; step < 3; step++) {
        await letPass(40);
        expect(await stillActive(busy)).toBe(true);
        // The record is extended in the background.
        await eventually(async () => expect(await cookieRecords.longestTimeLeft(now)).toBeGreaterThan(50 * MINUTE));
      }
      expect(await stillActive(idle)).toBe(false);
      await letPass(30);
      expect(await stillActive(busy)).toBe(false);
    });
  });
});

describe('cookies', () => {
  const world = useWorld({ acme: {}, globex: {} });
  const { acme, globex } = world;

  test('are HttpOnly and Lax, and are stored only as hashes', async () => {
    const { page, session, browser } = await acme.signIn('ada');
    expect(page.headers.getSetCookie()).toEqual(
      Array(2).fill(expect.stringMatching(/^rolegate_(console|session)=.*HttpOnly; SameSite=Lax$/)),
    );
    const stored = JSON.stringify([
      await world.gateway.sql('SELECT * FROM sessions'),
      await world.gateway.sql('SELECT * FROM cookie_records'),
    ]);
    expect(stored).not.toContain(session.slice(4, 40));
    expect(stored).not.toContain(browser.cookies().get('rolegate_console'));
  });

  test("an app that sees an admin's session cookie cannot administer the tenant", async () => {
    const [admin, other] = [await acme.signIn('root', { groups: ['Admins'] }), await acme.signIn('other')];
    expect((await admin.browser.admin.get('/users')).status).toBe(200);
    const app = new Browser(world.gateway);
    app.cookies().set('rolegate_session', admin.session);
    expect((await app.admin.get('/users')).status).toBe(401);
    app.cookies().set('rolegate_console', other.browser.cookies().get('rolegate_console'));
    expect((await app.admin.get('/users')).status).toBe(401);
    await app.send('/logout', { method: 'POST', headers: { origin: world.gateway.url } });
    expect((await acme.session(admin.session)).active).toBe(true);
  });

  test('a change from another site is refused', async () => {
    const { browser, id, session } = await acme.signIn('root', { groups: ['Admins'] });
    for (const origin of [{ origin: 'https://app.acme.example' }, {}]) {
      const headers = { 'content-type': 'application/json', ...origin };
      expect(
        (await browser.send(`/api/v1/admin/users/${id}`, { method: 'PATCH', body: '{"role":"admin"}', headers })).body
          .code,
      ).toBe('forged_request');
      expect((await browser.send('/logout', { method: 'POST', headers })).reason).toBe('forged_request');
    }
    expect((await acme.session(session)).active).toBe(true);
  });

  test('signing out ends that session only', async () => {
    const [first, second] = [await acme.signIn('bo'), await acme.signIn('bo')];
    expect((await first.browser.submit(await first.browser.send('/logout'))).text).toContain('You are signed out');
    expect([(await acme.session(first.session)).active, (await acme.session(second.session)).active]).toEqual([
      false,
      true,
    ]);
  });

  test('no credential works outside its own tenant and its own kind of route', async () => {
    const { id, session } = await acme.signIn('cy');
    expect(await globex.session(session)).toEqual({ active: false });
    expect((await globex.admin.patch(`/users/${id}`, { role: 'admin' })).status).toBe(404);
    expect((await globex.scim.get(`/Users/${id}`)).status).toBe(404);
    const routes = { admin: '/api/v1/admin/users', scim: '/scim/v2/Users', app: '/api/v1/session' };
    for (const [kind, path] of Object.entries(routes)) {
      for (const holder of Object.keys(routes)) {
        expect((await world.gateway.request('GET', path, { key: secretFor(`acme-${holder}`) })).status).toBe(
          holder === kind ? 200 : 401,
        );
      }
    }
  });
});

describe('behind a TLS proxy', () => {
  const world = useWorld(
    { acme: {} },
    { config: { public_url: 'https://sso.acme.example', cookie_domain: 'acme.example' } },
  );

  test('only the session cookie is shared, and all are Secure', async () => {
    const browser = new Browser(world.gateway);
    const { location } = await browser.send('/sso/acme/sso/login');
    const callback = world.provider.authorize(location, { email: 'ada@acme.example' });
    const { headers } = await browser.send(callback.replace('https://sso.acme.example', ''));
    expect(
      headers
        .getSetCookie()
        .map((cookie) => [cookie.split('=')[0], /Domain=([^;]+)/.exec(cookie)?.[1], cookie.includes('Secure')]),
    ).toEqual([
      ['__Host-rolegate_console', undefined, true],
      ['rolegate_session', 'acme.example', true],
    ]);
  });
});
