import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { startGateway } from '../../support/gateway.js';
import { expectLocalSignIn, expectSoundChain, observe } from './deployment.js';
import { loadRelease, RELEASES } from './load-release.js';
import { describedSchema, storedSchema } from './schema.js';

/** A folder with more than a version in its name has a test file of its own. */
const releases = readdirSync(RELEASES).filter((name) => /^[\d.]+$/.test(name));

test.each(releases)('a database of release %s opens with everything in it', async (release) => {
  const backend = await loadRelease(release);
  const { made } = backend;
  // The provider in the config is long gone, and nothing may call whatever has its port now.
  const config = { ...made.config, allow_private_hosts: [] };
  const gateway = await startGateway(config, { backend, nodes: 1 });
  onTestFinished(gateway.stop);

  expect(await observe(gateway, made)).toMatchObject(made.seen);
  await expectLocalSignIn(gateway, made);
  for (const { slug } of config.tenants) await expectSoundChain(gateway, slug);
  expect(await storedSchema(gateway)).toEqual(describedSchema());
});
