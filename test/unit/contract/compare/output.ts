// Output: whatever a program read from the old reply must still be there, with a type that it expects.
import { branchesOf, nameOf, nearest, tagsDiffer, typeFits } from './branches.js';
import { changed, eachKept, missing, show } from './common.js';

function branchBreaks(old, now, path, documents) {
  const inner = (before, after, at) => outputBreaks(before, after, at, documents);
  const optional = missing(old.required ?? [], now.required ?? []).filter((name) => now.properties?.[name]);
  const isMap = typeof old.additionalProperties === 'object';
  return [
    ...(old.format ? changed(path, 'format', old.format, now.format) : []),
    ...(old.enum && !now.enum ? [`${path}: is no longer one of a list of values`] : []),
    ...eachKept(old.properties, now.properties, (name) => `${path}.${name}`, inner),
    ...optional.map((name) => `${path}.${name}: is now optional`),
    ...(isMap ? inner(old.additionalProperties, now.additionalProperties ?? true, `${path}.*`) : []),
    ...(old.items ? inner(old.items, now.items ?? true, `${path}[]`) : []),
  ];
}

/** A value or a kind of object that a program waits for, and that would never come again. */
function lostKinds(old, branches, path) {
  const heirs = branches.filter((now) => (typeFits(now, old) || typeFits(old, now)) && !tagsDiffer(old, now));
  if (heirs.length === 0) return old.type === 'null' ? [] : [`${path}: no longer gives ${nameOf(old)}`];
  const lost = (old.enum ?? []).filter((value) => heirs.every((now) => now.enum && !now.enum.includes(value)));
  return lost.map((value) => `${path}: no longer gives ${show(value)}`);
}

export function outputBreaks(oldSchema, newSchema, path, documents) {
  const [before, after] = [branchesOf(oldSchema, documents.old), branchesOf(newSchema, documents.now)];
  const widened = after.flatMap((now) => {
    const sameType = before.filter((old) => typeFits(now, old));
    if (sameType.length === 0) return [`${path}: may now be ${nameOf(now)}`];
    // An object with a new tag has no counterpart. Like any new enum value, it is allowed.
    const candidates = sameType.filter((old) => !tagsDiffer(old, now));
    return nearest(candidates.map((old) => branchBreaks(old, now, path, documents))) ?? [];
  });
  return [...widened, ...before.flatMap((old) => lostKinds(old, after, path))];
}
