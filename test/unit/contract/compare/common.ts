import { isDeepStrictEqual } from 'node:util';

export const show = (value) => JSON.stringify(value) ?? 'none';

export const missing = (wanted, present) =>
  wanted.filter((value) => !present.some((each) => isDeepStrictEqual(each, value)));

export const changed = (path, what, old, now) =>
  isDeepStrictEqual(old, now) ? [] : [`${path}: ${what} changed from ${show(old)} to ${show(now)}`];

/** Compares each of the old entries with today's of the same name, and reports those that have none. */
export function eachKept(old = {}, now = {}, pathOf, compare) {
  return Object.keys(old).flatMap((name) =>
    Object.hasOwn(now, name) ? compare(old[name], now[name], pathOf(name), name) : [`${pathOf(name)}: is gone`],
  );
}
