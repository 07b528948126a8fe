// A program written against any release must keep working with today's product.
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { BREAKS } from './compare/index.js';
import { readProduct } from './read/product.mjs';
import { readRelease, releasedVersions } from './read/releases.mjs';

let today;
beforeAll(() => {
  today = readProduct(fileURLToPath(new URL('../../..', import.meta.url)));
});

describe.each(releasedVersions())('nothing that %s offered is gone or narrower', (version) => {
  const release = readRelease(version);
  test.each(Object.keys(BREAKS))('%s', (part) => {
    expect(BREAKS[part](release[part], today[part])).toEqual([]);
  });
});
