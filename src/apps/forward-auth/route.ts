// Forward-auth: a reverse proxy asks GET /forward-auth/{app} whether to let a request through. This is a plain
// node:http handler. It never reads the query, because Caddy passes on the query of the user's own request.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { highestRole } from '../../access/decide.js';
import type { FastRoute } from '../../http/server-context.js';
import { withReturnTo } from '../../http/return-to.js';
import type { Principal } from '../../people/sessions/principals.js';
import { notFound } from '../../platform/errors.js';
import type { AppRow } from '../../store/tables/apps.js';
import { TENANT_PLACEHOLDER } from '../../tenants/apps/app-schema.js';
import { signInPath, visibleTo, type AppContext } from '../credentials.js';
import { sendFailure } from '../error-reply.js';
import { isVerifiedEmail } from '../verified-email.js';
import { AccessRules } from './rules.js';

const ROUTE = /^\/forward-auth\/([\w.-]{1,127})(\/redirect)?(?:\?|$)/;
/** The sign-in URL that carries the return URL must fit in the 4 kB that nginx allows for a reply's headers. */
const LONGEST_RETURN_URL = 3000;
const TEXT_HEADERS = { 'content-type': 'text/plain; charset=utf-8', 'cache-control': 'no-store' };

/**
 * Percent-encodes text for a header. The result is never empty, because some proxies would then keep the value that the
 * client sent.
 */
function headerValue(text: string | null): string {
  return text ? text.toWellFormed().replace(/[^!-$&-~]+/gu, encodeURIComponent) : '-';
}

function identityHeaders(principal: Principal, scope: string | null): string[] {
  return [
    ['X-Auth-User', principal.id],
    ['X-Auth-Email', headerValue(principal.email)],
    ['X-Auth-Email-Verified', String(isVerifiedEmail(principal.policy, principal.provedEmail))],
    ['X-Auth-Name', headerValue(principal.name)],
    ['X-Auth-Tenant', principal.policy.tenant.slug],
    ['X-Auth-Role', headerValue(highestRole(principal.access, scope))],
    ['Cache-Control', 'no-store'],
    ['Content-Length', '0'],
  ].flat();
}

/** The sign-in path. It includes a return URL only if the original request was for one of the app's origins. */
function signInLocation(app: AppRow, { headers }: IncomingMessage): string {
  const origin = URL.parse(`${String(headers['x-forwarded-proto'])}://${String(headers['x-forwarded-host'])}`)?.origin;
  const subdomain = /\/\/([a-z0-9-]+)\./.exec(origin ?? '')?.[1];
  const isTenantSubdomain =
    subdomain && app.origins.includes(origin?.replace(`//${subdomain}.`, `//${TENANT_PLACEHOLDER}.`) ?? '');
  const path = signInPath(app, isTenantSubdomain ? subdomain : undefined);
  if (origin === undefined || !(isTenantSubdomain || app.origins.includes(origin))) return path;
  const target = String(headers['x-forwarded-uri']);
  const withFullUrl = withReturnTo(path, origin + target);
  return /^\/[!-[\]-~]*$/.test(target) && withFullUrl.length <= LONGEST_RETURN_URL
    ? withFullUrl
    : withReturnTo(path, `${origin}/`);
}

export function forwardAuthRoute({
  sessionResolver,
  cookies,
  registry,
  settings,
  counters,
  log,
}: AppContext): FastRoute {
  // An `AppRow` or `Principal` is replaced by a new object whenever its data changes, so these caches cannot be stale.
  const rulesByApp = new WeakMap<AppRow, AccessRules>();
  const headersByPrincipal = new WeakMap<Principal, string[]>();

  function askToSignIn(app: AppRow, request: IncomingMessage, response: ServerResponse, redirects: boolean): void {
    const isGetOrHead = ['GET', 'HEAD'].includes(String(request.headers['x-forwarded-method'] ?? 'GET'));
    const location = settings.public_url + signInLocation(app, request);
    response.writeHead(redirects && isGetOrHead ? 302 : 401, { ...TEXT_HEADERS, location }).end('Sign in first.\n');
  }

  function answer(app: AppRow, principal: Principal, request: IncomingMessage, response: ServerResponse): void {
    let rules = rulesByApp.get(app);
    if (!rules) rulesByApp.set(app, (rules = new AccessRules(app.access)));
    const verdict = rules.evaluate(principal, request.headers);
    if (!verdict.allowed) {
      response.writeHead(403, { ...TEXT_HEADERS, 'x-auth-reason': verdict.reason });
      return void response.end(`You do not have access to this (${verdict.reason}).\n`);
    }
    let headers =
      verdict.scope === null ? headersByPrincipal.get(principal) : identityHeaders(principal, verdict.scope);
    if (!headers) headersByPrincipal.set(principal, (headers = identityHeaders(principal, null)));
    response.writeHead(200, headers).end();
  }

  async function respond(request: IncomingMessage, response: ServerResponse, route: RegExpExecArray): Promise<void> {
    try {
      const id = route[1] ?? '';
      const lookup = await sessionResolver.resolve(cookies.sessionKey(request));
      const app = registry.cachedById(id, lookup.appsVersion) ?? (await registry.byId(id, lookup.appsVersion));
      if (!app) throw notFound('app');
      const principal = visibleTo(app, lookup.principal);
      if (principal) answer(app, principal, request, response);
      else askToSignIn(app, request, response, route[2] !== undefined);
      counters.forward_auth.decided(response.statusCode === 200);
    } catch (thrown) {
      sendFailure(log, response, thrown);
      counters.forward_auth.refused(response.statusCode);
    }
  }

  return (request, response) => {
    const route = ROUTE.exec(request.url ?? '');
    if (route) void respond(request, response, route);
    return route !== null;
  };
}
