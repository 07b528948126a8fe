import { expect, test } from 'vitest';
import { BREAKS } from '../compare/index.js';
import { readRelease } from '../read/releases.mjs';

const release = readRelease('1.0.0');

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
