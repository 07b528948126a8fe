// Signing in and out. `oidc/` and `saml/` each speak one protocol to a tenant's identity provider, and `local/` has the
// pages for passwords, second factors and invites. The files in this folder are shared by both protocols: the login
// pages, the pending sign-in (attempts.ts) and the mapping of claims to an `Identity` (verified-claims.ts). Start with
// `mountSignIn` below, then read oidc/index.ts or saml/index.ts, and then finish.ts, where both end.
import type { ServerContext } from '../http/server-context.js';
import type { ConnectionSettings } from '../tenants/connections/connection-schema.js';
import { readIntent } from './attempts.js';
import { SSO_PATH, ssoRoute, type SsoContext } from './context.js';
import { mountLoginPages } from './login-pages.js';
import { mountLogout } from './logout.js';
import { mountOidc } from './oidc/index.js';
import type { Protocol } from './protocol.js';
import { mountSaml } from './saml/index.js';

export function mountSignIn(server: ServerContext): void {
  const protocols = { oidc: mountOidc(server), saml: mountSaml(server) };
  const protocolOf = ({ connection }: SsoContext): Protocol<ConnectionSettings> =>
    protocols[connection.settings.protocol] as Protocol<ConnectionSettings>;
  const anyProtocol: Protocol<ConnectionSettings> = {
    start: (context, intent) => protocolOf(context).start(context, intent),
    signOut: (context, logoutHint, returnTo) => protocolOf(context).signOut(context, logoutHint, returnTo),
  };
  server.app.get(
    `${SSO_PATH}/login`,
    ssoRoute(server, ['oidc', 'saml'], async (context) => anyProtocol.start(context, await readIntent(context))),
  );
  mountLoginPages(server);
  mountLogout(server, anyProtocol);
}
