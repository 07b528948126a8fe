// Answers list queries (RFC 7644 3.4.2), with filtering, sorting and paging. A query comes from a GET's parameters or
// from the body of a `.search`.
import { AppError } from '../../platform/errors.js';
import type { Search } from '../../store/directory/search.js';
import { badRequest, quoted } from '../errors.js';
import type { Endpoint, ScimRequest, Listing, Reply } from '../request.js';
import { leafToCompare, parseFilter } from './filter.js';
import { getProperty, sameName, type JsonObject } from '../json.js';
import { LIMITS } from '../limits.js';
import { resolveName } from '../schema/names.js';
import { readProjection } from './projection.js';
import type { ResourceType } from '../schema/schema.js';

const UNSORTABLE = ['groups', 'members', 'schemas', 'resourceType'];

function textIn(parameters: JsonObject, name: string): string | undefined {
  const value = getProperty(parameters, name) ?? undefined;
  if (value === undefined || typeof value === 'string') return value;
  throw badRequest(name === 'filter' ? 'invalidFilter' : 'invalidValue', `${name} must be one string.`);
}

function integerIn(parameters: JsonObject, name: string, least: number, most: number): number | undefined {
  const value = getProperty(parameters, name) ?? '';
  if (value === '') return undefined;
  const number = typeof value === 'string' && /^[+-]?\d+$/.test(value) ? Number(value) : value;
  if (typeof number !== 'number' || !Number.isInteger(number))
    throw badRequest('invalidValue', `${name} must be a whole number.`);
  return Math.min(Math.max(number, least), most);
}

function sortOf(type: ResourceType, parameters: JsonObject): Search['sort'] {
  const [by, order = 'ascending'] = [textIn(parameters, 'sortBy'), textIn(parameters, 'sortOrder')];
  if (!/^(a|de)scending$/i.test(order)) throw badRequest('invalidValue', 'sortOrder must be ascending or descending.');
  if (!by) return null;
  const target = resolveName(type, by);
  const field = target && leafToCompare(target.attribute, target.sub)?.[1];
  if (!field || UNSORTABLE.includes(field.attribute) || UNSORTABLE.includes(field.sub)) {
    throw badRequest('invalidValue', `${type.name}s cannot be sorted by ${quoted(by)}.`);
  }
  return { ...field, descending: sameName(order, 'descending') };
}

async function* streamed(head: object, resources: Listing['resources']): AsyncGenerator<string> {
  yield `${JSON.stringify(head).slice(0, -1)},"Resources":[`;
  for (const [index, resource] of resources.entries()) {
    if (index > 0) yield ',';
    if (typeof resource === 'function') yield* resource();
    else yield JSON.stringify(resource);
  }
  yield ']}';
}

export function listReply({ total, resources }: Listing, startIndex = 1): Reply {
  const head = {
    schemas: ['urn:ietf:params:scim:api:messages:2.0:ListResponse'],
    totalResults: total,
    startIndex,
    itemsPerPage: resources.length,
  };
  return resources.some((resource) => typeof resource === 'function')
    ? { status: 200, stream: streamed(head, resources) }
    : { status: 200, body: { ...head, Resources: resources } };
}

/**
 * Parses the filter for each resource type. A type that lacks one of the filter's attributes is skipped, and the filter
 * is refused only if it fits no type.
 */
function conditionsFor(endpoints: readonly Endpoint[], filter: string | undefined): [Endpoint, Search['condition']][] {
  const errors: AppError[] = [];
  return endpoints.flatMap((endpoint): [Endpoint, Search['condition']][] => {
    try {
      return [[endpoint, filter === undefined ? null : parseFilter(endpoint.type, filter)]];
    } catch (error) {
      if (error instanceof AppError && errors.push(error) < endpoints.length) return [];
      throw errors[0] ?? error;
    }
  });
}

/** Lists one page. In a search of several resource types, all matches of one type come before the next type's. */
export async function list(
  scimRequest: ScimRequest,
  endpoints: readonly Endpoint[],
  parameters: JsonObject,
): Promise<Reply> {
  const startIndex = integerIn(parameters, 'startIndex', 1, 2 ** 31) ?? 1;
  const count = integerIn(parameters, 'count', 0, LIMITS.largestPage) ?? LIMITS.defaultPage;
  const resources: Listing['resources'][number][] = [];
  let total = 0;
  for (const [endpoint, condition] of conditionsFor(endpoints, textIn(parameters, 'filter'))) {
    const [sort, projection] = [sortOf(endpoint.type, parameters), readProjection(endpoint.type, parameters)];
    // A directory that awaits an owner's confirmation finds nothing.
    if (scimRequest.pending) continue;
    const page = { offset: Math.max(0, startIndex - 1 - total), limit: count - resources.length };
    const found = await endpoint.search(
      scimRequest,
      { viewer: scimRequest.viewer, condition, sort, ...page },
      projection,
    );
    resources.push(...found.resources);
    total += found.total;
  }
  return listReply({ total, resources }, startIndex);
}
