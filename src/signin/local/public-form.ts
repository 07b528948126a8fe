// The wrapper for forms that need no session, such as password sign-in. If a submission is refused, the form is shown
// again with the error and with the values that were typed.
import type { Request, Response } from 'express';
import type { VNode } from 'preact';
import { tenantUnavailable } from '../../changes/change.js';
import type { Policy } from '../../changes/policy.js';
import { anonymousCsrf, isFromOurOrigin, readForm, verifyAnonymousCsrf } from '../../http/browser.js';
import type { ServerContext } from '../../http/server-context.js';
import { textField } from '../../http/request.js';
import { withReturnTo } from '../../http/return-to.js';
import type { SignedIn } from '../../people/credentials/passwords.js';
import type { CookieHashes } from '../../people/sessions/sessions.js';
import { AppError, notFound } from '../../platform/errors.js';
import { sendPage } from '../../ui/page.js';

export interface FormContext {
  readonly request: Request;
  readonly response: Response;
  readonly csrf: string;
  /** Reads a field: from the query when the page is opened, and from the form when it is sent. Empty if missing. */
  readonly field: (name: string) => string;
}

interface PublicForm<Subject> {
  /** Loads the page's subject, such as an invite. If it throws, the error page is shown instead of the form. */
  readonly load: (context: FormContext) => Promise<Subject>;
  readonly render: (subject: Subject, context: FormContext, problem?: AppError) => VNode;
  readonly submit: (subject: Subject, context: FormContext) => Promise<void>;
}

export function fieldsOf(request: Request): (name: string) => string {
  return (name) => textField(request.method === 'POST' ? request.body : request.query, name) ?? '';
}

/** Runs `action`. If it fails with an error that the person can correct, renders the form again with that error. */
export async function rerenderOnError(
  response: Response,
  action: () => Promise<unknown>,
  render: (problem: AppError) => VNode | Promise<VNode>,
): Promise<void> {
  try {
    await action();
  } catch (error) {
    if (!(error instanceof AppError) || error.status >= 500 || ['link_invalid', 'unauthenticated'].includes(error.code))
      throw error;
    if (error.retryAfterSeconds !== undefined) response.set('retry-after', String(error.retryAfterSeconds));
    sendPage(response, await render(error), error.status);
  }
}

export function mountPublicForm<Subject>(
  server: ServerContext,
  path: string,
  { load, render, submit }: PublicForm<Subject>,
): void {
  const contextOf = (request: Request, response: Response): FormContext => ({
    request,
    response,
    csrf: anonymousCsrf(server, request, response),
    field: fieldsOf(request),
  });
  server.app.get(path, async (request, response) => {
    const context = contextOf(request, response);
    sendPage(response, render(await load(context), context));
  });
  server.app.post(path, readForm, async (request, response) => {
    const context = contextOf(request, response);
    // A cross-origin POST with a bad CSRF token gets the error page here. One from our own origin is checked below and
    // gets the form again with a new token, because a restarted browser may have lost the CSRF cookie.
    if (!isFromOurOrigin(server, request)) verifyAnonymousCsrf(server, request);
    const subject = await load(context);
    await rerenderOnError(
      response,
      async () => {
        verifyAnonymousCsrf(server, request);
        await submit(subject, context);
      },
      (problem) => render(subject, context, problem),
    );
  });
}

export async function tenantInPath(server: ServerContext, { params }: Request): Promise<Policy> {
  const policy = await server.policies.bySlug(textField(params, 'tenant') ?? '');
  if (!policy?.inService) throw notFound('organisation');
  return policy;
}

export async function tenantOfLink(server: ServerContext, tenantId: string): Promise<Policy> {
  const policy = await server.policies.current(tenantId);
  if (!policy.inService) throw tenantUnavailable();
  return policy;
}

/** Starts a session and redirects to /mfa. A local account's session always needs a second factor before use. */
export async function continueToMfa(
  server: ServerContext,
  { request, response }: FormContext,
  start: (cookieHashes: CookieHashes) => Promise<SignedIn>,
  returnTo?: string,
): Promise<void> {
  await server.cookies.issue(request, response, start);
  response.redirect(303, withReturnTo('/mfa', returnTo));
}
