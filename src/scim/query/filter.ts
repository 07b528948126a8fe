// Turns a SCIM filter (RFC 7644 3.4.2.2) into a condition on known attributes, with values in the form that is stored.
import { parse, type Filter } from 'scim2-parse-filter';
import type { Condition, Field, Operator } from '../../store/directory/filter.js';
import { badRequest, quoted } from '../errors.js';
import { scanFilter, type Term } from './filter-scan.js';
import { toComparisonKey, matchesCondition } from './matching.js';
import { isInCustomExtension, resolveName } from '../schema/names.js';
import { named, type Attribute, type ResourceType } from '../schema/schema.js';

type Test = { readonly op: 'pr' } | { readonly op: Operator; readonly value: string };

const TIME = /^\d{4}-\d\d-\d\d(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$/;

function filterError(message: string): Error {
  return badRequest('invalidFilter', message);
}

function operand(leaf: Attribute, op: Operator, text: string): string | number {
  const isSubstring = op === 'co' || op === 'sw' || op === 'ew';
  if (leaf.type === 'dateTime') {
    // A time with no zone is UTC, whatever the zone of this machine.
    const time = TIME.test(text) ? Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text) : NaN;
    if (isSubstring || Number.isNaN(time))
      throw filterError(`${leaf.name} must be compared with a whole ISO 8601 time.`);
    return time;
  }
  if (leaf.type === 'boolean' && (op !== 'eq' || !/^(true|false)$/i.test(text))) {
    throw filterError(`${leaf.name} can only equal true or false.`);
  }
  if (leaf.type === 'binary' && op !== 'eq' && !isSubstring) throw filterError('Binary values have no order.');
  return toComparisonKey(leaf, text);
}

/**
 * The simple attribute to compare, and its stored field. A complex attribute with no sub-attribute (`sub`) is compared
 * by its `value`. Undefined if nothing is stored for it.
 */
export function leafToCompare(attribute: Attribute, sub: Attribute | undefined): [Attribute, Field] | undefined {
  const leaf = sub ?? (attribute.subAttributes ? named(attribute.subAttributes, 'value') : attribute);
  if (!leaf || leaf.computed) return undefined;
  return [leaf, { attribute: attribute.name, sub: leaf === attribute ? '' : leaf.name }];
}

class Resolver {
  constructor(
    private readonly type: ResourceType,
    private readonly terms: readonly Term[],
  ) {}

  /** `within` is the attribute whose brackets the node is in. */
  resolve(node: Filter, within: Attribute | null): Condition {
    if ('filters' in node) return { op: node.op, parts: node.filters.map((part) => this.resolve(part, within)) };
    if (node.op === 'not') return { op: 'not', part: this.resolve(node.filter, within) };
    const { name = '', value = null } = this.terms[Number(node.attrPath.slice(1))] ?? {};
    const target = within
      ? { attribute: within, sub: named(within.subAttributes, name) }
      : resolveName(this.type, name);
    if (!target && isInCustomExtension(this.type, name))
      throw filterError(`${quoted(name)} lies in a custom extension, which no filter can search.`);
    if (!target || (within && !target.sub)) throw filterError(`A ${this.type.name} has no attribute ${quoted(name)}.`);
    const { attribute, sub } = target;
    const onSomeEntry = (part: Condition): Condition =>
      attribute.multiValued && !within ? { op: 'some', attribute: attribute.name, part } : part;

    if (node.op === '[]') {
      if (sub || !attribute.subAttributes) throw filterError(`${quoted(name)} cannot be followed by brackets.`);
      return onSomeEntry(this.resolve(node.valFilter, attribute));
    }
    if (node.op === 'pr' || value === null) {
      const present = this.#constant(attribute, sub, { op: 'pr' }) ?? onSomeEntry(presence(attribute, sub));
      if (node.op === 'pr' || node.op === 'ne') return present;
      if (node.op === 'eq') return { op: 'not', part: present };
      throw filterError('Only eq and ne can compare with null.');
    }
    const test = { op: node.op === 'ne' ? 'eq' : node.op, value };
    const negated = (part: Condition): Condition => (node.op === 'ne' ? { op: 'not', part } : part);
    const constant = this.#constant(attribute, sub, test);
    return constant ? negated(constant) : onSomeEntry(negated(comparison(attribute, sub, test)));
  }

  /**
   * Handles tests on values that are not stored because every resource of the type has them: the core schema's URN,
   * `meta.resourceType` and the presence of `meta`. An empty `and` is always true, and an empty `or` always false.
   */
  #constant(attribute: Attribute, sub: Attribute | undefined, test: Test): Condition | undefined {
    const isSchemas = attribute.name === 'schemas';
    if (!isSchemas && sub?.name !== 'resourceType' && !(attribute.name === 'meta' && !sub && test.op === 'pr'))
      return undefined;
    const part = comparison(isSchemas ? attribute : { ...attribute, subAttributes: undefined }, undefined, test);
    if (matchesCondition(part, () => toComparisonKey(attribute, isSchemas ? this.type.schema.id : this.type.name)))
      return { op: 'and', parts: [] };
    return isSchemas && this.type.name === 'User'
      ? { op: 'some', attribute: 'schemas', part }
      : { op: 'or', parts: [] };
  }
}

function comparison(attribute: Attribute, sub: Attribute | undefined, test: Test): Condition {
  const [leaf, field] = leafToCompare(attribute, sub) ?? [];
  if (!leaf || !field) throw filterError(`A filter cannot compare ${attribute.name}${sub ? `.${sub.name}` : ''}.`);
  return test.op === 'pr'
    ? { ...field, op: 'pr' }
    : { ...field, op: test.op, value: operand(leaf, test.op, test.value) };
}

function presence(attribute: Attribute, sub: Attribute | undefined): Condition {
  if (sub || !attribute.subAttributes) return comparison(attribute, sub, { op: 'pr' });
  const stored = attribute.subAttributes.filter((each) => !each.computed);
  return { op: 'or', parts: stored.map((each) => comparison(attribute, each, { op: 'pr' })) };
}

/** With `within`, `filter` is the text between that attribute's brackets, as in `emails[type eq "work"]`. */
export function parseFilter(type: ResourceType, filter: string, within: Attribute | null = null): Condition {
  const { text, terms } = scanFilter(filter);
  return new Resolver(type, terms).resolve(parse(text), within);
}
