import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { joinByLink, problemOn, useLink } from '../../../support/accounts.js';
import { Browser } from '../../../support/browser.js';
import { startGateway } from '../../../support/gateway.js';

const FORM = {
  organisation: 'Acme',
  slug: 'acme',
  domain: 'acme.example',
  role_set: 'ladder',
  email: 'ada@acme.example',
};
let gateway;
let links;
const printed = () => gateway.logs().match(/http\S+\/first-run\?\S+/g) ?? [];

beforeAll(async () => {
  gateway = await startGateway({});
  await vi.waitUntil(() => printed().length === gateway.nodeUrls.length, 20_000);
  links = printed();
});
afterAll(() => gateway.stop());

test('the page opens only with the printed link', async () => {
  for (const path of ['/first-run', '/first-run?token=guess']) {
    expect(await new Browser(gateway).visit(path)).toMatchObject({ status: 410, reason: 'link_invalid' });
  }
});

test.each([
  ['slug', 'Not A Slug', 'This must be 1 to 63 lower-case letters'],
  ['organisation', ' ', 'This is required.'],
  ['email', 'ada', 'This must be an e-mail address.'],
  ['role_set', '../../package', 'Choose one of the role sets.'],
  ['domain', 'gmail.com', 'gmail.com is a public mail service'],
])('a bad %s is named beside its field, and spends nothing', async (field, value, message) => {
  const { page } = await useLink(gateway, links[0], { ...FORM, name: 'Ada', [field]: value });
  expect([page.status, problemOn(page, field)]).toEqual([400, expect.stringContaining(message)]);
  expect(page.text).toContain('value="Ada"');
  expect(await gateway.sql('SELECT id FROM tenants')).toEqual([]);
});

test('the link makes a tenant and its owner, and then no link works or is printed', async () => {
  const { browser } = await joinByLink(gateway, links[0], FORM);
  expect((await browser.admin.get('/users')).body.data).toMatchObject([
    { email: 'ada@acme.example', email_proved: true, role: 'admin', status: 'active' },
  ]);
  expect(await gateway.sql('SELECT verified_domain FROM domains')).toEqual([{ verified_domain: 'acme.example' }]);
  for (const link of links) expect((await browser.visit(link)).status).toBe(410);

  await gateway.restart();
  expect((await browser.admin.get('/users')).status).toBe(200);
  expect((await gateway.cli('audit', 'verify', '--tenant', 'acme')).code).toBe(0);
  expect(printed()).toEqual([]);
});
