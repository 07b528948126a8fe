// Express middleware that lets a request through only if Rolegate allows it.
import type { Request, RequestHandler, Response } from 'express';
import { RolegateError, type Client } from './client.js';
import type { ClientOptions, Credential, Identity, Question } from './types.js';

/**
 * A fixed value, or a function of the request. If the function returns anything but a non-empty string, the request is
 * refused. The exception is `owner`, which is then left out.
 */
export type Value = string | ((request: Request) => unknown);

/** What a check applies to, such as a scope (a project or an environment) or a resource. */
export type Target = { readonly [Name in 'scope' | 'resource' | 'owner' | 'tenant']?: Value };

/** Each middleware puts Rolegate's answer in `response.locals.rolegate` when it lets the request through. */
export interface Middleware {
  /** Allows anyone who is signed in. The answer is the whole session. */
  readonly requireSession: (target?: Pick<Target, 'tenant'>) => RequestHandler;
  readonly requireRole: (role: string, target?: Pick<Target, 'scope' | 'tenant'>) => RequestHandler;
  readonly requirePermission: (permission: string, target?: Target) => RequestHandler;
}

/** The answer that lets the request through, or the reason for refusing it. */
type Authorize = (credential: Credential, question: Question) => Promise<Identity | string>;

const REFUSALS = {
  401: 'Sign in first.',
  403: 'You do not have access to this.',
  503: 'Access cannot be checked right now. Try again shortly.',
};

function isPageView(request: Request): boolean {
  return ['GET', 'HEAD'].includes(request.method) && (request.headers.accept ?? '').includes('text/html');
}

function refuse(request: Request, response: Response, status: keyof typeof REFUSALS, reason: string): void {
  response.status(status).set('cache-control', 'no-store');
  if (status === 401) response.set('www-authenticate', 'Bearer');
  if (isPageView(request)) response.type('text').send(REFUSALS[status]);
  else response.json({ reason, message: REFUSALS[status] });
}

/** Rolegate's access tokens are 43 characters long. Any other bearer token is ignored, and the cookie is used. */
function credentialOf(request: Request): Credential {
  return /^bearer +([\w-]{43})$/i.exec(request.headers.authorization ?? '')?.[1] ?? request;
}

/**
 * Builds the question for this request. Null if a value is missing, because checking without it (with no scope, say)
 * would be a different check.
 */
async function buildQuestion(target: Target, request: Request): Promise<Question | null> {
  const question: Record<string, string> = {};
  for (const [name, value] of Object.entries<Value>(target)) {
    const given: unknown = typeof value === 'function' ? await value(request) : value;
    if (typeof given === 'string' && given !== '') question[name] = given;
    // A missing owner is safe to leave out: only those who hold the permission on everyone's resources then pass.
    else if (name !== 'owner') return null;
  }
  return question;
}

export function createMiddleware(client: Client, { origin }: ClientOptions): Middleware {
  async function admits(request: Request, response: Response, target: Target, authorize: Authorize): Promise<boolean> {
    const question = await buildQuestion(target, request);
    const outcome = question ? await authorize(credentialOf(request), question) : 'incomplete_question';
    if (typeof outcome !== 'string') {
      response.locals.rolegate = outcome;
      return true;
    }
    if (outcome === 'no_session' && isPageView(request)) {
      const here = (origin ?? `${request.protocol}://${request.headers.host ?? ''}`) + request.originalUrl;
      response.set('cache-control', 'no-store').redirect(302, client.signInUrl(here, question?.tenant));
    } else refuse(request, response, outcome === 'no_session' ? 401 : 403, outcome);
    return false;
  }

  function guard(target: Target, authorize: Authorize): RequestHandler {
    return (request, response, next) => {
      admits(request, response, target, authorize).then(
        (admitted) => admitted && next(),
        (error: unknown) => {
          if (error instanceof RolegateError && error.code === 'unavailable')
            refuse(request, response, 503, error.code);
          // Express treats `next(undefined)` and `next('route')` as permission to continue, so always pass an Error.
          else next(error instanceof Error ? error : new Error('The access check failed.', { cause: error }));
        },
      );
    };
  }

  function checkFor(need: Pick<Question, 'role' | 'permission'>): Authorize {
    return async (credential, question) => {
      const result = await client.check(credential, { ...question, ...need });
      return result.allowed ? result : result.reason;
    };
  }

  return {
    requireSession: (target = {}) =>
      guard(target, async (credential, { tenant }) => {
        const session = await client.session(credential, tenant);
        return session.active ? session : 'no_session';
      }),
    requireRole: (role, target = {}) => guard(target, checkFor({ role })),
    requirePermission: (permission, target = {}) => guard(target, checkFor({ permission })),
  };
}
