// Rolegate as an OIDC provider for apps, under /oidc. oidc-provider is loaded by the first request that needs it.
import type { RequestListener } from 'node:http';
import { stringify, type ParsedUrlQueryInput } from 'node:querystring';
import { readForm } from '../../http/browser.js';
import { invalid } from '../../platform/errors.js';
import type { SigningKeyRow } from '../../store/tables/apps.js';
import { keysInUse, loadSigningKeys, openSigningKey } from '../../tenants/apps/signing-keys.js';
import { currentAppsVersion, type AppContext } from '../credentials.js';

/** The redirect from POST to GET carries the query, and must fit the 4 kB that nginx allows for a reply's headers. */
const LONGEST_QUERY = 3000;

/**
 * Returns a getter for the provider, which is rebuilt when the signing keys in use change. A key rotation changes the
 * apps version (a number that changes with any app or key), so the keys are reloaded only when that does.
 */
function providerSource(server: AppContext): () => Promise<RequestListener> {
  let stored: { version: number; rows: SigningKeyRow[] } | undefined;
  let built: { kids: string; handle: RequestListener } | undefined;
  return async () => {
    const { createProvider } = await import('./provider.js');
    const version = await currentAppsVersion(server);
    const rows = stored?.version === version ? stored.rows : await loadSigningKeys(server);
    stored = { version, rows };
    const keys = keysInUse(rows, Date.now());
    const kids = keys.map(({ kid }) => kid).join();
    if (built?.kids !== kids) {
      const jwks = keys.map((row) => openSigningKey(server, row));
      const handle = createProvider(server, jwks).callback();
      built = { kids, handle: (request, response) => void handle(request, response) };
    }
    return built.handle;
  };
}

export function mountOidcProvider(server: AppContext): void {
  const { protocol, host: publicHost } = new URL(server.settings.public_url);
  const currentProvider = providerSource(server);

  // A browser sends no SameSite=Lax cookie with a cross-site POST, but does with the GET that follows.
  server.app.post('/oidc/auth', readForm, (request, response) => {
    const query = stringify(request.body as ParsedUrlQueryInput);
    if (query.length > LONGEST_QUERY) throw invalid(`The request is longer than ${LONGEST_QUERY} characters.`);
    response.redirect(303, `/oidc/auth?${query}`);
  });
  server.app.use('/oidc', async (request, response) => {
    // oidc-provider builds its URLs from these headers, so the client must not control them.
    request.headers['x-forwarded-proto'] = protocol.slice(0, -1);
    request.headers['x-forwarded-host'] = publicHost;
    (await currentProvider())(request, response);
  });
}
