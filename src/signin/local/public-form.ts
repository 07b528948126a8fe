// A page with a form that comes before sign-in. A refusal shows the page again, with what was typed.
import type { Request, Response } from 'express';
import type { VNode } from 'preact';
import { tenantUnavailable } from '../../changes/change.js';
import type { Policy } from '../../changes/policy.js';
import { anonymousCsrf, isFromOurOrigin, readForm, refuseAnonymousForgery } from '../../http/browser.js';
import type { Host } from '../../http/host.js';
import { textField } from '../../http/request.js';
import { withReturnTo } from '../../http/return-to.js';
import type { SignedIn } from '../../people/credentials/passwords.js';
import type { CookieHashes } from '../../people/sessions/sessions.js';
import { AppError, notFound } from '../../platform/errors.js';
import { sendPage } from '../../ui/page.js';

export interface FormVisit {
  readonly request: Request;
  readonly response: Response;
  readonly csrf: string;
  /** From the query when the page is opened, and from the form when it is sent. Empty if missing. */
  readonly field: (name: string) => string;
}

interface PublicForm<Subject> {
  /** Finds what the page is about. What it throws gets the error page. */
  readonly load: (visit: FormVisit) => Promise<Subject>;
  readonly draw: (subject: Subject, visit: FormVisit, problem?: AppError) => VNode;
  readonly submit: (subject: Subject, visit: FormVisit) => Promise<void>;
}

export function fieldsOf(request: Request): (name: string) => string {
  return (name) => textField(request.method === 'POST' ? request.body : request.query, name) ?? '';
}

/** Shows a refusal that the person can act on in the page that they sent. */
export async function orShowAgain(
  response: Response,
  action: () => Promise<unknown>,
  draw: (problem: AppError) => VNode | Promise<VNode>,
): Promise<void> {
  try {
    await action();
  } catch (error) {
    if (!(error instanceof AppError) || error.status >= 500 || ['link_invalid', 'unauthenticated'].includes(error.code))
      throw error;
    if (error.retryAfterSeconds !== undefined) response.set('retry-after', String(error.retryAfterSeconds));
    sendPage(response, await draw(error), error.status);
  }
}

export function mountPublicForm<Subject>(host: Host, path: string, { load, draw, submit }: PublicForm<Subject>): void {
  const visitOf = (request: Request, response: Response): FormVisit => ({
    request,
    response,
    csrf: anonymousCsrf(host, request, response),
    field: fieldsOf(request),
  });
  host.app.get(path, async (request, response) => {
    const visit = visitOf(request, response);
    sendPage(response, draw(await load(visit), visit));
  });
  host.app.post(path, readForm, async (request, response) => {
    const visit = visitOf(request, response);
    // Our own form may have outlived its cookie, in a restarted browser. It is shown again, with a new token.
    if (!isFromOurOrigin(host, request)) refuseAnonymousForgery(host, request);
    const subject = await load(visit);
    await orShowAgain(
      response,
      async () => {
        refuseAnonymousForgery(host, request);
        await submit(subject, visit);
      },
      (problem) => draw(subject, visit, problem),
    );
  });
}

export async function tenantInPath(host: Host, { params }: Request): Promise<Policy> {
  const policy = await host.policies.bySlug(textField(params, 'tenant') ?? '');
  if (!policy?.inService) throw notFound('organisation');
  return policy;
}

export async function tenantOfLink(host: Host, tenantId: string): Promise<Policy> {
  const policy = await host.policies.current(tenantId);
  if (!policy.inService) throw tenantUnavailable();
  return policy;
}

/** A local account's session always begins by owing MFA. */
export async function continueToMfa(
  host: Host,
  { request, response }: FormVisit,
  start: (cookieHashes: CookieHashes) => Promise<SignedIn>,
  returnTo?: string,
): Promise<void> {
  await host.cookies.issue(request, response, start);
  response.redirect(303, withReturnTo('/mfa', returnTo));
}
