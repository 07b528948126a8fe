import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { PASSWORD, totpCode } from '../support/accounts.js';
import { seriousViolations, useChromium } from '../support/chromium.js';
import { startGateway } from '../support/gateway.js';
import { startSmtp } from '../support/smtp.js';

const chromium = useChromium();
let gateway, smtp, origin, owner;

beforeAll(async () => {
  smtp = await startSmtp();
  // WebAuthn needs a host name.
  gateway = await startGateway((url) => ({
    public_url: (origin = url.replace('127.0.0.1', 'localhost')),
    smtp_url: smtp.url,
  }));
});
afterAll(() => Promise.all([gateway?.stop(), smtp?.stop()]));

/** Waits for the page with this heading, and checks it. With SCREENSHOTS set to a folder, it saves a picture there. */
async function see(page, heading) {
  await page.getByRole('heading', { level: 1, name: heading }).waitFor();
  await page.waitForLoadState();
  expect(await seriousViolations(page)).toEqual([]);
  expect(await page.evaluate('document.documentElement.scrollWidth <= innerWidth')).toBe(true);
  expect(page.faults).toEqual([]);
  const name = `${heading.replace(/\W+/g, '-')}-${page.viewportSize().width}.png`;
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, name), fullPage: true });
}

async function fill(page, fields) {
  for (const [label, value] of Object.entries(fields)) await page.getByLabel(label, { exact: true }).fill(value);
  await Promise.all([page.waitForEvent('load'), page.keyboard.press('Enter')]);
}

async function press(page, name) {
  // A passkey's button is drawn before the script that handles it has loaded.
  await page.waitForLoadState('load');
  await page.getByRole('button', { name }).click();
}

const follow = (page, name) => page.getByRole('link', { name }).click();
const isSignedIn = (page) => page.waitForURL((url) => url.pathname.startsWith('/console'));

async function signInAgain(page, email) {
  await page.context().clearCookies();
  await page.goto(`${origin}/login/acme/password`);
  await fill(page, { 'E-mail address': email, Password: PASSWORD });
}

test('the first owner enrols a passkey, and signs in with it', async () => {
  const page = (owner = await chromium.newPage());
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('WebAuthn.enable');
  const options = {
    protocol: 'ctap2',
    transport: 'internal',
    hasResidentKey: true,
    hasUserVerification: true,
    isUserVerified: true,
  };
  const { authenticatorId } = await devtools.send('WebAuthn.addVirtualAuthenticator', { options });

  await page.goto(await vi.waitUntil(() => /http\S+first-run\S+/.exec(gateway.logs())?.[0], 20_000));
  await see(page, 'Create your organisation');
  await fill(page, {
    Organisation: 'Acme <i>Labs</i>',
    'Short name': 'acme',
    'E-mail address': 'ada@acme.example',
    Password: PASSWORD,
  });
  await see(page, 'Add a second factor');
  await fill(page, { 'Name of the passkey': '<img src=x> laptop' });
  await see(page, 'Save your recovery codes');

  await signInAgain(page, 'ada@acme.example');
  await see(page, 'Confirm it is you');
  const sent = page.waitForRequest(`${origin}/mfa/passkey`);
  await press(page, 'Use a passkey');
  const answer = (await sent).postDataJSON().answer;
  await isSignedIn(page);

  await signInAgain(page, 'ada@acme.example');
  const csrf = await page.locator('#passkey [name=csrf]').inputValue();
  await page.request.post(`${origin}/mfa/passkey/options`, { form: { csrf } });
  expect((await page.request.post(`${origin}/mfa/passkey`, { form: { csrf, answer } })).status()).toBe(400);
  await press(page, 'Use a passkey');
  await isSignedIn(page);

  await page.goto(`${origin}/account/security`);
  await see(page, 'Password and second factors');
  await follow(page, 'Add a second factor');
  await press(page, 'Add passkey');
  await page.getByText('You have added this passkey already.').waitFor();
  await fill(page, { 'Code from the app': totpCode(await page.locator('#secret').textContent()) });
  await follow(page, 'Remove <img src=x> laptop');
  await see(page, 'Remove <img src=x> laptop?');
  await press(page, 'Remove');
  await page.getByText('The factor is removed.').waitFor();
  expect((await devtools.send('WebAuthn.getCredentials', { authenticatorId })).credentials).toHaveLength(1);
});

test('an invite is accepted with TOTP by keyboard, on a dark phone', async () => {
  const email = 'bo@acme.example';
  await owner.request.post(`${origin}/api/v1/admin/users`, { headers: { origin }, data: { email, role: 'analyst' } });
  const page = await chromium.newPage({ viewport: { width: 360, height: 720 }, colorScheme: 'dark' });
  await page.goto((await smtp.mail(email)).link);
  await fill(page, { 'Your name': 'Bo', Password: 'aaaaaaaaaaaaaa' });
  await see(page, 'Join Acme <i>Labs</i>');
  expect(await page.getByLabel('Your name').inputValue()).toBe('Bo');
  await page.keyboard.type(PASSWORD);
  await page.keyboard.press('Enter');

  await see(page, 'Add a second factor');
  const secret = await page.locator('#secret').textContent();
  await fill(page, { 'Code from the app': totpCode(secret) });
  await see(page, 'Save your recovery codes');
  await follow(page, 'I have saved them');
  await isSignedIn(page);
  await page.goto(`${origin}/account/security`);
  await see(page, 'Password and second factors');

  await page.context().clearCookies();
  await page.goto(`${origin}/login/acme/password`);
  await fill(page, { 'E-mail address': email, Password: 'forgotten by now' });
  await see(page, 'Sign in to Acme <i>Labs</i>');
  await follow(page, 'Forgot your password?');
  await see(page, 'Reset your password');
  await page.keyboard.press('Enter');
  await see(page, 'Check your mail');
  await page.goto((await smtp.mail(email, 2)).link);
  await see(page, 'Choose a new password');
  await fill(page, { 'New password': 'one that I remember' });
  await fill(page, { Code: 'wrong' });
  await see(page, 'Confirm it is you');
  await fill(page, { Code: totpCode(secret, 1) });
  await isSignedIn(page);
});

test('the recovery page is accessible', async () => {
  const { stdout } = await gateway.cli('recover', '--tenant', 'acme', '--email', 'ada@acme.example');
  await owner.goto(/http\S+/.exec(stdout)[0]);
  await see(owner, 'Recover Acme <i>Labs</i>');
});
