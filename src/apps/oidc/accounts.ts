// Gives oidc-provider the user behind a request or a token, as they are now.
import type { Request } from 'express';
import { errors, type Account, type AccountClaims, type KoaContextWithOIDC, type Session } from 'oidc-provider';
import { permissionsIn } from '../../access/decide.js';
import { browserSession } from '../../http/browser.js';
import { enforceRate } from '../../http/rate-limit.js';
import { describeRoles } from '../../people/users/user-view.js';
import type { Principal } from '../../people/sessions/principals.js';
import { AppError } from '../../platform/errors.js';
import { sessions, type SessionRow } from '../../store/tables/people.js';
import { visibleTo, type AppHost } from '../credentials.js';
import { isVerifiedEmail } from '../verified-email.js';
import { findClientApp } from './adapter.js';
import { holderOf, sessionUidFor } from './records.js';

/** Codes and tokens for one session at one app. It bounds what a client can make us store. */
const ISSUING_RATE = { limit: 120, seconds: 60 };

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
 * The session that an authorization request may use. It takes both of the browser's cookies, so an app that sees the
 * shared one cannot trade it for another app's tokens.
 */
export async function signedInSession(
  host: AppHost,
  context: KoaContextWithOIDC,
): Promise<{ uid: string; row: SessionRow } | null> {
  const { client_id: clientId, tenant } = context.query;
  const app = await findClientApp(host, clientId);
  const principal = app && visibleTo(app, (await browserSession(host, context.req as Request))?.principal ?? null);
  if (!principal || (tenant && tenant !== principal.policy.tenant.slug)) return null;
  const row = await host.store.read(principal.policy.tenant.id).get(sessions, { cookie_key: principal.cookieKey });
  return row && { uid: sessionUidFor(app, principal), row };
}

/** Stands in for the library's session, for this one request. `loginTs` becomes auth_time. */
export async function sessionOf(host: AppHost, context: KoaContextWithOIDC): Promise<Partial<Session>> {
  const session = await signedInSession(host, context);
  if (!session) return {};
  const { user_id: accountId, authenticated_at: proved } = session.row;
  return { accountId, uid: session.uid, loginTs: proved === null ? undefined : Math.floor(proved / 1000) };
}

/** Null for someone who holds no role, since many clients admit whoever has a token that still works. */
export async function holderFor(
  host: AppHost,
  { oidc }: KoaContextWithOIDC,
  sessionUid: string | undefined,
): Promise<Principal | null> {
  const app = await findClientApp(host, oidc.client?.clientId);
  const principal = app && (await holderOf(host, app, sessionUid));
  return principal?.access.holdings.length ? principal : null;
}

async function limitIssuing(host: AppHost, sessionUid: string | undefined): Promise<void> {
  await enforceRate(host, `oidc ${sessionUid ?? ''}`, ISSUING_RATE).catch((error: unknown) => {
    throw error instanceof AppError && error.status === 429 ? new errors.TemporarilyUnavailable(error.message) : error;
  });
}

/** With no token, this is the authorization request. */
export async function findAccount(
  host: AppHost,
  context: KoaContextWithOIDC,
  token: { readonly sessionUid?: string | undefined } | undefined,
): Promise<Account | undefined> {
  const sessionUid = token ? token.sessionUid : context.oidc.session?.uid;
  if (context.oidc.route !== 'userinfo') await limitIssuing(host, sessionUid);
  const principal = await holderFor(host, context, sessionUid);
  if (!token && !principal) throw new errors.AccessDenied('the user holds no role');
  return principal ? { accountId: principal.id, claims: () => claimsOf(principal) } : undefined;
}
