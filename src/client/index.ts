// `rolegate/client`: the library that apps import to ask Rolegate about a session. It loads nothing outside this
// folder. client.ts makes the HTTP calls, middleware.ts wraps them as Express middleware, and types.ts has the options
// and the results.
// Start with `createClient` below.
import { createFetchClient, type Client } from './client.js';
import { createMiddleware, type Middleware } from './middleware.js';
import type { ClientOptions } from './types.js';

export { RolegateError } from './client.js';
export type { Target, Value } from './middleware.js';
export type * from './types.js';

export type Rolegate = Client & Middleware;

export function createClient(options: ClientOptions): Rolegate {
  const client = createFetchClient(options);
  return { ...client, ...createMiddleware(client, options) };
}
