// The types of a SCIM request (`ScimRequest`) and its reply. They are independent of Express, so that Bulk can call the
// same handlers.
import type { Caller } from '../changes/change.js';
import { AppError } from '../platform/errors.js';
import { isoTime } from '../platform/validation.js';
import type { Reader } from '../store/query/rows.js';
import type { UserFinder } from '../store/directory/look-ups.js';
import type { Search } from '../store/directory/search.js';
import type { JsonObject } from './json.js';
import type { Note } from './patch/operations.js';
import type { Projection } from './query/projection.js';
import type { ResourceType } from './schema/schema.js';

export interface ScimRequest {
  readonly caller: Caller;
  /**
   * Not a person: the internal id of the directory that sent the request. If several directories have a copy of a user,
   * it decides which copy is shown.
   */
  readonly viewer: string;
  readonly db: Reader;
  /** Looks up users by `userName`. Look-ups that arrive together share one query. */
  readonly usersByName: UserFinder;
  readonly baseUrl: string;
  /** The directory awaits an owner's confirmation. Until then its writes are refused and its reads find nothing. */
  readonly pending: boolean;
  readonly method: string;
  /** Relative to `baseUrl`, without the query. */
  readonly path: string;
  readonly query: JsonObject;
  readonly body: unknown;
  readonly ifMatch: string | undefined;
  /** Adds a remark to this request's entry in the directory's request log. */
  readonly note: Note;
}

export interface Meta {
  readonly resourceType: string;
  readonly created: string;
  readonly lastModified: string;
  readonly location: string;
  readonly version: string;
}

export interface Reply {
  readonly status: number;
  readonly body?: object;
  /** The JSON text in pieces, instead of `body`, for a reply that may be too large to hold in memory. */
  readonly stream?: AsyncIterable<string>;
  readonly meta?: Meta;
}

/** One page of results. A resource that may be large is a function that streams its JSON text when called. */
export interface Listing {
  readonly total: number;
  readonly resources: readonly (JsonObject | (() => AsyncIterable<string>))[];
}

type ResourceHandler = (scimRequest: ScimRequest, id: string, projection: Projection) => Promise<Reply>;

export interface Endpoint {
  readonly type: ResourceType;
  readonly search: (scimRequest: ScimRequest, search: Search, projection: Projection) => Promise<Listing>;
  readonly create: (scimRequest: ScimRequest, projection: Projection) => Promise<Reply>;
  readonly methods: Readonly<Record<'GET' | 'PUT' | 'PATCH' | 'DELETE', ResourceHandler>>;
}

export function metaOf(
  { baseUrl }: ScimRequest,
  type: ResourceType,
  id: string,
  row: { created_at: number; updated_at: number },
  version: string,
): Meta {
  return {
    resourceType: type.name,
    created: isoTime(row.created_at),
    lastModified: isoTime(row.updated_at),
    location: `${baseUrl}${type.endpoint}/${id}`,
    version,
  };
}

/**
 * Whether an If-Match or If-None-Match header lists this version. The weak prefix is ignored, because SCIM uses weak
 * ETags even with If-Match (RFC 7644 3.14).
 */
export function matchesVersion(header: string, version: string): boolean {
  const bare = (tag: string): string => tag.trim().replace(/^W\//, '');
  return header.split(',').some((tag) => tag.trim() === '*' || bare(tag) === bare(version));
}

export function checkIfMatch({ ifMatch }: ScimRequest, version: string): void {
  if (ifMatch !== undefined && !matchesVersion(ifMatch, version)) {
    throw new AppError(412, 'precondition_failed', 'The resource has changed since that version. Read it again.');
  }
}
