// A user's own password and factors.
import type { Host } from '../../http/host.js';
import { addressOf, textField } from '../../http/request.js';
import { withReturnTo } from '../../http/return-to.js';
import { removeFactor, renewRecoveryCodes } from '../../people/credentials/factors.js';
import { changePassword } from '../../people/credentials/passwords.js';
import { notFound } from '../../platform/errors.js';
import { refuseWeakPassword, type PasswordHashers } from '../../platform/crypto/passwords.js';
import type { FactorRow } from '../../store/tables/accounts.js';
import { Form } from '../../ui/forms.js';
import { CardPage, sendPage } from '../../ui/page.js';
import { accountRoute, SECURITY, type AccountVisit } from './account-route.js';
import { orShowAgain } from './public-form.js';
import { RecoveryCodesPage } from './recovery-codes-page.js';
import { securityPage } from './security-page.js';
import { limitGuesses } from './throttle.js';

const WRONG_PASSWORDS = { limit: 10, seconds: 900 };

interface Confirmation {
  readonly title: string;
  readonly consequence: string;
  readonly button: string;
}

function act(visit: AccountVisit, action: () => Promise<void>): Promise<void> {
  return orShowAgain(visit.response, action, (problem) => securityPage(visit, problem));
}

/** Asks for a factor if none was proved lately, and then whether the user means it. */
function mountConfirmed(
  host: Host,
  path: string,
  ask: (visit: AccountVisit) => Confirmation,
  action: (visit: AccountVisit) => Promise<void>,
): void {
  const route = accountRoute(host, async (visit) => {
    const { request, response, csrf } = visit;
    if (visit.mustProve) return response.redirect(303, withReturnTo('/mfa', request.path));
    if (request.method === 'POST') return act(visit, () => action(visit));
    const { title, consequence, button } = ask(visit);
    sendPage(
      response,
      <CardPage title={title}>
        <p>{consequence}</p>
        <Form action={request.path} csrf={csrf}>
          <button class="button primary danger wide">{button}</button>
        </Form>
        <a href={SECURITY}>Cancel</a>
      </CardPage>,
    );
  });
  host.app
    .route(SECURITY + path)
    .get(route)
    .post(route);
}

function factorInPath({ factors, request }: AccountVisit): FactorRow {
  const factor = factors.find(({ id }) => id === textField(request.params, 'id'));
  if (!factor) throw notFound('factor');
  return factor;
}

export function mountSecurity(host: Host, hashers: PasswordHashers): void {
  host.app.get(
    SECURITY,
    accountRoute(host, async (visit) => sendPage(visit.response, await securityPage(visit))),
  );
  host.app.post(
    `${SECURITY}/password`,
    accountRoute(host, (visit) =>
      act(visit, async () => {
        const { caller, principal, field, request, response } = visit;
        refuseWeakPassword(field('password'), principal.email);
        await limitGuesses(host, { [`password changes of ${principal.id}`]: WRONG_PASSWORDS }, () =>
          changePassword(caller, hashers.for(addressOf(request)), field('current_password'), field('password')),
        );
        response.redirect(303, `${SECURITY}?done=password`);
      }),
    ),
  );
  mountConfirmed(
    host,
    '/factors/:id/remove',
    (visit) => ({
      title: `Remove ${factorInPath(visit).name}?`,
      consequence: 'You will no longer be able to sign in with it.',
      button: 'Remove',
    }),
    async (visit) => {
      await removeFactor(visit.caller, factorInPath(visit).id);
      visit.response.redirect(303, `${SECURITY}?done=removed`);
    },
  );
  mountConfirmed(
    host,
    '/recovery-codes',
    () => ({
      title: 'Replace your recovery codes?',
      consequence: 'The codes that you have now will stop working.',
      button: 'Replace',
    }),
    async ({ response, caller }) =>
      sendPage(response, <RecoveryCodesPage codes={await renewRecoveryCodes(caller)} returnTo={SECURITY} />),
  );
}
