// Decides when an app's authorization request needs a sign-in, and builds the URL that leads to the sign-in page and
// back. Nothing is stored in between. The browser returns with the same request, plus `asked_at` if a fresh sign-in was
// asked for.
import { interactionPolicy, type KoaContextWithOIDC } from 'oidc-provider';
import { withReturnTo } from '../../http/return-to.js';
import { signInPath, type AppContext } from '../credentials.js';
import { signedInSession } from './accounts.js';
import { findClientApp } from './adapter.js';

const ASKED_AT = 'asked_at';
/** An identity provider's clock may be this far behind ours. */
const TOLERANCE_MILLISECONDS = 10_000;

async function isSignInTooOld(server: AppContext, context: KoaContextWithOIDC): Promise<boolean> {
  const [askedAt, maxAge] = [context.query[ASKED_AT], context.oidc.params?.max_age];
  if (askedAt === undefined && maxAge === undefined) return false;
  const session = (await signedInSession(server, context))?.row;
  if (!session?.authenticated_at) return true;
  const { created_at: started, authenticated_at: authenticatedAt } = session;
  // An absent or malformed parameter becomes NaN, so its comparison is false and it cannot satisfy the check.
  const isFresh = started >= Number(askedAt) && authenticatedAt >= Number(askedAt) - TOLERANCE_MILLISECONDS;
  const isRecent = Date.now() - authenticatedAt <= Number(maxAge) * 1000;
  return !isFresh && !isRecent;
}

/**
 * There is no consent screen: whoever registered the app consented for its tenants. Users are only asked to sign in.
 */
export function signInPolicy(server: AppContext): interactionPolicy.Prompt[] {
  const policy = interactionPolicy.base();
  policy.get('consent')?.checks.clear();
  const checks = policy.get('login')?.checks;
  checks?.remove('max_age');
  checks?.add(
    new interactionPolicy.Check('max_age', 'a recent sign-in could not be shown', 'login_required', (context) =>
      isSignInTooOld(server, context),
    ),
  );
  return policy;
}

export async function signInUrl(server: AppContext, context: KoaContextWithOIDC): Promise<string> {
  const request = new URLSearchParams(context.querystring);
  const app = await findClientApp(server, request.get('client_id'));
  const path = app ? signInPath(app, request.get('tenant') ?? undefined) : '/login';
  const signInQuery = new URLSearchParams();
  const loginHint = request.get('login_hint');
  if (path === '/login' && loginHint?.includes('@')) signInQuery.set('email', loginHint);

  // oidc-provider has already turned max_age=0 into prompt=login. With prompt=login, drop any max_age, so that an older
  // sign-in cannot satisfy the request.
  const forced = context.oidc.prompts.has('login');
  if (forced) request.delete('max_age');
  if (forced || context.oidc.params?.max_age !== undefined) {
    signInQuery.set('prompt', 'login');
    request.set(ASKED_AT, String(Date.now()));
  }
  // Return with prompt=none. If this sign-in does not satisfy the request, the app gets an error and there is no loop.
  request.set('prompt', 'none');
  const signInPage = signInQuery.size > 0 ? `${path}?${signInQuery.toString()}` : path;
  return server.settings.public_url + withReturnTo(signInPage, `/oidc/auth?${request.toString()}`);
}
