// Applies steps (parsed PATCH operations, each on one attribute) to a user's SCIM resource (RFC 7644 3.5.2), with the
// deviations from the RFC that Entra relies on.
import { applyCustomStep } from '../schema/custom-extensions.js';
import { badRequest } from '../errors.js';
import { assign, listOf, objectAt, type JsonObject } from '../json.js';
import { toComparisonKey, entryMatches } from '../query/matching.js';
import type { Op, Step } from '../patch/operations.js';
import type { Path } from '../patch/paths.js';
import { named, type Attribute } from '../schema/schema.js';
import { readComplex, readEntries, readSimple, refuseTooManyEntries } from '../schema/values.js';

/**
 * A key for comparing entries: their `value` and `type`. Postal addresses have no `value`, so all their parts are used.
 */
function entryKey(attribute: Attribute, entry: JsonObject, names = ['value', 'type']): string {
  const subs = (attribute.subAttributes ?? []).filter(({ name }) =>
    'value' in entry ? names.includes(name) : name !== 'primary',
  );
  return subs.map((sub) => toComparisonKey(sub, (entry[sub.name] ?? '') as string)).join('\0');
}

/** RFC 7644 3.5.2: making one entry primary clears `primary` on the others. */
function withOnePrimary(entries: JsonObject[], written: readonly JsonObject[]): JsonObject[] {
  const chosen = written.findLast((entry) => entry.primary === true);
  return entries.map((entry) =>
    chosen && entry !== chosen && entry.primary === true ? { ...entry, primary: false } : entry,
  );
}

function addEntries(attribute: Attribute, entries: JsonObject[], added: readonly JsonObject[]): JsonObject[] {
  const entryKeys = entries.map((entry) => entryKey(attribute, entry));
  const written = added.map((entry) => {
    const key = entryKey(attribute, entry);
    const index = entryKeys.includes(key) ? entryKeys.indexOf(key) : entryKeys.push(key) - 1;
    return (entries[index] = { ...entries[index], ...entry });
  });
  return withOnePrimary(entries, written);
}

/** Entra names the entries to remove in the value, not in the path. */
function withoutEntries(attribute: Attribute, entries: JsonObject[], unwanted: readonly JsonObject[]): JsonObject[] {
  const keys = new Set(unwanted.map((entry) => entryKey(attribute, entry, 'type' in entry ? undefined : ['value'])));
  return entries.filter(
    (entry) => !keys.has(entryKey(attribute, entry)) && !keys.has(entryKey(attribute, entry, ['value'])),
  );
}

/** Applies a step whose path has a filter or a sub-attribute, such as `emails[type eq "work"].value`. */
function changeSelected(
  op: Op,
  { attribute, sub, filter, described }: Path,
  entries: JsonObject[],
  value: unknown,
): JsonObject[] {
  const isSelected = (entry: JsonObject): boolean => !filter || entryMatches(filter, attribute, entry);
  if (op === 'remove' || value === null) {
    if (!sub || sub.name === 'value') return entries.filter((entry) => !isSelected(entry));
    const cleared = entries.map((entry) =>
      isSelected(entry) ? readComplex(attribute, { [sub.name]: null }, entry) : entry,
    );
    return cleared.filter((entry) => Object.keys(entry).length > 0);
  }
  const given = sub ? { [sub.name]: value } : value;
  const fromFilter = readComplex(attribute, described ?? {});
  const written = new Map(
    entries
      .filter(isSelected)
      .map((entry) => [entry, readComplex(attribute, given, sub || op === 'add' ? entry : fromFilter)]),
  );
  if (written.size > 0)
    return withOnePrimary(
      entries.map((entry) => written.get(entry) ?? entry),
      [...written.values()],
    );
  // No entry matches. The RFC requires a noTarget error, but Entra sets `emails[type eq "work"].value` whether or not
  // that entry exists. So if the filter fully describes an entry, it is created.
  if (filter && !described) throw badRequest('noTarget', `No entry of ${attribute.name} matches the path.`);
  const created = readComplex(attribute, given, fromFilter);
  return withOnePrimary([...entries, created], [created]);
}

function changedEntries(op: Op, path: Path, entries: JsonObject[], value: unknown): JsonObject[] {
  const { attribute } = path;
  if (path.filter ?? path.sub) return changeSelected(op, path, entries, value);
  const given = readEntries(attribute, value);
  if (op === 'add') return addEntries(attribute, entries, given);
  if (op === 'replace') return given;
  return value === undefined || value === null ? [] : withoutEntries(attribute, entries, given);
}

function changedValue(op: Op, path: Path, parent: JsonObject, given: unknown): unknown {
  const { attribute, sub } = path;
  if (attribute.multiValued) {
    const entries = changedEntries(op, path, [...listOf(parent[attribute.name])] as JsonObject[], given);
    refuseTooManyEntries(attribute.name, entries);
    return entries.filter((entry) => Object.keys(entry).length > 0);
  }
  const value = op === 'remove' ? null : given;
  if (!attribute.subAttributes) return readSimple(attribute, value);
  if (!sub && (value === null || value === '')) return undefined;
  const [before, change] = [objectAt(parent, attribute.name), sub ? { [sub.name]: value } : value];
  const after = readComplex(attribute, change, before);
  // A new manager must not keep the old one's name.
  const valueChanged = named(attribute.subAttributes, 'value') && 'value' in before && after.value !== before.value;
  return valueChanged ? readComplex(attribute, change) : after;
}

/** Changes `resource` in place. */
export function applySteps(resource: JsonObject, steps: readonly Step[]): JsonObject {
  for (const { op, path, value } of steps) {
    if (typeof path === 'string') applyCustomStep(resource, op, path, value);
    else {
      const parent = path.extension === null ? resource : objectAt(resource, path.extension);
      assign(parent, path.attribute.name, changedValue(op, path, parent, value));
      if (path.extension !== null) assign(resource, path.extension, parent);
    }
  }
  return resource;
}
