// When an app's request needs a sign-in, and the way there and back. Nothing is stored in between: the browser
// returns with the same request, marked with the time at which a fresh sign-in was asked for.
import { interactionPolicy, type KoaContextWithOIDC } from 'oidc-provider';
import { withReturnTo } from '../../http/return-to.js';
import { signInPath, type AppHost } from '../credentials.js';
import { signedInSession } from './accounts.js';
import { findClientApp } from './adapter.js';

const ASKED_AT = 'asked_at';
/** A provider's clock may be this far behind ours. */
const TOLERANCE_MILLISECONDS = 10_000;

async function isTooOld(host: AppHost, context: KoaContextWithOIDC): Promise<boolean> {
  const [askedAt, maxAge] = [context.query[ASKED_AT], context.oidc.params?.max_age];
  if (askedAt === undefined && maxAge === undefined) return false;
  const session = (await signedInSession(host, context))?.row;
  if (!session?.authenticated_at) return true;
  const { created_at: started, authenticated_at: proved } = session;
  // A parameter that is absent or malformed is NaN here, and so lets nothing through.
  const isFresh = started >= Number(askedAt) && proved >= Number(askedAt) - TOLERANCE_MILLISECONDS;
  const isRecent = Date.now() - proved <= Number(maxAge) * 1000;
  return !isFresh && !isRecent;
}

/** Whoever registered the app has consented for its tenants, so only signing in can be asked of the user. */
export function signInPolicy(host: AppHost): interactionPolicy.Prompt[] {
  const policy = interactionPolicy.base();
  policy.get('consent')?.checks.clear();
  const checks = policy.get('login')?.checks;
  checks?.remove('max_age');
  checks?.add(
    new interactionPolicy.Check('max_age', 'a recent sign-in could not be shown', 'login_required', (context) =>
      isTooOld(host, context),
    ),
  );
  return policy;
}

export async function signInUrl(host: AppHost, context: KoaContextWithOIDC): Promise<string> {
  const request = new URLSearchParams(context.querystring);
  const app = await findClientApp(host, request.get('client_id'));
  const path = app ? signInPath(app, request.get('tenant') ?? undefined) : '/login';
  const start = new URLSearchParams();
  const hint = request.get('login_hint');
  if (path === '/login' && hint?.includes('@')) start.set('email', hint);

  // The library has turned max_age=0 into prompt=login, which no max_age beside it may loosen.
  const forced = context.oidc.prompts.has('login');
  if (forced) request.delete('max_age');
  if (forced || context.oidc.params?.max_age !== undefined) {
    start.set('prompt', 'login');
    request.set(ASKED_AT, String(Date.now()));
  }
  // One sign-in is all that is asked for. If it does not do, the app is told so.
  request.set('prompt', 'none');
  const first = start.size > 0 ? `${path}?${start.toString()}` : path;
  return host.settings.public_url + withReturnTo(first, `/oidc/auth?${request.toString()}`);
}
