// Brings the many ways to write a union in JSON Schema to one: a list of branches, each of a single type.
import { isDeepStrictEqual } from 'node:util';

const ANNOTATIONS = ['$schema', 'definitions', '$defs', 'title', 'description', 'examples', 'deprecated', 'readOnly'];

export function resolve(node, document) {
  if (!node?.$ref) return node;
  const { $ref, ...rest } = node;
  const [, ...keys] = $ref.split('/');
  const target = keys.reduce((holder, key) => holder?.[key], document);
  if (target === undefined) throw new Error(`${$ref} leads nowhere.`);
  return { ...resolve(target, document), ...rest };
}

/** A branch without a `type` takes any value. */
export function branchesOf(schema, document) {
  if (typeof schema === 'boolean') return schema ? branchesOf({}, document) : [];
  const { anyOf, oneOf, ...own } = resolve(schema, document);
  const union = anyOf ?? oneOf;
  if (union) return union.flatMap((branch) => branchesOf({ ...own, ...resolve(branch, document) }, document));

  const { type, const: only, pattern, allOf = [], ...rules } = own;
  for (const keyword of [...ANNOTATIONS, 'default']) delete rules[keyword];
  if (only !== undefined) rules.enum = [only];
  const isPattern = (part) => isDeepStrictEqual(Object.keys(part), ['pattern']);
  if (!allOf.every(isPattern)) rules.allOf = allOf;
  const patterns = [pattern, ...allOf.map((part) => part.pattern)].filter(Boolean);
  return [type].flat().map((each) => ({ ...rules, type: each, patterns }));
}

/** The properties with one possible value, which tell the objects of a union apart. */
export function tagsOf({ properties = {} }) {
  return Object.entries(properties).flatMap(([name, schema]) => {
    const values = schema.const === undefined ? schema.enum : [schema.const];
    return values?.length === 1 ? [[name, values[0]]] : [];
  });
}

export function tagsDiffer(one, other) {
  const tags = new Map(tagsOf(other));
  return tagsOf(one).some(([name, value]) => tags.has(name) && tags.get(name) !== value);
}

export const typeFits = (inner, outer) =>
  outer.type === undefined || inner.type === outer.type || (inner.type === 'integer' && outer.type === 'number');

export const nameOf = (branch) =>
  [branch.type ?? 'any type', ...tagsOf(branch).map(([name, value]) => `with ${name}=${value}`)].join(' ');

/** One sound counterpart is enough. Failing that, the nearest gives the most useful report. */
export const nearest = (reports) => reports.toSorted((a, b) => a.length - b.length)[0];
