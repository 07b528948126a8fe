// Tells oidc-provider which user a request or a token belongs to, with their current roles.
import type { Request } from 'express';
import { errors, type Account, type AccountClaims, type KoaContextWithOIDC, type Session } from 'oidc-provider';
import { permissionsIn } from '../../access/decide.js';
import { browserSession } from '../../http/browser.js';
import { enforceRate } from '../../http/rate-limit.js';
import { describeRoles } from '../../people/users/user-view.js';
import type { Principal } from '../../people/sessions/principals.js';
import { AppError } from '../../platform/errors.js';
import { sessions, type SessionRow } from '../../store/tables/people.js';
import { visibleTo, type AppContext } from '../credentials.js';
import { isVerifiedEmail } from '../verified-email.js';
import { findClientApp } from './adapter.js';
import { principalOfSessionUid, sessionUidFor } from './records.js';

/** The limit on codes and tokens for one session at one app. It bounds what a client can make us store. */
const ISSUING_RATE = { limit: 120, seconds: 60 };

/** Keyed by OAuth scope. The `scopes` claim is unrelated: it has the user's roles in projects and environments. */
export const CLAIMS_BY_SCOPE = {
  openid: ['sub', 'tenant', 'role', 'roles', 'scopes'],
  email: ['email', 'email_verified'],
  profile: ['name'],
  permissions: ['permissions'],
};

export function accessClaims({ policy, access }: Principal): Record<string, unknown> {
  return { tenant: policy.tenant.slug, ...describeRoles(access) };
}

function claimsOf(principal: Principal): AccountClaims {
  return {
    sub: principal.id,
    ...accessClaims(principal),
    ...(principal.email !== null && {
      email: principal.email,
      email_verified: isVerifiedEmail(principal.policy, principal.provedEmail),
    }),
    ...(principal.name !== null && { name: principal.name }),
    permissions: [...permissionsIn(principal.policy, principal.access, null).full],
  };
}

/**
 * The session that an authorization request may use. Both the session cookie and the console cookie are required. An
 * app on the same cookie domain can see the session cookie, and must not be able to exchange it for another app's
 * tokens.
 */
export async function signedInSession(
  server: AppContext,
  context: KoaContextWithOIDC,
): Promise<{ uid: string; row: SessionRow } | null> {
  const { client_id: clientId, tenant } = context.query;
  const app = await findClientApp(server, clientId);
  const principal = app && visibleTo(app, (await browserSession(server, context.req as Request))?.principal ?? null);
  if (!principal || (tenant && tenant !== principal.policy.tenant.slug)) return null;
  const row = await server.store.read(principal.policy.tenant.id).get(sessions, { cookie_key: principal.cookieKey });
  return row && { uid: sessionUidFor(app, principal), row };
}

/** Builds oidc-provider's session from Rolegate's session, for this request only. `loginTs` becomes `auth_time`. */
export async function sessionOf(server: AppContext, context: KoaContextWithOIDC): Promise<Partial<Session>> {
  const session = await signedInSession(server, context);
  if (!session) return {};
  const { user_id: accountId, authenticated_at: authenticatedAt } = session.row;
  return {
    accountId,
    uid: session.uid,
    loginTs: authenticatedAt === null ? undefined : Math.floor(authenticatedAt / 1000),
  };
}

/** The user behind a token. Null if they hold no role, because many clients admit anyone whose token still works. */
export async function principalWithRole(
  server: AppContext,
  { oidc }: KoaContextWithOIDC,
  sessionUid: string | undefined,
): Promise<Principal | null> {
  const app = await findClientApp(server, oidc.client?.clientId);
  const principal = app && (await principalOfSessionUid(server, app, sessionUid));
  return principal?.access.holdings.length ? principal : null;
}

async function limitIssuing(server: AppContext, sessionUid: string | undefined): Promise<void> {
  await enforceRate(server, `oidc ${sessionUid ?? ''}`, ISSUING_RATE).catch((error: unknown) => {
    throw error instanceof AppError && error.status === 429 ? new errors.TemporarilyUnavailable(error.message) : error;
  });
}

/** oidc-provider's `findAccount` hook. `token` is undefined during the authorization request. */
export async function findAccount(
  server: AppContext,
  context: KoaContextWithOIDC,
  token: { readonly sessionUid?: string | undefined } | undefined,
): Promise<Account | undefined> {
  const sessionUid = token ? token.sessionUid : context.oidc.session?.uid;
  if (context.oidc.route !== 'userinfo') await limitIssuing(server, sessionUid);
  const principal = await principalWithRole(server, context, sessionUid);
  if (!token && !principal) throw new errors.AccessDenied('the user holds no role');
  return principal ? { accountId: principal.id, claims: () => claimsOf(principal) } : undefined;
}
