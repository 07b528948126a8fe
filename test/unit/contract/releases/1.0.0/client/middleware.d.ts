import type { Request, RequestHandler } from 'express';
import { type Client } from './client.js';
import type { ClientOptions } from './types.js';
/** A fixed value, or a function of the request. A function that gives no text refuses the request. */
export type Value = string | ((request: Request) => unknown);
export type Target = {
    readonly [Name in 'scope' | 'resource' | 'owner' | 'tenant']?: Value;
};
/** Each puts Rolegate's answer in `response.locals.rolegate` when it lets the request through. */
export interface Middleware {
    /** Anyone who is signed in. The answer is the whole session. */
    readonly requireSession: (target?: Pick<Target, 'tenant'>) => RequestHandler;
    readonly requireRole: (role: string, target?: Pick<Target, 'scope' | 'tenant'>) => RequestHandler;
    readonly requirePermission: (permission: string, target?: Target) => RequestHandler;
}
export declare function createMiddleware(client: Client, { origin }: ClientOptions): Middleware;
