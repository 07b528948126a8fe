import { expect, test } from 'vitest';
import { useWorld } from '../../support/world.js';
import { textOf } from '../console/forms.js';
import { ok, person } from '../admin/support.js';

const world = useWorld({ acme: { role_set: 'catalog' } });
const { acme } = world;

test('audit:read_own alone opens the log and the account page, on no events but their own', async () => {
  const [{ browser, email }, other] = [await acme.signIn('ada'), await acme.signIn('bo')];
  for (const path of ['/console/account', '/console/audit', `/console/audit?target=${other.id}`]) {
    const page = await browser.visit(path);
    expect([page.status, textOf(page).includes(other.email)]).toEqual([200, false]);
  }
  expect(textOf(await browser.visit('/console/account'))).toContain('My activity');
  const own = await ok(browser.admin.get('/audit'));
  expect(own.map(({ event_type, target }) => [event_type, target.label])).toEqual([
    ['user.signed_in', email],
    ['user.provisioned', email],
  ]);
});

test('a role with no audit permission is shown none', async () => {
  const { browser } = await person(acme, 'cy', 'approver');
  expect(textOf(await browser.visit('/console/account'))).not.toContain('My activity');
  expect((await browser.visit('/console/audit')).status).toBe(403);
});
