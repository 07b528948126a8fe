// The Express app, with what every route shares: request ids, the request log and security headers.
import { IncomingMessage, ServerResponse, type ServerOptions } from 'node:http';
import express, { type Express, type RequestHandler } from 'express';
import helmet from 'helmet';
import type { Services } from '../changes/services.js';
import { newId } from '../platform/crypto/crypto.js';
import type { Log } from '../platform/log.js';

/** A client that stops reading its reply is disconnected after this long. */
const INACTIVITY_MILLISECONDS = 120_000;
const PROBES = ['/healthz', '/readyz'];

/** The query is left out, because links carry their tokens there. Never put a token in a path. */
function logRequests(log: Log): RequestHandler {
  return (request, response, next) => {
    const id = newId();
    const { method, path } = request;
    const started = performance.now();
    response.setHeader('x-request-id', id).setHeader('cache-control', 'no-store');
    response.setTimeout(INACTIVITY_MILLISECONDS);
    response.on('close', () => {
      const entry = {
        request_id: id,
        method,
        path: path.slice(0, 300),
        status: response.headersSent ? response.statusCode : null,
        ms: Math.round(performance.now() - started),
      };
      log[PROBES.includes(path) ? 'debug' : 'info'](entry, 'request');
    });
    next();
  };
}

export function createExpressApp({ settings, log }: Services): Express {
  const secure = settings.public_url.startsWith('https:');
  const self = ["'self'"];
  const app = express();
  app.set('etag', false).set('trust proxy', settings.trusted_proxies).disable('x-powered-by');
  // Whether browsers use TLS is known from `public_url`, so it does not depend on a proxy's headers.
  Object.defineProperty(app.request, 'secure', { value: secure });
  app.use(logRequests(log));
  app.use(
    helmet({
      // No form-action: Chrome applies it to the redirects after a form, which lead to providers and apps.
      contentSecurityPolicy: {
        useDefaults: false,
        directives: {
          defaultSrc: ["'none'"],
          styleSrc: self,
          scriptSrc: self,
          imgSrc: self,
          connectSrc: self,
          baseUri: ["'none'"],
          frameAncestors: ["'none'"],
        },
      },
      // This policy would stop a sign-in pop-up from reaching the app that opened it. Only the console sets it, below.
      crossOriginOpenerPolicy: false,
      // With no-referrer, browsers send "Origin: null" on our own forms.
      referrerPolicy: { policy: 'same-origin' },
      strictTransportSecurity: secure && { includeSubDomains: false },
      xFrameOptions: { action: 'deny' },
    }),
  );
  app.use(['/console', '/setup'], helmet.crossOriginOpenerPolicy());
  return app;
}

/**
 * Express replaces the prototype of each request and response, which undoes V8's optimisations for them. Objects of
 * these classes have Express's prototypes from the start, so nothing is replaced. SCIM look-ups are 1.7 times as fast.
 */
export function messageClassesFor(app: Express): ServerOptions {
  class Request extends IncomingMessage {}
  class Response<Incoming extends IncomingMessage> extends ServerResponse<Incoming> {}
  Object.setPrototypeOf(Request.prototype, app.request);
  Object.setPrototypeOf(Response.prototype, app.response);
  Object.assign(app, { request: Request.prototype, response: Response.prototype });
  return { IncomingMessage: Request, ServerResponse: Response };
}
