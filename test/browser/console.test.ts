// The console's main journeys, in Chromium.
import { TOTP } from 'otpauth';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { seriousViolations, useChromium } from '../support/chromium.js';
import { startDemo } from '../support/demo.js';
import { startGateway } from '../support/gateway.js';
import { startOidcProvider } from '../support/oidc-provider.js';
import { useWorld } from '../support/world.js';
import { pageOf } from './console-driver.js';

const chromium = useChromium();
const button = (page, name) => page.getByRole('button', { name, exact: true });
const link = (page, name) => page.getByRole('link', { name, exact: true });
const heading = (page, name) => page.getByRole('heading', { name, exact: true }).waitFor();

test('from the first run to a working connection', { timeout: 120_000 }, async () => {
  const gateway = await startGateway({});
  const provider = await startOidcProvider([{ sub: 'bo', name: 'Bo', email: 'bo@acme.example', groups: ['Legal'] }]);
  onTestFinished(() => Promise.all([gateway.stop(), provider.stop()]));
  const firstRunLink = () => /^ +(http\S+token=\S+)/m.exec(gateway.logs())?.[1];
  await expect.poll(firstRunLink, { timeout: 10_000 }).toBeDefined();

  const page = await chromium.newPage({ permissions: ['clipboard-read', 'clipboard-write'] });
  await page.goto(firstRunLink());
  await page.getByLabel('Organisation').fill('Acme');
  await page.getByLabel('Short name').fill('acme');
  await page.getByLabel('E-mail domain').fill('acme.example');
  await page.getByLabel('E-mail address').fill('ada@acme.example');
  await page.getByLabel('Password').fill('a long walk by the quiet harbour');
  await button(page, 'Create organisation').click();
  const secret = (await page.locator('#secret').textContent()).replaceAll(' ', '');
  await page.getByLabel('Code from the app').fill(new TOTP({ secret }).generate());
  await button(page, 'Add app').click();
  await page.locator('.codes').waitFor();
  await page.goto(gateway.url);
  await heading(page, 'Get started');
  expect(await seriousViolations(page)).toEqual([]);

  await link(page, 'Connect').click();
  await link(page, 'Other provider with OpenID Connect').click();
  await button(page, 'Copy Redirect URI').click();
  await button(page, 'Copied Redirect URI').waitFor();
  const redirectUri = await page.evaluate('navigator.clipboard.readText()');
  provider.serve(redirectUri.replace(/\/callback$/, ''));
  await page.getByLabel('Issuer').fill(provider.issuer);
  await page.getByLabel('Client ID').fill(provider.client_id);
  await page.getByLabel('Client secret').fill(provider.client_secret);
  await button(page, 'Save connection').click();

  const [tab] = await Promise.all([page.context().waitForEvent('page'), button(page, 'Test sign-in').click()]);
  await button(tab, 'Bo (Legal)').click();
  await heading(tab, 'The test sign-in worked');
  expect(await seriousViolations(tab)).toEqual([]);

  const bo = await chromium.newPage();
  await bo.goto(gateway.url);
  await bo.getByLabel('Work e-mail address').fill('bo@acme.example');
  await button(bo, 'Continue').click();
  await button(bo, 'Bo (Legal)').click();
  await heading(bo, 'My account');
  expect([...page.faults, ...bo.faults]).toEqual([]);
});

describe('in the demo', async () => {
  const demo = await startDemo();
  afterAll(() => demo.stop());

  async function signIn(name, url) {
    const page = await chromium.newPage();
    await page.goto(`${demo.url}/sso/acme/demo/login?return_to=${encodeURIComponent(url)}`);
    await page.getByRole('button', { name }).click();
    await page.waitForURL(url);
    return page;
  }
  const roleInApp = async (page) => (await page.reload()) && page.locator('#role').textContent();

  test('someone added by their first sign-in is promoted in two clicks, and the app changes', async () => {
    const dee = await signIn('Dee Okafor', `${demo.appUrl}/`);
    expect(await roleInApp(dee)).toBe('viewer');
    const ada = await signIn('Ada Lindqvist', `${demo.url}/console/users?search=okafor`);
    await ada.locator('summary', { hasText: 'Change the role of Dee Okafor' }).click();
    expect(await seriousViolations(ada)).toEqual([]);
    await button(ada, 'Analyst').click();
    await ada.getByText('Dee Okafor now has the role Analyst.').waitFor();
    expect(await roleInApp(dee)).toBe('analyst');
  });

  test('a rule is previewed and saved, by keyboard', async () => {
    const cy = await signIn('Cy Moreau', `${demo.appUrl}/`);
    const ada = await signIn('Ada Lindqvist', `${demo.url}/console/rules`);
    for (const key of ['Tab', 'Enter', 'Tab', 'Enter']) await ada.keyboard.press(key);
    await heading(ada, 'New rule');
    await ada.getByLabel('Group', { exact: true }).pressSequentially('Security');
    await ada.keyboard.press('Tab');
    await ada.keyboard.type('Policy');
    await button(ada, 'Preview rule').press('Enter');
    await ada.getByRole('row', { name: /Cy Moreau.*Policy author/ }).waitFor();
    expect(await roleInApp(cy)).toBe('analyst');
    await button(ada, 'Save rule').press('Enter');
    await ada.getByText('The rule is saved').waitFor();
    expect(await roleInApp(cy)).toBe('policy_author');
  });

  test('metadata is taken from a file, even in UTF-16, and a fault in it is shown beside the field', async () => {
    const ada = await signIn('Ada Lindqvist', `${demo.url}/console/sso/new/okta/saml`);
    const metadata = ada.getByLabel('Or the metadata itself', { exact: true });
    await ada
      .getByLabel('Or the metadata itself: choose a file')
      .setInputFiles({ name: 'idp.xml', mimeType: 'text/xml', buffer: Buffer.from('\uFEFFnot metadata', 'utf16le') });
    await expect.poll(() => metadata.inputValue()).toBe('not metadata');
    await button(ada, 'Save connection').click();
    await ada.getByText('This is not XML.').waitFor();
    expect(await metadata.inputValue()).toBe('not metadata');
  });
});

