// Works the console as a person would: by its labels, links and buttons.
import { join } from 'node:path';
import { afterEach, beforeAll, expect } from 'vitest';
import { useChromium } from '../support/chromium.js';

/** A page with the cookies of someone who signed in over HTTP. */
export async function pageOf(chromium, { browser }) {
  const page = await chromium.newPage();
  const { url } = browser.gateway;
  await page.context().addCookies([...browser.cookies()].map(([name, value]) => ({ name, value, url })));
  return page;
}

/** Call after `useWorld`. The console is open as an owner of acme. */
export function useConsole(world) {
  const chromium = useChromium();
  let pictures = 0;

  const ui = {
    page: null,
    open: (path) => ui.page.goto(`${world.gateway.url}/console${path}`),
    row: (name) => ui.page.getByRole('row', { name }),
    unfold: (label) => ui.page.locator('summary', { hasText: label }).click(),
    /** The value beside a copy button. */
    shown: (label) => ui.page.locator('.notice .copyable', { hasText: label }).locator('code').textContent(),
    async navigateBy(control) {
      await Promise.all([ui.page.waitForEvent('load'), control.click()]);
      const folder = process.env.CONSOLE_SCREENSHOTS;
      const name = `${expect.getState().currentTestName.replace(/\W+/g, '-').slice(0, 30)}.${++pictures}.png`;
      if (folder) await ui.page.screenshot({ path: join(folder, name), fullPage: true });
    },
    follow: (name) => ui.navigateBy(ui.page.getByRole('main').getByRole('link', { name, exact: true })),

    /** Presses a button, and then `confirm` on the page that asks. Gives what the last page says at its top. */
    async press(name, { confirm = undefined, within = ui.page } = {}) {
      await ui.navigateBy(within.getByRole('button', { name, exact: true }));
      if (confirm) return ui.press(confirm);
      return (await ui.page.locator('main > .notice').allTextContents())[0];
    },

    /** By label: text is typed or chosen, and a boolean ticks or clears. */
    async fill(fields) {
      for (const [label, value] of Object.entries(fields)) {
        const control = ui.page.getByLabel(label, { exact: typeof value === 'string' }).filter({ visible: true });
        if (typeof value === 'boolean') await control.first().setChecked(value);
        else if (await control.first().evaluate(({ tagName }) => tagName === 'SELECT')) {
          await control.first().selectOption(value);
        } else await control.first().fill(value);
      }
    },
  };

  beforeAll(async () => {
    ui.page = await pageOf(chromium, await world.acme.signIn('ada', { groups: ['Admins'] }));
  });
  afterEach(() => expect(ui.page.faults).toEqual([]));
  return ui;
}
