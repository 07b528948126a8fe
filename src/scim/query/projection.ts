// Applies the `attributes` and `excludedAttributes` parameters (RFC 7644 3.9). Unknown names are ignored.
import { customKeys } from '../schema/custom-extensions.js';
import { badRequest } from '../errors.js';
import { assign, isObject, listOf, getProperty, sameName, type JsonObject } from '../json.js';
import { LIMITS } from '../limits.js';
import { entryMeets } from './matching.js';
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
    return (resource) => ({ keys: schema ? [schema.id] : text.includes(':') ? customKeys(resource, text) : [''] });
  }
  const { extension, attribute, sub, filter } = path;
  const keys = [extension ?? undefined, attribute.name, sub?.name].filter((key) => key !== undefined);
  return () => ({ keys, selects: filter && ((entry) => entryMeets(filter, attribute, entry)) });
}

/** With `keep`, only what the selectors name. Without it, everything else. */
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
  const on = (resource: JsonObject, makers: typeof wanted): Selector[] => makers.map((make) => make(resource));
  return {
    isNarrowed: wanted.length > 0,
    includes: (name) =>
      (wanted.length === 0 || on({}, wanted).some(({ keys }) => keys[0] === name)) &&
      !on({}, unwanted).some(({ keys, selects }) => keys.join() === name && !selects),
    apply(resource) {
      if (wanted.length + unwanted.length === 0) return resource;
      const kept = wanted.length === 0 ? resource : project(resource, on(resource, wanted), true);
      return {
        schemas: resource.schemas,
        id: resource.id,
        ...(project(kept, on(resource, unwanted), false) as object),
      };
    },
  };
}
