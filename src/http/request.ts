// Helpers that read a request: its id, bearer token, client address and form fields.
import type { IncomingMessage } from 'node:http';
import type { Request, RequestHandler, Response } from 'express';
import type { Actor } from '../changes/actor.js';
import type { Caller } from '../changes/change.js';
import type { Services } from '../changes/services.js';
import { clientIpOf, networkOf } from './client-address.js';

export function requestIdOf(response: Response): string {
  return String(response.getHeader('x-request-id'));
}

export function bearerToken({ headers }: IncomingMessage): string | null {
  return /^bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1] ?? null;
}

/** The client's address as rate limits count it: an IPv4 address, or an IPv6 /64. `callerOf` has the full address. */
export function clientNetworkOf(request: Request): string {
  return networkOf(clientIpOf(request));
}

export function callerOf(services: Services, request: Request, tenantId: string, actor: Actor): Caller {
  const id = request.res ? requestIdOf(request.res) : '';
  const userAgent = request.get('user-agent')?.slice(0, 255) ?? null;
  return { services, tenantId, actor, request: { id, ip: clientIpOf(request), userAgent } };
}

/** One value from a query or a form. A missing or repeated one is undefined. */
export function textField(fields: unknown, name: string): string | undefined {
  const value = (fields as Record<string, unknown> | undefined)?.[name];
  return typeof value === 'string' ? value : undefined;
}

/** For middleware that must run in the middle of a handler, such as reading a body only after its token is checked. */
export function runMiddleware(middleware: RequestHandler, request: Request, response: Response): Promise<void> {
  return new Promise((resolve, reject) => {
    void middleware(request, response, (error?: unknown) => (error instanceof Error ? reject(error) : resolve()));
  });
}
