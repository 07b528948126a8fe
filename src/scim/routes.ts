// Finds the handler of a request.
import { AppError, invalid, notFound } from '../platform/errors.js';
import { bulk } from './bulk.js';
import { DISCOVERY } from './schema/discovery.js';
import type { Endpoint, Exchange, Reply } from './exchange.js';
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

function refuseIfPending({ pending }: Exchange): void {
  if (pending)
    throw new AppError(
      403,
      'directory_pending',
      'This directory can change nothing until an owner confirms it in Rolegate.',
    );
}

function searchHandlers(exchange: Exchange, endpoints: readonly Endpoint[]): Handlers {
  return { POST: () => list(exchange, endpoints, requireObject(exchange.body, 'The body')) };
}

/** An invalid `attributes` or `excludedAttributes` is ignored on a write, because the write may be a deactivation. */
function projectionOfWrite({ query, note }: Exchange, type: ResourceType): Projection {
  try {
    return readProjection(type, query);
  } catch (error) {
    if (!(error instanceof AppError)) throw error;
    note(`Replied with every attribute: ${error.message}`);
    return readProjection(type, {});
  }
}

function resourceHandlers(exchange: Exchange, endpoint: Endpoint, id: string | undefined): Handlers {
  const { type } = endpoint;
  if (id === '.search') return searchHandlers(exchange, [endpoint]);
  if (id === undefined) {
    return {
      GET: () => list(exchange, [endpoint], exchange.query),
      POST() {
        refuseIfPending(exchange);
        return endpoint.create(exchange, readProjection(type, exchange.query));
      },
    };
  }
  const handlers = Object.entries(endpoint.methods).map(([method, handle]): [string, Handlers[string]] => [
    method,
    () => {
      if (method === 'GET' && exchange.pending) throw notFound(type.name.toLowerCase());
      refuseIfPending(exchange);
      return handle(
        exchange,
        id,
        method === 'GET' ? readProjection(type, exchange.query) : projectionOfWrite(exchange, type),
      );
    },
  ]);
  return Object.fromEntries(handlers);
}

function handlersFor(exchange: Exchange): Handlers {
  const [name = '', id, extra] = segmentsOf(exchange.path);
  const endpoint = ENDPOINTS.find(({ type }) => sameName(type.endpoint, `/${name}`));
  const describe = DISCOVERY.get(name.toLowerCase());
  if (endpoint && extra === undefined) return resourceHandlers(exchange, endpoint, id);
  if (describe && extra === undefined) return { GET: () => describe(exchange, id) };
  if (name === '.search' && id === undefined) return searchHandlers(exchange, ENDPOINTS);
  if (sameName(name, 'Bulk') && id === undefined) {
    return {
      POST() {
        refuseIfPending(exchange);
        return bulk(exchange, route);
      },
    };
  }
  if (sameName(name, 'Me'))
    throw new AppError(501, 'not_implemented', 'A token stands for a directory, so there is no /Me.');
  throw notFound('SCIM endpoint');
}

export async function route(exchange: Exchange): Promise<Reply> {
  const handlers = handlersFor(exchange);
  const handle = handlers[exchange.method];
  if (!handle) throw new MethodNotAllowed(Object.keys(handlers).join(', '));
  return handle();
}
