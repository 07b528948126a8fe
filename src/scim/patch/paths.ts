// Parses the path of a PATCH operation (RFC 7644 3.5.2): `attribute`, `attribute.sub`, `attribute[filter]` or
// `attribute[filter].sub`.
import { AppError } from '../../platform/errors.js';
import type { Condition } from '../../store/directory/filter.js';
import { badRequest } from '../errors.js';
import { scanFilter } from '../query/filter-scan.js';
import { parseFilter } from '../query/filter.js';
import type { JsonObject } from '../json.js';
import { resolveName, type Target } from '../schema/names.js';
import { named, type ResourceType } from '../schema/schema.js';

export interface Path extends Target {
  readonly filter?: Condition;
  /** If the filter uses only `eq` and `and`, the entry that it describes: `type eq "work"` gives `{ type: 'work' }`. */
  readonly described?: JsonObject | undefined;
}

function describedBy(filter: string): JsonObject | undefined {
  const { text, terms } = scanFilter(filter);
  return /\b(or|not|pr|ne|co|sw|ew|gt|ge|lt|le)\b/.test(text)
    ? undefined
    : Object.fromEntries(terms.map(({ name, value }) => [name, value]));
}

/** Undefined if the path names no attribute of the resource type. */
export function parsePath(type: ResourceType, text: string): Path | undefined {
  const open = text.indexOf('[');
  if (open < 0) return resolveName(type, text);
  const target = resolveName(type, text.slice(0, open));
  if (!target) return undefined;
  const close = text.lastIndexOf(']');
  const [inner, rest] = [text.slice(open + 1, close), text.slice(close + 1)];
  const { attribute } = target;
  if (close < open || target.sub || !attribute.multiValued || !attribute.subAttributes || /^[^.]/.test(rest)) {
    throw badRequest('invalidPath', `The brackets after ${attribute.name} are not valid.`);
  }
  const sub = named(attribute.subAttributes, rest.slice(1));
  if (rest !== '' && !sub) return undefined;
  try {
    return { ...target, sub, filter: parseFilter(type, inner, attribute), described: describedBy(inner) };
  } catch (error) {
    throw error instanceof AppError
      ? badRequest('invalidFilter', `In the path to ${attribute.name}: ${error.message}`)
      : error;
  }
}