describe('with a scripted provider', () => {
  const MARKUP = `"'><img src=x onerror=alert(1)></textarea><script>alert(2)</script>`;
  const world = useWorld({
    bank: { role_set: 'duties', rules: [{ group: 'Auditors', role: 'auditor' }] },
    acme: { name: MARKUP },
  });

  /** Opens each page that links lead to, but only one of those that differ just by their query. */
  async function* crawl(page) {
    const paths = new Set(['/console']);
    for (const path of paths) {
      expect((await page.goto(world.gateway.url + path)).status(), path).toBe(200);
      yield path;
      const links = await page.evaluate('[...document.links].map((link) => link.pathname)');
      for (const next of links)
        if (next.startsWith('/console') && !next.startsWith('/console/sso/new/')) paths.add(next);
    }
  }

  test('an auditor can look and export, and change nothing', async () => {
    const auditor = await world.bank.signIn('auditor', { groups: ['Auditors'] });
    const page = await pageOf(chromium, auditor);
    const actions = new Set();
    for await (const path of crawl(page)) {
      const forms = await page.evaluate(
        '[...document.querySelectorAll("main form[method=post]")].map((form) => form.action)',
      );
      for (const url of forms)
        actions.add(`${path === '/console' ? '/console/account' : path} ${new URL(url).searchParams.get('do')}`);
    }
    expect([...actions].filter((action) => !action.includes(auditor.id))).toEqual([
      '/console/account end-sessions',
      '/console/audit verify',
    ]);

    await page.goto(`${world.gateway.url}/console/audit`);
    const [download] = await Promise.all([page.waitForEvent('download'), link(page, 'Export CSV').click()]);
    expect(download.suggestedFilename()).toBe('bank-audit.csv');
    const form = {
      csrf: await page.locator('[name=csrf]').first().inputValue(),
      user: auditor.id,
      role: 'admin',
      confirmed: 'yes',
    };
    expect((await page.request.post(`${world.gateway.url}/console/users?do=set-role`, { form })).status()).toBe(403);
    expect((await world.bank.session(auditor.session)).role).toBe('auditor');
  });

  test('names full of markup stay text', { timeout: 120_000 }, async () => {
    const { acme } = world;
    const owner = await acme.signIn('ada', { name: MARKUP, groups: ['Admins', MARKUP], sub: MARKUP });
    await acme.signIn('ada', { name: MARKUP, sub: `other ${MARKUP}` });
    const made = [
      await acme.admin.post('/roles', { id: 'odd', name: MARKUP, description: MARKUP }),
      await acme.admin.post('/rules', { group: MARKUP, role: 'odd' }),
      await acme.admin.post('/scopes', { id: 'odd', name: MARKUP }),
      await acme.admin.post('/connections', world.provider.connection('odd', { name: MARKUP, client_id: MARKUP })),
      await acme.admin.post('/directories', { id: 'odd', name: MARKUP }),
      await acme.admin.post(`/users/${owner.id}/grants`, {
        resource_type: 'doc',
        resource_id: MARKUP,
        permissions: ['agents:read'],
      }),
      await acme.admin.post('/keys', { name: MARKUP, role: 'odd' }),
      await acme.admin.post('/apps', { id: 'odd', name: MARKUP }),
      await acme.admin.post('/reviews', { name: MARKUP }),
      await acme.admin.post('/setup-links', { name: MARKUP }),
    ];
    expect(made.map(({ status }) => status)).toEqual(made.map(() => 201));

    const page = await pageOf(chromium, owner);
    const showing = [];
    for await (const path of crawl(page)) {
      expect(await page.locator('img[src=x], body script').count(), path).toBe(0);
      if ((await page.locator('main').textContent()).includes(MARKUP)) showing.push(path);
    }
    const sections = 'users groups roles rules scopes sso directories setup-links audit reviews apps keys'.split(' ');
    expect(showing).toEqual(expect.arrayContaining(sections.map((section) => `/console/${section}`)));
    expect(page.faults).toEqual([]);
  });
});
