import { expect, test } from 'vitest';
import { Browser } from '../../support/browser.js';
import { useWorld } from '../../support/world.js';

const world = useWorld();

test.each([
  ['login', 'login'],
  ['none', null],
])('prompt=%s reaches the connection as %s', async (given, carried) => {
  const browser = new Browser(world.gateway);
  const form = await browser.visit(`/login?prompt=${given}`);
  const { location } = await browser.submit(form, { email: 'ada@acme.example' }, { until: () => true });
  const [, offered] = /href="(\/sso\/[^"]+)"/.exec((await browser.visit(`/login/acme?prompt=${given}`)).text);
  for (const link of [location, offered.replaceAll('&amp;', '&')])
    expect(new URL(link, world.gateway.url).searchParams.get('prompt')).toBe(carried);
});
