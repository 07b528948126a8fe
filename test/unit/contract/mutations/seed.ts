import { expect, test } from 'vitest';
import { BREAKS } from '../compare/index.js';
import { readRelease } from '../read/releases.mjs';

const release = readRelease('1.0.0');
// Only the routes that the mutations change, since copying and comparing all of them for each would take seconds.
const MUTATED_ROUTES = /\/(scopes|users|users\/\{id\}(\/access)?|connections|tenants)$/;
release.openapi.paths = Object.fromEntries(
  Object.entries(release.openapi.paths).filter(([path]) => MUTATED_ROUTES.test(path)),
);

function breaksAfter(part, mutate) {
  const copy = structuredClone(release[part]);
  mutate(copy);
  expect(JSON.stringify(copy) === JSON.stringify(release[part]), 'the mutation changed nothing').toBe(false);
  return BREAKS[part](release[part], copy);
}

/** Each row is the line that the guard must report, and the change to a copy of 1.0.0 that earns it. */
export function catches(part, rows) {
  for (const [line, mutate] of rows) {
    test(`catches ${line}`, () => expect(breaksAfter(part, mutate)).toContainEqual(expect.stringContaining(line)));
  }
}

export function allows(part, rows) {
  for (const [name, mutate] of rows) test(`allows ${name}`, () => expect(breaksAfter(part, mutate)).toEqual([]));
}
