// Asks for a second factor: after sign-in, and again before factors are changed.
import type { VNode } from 'preact';
import type { Host } from '../../http/host.js';
import { withReturnTo } from '../../http/return-to.js';
import type { Proved } from '../../people/credentials/factors.js';
import { passkeyOptions, passkeysWork, provePasskey } from '../../people/credentials/passkeys.js';
import type { CookieHashes } from '../../people/sessions/sessions.js';
import { proveCode } from '../../people/credentials/totp.js';
import { Field, Form } from '../../ui/forms.js';
import { CardPage, sendPage } from '../../ui/page.js';
import { accountRoute, type AccountVisit } from './account-route.js';
import { errorAt, Problem, type WithProblem } from './fields.js';
import { PASSKEY_SCRIPT, PasskeyForm } from './passkey-form.js';
import { orShowAgain } from './public-form.js';
import { limitGuesses } from './throttle.js';

const IN_A_BURST = { limit: 10, seconds: 900 };
const IN_A_DAY = { limit: 30, seconds: 86_400 };

function Challenge({ visit, problem }: WithProblem & { readonly visit: AccountVisit }): VNode {
  const { host, principal, factors, csrf, returnTo } = visit;
  const hasApp = factors.some(({ kind }) => kind === 'totp');
  const hasPasskey = passkeysWork(host) && factors.some(({ kind }) => kind === 'passkey');
  return (
    <CardPage title="Confirm it is you" script={hasPasskey ? PASSKEY_SCRIPT : undefined}>
      <p>
        Use the second factor of <strong>{principal.email ?? principal.name}</strong>.
      </p>
      <Problem problem={problem} />
      {hasPasskey && (
        <>
          <PasskeyForm visit={visit} action="/mfa/passkey" problem={problem}>
            <button class="button primary wide">Use a passkey</button>
          </PasskeyForm>
          <p class="divider">or</p>
        </>
      )}
      <Form action="/mfa/code" csrf={csrf} carry={{ return_to: returnTo }}>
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

function answer(
  visit: AccountVisit,
  kind: string,
  prove: (cookieHashes: CookieHashes) => Promise<Proved>,
): Promise<void> {
  const { host, request, response, principal, factors, returnTo } = visit;
  // By user, since a new session costs only the password. By factor, so that an admin's reset lifts the limit.
  const key = `${kind} of ${principal.id} ${factors[0]?.id ?? ''}`;
  return orShowAgain(
    response,
    async () => {
      await limitGuesses(host, { [key]: IN_A_BURST, [`daily ${key}`]: IN_A_DAY }, () =>
        host.cookies.issue(request, response, prove),
      );
      response.redirect(303, returnTo);
    },
    (problem) => <Challenge visit={visit} problem={problem} />,
  );
}

export function mountMfa(host: Host): void {
  const post = (path: string, handle: (visit: AccountVisit) => Promise<void>): unknown =>
    host.app.post(path, accountRoute(host, handle));
  host.app.get(
    '/mfa',
    accountRoute(host, (visit) => {
      const { response, principal, returnTo } = visit;
      if (visit.mustProve) sendPage(response, <Challenge visit={visit} />);
      else response.redirect(303, principal.awaitingMfa ? withReturnTo('/mfa/new', returnTo) : returnTo);
    }),
  );
  post('/mfa/code', (visit) =>
    answer(visit, 'codes', (cookieHashes) => proveCode(visit.caller, visit.field('code'), cookieHashes)),
  );
  post('/mfa/passkey', (visit) =>
    answer(visit, 'passkeys', (cookieHashes) => provePasskey(visit.caller, visit.field('answer'), cookieHashes)),
  );
  post('/mfa/passkey/options', async ({ response, caller }) => void response.json(await passkeyOptions(caller, 'get')));
}
