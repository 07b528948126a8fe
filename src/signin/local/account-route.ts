// The wrapper for the pages where signed-in users manage their own password and second factors.
import type { Request, RequestHandler, Response } from 'express';
import { browserSession, readForm, verifyCsrf } from '../../http/browser.js';
import type { ServerContext } from '../../http/server-context.js';
import { runMiddleware } from '../../http/request.js';
import { checkReturnTo, withReturnTo } from '../../http/return-to.js';
import { listFactors } from '../../people/credentials/factors.js';
import { hasRecentMfa } from '../../people/credentials/own-account.js';
import type { SessionCaller } from '../../people/credentials/passwords.js';
import type { Principal } from '../../people/sessions/principals.js';
import type { FactorRow } from '../../store/tables/accounts.js';
import { fieldsOf } from './public-form.js';

export const SECURITY_PATH = '/account/security';

export interface AccountContext {
  readonly server: ServerContext;
  readonly request: Request;
  readonly response: Response;
  readonly principal: Principal;
  readonly caller: SessionCaller;
  readonly csrf: string;
  readonly field: (name: string) => string;
  readonly returnTo: string;
  readonly factors: readonly FactorRow[];
  /** The user has a second factor but has not verified one recently. They must do so before changing their factors. */
  readonly mustVerifyFactor: boolean;
}

/** Requires a session, and checks the CSRF token of a POST. A session that awaits MFA may use only /mfa routes. */
export function accountRoute(
  server: ServerContext,
  handle: (context: AccountContext) => Promise<void> | void,
): RequestHandler {
  return async (request, response) => {
    const posted = request.method === 'POST';
    if (posted) await runMiddleware(readForm, request, response);
    const field = fieldsOf(request);
    const forMfa = request.path.startsWith('/mfa');
    const session = await browserSession(server, request, true);
    if (!session) {
      response.redirect(303, withReturnTo('/login', forMfa ? field('return_to') : SECURITY_PATH));
      return;
    }
    const { principal, csrf } = session;
    if (principal.awaitingMfa && !forMfa) {
      response.redirect(303, withReturnTo('/mfa', SECURITY_PATH));
      return;
    }
    if (posted) verifyCsrf(server, request, csrf);

    const caller = session.caller as SessionCaller;
    const returnTo = await checkReturnTo(server, field('return_to'), principal.policy.tenant.slug);
    const factors = await listFactors(server.store.read(caller.tenantId), principal.id);
    const mustVerifyFactor = factors.length > 0 && !(await hasRecentMfa(caller));
    await handle({ server, request, response, principal, caller, csrf, field, returnTo, factors, mustVerifyFactor });
  };
}
