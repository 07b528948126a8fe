// Tests a parsed SCIM filter in memory, for the filters inside a PATCH path or an `attributes` list.
import { fold } from '../../access/fold.js';
import type { Comparison, Condition } from '../../store/directory/filter.js';
import type { JsonObject } from '../json.js';
import { named, type Attribute } from '../schema/schema.js';

/** A value as filters store and compare it: as text, and case-folded unless the attribute is `caseExact`. */
export function toComparisonKey(leaf: Attribute, value: string | boolean): string {
  const text = String(value).toWellFormed();
  return leaf.caseExact ? text : fold(text);
}

function passes(comparison: Comparison, actual: string): boolean {
  if (comparison.op === 'pr') return actual !== '';
  const wanted = String(comparison.value);
  if (comparison.op === 'eq') return actual === wanted;
  if (comparison.op === 'co') return actual.includes(wanted);
  if (comparison.op === 'sw') return actual.startsWith(wanted);
  if (comparison.op === 'ew') return actual.endsWith(wanted);
  // Strings are ordered by code point, as in the database.
  const order = Buffer.compare(Buffer.from(actual), Buffer.from(wanted));
  return { gt: order > 0, ge: order >= 0, lt: order < 0, le: order <= 0 }[comparison.op];
}

/** Tests one entry of a multi-valued attribute. `read` returns the value of one of its sub-attributes. */
export function matchesCondition(condition: Condition, read: (sub: string) => string | undefined): boolean {
  if ('parts' in condition)
    return condition.parts[condition.op === 'and' ? 'every' : 'some']((part) => matchesCondition(part, read));
  if ('part' in condition) return matchesCondition(condition.part, read) !== (condition.op === 'not');
  const actual = read(condition.sub);
  return actual !== undefined && passes(condition, actual);
}

export function entryMatches(condition: Condition, attribute: Attribute, entry: JsonObject): boolean {
  return matchesCondition(condition, (name) => {
    const [sub, value] = [named(attribute.subAttributes, name), entry[name]];
    return sub && (typeof value === 'string' || typeof value === 'boolean') ? toComparisonKey(sub, value) : undefined;
  });
}
