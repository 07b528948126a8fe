// GET /api/v1/check and /api/v1/session. They are plain node:http handlers, because going through Express would cut
// their throughput to a quarter.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { decide, highestRole, permissionsIn } from '../access/decide.js';
import type { FastRoute } from '../http/server-context.js';
import { bearerToken } from '../http/request.js';
import { describeRoles } from '../people/users/user-view.js';
import type { Principal } from '../people/sessions/principals.js';
import type { AppRow } from '../store/tables/apps.js';
import { badKey, refuseUnnamedTenant, visibleTo, type AppContext } from './credentials.js';
import { sendFailure } from './error-reply.js';
import { principalOfAccessToken } from './oidc/records.js';
import { parseCheckQuery, readParameters } from './question.js';
import { isVerifiedEmail } from './verified-email.js';

type Answer = (app: AppRow, principal: Principal | null, query: string) => { allowed: boolean } | { active: boolean };

const answerCheck: Answer = (app, principal, query) => {
  const question = parseCheckQuery(query);
  refuseUnnamedTenant(app, question.tenant, 'tenant');
  if (!principal) return { allowed: false, reason: 'no_session' };
  const { policy, id, email, access } = principal;
  const { slug: tenant } = policy.tenant;
  if (question.tenant !== undefined && question.tenant !== tenant) return { allowed: false, reason: 'wrong_tenant' };
  const { allowed, reason } = decide(policy, principal, question);
  return { allowed, reason, tenant, user: { id, email }, role: highestRole(access, question.scope ?? null) };
};

const answerSession: Answer = (_app, principal, query) => {
  const { tenant } = readParameters(query, ['tenant']);
  if (!principal || (tenant !== undefined && tenant !== principal.policy.tenant.slug)) return { active: false };
  const { policy, id, email, provedEmail, name, access } = principal;
  const { full, own } = permissionsIn(policy, access, null);
  return {
    active: true,
    tenant: policy.tenant.slug,
    user: { id, email, email_verified: isVerifiedEmail(policy, provedEmail), name },
    ...describeRoles(access),
    permissions: [...full],
    own_permissions: [...own],
  };
};

const ANSWERS = new Map([
  ['/api/v1/check', answerCheck],
  ['/api/v1/session', answerSession],
]);

export function checkRoutes(server: AppContext): FastRoute {
  const { sessionResolver, cookies, registry, counters, log } = server;

  async function respond(
    request: IncomingMessage,
    response: ServerResponse,
    answer: Answer,
    query: string,
  ): Promise<void> {
    const outcomes = answer === answerCheck ? counters.check : counters.session;
    try {
      const key = bearerToken(request);
      if (key === null) throw badKey(key);
      const given = request.headers['x-session'] as string | undefined;
      const cookieKey = given === undefined ? cookies.sessionKey(request) : cookies.sessionKeyOf(given);
      const { principal, appsVersion } = await sessionResolver.resolve(cookieKey);
      const app = registry.cachedByKey(key, appsVersion) ?? (await registry.byKey(key, appsVersion));
      if (!app) throw badKey(key);
      const subject =
        cookieKey === null && given ? await principalOfAccessToken(server, app, given) : visibleTo(app, principal);
      const result = answer(app, subject, query);
      const body = JSON.stringify(result);
      response.writeHead(200, {
        'content-type': 'application/json',
        'content-length': Buffer.byteLength(body),
        'cache-control': 'no-store',
      });
      response.end(body);
      outcomes.decided('allowed' in result ? result.allowed : result.active);
    } catch (thrown) {
      sendFailure(log, response, thrown);
      outcomes.refused(response.statusCode);
    }
  }

  return (request, response) => {
    const { url = '', method } = request;
    const mark = url.indexOf('?');
    const answer = ANSWERS.get(mark < 0 ? url : url.slice(0, mark));
    if (!answer || method !== 'GET') return false;
    void respond(request, response, answer, mark < 0 ? '' : url.slice(mark + 1));
    return true;
  };
}
