// This build against an earlier one, in the same run. Each is filled by its own code, since their schemas differ.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compare, report } from './measure.js';
import { createLoad, scimHeaders, startPopulated } from './population.js';

const GROUP_SIZE = 2000;

/** Gives members written a second, over a group that is pushed whole and then deleted. */
const groupLoad =
  ({ gateway, people }) =>
  async () => {
    const headers = scimHeaders('t0');
    const body = { displayName: 'Admins', members: people.slice(0, GROUP_SIZE).map(({ id }) => ({ value: id })) };
    const start = performance.now();
    const made = await gateway.request('POST', '/scim/v2/Groups?excludedAttributes=members', { headers, body });
    const deleted = await gateway.request('DELETE', `/scim/v2/Groups/${made.body.id}`, { headers });
    if (made.status !== 201 || deleted.status !== 204) throw new Error(made.text + deleted.text);
    return (GROUP_SIZE * 2000) / (performance.now() - start);
  };

const LOADS = {
  check: ({ check }) => check,
  'SCIM userName eq': ({ lookUp }) => lookUp,
  'SCIM group members': groupLoad,
  'SCIM create': ({ url }) => createLoad(url),
};

export async function measureAgainstRelease(label, options, checkout) {
  const earlier = await import(pathToFileURL(resolve(checkout, 'test/bench/population.ts')).href);
  const ours = await startPopulated(options);
  const theirs = await earlier.startPopulated(options);
  try {
    for (const [name, loadOf] of Object.entries(LOADS)) {
      const rates = await compare({ ours: loadOf(ours), theirs: loadOf(theirs) });
      report(`${label}: ${name}`, rates.ours, '/s');
      report('  the earlier build', rates.theirs, '/s');
      report('  ratio', rates.ours / rates.theirs, 'x');
    }
  } finally {
    await Promise.all([ours.stop(), theirs.stop()]);
  }
}
