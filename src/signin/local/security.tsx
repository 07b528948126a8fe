// The routes under /account/security, where users change their own password and second factors.
import type { ServerContext } from '../../http/server-context.js';
import { clientNetworkOf, textField } from '../../http/request.js';
import { withReturnTo } from '../../http/return-to.js';
import { removeFactor, renewRecoveryCodes } from '../../people/credentials/factors.js';
import { changePassword } from '../../people/credentials/passwords.js';
import { notFound } from '../../platform/errors.js';
import { refuseWeakPassword, type PasswordHashers } from '../../platform/crypto/passwords.js';
import type { FactorRow } from '../../store/tables/accounts.js';
import { Form } from '../../ui/forms.js';
import { CardPage, sendPage } from '../../ui/page.js';
import { accountRoute, SECURITY_PATH, type AccountContext } from './account-route.js';
import { rerenderOnError } from './public-form.js';
import { RecoveryCodesPage } from './recovery-codes-page.js';
import { securityPage } from './security-page.js';
import { limitGuesses } from './throttle.js';

const WRONG_PASSWORDS = { limit: 10, seconds: 900 };

interface Confirmation {
  readonly title: string;
  readonly consequence: string;
  readonly button: string;
}

function runOrShowError(context: AccountContext, action: () => Promise<void>): Promise<void> {
  return rerenderOnError(context.response, action, (problem) => securityPage(context, problem));
}

/** Mounts an action that needs a recently verified second factor, and then a confirmation page. */
function mountConfirmed(
  server: ServerContext,
  path: string,
  confirmationFor: (context: AccountContext) => Confirmation,
  action: (context: AccountContext) => Promise<void>,
): void {
  const route = accountRoute(server, async (context) => {
    const { request, response, csrf } = context;
    if (context.mustVerifyFactor) return response.redirect(303, withReturnTo('/mfa', request.path));
    if (request.method === 'POST') return runOrShowError(context, () => action(context));
    const { title, consequence, button } = confirmationFor(context);
    sendPage(
      response,
      <CardPage title={title}>
        <p>{consequence}</p>
        <Form action={request.path} csrf={csrf}>
          <button class="button primary danger wide">{button}</button>
        </Form>
        <a href={SECURITY_PATH}>Cancel</a>
      </CardPage>,
    );
  });
  server.app
    .route(SECURITY_PATH + path)
    .get(route)
    .post(route);
}

function factorInPath({ factors, request }: AccountContext): FactorRow {
  const factor = factors.find(({ id }) => id === textField(request.params, 'id'));
  if (!factor) throw notFound('factor');
  return factor;
}

export function mountSecurity(server: ServerContext, hashers: PasswordHashers): void {
  server.app.get(
    SECURITY_PATH,
    accountRoute(server, async (context) => sendPage(context.response, await securityPage(context))),
  );
  server.app.post(
    `${SECURITY_PATH}/password`,
    accountRoute(server, (context) =>
      runOrShowError(context, async () => {
        const { caller, principal, field, request, response } = context;
        refuseWeakPassword(field('password'), principal.email);
        await limitGuesses(server, { [`password changes of ${principal.id}`]: WRONG_PASSWORDS }, () =>
          changePassword(caller, hashers.for(clientNetworkOf(request)), field('current_password'), field('password')),
        );
        response.redirect(303, `${SECURITY_PATH}?done=password`);
      }),
    ),
  );
  mountConfirmed(
    server,
    '/factors/:id/remove',
    (context) => ({
      title: `Remove ${factorInPath(context).name}?`,
      consequence: 'You will no longer be able to sign in with it.',
      button: 'Remove',
    }),
    async (context) => {
      await removeFactor(context.caller, factorInPath(context).id);
      context.response.redirect(303, `${SECURITY_PATH}?done=removed`);
    },
  );
  mountConfirmed(
    server,
    '/recovery-codes',
    () => ({
      title: 'Replace your recovery codes?',
      consequence: 'The codes that you have now will stop working.',
      button: 'Replace',
    }),
    async ({ response, caller }) =>
      sendPage(response, <RecoveryCodesPage codes={await renewRecoveryCodes(caller)} returnTo={SECURITY_PATH} />),
  );
}
