import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Express } from 'express';
import type { Services } from '../changes/services.js';
import type { SessionResolver } from '../people/sessions/session-resolver.js';
import type { Cookies } from './cookies.js';
import type { Counters } from './counters.js';

/** A plain handler that runs before Express. It returns false for a request that is not its own. */
export type FastRoute = (request: IncomingMessage, response: ServerResponse) => boolean;

/** What each edge is mounted on. */
export interface Host extends Services {
  readonly app: Express;
  readonly fastRoutes: FastRoute[];
  readonly sessionResolver: SessionResolver;
  readonly cookies: Cookies;
  readonly counters: Counters;
  /** Runs after the last request and before the stores close. */
  readonly onStop: (stop: () => Promise<void>) => void;
}
