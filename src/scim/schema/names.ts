// Resolves a SCIM attribute name to its definition, ignoring case, and with or without its schema's URN.
import { sameName } from '../json.js';
import { COMMON, named, type Attribute, type ResourceType, type Schema } from './schema.js';

export interface Target {
  /** The URN of the extension that holds the attribute. Null for a top-level attribute. */
  readonly extension: string | null;
  readonly attribute: Attribute;
  readonly sub: Attribute | undefined;
}

function idsOf(schema: Schema): string[] {
  return [schema.id, ...schema.aliases];
}

export function schemaNamed(type: ResourceType, text: string): Schema | undefined {
  if (!text.includes(':')) return undefined;
  return [type.schema, ...type.extensions].find((schema) => idsOf(schema).some((id) => sameName(id, text)));
}

/** Only users have custom extensions: attributes under any URN other than the User type's schemas. */
export function isInCustomExtension(type: ResourceType, text: string): boolean {
  if (type.name !== 'User' || !/^urn:/i.test(text)) return false;
  const ids = [type.schema, ...type.extensions].flatMap(idsOf);
  return !ids.some((id) => sameName(`${text}:`.slice(0, id.length + 1), `${id}:`));
}

/**
 * Whether a name is under the enterprise extension's URN. Providers put attributes of their own there. A POST ignores
 * those, so a PATCH must ignore them too.
 */
export function isInStandardExtension(type: ResourceType, text: string): boolean {
  const schema = schemaNamed(type, text.slice(0, Math.max(0, text.lastIndexOf(':'))));
  return schema !== undefined && schema !== type.schema;
}

/** Entra names enterprise attributes without their URN, so a bare name is sought in the extensions too. */
export function resolveName(type: ResourceType, text: string): Target | undefined {
  // A URN contains dots ("2.0"), so remove it before splitting on dots.
  const colon = text.lastIndexOf(':');
  const schemas = colon < 0 ? [type.schema, ...type.extensions] : [schemaNamed(type, text.slice(0, colon))];
  const [name = '', subName, extra] = text.slice(colon + 1).split('.');
  for (const schema of schemas) {
    const isCore = schema === type.schema;
    const attribute = named(schema?.attributes, name) ?? (isCore ? named(COMMON, name) : undefined);
    if (!schema || !attribute) continue;
    const sub = subName === undefined ? undefined : named(attribute.subAttributes, subName);
    if (extra !== undefined || (subName !== undefined && !sub)) return undefined;
    return { extension: isCore ? null : schema.id, attribute, sub };
  }
  return undefined;
}
