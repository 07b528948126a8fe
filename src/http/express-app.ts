// The Express app, with what every route shares: request ids, the request log and security headers.
import { IncomingMessage, ServerResponse, type ServerOptions } from 'node:http';
import express, { type Express, type RequestHandler } from 'express';
import helmet from 'helmet';
import type { Services } from '../changes/services.js';
import { newId } from '../platform/crypto/crypto.js';
import type { Log } from '../platform/log.js';

/** For a client that stops reading its reply. */
const SILENCE_MILLISECONDS = 120_000;
const PROBES = ['/healthz', '/readyz'];

/** The query is left out, because links carry their tokens there. Never put a token in a path. */
function logRequests(log: Log): RequestHandler {
  return (request, response, next) => {
    const id = newId();
    const { method, path } = request;
    const started = performance.now();
    response.setHeader('x-request-id', id).setHeader('cache-control', 'no-store');
    response.setTimeout(SILENCE_MILLISECONDS);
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
  // The public URL says whether people come over TLS. A proxy's headers need not.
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
      // It would cut a sign-in in a pop-up off from the app that opened it. The console, below, has it.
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
 * Express changes the prototype of each request and reply, which makes V8 discard what it has optimised about them.
 * Made from these classes they have that prototype from the start, and a route costs about half as much.
 */
export function messageClassesFor(app: Express): ServerOptions {
  class Request extends IncomingMessage {}
  class Response<Incoming extends IncomingMessage> extends ServerResponse<Incoming> {}
  Object.setPrototypeOf(Request.prototype, app.request);
  Object.setPrototypeOf(Response.prototype, app.response);
  Object.assign(app, { request: Request.prototype, response: Response.prototype });
  return { IncomingMessage: Request, ServerResponse: Response };
}
