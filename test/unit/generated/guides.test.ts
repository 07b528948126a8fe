// The providers' steps in the manual are made from the console's guides. `npm run docs` rewrites them, and `npm test`
// fails when they have drifted. The rest of each page is written by hand.
import { readFile } from 'node:fs/promises';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { ENTRA_SCIM, ENTRA_SIGN_IN } from '../../../src/console/guides/entra.js';
import { GOOGLE_SIGN_IN } from '../../../src/console/guides/google.js';
import { OKTA_SCIM, OKTA_SIGN_IN } from '../../../src/console/guides/okta.js';
import { connectionUrls } from '../../../src/tenants/connections/views.js';

const MADE_PART =
  /(<!-- Made from src\/console\/guides by `npm run docs`: (.+?) -->).*?(<!-- End of the made part\. -->)/gs;

const list = (steps) => steps.map((step, index) => `${index + 1}. ${step}`).join('\n');

/** The addresses come from the function that the console and the API use, so the manual cannot give another. */
function signInParts(id, guides) {
  const parts = Object.entries(guides).map(([protocol, { steps, labels }]) => {
    const urls = connectionUrls('', 'acme', { id, protocol });
    expect(Object.keys(urls)).toEqual(expect.arrayContaining(Object.keys(labels)));
    const rows = Object.entries(labels).map(
      ([key, label]) => `| ${label} | \`${urls[key].replace(`/sso/acme/${id}`, 'BASE')}\` |`,
    );
    return [`${id} ${protocol}`, [list(steps), '', '| Field | Address |', '| --- | --- |', ...rows].join('\n')];
  });
  return Object.fromEntries(parts);
}

const PAGES = {
  'docs/providers/okta.md': () => signInParts('okta', OKTA_SIGN_IN),
  'docs/providers/entra.md': () => signInParts('entra', ENTRA_SIGN_IN),
  'docs/providers/google.md': () => signInParts('google', GOOGLE_SIGN_IN),
  'docs/scim.md': () => ({ 'okta scim': list(OKTA_SCIM), 'entra scim': list(ENTRA_SCIM) }),
};

test.each(Object.keys(PAGES))('%s', async (path) => {
  const parts = PAGES[path]();
  const page = await readFile(path, 'utf8');
  // A page that has lost a marker would otherwise pass with old steps.
  expect([...page.matchAll(MADE_PART)].map(([, , name]) => name)).toEqual(Object.keys(parts));
  const text = page.replace(MADE_PART, (_, start, name, end) => [start, parts[name], end].join('\n\n'));
  const formatted = await format(text, { ...(await resolveConfig(path)), parser: 'markdown' });
  await expect(formatted).toMatchFileSnapshot(`../../../${path}`);
});
