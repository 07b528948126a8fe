// The SCIM 2.0 server, through which a directory such as Entra or Okta provisions users and groups. `users/` and
// `groups/` are the two resource types, `schema/` defines and validates attributes, `patch/` parses writes into steps,
// and `query/` has filters, paging and attribute selection. The writes themselves are use-cases in people/.
// Start with `mountScim` below: it checks the token, reads the body, calls the handler (routes.ts) and logs the
// request.
import { pipeline } from 'node:stream/promises';
import type { Request, RequestHandler, Response } from 'express';
import { handleFailures } from '../http/failures.js';
import type { ServerContext } from '../http/server-context.js';
import { jsonBody } from '../http/json-body.js';
import { AppError, toAppError } from '../platform/errors.js';
import { credentialFinder, userFinder, type UserFinder } from '../store/directory/look-ups.js';
import { SCIM_PATH, SCIM_TOKEN_PATH } from '../tenants/directories/directory-view.js';
import { directoryCaller, DirectoryQueues, findCredential, readBody, refuseUnusable } from './admission.js';
import { errorBody } from './errors.js';
import { matchesVersion, type Reply } from './request.js';
import { LIMITS } from './limits.js';
import { tokenEndpoint } from './oauth.js';
import type { Note } from './patch/operations.js';
import { RequestLog, type LoggedRequest } from './request-log.js';
import { MethodNotAllowed, route } from './routes.js';

const NOTES_KEPT = 20;

/** Providers send JSON under several content types, so Content-Type is not checked. */
function bodyReader(limit: number): { limit: number; read: RequestHandler } {
  return { limit, read: jsonBody(limit) };
}
const BODY_READERS = {
  groups: bodyReader(LIMITS.groupBodyBytes),
  bulk: bodyReader(LIMITS.bulkBodyBytes),
  other: bodyReader(LIMITS.otherBodyBytes),
};

function handleRequest(
  server: ServerContext,
  queues: DirectoryQueues,
  usersByName: UserFinder,
  { credential, request, response }: LoggedRequest,
  note: Note,
): Promise<Reply> {
  refuseUnusable(credential);
  const { method, path } = request;
  // A pending directory awaits an owner's confirmation and cannot write yet, so it gets the smallest body limit.
  const pending = credential.status === 'pending';
  const large = /^\/groups/i.test(path) ? BODY_READERS.groups : /^\/bulk/i.test(path) ? BODY_READERS.bulk : null;
  const { limit, read } = (pending ? null : large) ?? BODY_READERS.other;
  const bytes = Number(request.headers['content-length'] ?? 0);
  if (bytes > limit) throw new AppError(413, 'body_too_large', `The body may be ${limit} bytes at most.`);
  return queues.run(credential, bytes, async (reserve) => {
    if (['POST', 'PUT', 'PATCH'].includes(method)) await readBody(read, request, response, reserve);
    return route({
      caller: directoryCaller(server, request, credential),
      viewer: credential.instance,
      db: server.store.read(credential.tenant_id),
      usersByName,
      baseUrl: server.settings.public_url + SCIM_PATH,
      pending,
      method: method === 'HEAD' ? 'GET' : method,
      path,
      query: request.query,
      body: request.body,
      ifMatch: request.headers['if-match'],
      note,
    });
  });
}

function ignoreClientDisconnect(error: unknown): void {
  if ((error as { code?: string }).code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
}

async function send({ status, body, stream, meta }: Reply, response: Response): Promise<void> {
  const { method, headers } = response.req;
  if (meta) response.setHeader('etag', meta.version).setHeader('location', meta.location);
  const isFresh = meta && method === 'GET' && matchesVersion(headers['if-none-match'] ?? '', meta.version);
  if (isFresh ?? false) return void response.status(304).end();
  // OneLogin asks for plain JSON, and Entra needs application/scim+json.
  const type = /^application\/json\s*(;[^,]*)?$/i.test(headers.accept ?? '') ? 'json' : 'scim+json';
  response.status(status).setHeader('content-type', `application/${type}; charset=utf-8`);
  if (stream) await pipeline(stream, response).catch(ignoreClientDisconnect);
  else response.end(body && JSON.stringify(body));
}

function sendError(error: AppError, response: Response): void {
  if (error.status === 401) response.set('www-authenticate', 'Bearer realm="SCIM"');
  if (error instanceof MethodNotAllowed) response.set('allow', error.allowed);
  void send({ status: error.status, body: errorBody(error) }, response);
}

export function mountScim(server: ServerContext): void {
  const queues = new DirectoryQueues(server);
  const log = new RequestLog(server);
  const credentials = credentialFinder(server.store);
  const usersByName = userFinder(server.store);

  async function serve(request: Request, response: Response): Promise<void> {
    const logged = { started: Date.now(), request, response, credential: await findCredential(credentials, request) };
    const notes: string[] = [];
    let reply: Reply;
    try {
      reply = await handleRequest(
        server,
        queues,
        usersByName,
        logged,
        (remark) => notes.length < NOTES_KEPT && notes.push(remark),
      );
    } catch (thrown) {
      const { status, message } = toAppError(thrown);
      await log.add(logged, status, [message, ...notes].join(' '));
      throw thrown;
    }
    await log.add(logged, reply.status, notes.join(' '));
    await send(reply, response);
  }
  server.app.use(SCIM_PATH, serve, handleFailures(server.log, sendError));
  server.app.use(SCIM_TOKEN_PATH, tokenEndpoint(server, credentials, queues, log));
}
