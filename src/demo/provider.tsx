// The demo's OpenID provider. It has no passwords: the user picks an account from a list. So it must listen only on
// loopback.
import { generateKeyPairSync } from 'node:crypto';
import express, { type Express } from 'express';
import Provider, { type Configuration } from 'oidc-provider';
import MemoryAdapter from 'oidc-provider/lib/adapters/memory_adapter.js';
import { renderToString } from 'preact-render-to-string';
import { newToken } from '../platform/crypto/crypto.js';
import { serveAssets } from '../ui/assets.js';
import { sendErrorPage } from '../ui/error-page.js';
import { toAppError } from '../platform/errors.js';
import { CardPage, sendPage } from '../ui/page.js';

export interface Account {
  readonly sub: string;
  readonly name: string;
  readonly email: string;
  readonly groups: readonly string[];
}

export interface ProviderOptions {
  readonly issuer: string;
  /** The list is read at each sign-in, so a change to it takes effect at the next one. */
  readonly accounts: readonly Account[];
  /** How many of the accounts the sign-in page lists. All, by default. */
  readonly offered?: number;
  /** Rolegate's OIDC client. `baseUrl` is its connection's URL: {public_url}/sso/{tenant}/{connection}. */
  readonly client: { readonly id: string; readonly secret: string; readonly baseUrl: string };
}

const HOUR = 3600;

function configure({ accounts, client }: ProviderOptions): Configuration {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  return {
    // This is oidc-provider's default adapter. Naming it avoids the library's warning that its data will be lost.
    adapter: (name) => new MemoryAdapter(name),
    // oidc-provider's HTTP dispatcher refuses loopback addresses, and the back-channel logout is sent to one.
    fetch: (url, options) => fetch(url, { ...options, dispatcher: undefined } as RequestInit),
    clients: [
      {
        client_id: client.id,
        client_secret: client.secret,
        redirect_uris: [`${client.baseUrl}/callback`],
        post_logout_redirect_uris: [`${client.baseUrl}/signed-out`],
        backchannel_logout_uri: `${client.baseUrl}/backchannel-logout`,
        backchannel_logout_session_required: true,
      },
    ],
    jwks: { keys: [privateKey.export({ format: 'jwk' })] },
    // The cookies are renamed so that they do not clash with those of the oidc-provider inside Rolegate, since browsers
    // share cookies between the ports of one host.
    cookies: {
      keys: [newToken()],
      names: { session: 'demo_session', interaction: 'demo_interaction', resume: 'demo_resume' },
    },
    claims: { email: ['email', 'email_verified'], profile: ['name'], groups: ['groups'] },
    ttl: { AccessToken: HOUR, Grant: HOUR, IdToken: HOUR, Interaction: HOUR, Session: HOUR },
    findAccount(_context, sub) {
      const account = accounts.find((each) => each.sub === sub);
      return account && { accountId: sub, claims: () => ({ ...account, email_verified: true }) };
    },
    features: {
      devInteractions: { enabled: false },
      backchannelLogout: { enabled: true },
      rpInitiatedLogout: {
        logoutSource(context, form) {
          context.body = `<!doctype html>${renderToString(
            <CardPage title="Sign out of the demo provider too?">
              <div dangerouslySetInnerHTML={{ __html: form }} />
              <button class="button primary wide" form="op.logoutForm" name="logout" value="yes">
                Sign out
              </button>
            </CardPage>,
          )}`;
        },
      },
    },
  };
}

export function createDemoProvider(options: ProviderOptions): Express {
  const provider = new Provider(options.issuer, configure(options));
  const app = express().use('/assets', serveAssets());

  app.get('/interaction/:id', (request, response) => {
    sendPage(
      response,
      <CardPage title="Demo provider">
        <p>This stands in for Okta or Entra. Choose who you are.</p>
        <form method="post" action={`/interaction/${encodeURIComponent(request.params.id)}`}>
          {options.accounts.slice(0, options.offered).map(({ sub, name, groups }) => (
            <button class="button wide" name="account" value={sub}>
              {name} ({groups.join(', ') || 'no groups'})
            </button>
          ))}
        </form>
      </CardPage>,
    );
  });
  app.post('/interaction/:id', express.urlencoded(), async (request, response) => {
    try {
      const { account: accountId } = request.body as { account: string };
      const grant = new provider.Grant({ accountId, clientId: options.client.id });
      grant.addOIDCScope('openid email profile groups');
      await provider.interactionFinished(request, response, {
        login: { accountId },
        consent: { grantId: await grant.save() },
      });
    } catch (error) {
      sendErrorPage(response, toAppError(error), request.params.id);
    }
  });
  return app.use(provider.callback());
}
