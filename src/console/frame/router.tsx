// Serves screens, which are the console pages declared with `screen`. It identifies the user, checks the permission and
// the CSRF token, shows a confirmation page if the action asks for one, and shows a refused form again with the values
// that were typed.
import express, { Router, type Request, type Response } from 'express';
import { requirePermissions, hasRequiredPermissions } from '../../changes/actor.js';
import type { Caller } from '../../changes/change.js';
import { verifyCsrf } from '../../http/browser.js';
import type { ServerContext } from '../../http/server-context.js';
import { followMerges } from '../../http/merged-ids.js';
import { runMiddleware } from '../../http/request.js';
import { authContextOf } from '../../http/auth-context.js';
import { AppError, notFound } from '../../platform/errors.js';
import { sendPage } from '../../ui/page.js';
import { confirmationView } from './confirmation.js';
import { RenderContext, type RenderState } from './context.js';
import { Fields } from './fields.js';
import { storeFlash, takeFlash } from './flash.js';
import { Layout } from './layout.js';
import type { Navigation } from './navigation.js';
import { needsOf, type Outcome, type Screen, type View, type PageContext } from './screen.js';

/** The limits allow for a SAML provider's URL-encoded metadata, and for a role with every permission ticked. */
const readLargeForm = express.urlencoded({ extended: false, limit: '3mb', parameterLimit: 3000 });

/** A set of screens under one base path, and how their user is authenticated: the console, or the set-up link site. */
export interface Site {
  readonly base: string;
  readonly screens: readonly Screen[];
  readonly navigation: Navigation;
  /** Authenticates the request. Returns null if it has already sent a response, such as a redirect to sign in. */
  readonly identify: (request: Request, response: Response) => Promise<{ caller: Caller; csrf: string } | null>;
}

interface PageRequestState extends RenderState {
  readonly site: Site;
  readonly response: Response;
}

async function show({ site, response, ...state }: PageRequestState, givenView?: View): Promise<void> {
  const view = givenView ?? (await state.screen.view(state.context));
  const flash = await takeFlash(state.context);
  sendPage(
    response,
    <RenderContext.Provider value={state}>
      <Layout view={view} flash={flash} navigation={site.navigation} />
    </RenderContext.Provider>,
    state.submission?.error?.status,
  );
}

/** Redirects after an action has succeeded. Its message, if it has one, is stored for the next page to show. */
async function finish({ context, response }: PageRequestState, result: Outcome): Promise<void> {
  const outcome = typeof result === 'string' ? { message: result } : result;
  if ('leave' in outcome) {
    response.redirect(303, outcome.leave);
    return;
  }
  const done = await storeFlash(context, outcome);
  const next = outcome.to === undefined ? context.path + context.query.with({ done }) : `${outcome.to}?done=${done}`;
  response.redirect(303, context.base + next);
}

async function runAction(pageRequest: PageRequestState, form: Fields): Promise<void> {
  const { screen, context } = pageRequest;
  const name = context.query.text('do') ?? '';
  const action = screen.actions && Object.hasOwn(screen.actions, name) ? screen.actions[name] : undefined;
  if (!action) throw notFound('action');
  requirePermissions(context.caller.actor, context.authority, needsOf(action.needs, context));
  const answer = form.text('confirmed');
  if (answer === 'no') return show({ ...pageRequest, submission: { action: name, form } });
  try {
    const question = answer === 'yes' ? null : await action.confirm?.(context, form);
    if (question) await show(pageRequest, confirmationView(question, name, form));
    else await finish(pageRequest, await action.run(context, form));
  } catch (error) {
    if (!(error instanceof AppError) || error.status >= 500) throw error;
    await show({ ...pageRequest, submission: { action: name, form, error } });
  }
}

async function serve(
  server: ServerContext,
  site: Site,
  screen: Screen,
  request: Request,
  response: Response,
): Promise<void> {
  const identified = await site.identify(request, response);
  if (!identified) return;
  const { caller, csrf } = identified;
  const auth = await authContextOf(caller);
  const { authority } = auth;
  const context: PageContext = {
    ...auth,
    csrf,
    can: (needs) => hasRequiredPermissions(caller.actor, authority, needs),
    base: site.base,
    path: request.path.replace(/\/$/, ''),
    params: await followMerges(auth.db, screen.path, request.params as Record<string, string>),
    query: new Fields(request.query),
  };
  const needs = needsOf(screen.needs, context);
  if (screen.otherwise && !context.can(needs)) {
    response.redirect(303, site.base + screen.otherwise);
    return;
  }
  requirePermissions(caller.actor, authority, needs);
  const pageRequest = { site, screen, context, response };
  if (request.method !== 'POST') return show(pageRequest);
  await runMiddleware(readLargeForm, request, response);
  verifyCsrf(server, request, csrf);
  await runAction(pageRequest, new Fields(request.body));
}

export function mountSite(server: ServerContext, site: Site): void {
  const router = Router({ caseSensitive: true });
  for (const screen of site.screens) {
    const handle = (request: Request, response: Response): Promise<void> =>
      serve(server, site, screen, request, response);
    router.route(screen.path).get(handle).post(handle);
  }
  server.app.use(site.base, router);
}
