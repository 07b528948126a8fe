import type { RequestHandler } from 'express';
import type { Host } from '../../http/host.js';
import { textField } from '../../http/request.js';
import { newToken } from '../../platform/crypto/crypto.js';
import type { SamlSettings } from '../../tenants/connections/connection-schema.js';
import { presetFor } from '../../tenants/connections/presets.js';
import { asksForFresh, saveAttempt } from '../attempts.js';
import { NOT_SIGNED_OUT, SSO_PATH, ssoRoute } from '../context.js';
import type { Protocol } from '../protocol.js';
import { resuming } from '../resume.js';
import { completeSignIn, receiveResponse, requestIdFor } from './acs.js';
import { sendToProvider } from './bindings.js';
import { authnRequest, ownMetadata } from './documents.js';
import { Inbox } from './inbox.js';
import { OwnKeys } from './own-key.js';
import { Pool } from './pool.js';
import { Providers, type SamlContext } from './providers.js';
import { receiveLogoutMessage, signOutAtProvider } from './single-logout.js';

/** It needs nothing of the provider, whose console often wants this file first. */
async function sendOwnMetadata(context: SamlContext, keys: OwnKeys): Promise<void> {
  const { certificate } = await keys.get(context);
  context.response.type('application/samlmetadata+xml').send(ownMetadata(context, certificate));
}

export function mountSaml(host: Host): Protocol<SamlSettings> {
  const [providers, keys, pool] = [new Providers(host), new OwnKeys(), new Pool()];
  const inbox = new Inbox(providers, keys, pool);
  host.onStop(() => pool.stop());

  const route = (handle: (context: SamlContext) => Promise<void>): RequestHandler => ssoRoute(host, ['saml'], handle);
  const consumer = route(resuming((context) => receiveResponse(context, inbox)));
  const logout = ssoRoute(
    host,
    ['saml'],
    (context) => receiveLogoutMessage(context, providers, keys, inbox),
    NOT_SIGNED_OUT,
  );
  host.app.get(
    `${SSO_PATH}/metadata`,
    route((context) => sendOwnMetadata(context, keys)),
  );
  host.app
    .route(`${SSO_PATH}/acs`)
    .post(consumer)
    .get(route(resuming(completeSignIn)));
  host.app.route(`${SSO_PATH}/slo`).post(logout).get(logout);

  return {
    async start(context, intent) {
      const { settings } = context.connection;
      const provider = await providers.get(context);
      const state = newToken();
      const hint = textField(context.request.query, 'login_hint')?.slice(0, 254);
      const fresh = asksForFresh(context.request.query);
      await saveAttempt(context, state, intent, {});
      await sendToProvider(context, authnRequest(context, requestIdFor(state), fresh), {
        urls: provider.signInUrls,
        relayState: state,
        keys: (settings.sign_requests ?? provider.wantsSignedRequests) ? keys : null,
        // SAML has no such parameter, but Entra takes one.
        extraQuery: hint && presetFor(settings.preset, provider.entityId) === 'entra' ? { login_hint: hint } : {},
      });
    },
    signOut: (context, hint, returnTo) => signOutAtProvider(context, providers, keys, hint, returnTo),
  };
}
