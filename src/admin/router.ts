// Serves the routes that are declared as an `Operation`: it authenticates the caller, checks the permission, validates
// the input and wraps the reply in `{ data, meta }`.
import { pipeline } from 'node:stream/promises';
import { Router, type Request, type Response } from 'express';
import { z } from 'zod';
import { requirePermissions, unauthenticated } from '../changes/actor.js';
import type { Caller } from '../changes/change.js';
import { browserSession, isFromOurOrigin, verifyCsrf } from '../http/browser.js';
import type { ServerContext } from '../http/server-context.js';
import { jsonBody } from '../http/json-body.js';
import { bearerToken, callerOf, requestIdOf, runMiddleware } from '../http/request.js';
import { followMerges } from '../http/merged-ids.js';
import { authContextOf } from '../http/auth-context.js';
import type { Page } from '../platform/collections.js';
import { AppError } from '../platform/errors.js';
import { parseInput } from '../platform/validation.js';
import { identifyAdminKey } from '../tenants/keys/admin-keys.js';
import type { Download, Operation } from './operation.js';

const NO_FIELDS = z.strictObject({});
const readJson = jsonBody(2 * 2 ** 20);

async function identify(server: ServerContext, request: Request): Promise<Caller> {
  if (request.headers.authorization !== undefined) {
    const { tenantId, actor } = await identifyAdminKey(server.store, bearerToken(request) ?? '');
    return callerOf(server, request, tenantId, actor);
  }
  const session = await browserSession(server, request);
  if (!session) throw unauthenticated('Send an admin key as a bearer token, or sign in to the console.');
  const isRead = request.method === 'GET' || request.method === 'HEAD';
  if (!isRead && !isFromOurOrigin(server, request)) verifyCsrf(server, request, session.csrf);
  return session.caller;
}

async function readBody<T>(schema: z.ZodType<T>, request: Request, response: Response): Promise<T> {
  if (request.is('application/json') === false && request.get('content-length') !== '0') {
    throw new AppError(415, 'unsupported_media_type', 'Send the body as application/json.');
  }
  await runMiddleware(readJson, request, response);
  return parseInput(schema, request.body ?? {});
}

export async function readInput(
  operation: Pick<Operation, 'query' | 'body'>,
  request: Request,
  response: Response,
): Promise<{ query: unknown; body: unknown }> {
  const query = parseInput<unknown>(operation.query ?? NO_FIELDS, request.query);
  // Some clients send an empty POST in chunks, with no length and no type.
  const schema = operation.body ?? (request.get('content-type') === undefined ? undefined : NO_FIELDS);
  return { query, body: schema && (await readBody<unknown>(schema, request, response)) };
}

export async function sendResult(
  { kind, reply, status = 200 }: Pick<Operation, 'kind' | 'reply' | 'status'>,
  result: unknown,
  response: Response,
): Promise<void> {
  const meta = { request_id: requestIdOf(response) };
  if (kind === 'download') {
    const { contentType, fileName, content } = result as Download;
    await pipeline(content, response.attachment(fileName).type(contentType));
  } else if (kind === 'list') {
    const { items, total, next_cursor } = result as Page<unknown>;
    response.json({ data: items, meta: { ...meta, total, next_cursor } });
  } else if (reply) {
    const isDryRun = (result as { dry_run?: unknown } | null)?.dry_run === true;
    response.status(isDryRun ? 200 : status).json({ data: result, meta });
  } else response.status(204).end();
}

async function serve(server: ServerContext, operation: Operation, request: Request, response: Response): Promise<void> {
  const auth = await authContextOf(await identify(server, request));
  const { caller, authority } = auth;
  const params = await followMerges(auth.db, operation.path, request.params as Record<string, string>);
  requirePermissions(
    caller.actor,
    authority,
    typeof operation.needs === 'function' ? operation.needs(params) : operation.needs,
  );

  const { query, body } = await readInput(operation, request, response);
  await sendResult(operation, await operation.run({ ...auth, params, query, body }), response);
}

/** Builds a router for the operations. A request to a known path with an unsupported method gets a 405. */
export function routerFor<Each extends Pick<Operation, 'method' | 'path'>>(
  operations: readonly Each[],
  handle: (operation: Each, request: Request, response: Response) => Promise<void>,
): Router {
  const router = Router();
  const expressPath = (path: string): string => path.replace(/\{(\w+)\}/g, ':$1');
  for (const operation of operations) {
    router[operation.method](expressPath(operation.path), (request, response) => handle(operation, request, response));
  }
  for (const path of new Set(operations.map((each) => each.path))) {
    const allowed = operations
      .filter((each) => each.path === path)
      .map((each) => each.method.toUpperCase())
      .join(', ');
    router.all(expressPath(path), (_request, response) => {
      response.set('allow', allowed);
      throw new AppError(405, 'method_not_allowed', `This route takes ${allowed}.`);
    });
  }
  return router;
}

export function routeOperations(server: ServerContext, operations: readonly Operation[]): Router {
  return routerFor(operations, (operation, request, response) => serve(server, operation, request, response));
}
