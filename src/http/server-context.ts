// The HTTP layer that the HTTP-facing modules (signin, scim, apps, admin and console) share. `server.ts` listens,
// limits connections and shuts down gracefully, and `express-app.ts` builds the Express app. `cookies.ts` and
// `browser.ts` handle cookies, browser sessions and CSRF. `capacity.ts`, `rate-limit.ts` and `json-body.ts` limit
// requests, `failures.ts` turns errors into responses, and `health.ts` and `metrics.ts` serve probes and metrics.
// Start here: `ServerContext` is the object that each of those modules mounts its routes on.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Express } from 'express';
import type { Services } from '../changes/services.js';
import type { SessionResolver } from '../people/sessions/session-resolver.js';
import type { Cookies } from './cookies.js';
import type { Counters } from './counters.js';

/** A plain `node:http` handler that runs before Express. It returns false if the request is not for its route. */
export type FastRoute = (request: IncomingMessage, response: ServerResponse) => boolean;

/** The services, plus the objects that an HTTP-facing module needs for its routes. */
export interface ServerContext extends Services {
  readonly app: Express;
  readonly fastRoutes: FastRoute[];
  readonly sessionResolver: SessionResolver;
  readonly cookies: Cookies;
  readonly counters: Counters;
  /** Registers a function to run at shutdown, after the last request and before the stores close. */
  readonly onStop: (stop: () => Promise<void>) => void;
}
