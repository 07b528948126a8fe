// This build against an earlier one, in the same run. Each is filled by its own code, since their schemas differ.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { median, report, ROUNDS, SECONDS } from './measure.js';
import { createLoad, scimHeaders, startPopulated } from './population.js';

const USERS = 2000;

/** Gives members written a second, over a group that is pushed whole and then deleted. */
const groupLoad =
  ({ gateway, people }) =>
  async (seconds) => {
    const headers = scimHeaders('t0');
    const body = { displayName: 'Admins', members: people.map(({ id }) => ({ value: id })) };
    const start = performance.now();
    let written = 0;
    while (performance.now() - start < seconds * 1000) {
      const made = await gateway.request('POST', '/scim/v2/Groups?excludedAttributes=members', { headers, body });
      const deleted = await gateway.request('DELETE', `/scim/v2/Groups/${made.body.id}`, { headers });
      if (made.status !== 201 || deleted.status !== 204) throw new Error(made.text + deleted.text);
      written += people.length * 2;
    }
    return (written * 1000) / (performance.now() - start);
  };

const LOADS = {
  check: ({ check }) => check,
  'SCIM userName eq': ({ lookUp }) => lookUp,
  'SCIM group members': groupLoad,
  'SCIM create': ({ url }) => createLoad(url),
};

/** A machine's speed drifts from second to second, so both builds run at once, and share one core equally. */
async function ratios(ours, theirs) {
  const found = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const [rate, earlierRate] = await Promise.all([ours(SECONDS), theirs(SECONDS)]);
    found.push(rate / earlierRate);
  }
  // The first round is the warm-up.
  return found.slice(1);
}

export async function measureAgainstRelease(label, backend, connections, checkout) {
  const options = { backend, connections, users: USERS };
  const earlier = await import(pathToFileURL(resolve(checkout, 'test/bench/population.ts')).href);
  const ours = await startPopulated(options);
  const theirs = await earlier.startPopulated(options);
  try {
    for (const [name, loadOf] of Object.entries(LOADS))
      report(`${label}: ${name}, over the earlier build`, median(await ratios(loadOf(ours), loadOf(theirs))), 'x');
  } finally {
    await Promise.all([ours.stop(), theirs.stop()]);
  }
}
