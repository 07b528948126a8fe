// Extracts a `Profile` from a user's SCIM resource: their e-mail address and name, the attributes that role rules read,
// and the values that SCIM filters search.
import { fold } from '../../access/fold.js';
import type { Attributes } from '../../access/model.js';
import type { Profile } from '../../people/provisioning/directory-accounts.js';
import { isEmail } from '../../platform/addresses.js';
import { hasColumn } from '../../store/directory/filter.js';
import type { DirectoryValue } from '../../store/tables/directory.js';
import { badRequest } from '../errors.js';
import { isObject, listOf, objectAt, type JsonObject } from '../json.js';
import { LIMITS } from '../limits.js';
import { toComparisonKey } from '../query/matching.js';
import { USER, type Attribute } from '../schema/schema.js';

/** These attributes are long or personal, and of no use in a role rule. */
const NOT_FOR_RULES = new Set(['active', 'emails', 'phoneNumbers', 'ims', 'photos', 'x509Certificates']);

const textOf = (value: unknown): string => (typeof value === 'string' ? value.trim() : '');

export function extensionsOf(resource: JsonObject): string[] {
  return Object.keys(resource).filter((key) => key.includes(':'));
}

/** The primary entry comes first. */
function entriesOf(value: unknown): JsonObject[] {
  const entries = listOf(value) as JsonObject[];
  return entries.toSorted((a, b) => Number(b.primary === true) - Number(a.primary === true));
}

function emailOf(resource: JsonObject): string | null {
  const entries = entriesOf(resource.emails);
  const preferred = entries.filter((entry) => entry.primary === true || fold(textOf(entry.type)) === 'work');
  return (
    [...[...preferred, ...entries].map((entry) => entry.value), resource.userName].map(textOf).find(isEmail) ?? null
  );
}

/** `formatted` is the last choice, because providers often update only the parts of a name and leave it out of date. */
function nameOf(resource: JsonObject): string | null {
  const { givenName, familyName, formatted } = objectAt(resource, 'name');
  const name = [resource.displayName, `${textOf(givenName)} ${textOf(familyName)}`, formatted]
    .map(textOf)
    .find(Boolean);
  return (
    name
      ?.replace(/\p{Cc}+/gu, ' ')
      .slice(0, 255)
      .toWellFormed() ?? null
  );
}

function flattenInto(into: Map<string, string[]>, name: string, value: unknown): void {
  if (Array.isArray(value)) for (const each of value) flattenInto(into, name, each);
  else if (isObject(value)) {
    for (const [key, each] of Object.entries(value)) {
      flattenInto(into, `${name}.${fold(key)}`, each);
      if (fold(key) === 'value') flattenInto(into, name, each);
    }
  } else {
    const text = String(value).trim();
    if (text !== '')
      into
        .set(name, into.get(name) ?? [])
        .get(name)
        ?.push(text);
  }
}

/**
 * The attributes for role rules. Each is listed under its full path (with the URN) and under its short name. If a
 * standard and a custom attribute share a short name, the standard one gets it.
 */
function ruleAttributesOf(resource: JsonObject): Attributes {
  const extensions = extensionsOf(resource);
  const standard = USER.extensions.map(({ id }) => id);
  const attributes = new Map<string, string[]>();
  let remaining = LIMITS.attributeNameCharacters;
  for (const urn of new Set([USER.schema.id, ...standard, ...extensions.toSorted()])) {
    const isCore = urn === USER.schema.id;
    const found = new Map<string, string[]>();
    for (const [key, value] of Object.entries(isCore ? resource : objectAt(resource, urn))) {
      if (!isCore || !(extensions.includes(key) || NOT_FOR_RULES.has(key))) flattenInto(found, fold(key), value);
    }
    for (const [name, values] of found) {
      remaining -= urn.length + name.length;
      if (remaining < 0) throw badRequest('invalidValue', 'The user has too many attributes.');
      attributes.set(`${fold(urn)}:${name}`, values);
      if (!attributes.has(name)) attributes.set(name, values);
    }
  }
  return Object.fromEntries(attributes);
}

/** One row for each value that SCIM filters and sorting can use, except values that have a column of their own. */
function searchableValuesOf(resource: JsonObject): DirectoryValue[] {
  const values = extensionsOf(resource).map((urn, entry) => ({
    attribute: 'schemas',
    entry,
    sub: '',
    value_key: fold(urn),
  }));
  const add = (attribute: Attribute, leaf: Attribute, entry: number, value: unknown): void => {
    const field = { attribute: attribute.name, sub: leaf === attribute ? '' : leaf.name };
    if (value !== undefined && !hasColumn(field))
      values.push({ ...field, entry, value_key: toComparisonKey(leaf, value as string | boolean) });
  };
  for (const schema of [USER.schema, ...USER.extensions]) {
    const parent = schema === USER.schema ? resource : objectAt(resource, schema.id);
    for (const attribute of schema.attributes) {
      const value = parent[attribute.name];
      if (value === undefined) continue;
      if (!attribute.subAttributes) add(attribute, attribute, 0, value);
      else
        entriesOf(value).forEach((entry, index) =>
          attribute.subAttributes?.forEach((sub) => add(attribute, sub, index, entry[sub.name])),
        );
    }
  }
  return values;
}

/** `resource` must already be validated and normalised by `applySteps`. */
export function profileOf(resource: JsonObject): Profile {
  const { userName, externalId } = resource as { userName?: string; externalId?: string };
  if (userName === undefined) throw badRequest('invalidValue', 'userName is required.');
  const text = JSON.stringify(resource);
  if (text.length > LIMITS.storedUserCharacters) {
    throw badRequest('invalidValue', `A user holds ${LIMITS.storedUserCharacters} characters of JSON at most.`);
  }
  return {
    userName,
    externalId: externalId === undefined || externalId === '' ? null : externalId,
    active: resource.active === true,
    email: emailOf(resource),
    name: nameOf(resource),
    roles: entriesOf(resource.roles)
      .map((entry) => textOf(entry.value))
      .filter(Boolean),
    attributes: ruleAttributesOf(resource),
    resource: text,
    values: searchableValuesOf(resource),
  };
}
