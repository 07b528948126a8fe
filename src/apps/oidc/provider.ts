// Configures the oidc-provider library, through which apps sign users in with Rolegate: the code flow with PKCE, for
// apps that have a key and redirect URIs.
import type { Response } from 'express';
import Provider, { errors, type Client, type Configuration, type JWK, type KoaContextWithOIDC } from 'oidc-provider';
import { logFailure } from '../../http/failures.js';
import { requestIdOf } from '../../http/request.js';
import { newToken } from '../../platform/crypto/crypto.js';
import { AppError, toAppError } from '../../platform/errors.js';
import { servesTenant } from '../../tenants/apps/app-schema.js';
import { sendErrorPage } from '../../ui/error-page.js';
import { currentAppsVersion, type AppContext } from '../credentials.js';
import { accessClaims, CLAIMS_BY_SCOPE, findAccount, principalWithRole, sessionOf } from './accounts.js';
import { adapterFor, findClientApp } from './adapter.js';
import { signInPolicy, signInUrl } from './sign-in.js';

const TOKEN_SECONDS = 300;
const CODE_SECONDS = 60;
const OFF = { enabled: false };

function features(server: AppContext): Configuration['features'] {
  return {
    devInteractions: OFF,
    // DPoP is off because the other routes that accept access tokens would not check a token's key binding.
    dPoP: OFF,
    pushedAuthorizationRequests: OFF,
    resourceIndicators: OFF,
    rpInitiatedLogout: OFF,
    revocation: {
      enabled: true,
      allowedPolicy(_context, client, token) {
        if (token.clientId !== client.clientId) throw new errors.InvalidRequest('this token does not belong to you');
        return true;
      },
    },
    introspection: {
      enabled: true,
      async allowedPolicy(context, _client, token) {
        const principal = 'accountId' in token ? await principalWithRole(server, context, token.sessionUid) : null;
        if (principal) Object.assign(token, { extra: accessClaims(principal) });
        return principal !== null;
      },
    },
  };
}

function configuration(server: AppContext, keys: JWK[]): Configuration {
  const { absolute_seconds: sessionSeconds } = server.settings.session;
  return {
    adapter: (model) => adapterFor(server, model),
    jwks: { keys },
    cookies: { keys: [newToken()] },
    features: features(server),
    responseTypes: ['code'],
    clientAuthMethods: ['client_secret_basic', 'client_secret_post'],
    enabledJWA: { idTokenSigningAlgValues: ['RS256'] },
    pkce: { required: () => true },
    clientBasedCORS: () => false,
    clockTolerance: 0,
    scopes: ['openid', 'offline_access'],
    claims: CLAIMS_BY_SCOPE,
    conformIdTokenClaims: false,
    routes: { userinfo: '/userinfo', introspection: '/introspect', revocation: '/revoke' },
    ttl: {
      AuthorizationCode: CODE_SECONDS,
      AccessToken: TOKEN_SECONDS,
      IdToken: TOKEN_SECONDS,
      RefreshToken: sessionSeconds,
      Grant: sessionSeconds,
      Session: CODE_SECONDS,
      Interaction: CODE_SECONDS,
    },
    // This option refers to oidc-provider's session. `findAccount` ties every token to Rolegate's session instead.
    expiresWithSession: () => false,
    issueRefreshToken: () => true,
    rotateRefreshToken: false,
    findAccount: (context, _id, token) =>
      findAccount(server, context, token && { sessionUid: 'sessionUid' in token ? token.sessionUid : undefined }),
    interactions: { policy: signInPolicy(server), url: (context) => signInUrl(server, context) },
    extraParams: {
      async tenant(_context, slug, client) {
        const app = await findClientApp(server, client.clientId);
        if (slug !== undefined && !(app && servesTenant(app, slug)))
          throw new errors.InvalidRequest('this app does not serve that tenant');
      },
    },
    async loadExistingGrant({ oidc }) {
      const grant = new oidc.provider.Grant({ accountId: oidc.account?.accountId, clientId: oidc.client?.clientId });
      grant.addOIDCScope([...oidc.requestParamScopes].join(' '));
      await grant.save();
      return grant;
    },
    renderError(context, { error, error_description: description = error }) {
      const response = context.res as Response;
      context.respond = false;
      const message = `The app's request to sign you in cannot be served: ${description}.`;
      sendErrorPage(response, new AppError(context.status, error, message), requestIdOf(response));
    },
  };
}

/** Tokens are signed with the first of `keys`. */
export function createProvider(server: AppContext, keys: JWK[]): Provider {
  const provider = new Provider(`${server.settings.public_url}/oidc`, configuration(server, keys));
  provider.proxy = true;
  Object.assign(provider.Session, {
    get: async (context: KoaContextWithOIDC) => Object.assign(new provider.Session(), await sessionOf(server, context)),
  });
  Object.assign(provider.Client.prototype, {
    async compareClientSecret(this: Client, key: string) {
      return (await server.registry.byKey(key, await currentAppsVersion(server)))?.id === this.clientId;
    },
    // RFC 9700, section 2.1: redirect URIs are compared as exact strings. The library would normalise them first.
    redirectUriAllowed(this: Client, uri: string) {
      return this.redirectUris?.includes(uri) ?? false;
    },
  });
  // Drop oidc-provider's cookies. They would refer to sessions and interactions that are never stored.
  provider.use(async (context, next) => {
    await next();
    context.remove('set-cookie');
  });
  provider.on('server_error', (context, thrown) => {
    const error = toAppError(thrown);
    context.status = error.status;
    logFailure(server.log, error, requestIdOf(context.res as Response));
  });
  return provider;
}
