// Asks for a second factor: after sign-in, and again before factors are changed.
import type { VNode } from 'preact';
import type { ServerContext } from '../../http/server-context.js';
import { withReturnTo } from '../../http/return-to.js';
import type { MfaPassed } from '../../people/credentials/factors.js';
import { passkeyOptions, passkeysAvailable, verifyPasskey } from '../../people/credentials/passkeys.js';
import type { CookieHashes } from '../../people/sessions/sessions.js';
import { verifyCode } from '../../people/credentials/totp.js';
import { Field, Form } from '../../ui/forms.js';
import { CardPage, sendPage } from '../../ui/page.js';
import { accountRoute, type AccountContext } from './account-route.js';
import { errorAt, FormError, type WithProblem } from './fields.js';
import { PASSKEY_SCRIPT, PasskeyForm } from './passkey-form.js';
import { rerenderOnError } from './public-form.js';
import { limitGuesses } from './throttle.js';

const GUESSES_PER_BURST = { limit: 10, seconds: 900 };
const GUESSES_PER_DAY = { limit: 30, seconds: 86_400 };

function Challenge({ context, problem }: WithProblem & { readonly context: AccountContext }): VNode {
  const { server, principal, factors, csrf, returnTo } = context;
  const hasApp = factors.some(({ kind }) => kind === 'totp');
  const hasPasskey = passkeysAvailable(server) && factors.some(({ kind }) => kind === 'passkey');
  return (
    <CardPage title="Confirm it is you" script={hasPasskey ? PASSKEY_SCRIPT : undefined}>
      <p>
        Use the second factor of <strong>{principal.email ?? principal.name}</strong>.
      </p>
      <FormError problem={problem} />
      {hasPasskey && (
        <>
          <PasskeyForm context={context} action="/mfa/passkey" problem={problem}>
            <button class="button primary wide">Use a passkey</button>
          </PasskeyForm>
          <p class="divider">or</p>
        </>
      )}
      <Form action="/mfa/code" csrf={csrf} hiddenFields={{ return_to: returnTo }}>
        <Field
          name="code"
          label={hasApp ? 'Code' : 'Recovery code'}
          hint={hasApp ? 'Six digits from your authenticator app, or a recovery code.' : undefined}
          error={errorAt(problem, 'code')}
          autocomplete="one-time-code"
          autocapitalize="none"
          spellcheck={false}
          autofocus={!hasPasskey || problem?.field === 'code'}
          required
        />
        <button class={hasPasskey ? 'button wide' : 'button primary wide'}>Confirm</button>
      </Form>
      <p class="hint">
        Lost them all? Ask your administrator to reset your second factor, or <a href="/logout">sign out</a>.
      </p>
    </CardPage>
  );
}

function submitFactor(
  context: AccountContext,
  kind: string,
  verify: (cookieHashes: CookieHashes) => Promise<MfaPassed>,
): Promise<void> {
  const { server, request, response, principal, factors, returnTo } = context;
  // Guesses are counted for each user and not each session, because anyone with the password can start a new session.
  // The key includes a factor's id, so that the count restarts when an admin resets the user's factors.
  const key = `${kind} of ${principal.id} ${factors[0]?.id ?? ''}`;
  return rerenderOnError(
    response,
    async () => {
      await limitGuesses(server, { [key]: GUESSES_PER_BURST, [`daily ${key}`]: GUESSES_PER_DAY }, () =>
        server.cookies.issue(request, response, verify),
      );
      response.redirect(303, returnTo);
    },
    (problem) => <Challenge context={context} problem={problem} />,
  );
}

export function mountMfa(server: ServerContext): void {
  const post = (path: string, handle: (context: AccountContext) => Promise<void>): unknown =>
    server.app.post(path, accountRoute(server, handle));
  server.app.get(
    '/mfa',
    accountRoute(server, (context) => {
      const { response, principal, returnTo } = context;
      if (context.mustVerifyFactor) sendPage(response, <Challenge context={context} />);
      else response.redirect(303, principal.awaitingMfa ? withReturnTo('/mfa/new', returnTo) : returnTo);
    }),
  );
  post('/mfa/code', (context) =>
    submitFactor(context, 'codes', (cookieHashes) => verifyCode(context.caller, context.field('code'), cookieHashes)),
  );
  post('/mfa/passkey', (context) =>
    submitFactor(context, 'passkeys', (cookieHashes) =>
      verifyPasskey(context.caller, context.field('answer'), cookieHashes),
    ),
  );
  post('/mfa/passkey/options', async ({ response, caller }) => void response.json(await passkeyOptions(caller, 'get')));
}
