// Applies the `attributes` and `excludedAttributes` parameters (RFC 7644 3.9). Unknown names are ignored.
import { splitCustomPath } from '../schema/custom-extensions.js';
import { badRequest } from '../errors.js';
import { assign, isObject, listOf, getProperty, sameName, type JsonObject } from '../json.js';
import { LIMITS } from '../limits.js';
import { entryMatches } from './matching.js';
import { schemaNamed } from '../schema/names.js';
import { parsePath } from '../patch/paths.js';
import type { ResourceType } from '../schema/schema.js';

/** A path of keys into a resource. If the path crosses a list, `selects` picks which of its entries are meant. */
interface Selector {
  readonly keys: readonly string[];
  readonly selects?: ((entry: JsonObject) => boolean) | undefined;
}

export interface Projection {
  /** The client asked for particular attributes. */
  readonly isNarrowed: boolean;
  /** False if no part of this top-level attribute is wanted, so it need not be read. */
  readonly includes: (name: string) => boolean;
  readonly apply: (resource: JsonObject) => JsonObject;
}

function namesIn(parameters: JsonObject, name: string): string[] {
  const lists = listOf(getProperty(parameters, name));
  if (!lists.every((list) => typeof list === 'string'))
    throw badRequest('invalidValue', `${name} must list attribute names.`);
  const text = lists.join();
  // A comma between brackets belongs to a filter.
  const names = text.length > LIMITS.filterCharacters ? null : (text.match(/(?:\[[^\]]*\]?|[^,[])+/g) ?? []);
  if (!names || names.length > LIMITS.projectedAttributes)
    throw badRequest('tooMany', `${name} lists too many attributes.`);
  return names.map((each) => each.trim());
}

function selectorOf(type: ResourceType, text: string): (resource: JsonObject) => Selector {
  const path = parsePath(type, text);
  if (!path) {
    const schema = schemaNamed(type, text);
    return (resource) => ({ keys: schema ? [schema.id] : text.includes(':') ? splitCustomPath(resource, text) : [''] });
  }
  const { extension, attribute, sub, filter } = path;
  const keys = [extension ?? undefined, attribute.name, sub?.name].filter((key) => key !== undefined);
  return () => ({ keys, selects: filter && ((entry) => entryMatches(filter, attribute, entry)) });
}

/** Returns only the selected parts of `value` if `keep` is true, and everything except those parts if it is false. */
function project(value: unknown, selectors: readonly Selector[], keep: boolean): unknown {
  if (selectors.length === 0) return keep ? undefined : value;
  if (Array.isArray(value)) {
    return value
      .map((entry) =>
        project(
          entry,
          selectors.filter(({ selects }) => !selects || (isObject(entry) && selects(entry))),
          keep,
        ),
      )
      .filter((entry) => entry !== undefined);
  }
  if (selectors.some(({ keys }) => keys.length === 0)) return keep ? value : undefined;
  if (!isObject(value)) return keep ? undefined : value;
  const result: JsonObject = {};
  for (const [key, each] of Object.entries(value)) {
    const below = selectors
      .filter(({ keys }) => sameName(keys[0] ?? '', key))
      .map((selector) => ({ ...selector, keys: selector.keys.slice(1) }));
    if (below.length === 0 && !keep) result[key] = each;
    else assign(result, key, project(each, below, keep));
  }
  return Object.keys(result).length > 0 ? result : undefined;
}

export function readProjection(type: ResourceType, parameters: JsonObject): Projection {
  const wanted = namesIn(parameters, 'attributes').map((text) => selectorOf(type, text));
  const unwanted = namesIn(parameters, 'excludedAttributes').map((text) => selectorOf(type, text));
  const selectorsFor = (resource: JsonObject, builders: typeof wanted): Selector[] =>
    builders.map((build) => build(resource));
  return {
    isNarrowed: wanted.length > 0,
    includes: (name) =>
      (wanted.length === 0 || selectorsFor({}, wanted).some(({ keys }) => keys[0] === name)) &&
      !selectorsFor({}, unwanted).some(({ keys, selects }) => keys.join() === name && !selects),
    apply(resource) {
      if (wanted.length + unwanted.length === 0) return resource;
      const kept = wanted.length === 0 ? resource : project(resource, selectorsFor(resource, wanted), true);
      return {
        schemas: resource.schemas,
        id: resource.id,
        ...(project(kept, selectorsFor(resource, unwanted), false) as object),
      };
    },
  };
}
