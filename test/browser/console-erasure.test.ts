// Erasing a person in the console, in Chromium.
import { expect, test } from 'vitest';
import { useWorld } from '../support/world.js';
import { useConsole } from './console-driver.js';

const world = useWorld();
const { acme } = world;
const ui = useConsole(world);

const buttons = () => ui.page.getByRole('main').getByRole('button').allTextContents();

test('a deactivated person is erased after a confirmation, and no page names them', async () => {
  const { id } = await acme.signIn('zelda', { name: 'Zelda Oldham' });
  await ui.open(`/users/${id}`);
  expect(await buttons()).not.toContain('Erase');
  await ui.press('Deactivate', { confirm: 'Deactivate' });
  await ui.press('Erase', { confirm: 'Go back' });
  expect((await acme.admin.get(`/users/${id}`)).body.data.erased_at).toBeNull();

  expect(await ui.press('Erase', { confirm: 'Erase for good' })).toBe('The user is erased.');
  expect(await ui.page.getByRole('heading', { level: 1 }).textContent()).toBe('Erased user');
  expect(await buttons()).toEqual([]);
  await ui.follow('History');
  expect(await ui.page.locator('summary', { hasText: 'User deactivated' }).textContent()).toContain('Redacted');

  for (const path of ['', '/users', `/users/${id}`, `/users/${id}/sign-in`, `/users/${id}/history`, '/audit']) {
    expect((await ui.open(path)).status()).toBe(200);
    expect(await ui.page.content()).not.toMatch(/zelda|oldham/i);
  }
});
