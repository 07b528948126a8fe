// The checks made before a SCIM request's body is read: its token, the directory's status and the directory's load
// limits.
import type { Request, RequestHandler, Response } from 'express';
import { unauthenticated } from '../changes/actor.js';
import { tenantUnavailable, type Caller } from '../changes/change.js';
import type { Services } from '../changes/services.js';
import { enforceRate } from '../http/rate-limit.js';
import { bearerToken, callerOf, runMiddleware } from '../http/request.js';
import { sha256 } from '../platform/crypto/crypto.js';
import { AppError } from '../platform/errors.js';
import type { CredentialFinder, PresentedCredential } from '../store/directory/look-ups.js';
import { directoryAuditRef } from '../tenants/directories/credentials.js';
import { LIMITS } from './limits.js';
import { directoryKey } from './request-log.js';

export async function findCredential(credentials: CredentialFinder, request: Request): Promise<PresentedCredential> {
  // Okta sends the Authorization header exactly as the admin typed it, which is often without "Bearer".
  const token = bearerToken(request) ?? request.headers.authorization;
  const credential = token === undefined ? undefined : await credentials.get(sha256(token));
  if (!credential || credential.kind === 'client_secret')
    throw unauthenticated("Send a directory's token as a bearer token.");
  return credential;
}

export function refuseUnusable({ expires_at, status, out_of_service }: PresentedCredential): void {
  if ((expires_at ?? Infinity) <= Date.now()) throw unauthenticated('This credential has expired.');
  if (out_of_service) throw tenantUnavailable();
  if (status === 'disabled') throw new AppError(403, 'directory_disabled', 'This directory is disabled in Rolegate.');
}

export function directoryCaller(services: Services, request: Request, credential: PresentedCredential): Caller {
  const { tenant_id, directory_id: id, name, instance } = credential;
  return callerOf(services, request, tenant_id, { instance, ...directoryAuditRef({ id, name }) });
}

function queueFull(): AppError {
  return new AppError(429, 'queue_full', 'This directory has too many requests under way.', { retryAfterSeconds: 1 });
}

/** Counts more bytes toward the directory's limit until the request ends. False if they would exceed it. */
type Reserve = (bytes: number) => boolean;

/**
 * Parses the body. A chunked body has no Content-Length, so its bytes are reserved as they arrive. Reserving the
 * maximum size in advance would refuse the many small requests that Entra sends concurrently.
 */
export async function readBody(
  parser: RequestHandler,
  request: Request,
  response: Response,
  reserve: Reserve,
): Promise<void> {
  const count = (chunk: Buffer): void => {
    // Emitting an error makes the parser stop and free its buffer. If nothing listens, it has already stopped.
    if (!reserve(chunk.length) && request.listenerCount('error') > 0)
      request.off('data', count).emit('error', queueFull());
  };
  if (request.headers['content-length'] === undefined) request.on('data', count);
  try {
    await runMiddleware(parser, request, response);
  } finally {
    request.off('data', count);
  }
}

/** Limits each directory's requests and bytes in flight on this node, so that it cannot starve the others. */
export class DirectoryQueues {
  readonly #loads = new Map<string, { requests: number; bytes: number }>();

  constructor(private readonly services: Services) {}

  async run<T>(credential: PresentedCredential, bytes: number, work: (reserve: Reserve) => Promise<T>): Promise<T> {
    const key = directoryKey(credential);
    const load = this.#loads.get(key) ?? { requests: 0, bytes: 0 };
    let reserved = 0;
    const reserve: Reserve = (more) => {
      if (load.bytes + more > LIMITS.bytesInFlight) return false;
      load.bytes += more;
      reserved += more;
      return true;
    };
    if (load.requests >= LIMITS.requestsInFlight || !reserve(bytes)) throw queueFull();
    this.#loads.set(key, load);
    load.requests++;
    try {
      const limit = this.services.settings.scim_requests_per_second;
      if (limit !== undefined) await enforceRate(this.services, `scim ${key}`, { limit, seconds: 1 });
      return await work(reserve);
    } finally {
      load.bytes -= reserved;
      if (--load.requests === 0) this.#loads.delete(key);
    }
  }
}
