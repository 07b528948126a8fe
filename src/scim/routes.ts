// Finds the handler for a SCIM request. A pending directory (one that awaits an owner's confirmation) cannot write, and
// its reads find no users or groups.
import { AppError, invalid, notFound } from '../platform/errors.js';
import { bulk } from './bulk.js';
import { DISCOVERY } from './schema/discovery.js';
import type { Endpoint, ScimRequest, Reply } from './request.js';
import { GROUPS } from './groups/groups.js';
import { requireObject, sameName } from './json.js';
import { list } from './query/lists.js';
import { readProjection, type Projection } from './query/projection.js';
import type { ResourceType } from './schema/schema.js';
import { USERS } from './users/users.js';

const ENDPOINTS = [USERS, GROUPS];

type Handlers = Readonly<Record<string, () => Reply | Promise<Reply>>>;

export class MethodNotAllowed extends AppError {
  constructor(readonly allowed: string) {
    super(405, 'method_not_allowed', `This endpoint takes ${allowed}.`);
  }
}

function segmentsOf(path: string): string[] {
  try {
    return path.split('/').filter(Boolean).map(decodeURIComponent);
  } catch {
    throw invalid('The path is not properly encoded.');
  }
}

function refuseIfPending({ pending }: ScimRequest): void {
  if (pending)
    throw new AppError(
      403,
      'directory_pending',
      'This directory can change nothing until an owner confirms it in Rolegate.',
    );
}

function searchHandlers(scimRequest: ScimRequest, endpoints: readonly Endpoint[]): Handlers {
  return { POST: () => list(scimRequest, endpoints, requireObject(scimRequest.body, 'The body')) };
}

/**
 * An invalid `attributes` or `excludedAttributes` is ignored on a write, because the write may deactivate a user, and
 * that must not fail.
 */
function projectionOfWrite({ query, note }: ScimRequest, type: ResourceType): Projection {
  try {
    return readProjection(type, query);
  } catch (error) {
    if (!(error instanceof AppError)) throw error;
    note(`Replied with every attribute: ${error.message}`);
    return readProjection(type, {});
  }
}

function resourceHandlers(scimRequest: ScimRequest, endpoint: Endpoint, id: string | undefined): Handlers {
  const { type } = endpoint;
  if (id === '.search') return searchHandlers(scimRequest, [endpoint]);
  if (id === undefined) {
    return {
      GET: () => list(scimRequest, [endpoint], scimRequest.query),
      POST() {
        refuseIfPending(scimRequest);
        return endpoint.create(scimRequest, readProjection(type, scimRequest.query));
      },
    };
  }
  const handlers = Object.entries(endpoint.methods).map(([method, handle]): [string, Handlers[string]] => [
    method,
    () => {
      if (method === 'GET' && scimRequest.pending) throw notFound(type.name.toLowerCase());
      refuseIfPending(scimRequest);
      return handle(
        scimRequest,
        id,
        method === 'GET' ? readProjection(type, scimRequest.query) : projectionOfWrite(scimRequest, type),
      );
    },
  ]);
  return Object.fromEntries(handlers);
}

function handlersFor(scimRequest: ScimRequest): Handlers {
  const [name = '', id, extra] = segmentsOf(scimRequest.path);
  const endpoint = ENDPOINTS.find(({ type }) => sameName(type.endpoint, `/${name}`));
  const describe = DISCOVERY.get(name.toLowerCase());
  if (endpoint && extra === undefined) return resourceHandlers(scimRequest, endpoint, id);
  if (describe && extra === undefined) return { GET: () => describe(scimRequest, id) };
  if (name === '.search' && id === undefined) return searchHandlers(scimRequest, ENDPOINTS);
  if (sameName(name, 'Bulk') && id === undefined) {
    return {
      POST() {
        refuseIfPending(scimRequest);
        return bulk(scimRequest, route);
      },
    };
  }
  if (sameName(name, 'Me'))
    throw new AppError(501, 'not_implemented', 'A token stands for a directory, so there is no /Me.');
  throw notFound('SCIM endpoint');
}

export async function route(scimRequest: ScimRequest): Promise<Reply> {
  const handlers = handlersFor(scimRequest);
  const handle = handlers[scimRequest.method];
  if (!handle) throw new MethodNotAllowed(Object.keys(handlers).join(', '));
  return handle();
}
