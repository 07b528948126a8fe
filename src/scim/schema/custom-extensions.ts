// Custom SCIM extensions: attributes under a URN that none of our schemas describes. They are stored as sent, within
// size limits, so that the tenant's role rules can match them.
import { canonicalJson } from '../../platform/crypto/canonical-json.js';
import { badRequest, quoted } from '../errors.js';
import { assign, isObject, keyIn, listOf, objectAt, sameName, type JsonObject } from '../json.js';
import { LIMITS } from '../limits.js';
import type { Op } from '../patch/operations.js';
import { readText, refuseTooManyEntries } from './values.js';

const URN = /^urn(:[\w.-]+){2,}$/i;
/** RFC 7643 2.1. A name cannot start with an underscore, which also rules out `__proto__`. */
const NAME = /^(\$ref|[a-z][\w$-]{0,99})$/i;

function readName(name: string): string {
  if (!NAME.test(name)) throw badRequest('invalidPath', `${quoted(name)} is not a valid attribute name.`);
  return name;
}

function tooManyKeys(): Error {
  return badRequest('invalidValue', `An extension's object has ${LIMITS.extensionKeys} attributes at most.`);
}

function readValue(value: unknown, depth: number): unknown {
  if (depth > LIMITS.extensionDepth)
    throw badRequest('invalidValue', `An extension nests deeper than ${LIMITS.extensionDepth}.`);
  if (typeof value === 'string') return readText(value, 'An extension attribute');
  if (typeof value === 'number' && !Number.isFinite(value)) throw badRequest('invalidValue', 'A number is too large.');
  if (Array.isArray(value)) {
    refuseTooManyEntries('An extension attribute', value);
    return value.filter((each) => each !== null).map((each) => readValue(each, depth + 1));
  }
  if (!isObject(value)) return value;
  if (Object.keys(value).length > LIMITS.extensionKeys) throw tooManyKeys();
  const copy: JsonObject = {};
  for (const [name, each] of Object.entries(value)) {
    if (!sameName(name, 'password')) assign(copy, readName(name), readValue(each, depth + 1));
  }
  return copy;
}

/**
 * Splits a path into the extension's URN and then attribute names. Nothing marks where a URN ends, so this guesses from
 * the keys that the resource already has, from a ":User" ending, and from whether the value is an object.
 */
export function splitCustomPath(resource: JsonObject, text: string, value?: unknown): string[] {
  const colon = text.lastIndexOf(':');
  const urn = text.slice(0, colon);
  const namesAnAttribute =
    keyIn(resource, urn) !== undefined || /:user$/i.test(urn) || !(isObject(value) || /:user$/i.test(text));
  return keyIn(resource, text) === undefined && namesAnAttribute ? [urn, ...text.slice(colon + 1).split('.')] : [text];
}

function changedValue(op: Op, before: unknown, value: unknown, depth: number): unknown {
  if (op === 'remove') {
    if (!Array.isArray(before) || value === undefined || value === null) return undefined;
    const unwanted = new Set(listOf(readValue(value, depth)).map(canonicalJson));
    return before.filter((each) => !unwanted.has(canonicalJson(each)));
  }
  if (isObject(value) && isObject(before)) {
    for (const [name, each] of Object.entries(value)) write(before, op, [readName(name)], each, depth + 1);
    return before;
  }
  const given = readValue(value, depth);
  if (op === 'replace' || given === null || !Array.isArray(before)) return given;
  const merged = new Map([...listOf(before), ...listOf(given)].map((each) => [canonicalJson(each), each]));
  return readValue([...merged.values()], depth);
}

function write(
  parent: JsonObject,
  op: Op,
  [name = '', ...rest]: readonly string[],
  value: unknown,
  depth: number,
): void {
  if (sameName(name, 'password')) return;
  const existingKey = keyIn(parent, name);
  if (existingKey === undefined && op !== 'remove' && Object.keys(parent).length >= LIMITS.extensionKeys)
    throw tooManyKeys();
  const key = existingKey ?? name;
  if (rest.length === 0) return assign(parent, key, changedValue(op, existingKey && parent[existingKey], value, depth));
  const inner = objectAt(parent, key);
  write(inner, op, rest, value, depth + 1);
  assign(parent, key, inner);
}

export function applyCustomStep(resource: JsonObject, op: Op, text: string, value: unknown): void {
  const [urn = '', ...names] = splitCustomPath(resource, text, value);
  if (urn.length > 200 || !URN.test(urn) || names.length > 2) {
    throw badRequest('invalidPath', 'A path into a custom extension is its URN, a colon, and one or two names.');
  }
  if (names.length === 0 && op !== 'remove' && value !== null && !isObject(value)) {
    throw badRequest('invalidValue', `${quoted(urn)} must be an object.`);
  }
  write(resource, op, [urn, ...names.map(readName)], value, 0);
}
