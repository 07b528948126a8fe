// Validates a SCIM value against its attribute's definition, and normalises the forms that different providers send.
import { fold } from '../../access/fold.js';
import { badRequest } from '../errors.js';
import { assign, isObject, listOf, getProperty, sameName, type JsonObject } from '../json.js';
import { LIMITS } from '../limits.js';
import { named, type Attribute } from './schema.js';

/** Providers may send these complex attributes as plain strings, which are read as the `value` sub-attribute. */
const MAY_BE_PLAIN_STRING = ['manager', 'roles', 'entitlements'];

function valueError(label: string, problem: string): Error {
  return badRequest('invalidValue', `${label} ${problem}.`);
}

export function readText(value: string, label: string): string {
  if (value.includes('\0') || !value.isWellFormed())
    throw valueError(label, 'must be Unicode text with no NUL character');
  return value;
}

/** Entra wraps a single value as `[{ "value": ... }]`. */
function unwrap(value: unknown): unknown {
  return Array.isArray(value) && value.length === 1 ? value[0] : value;
}

/** Reads a string or a boolean. Returns undefined for null, which clears the attribute. */
export function readSimple(attribute: Attribute, given: unknown, label = attribute.name): string | boolean | undefined {
  const single = unwrap(given);
  const value = single !== given && isObject(single) ? (getProperty(single, 'value') ?? single) : given;
  if (value === null || value === undefined) return undefined;
  if (attribute.type === 'boolean') {
    if (typeof value === 'boolean') return value;
    if (typeof value === 'string' && /^(true|false)$/i.test(value)) return sameName(value, 'true');
    throw valueError(label, 'must be true or false');
  }
  const text =
    attribute.mayBeNumber && typeof value === 'number' && Number.isSafeInteger(value) ? String(value) : value;
  if (typeof text !== 'string') throw valueError(label, 'must be a string');
  const { maxLength } = attribute;
  if (maxLength !== undefined && Math.max(text.length, fold(text).length) > maxLength) {
    throw valueError(label, `is longer than ${maxLength} characters`);
  }
  if (attribute.required && (text.trim() === '' || /\p{Cc}/u.test(text)))
    throw valueError(label, 'must be one line of text, and not empty');
  return readText(text, label);
}

/** In a PATCH, Entra sends each role as a JSON document inside `value`. */
function unpackRole(entry: JsonObject): JsonObject {
  const value = getProperty(entry, 'value');
  if (typeof value !== 'string' || !value.startsWith('{')) return entry;
  try {
    const role = JSON.parse(value) as JsonObject;
    return typeof role.value === 'string' ? { ...entry, display: role.displayName, value: role.value } : entry;
  } catch {
    return entry;
  }
}

/** Merges the given sub-attributes into a copy of `base`. Unknown keys are ignored. */
export function readComplex(attribute: Attribute, given: unknown, base: JsonObject = {}): JsonObject {
  const value = unwrap(given);
  const isBare =
    (typeof value === 'string' || typeof value === 'number') && MAY_BE_PLAIN_STRING.includes(attribute.name);
  const entry = isBare ? { value } : value;
  if (!isObject(entry))
    throw valueError(attribute.name, attribute.multiValued ? 'must be a list of objects' : 'must be an object');
  const result = { ...base };
  for (const [key, each] of Object.entries(attribute.name === 'roles' ? unpackRole(entry) : entry)) {
    // OneLogin's templates keep SCIM 1.1's name for the manager's id.
    const sub = named(
      attribute.subAttributes,
      attribute.name === 'manager' && sameName(key, 'managerId') ? 'value' : key,
    );
    if (sub) assign(result, sub.name, readSimple(sub, each, `${attribute.name}.${sub.name}`));
  }
  return result;
}

export function refuseTooManyEntries(label: string, entries: readonly unknown[]): void {
  if (entries.length > LIMITS.entriesPerAttribute)
    throw valueError(label, `has more than ${LIMITS.entriesPerAttribute} entries`);
}

export function readEntries(attribute: Attribute, given: unknown): JsonObject[] {
  const entries = listOf(given).filter((entry) => entry !== null);
  refuseTooManyEntries(attribute.name, entries);
  return entries.map((entry) => readComplex(attribute, entry)).filter((entry) => Object.keys(entry).length > 0);
}
