// Two pages: "forgot password", which mails a reset link, and the page behind that link, which sets a new password.
import { fold } from '../../access/fold.js';
import type { ServerContext } from '../../http/server-context.js';
import { enforceRate } from '../../http/rate-limit.js';
import { clientNetworkOf, callerOf } from '../../http/request.js';
import { canMail, LINK_PATHS, linkActor } from '../../people/credentials/one-time-links.js';
import { findReset, requestPasswordReset, resetPassword } from '../../people/credentials/password-reset.js';
import { PASSWORD_FORM } from '../../people/credentials/passwords.js';
import { isEmail } from '../../platform/addresses.js';
import { conflict, invalid } from '../../platform/errors.js';
import type { PasswordHashers } from '../../platform/crypto/passwords.js';
import { Field, Form } from '../../ui/forms.js';
import { CardPage, sendPage } from '../../ui/page.js';
import { AccountField, errorAt, hashNewPassword, NewPasswordField, FormError } from './fields.js';
import { continueToMfa, mountPublicForm, tenantInPath, tenantOfLink } from './public-form.js';

const RESETS_PER_IP = { limit: 100, seconds: 3600 };
const RESETS_PER_EMAIL = { limit: 5, seconds: 3600 };

function mountForgotPassword(server: ServerContext): void {
  mountPublicForm(server, '/login/:tenant/forgot-password', {
    load: ({ request }) => tenantInPath(server, request),

    render: ({ tenant: { slug } }, { csrf, field }, problem) => (
      <CardPage title="Reset your password">
        {canMail(server) ? (
          <Form action={`/login/${slug}/forgot-password`} csrf={csrf}>
            <FormError problem={problem} />
            <Field
              name="email"
              type="email"
              label="E-mail address"
              value={field('email')}
              error={errorAt(problem, 'email')}
              autocomplete="username"
              autofocus
              required
            />
            <button class="button primary wide">Send a link</button>
          </Form>
        ) : (
          <p>This server sends no mail. Ask your administrator for a link that resets your password.</p>
        )}
        <a href={`/login/${slug}/password`}>Back to sign-in</a>
      </CardPage>
    ),

    async submit({ tenant }, { request, response, field }) {
      const email = field('email').trim();
      if (!canMail(server)) throw conflict('no_mail', 'This server sends no mail.');
      if (!isEmail(email)) throw invalid('Enter an address such as you@company.example.', 'email');
      await enforceRate(server, `resets from ${clientNetworkOf(request)}`, RESETS_PER_IP);
      await enforceRate(server, `resets of ${tenant.id} ${fold(email)}`, RESETS_PER_EMAIL);
      requestPasswordReset(callerOf(server, request, tenant.id, PASSWORD_FORM), email);
      sendPage(
        response,
        <CardPage title="Check your mail">
          <p>
            If <strong>{email}</strong> has a password here, a link is on its way. It works for an hour.
          </p>
          <a href={`/login/${tenant.slug}/password`}>Back to sign-in</a>
        </CardPage>,
      );
    },
  });
}

export function mountPasswordReset(server: ServerContext, hashers: PasswordHashers): void {
  mountForgotPassword(server);
  mountPublicForm(server, LINK_PATHS.reset, {
    async load({ field }) {
      const { tenantId, user } = await findReset(server, field('token'));
      return { policy: await tenantOfLink(server, tenantId), user };
    },

    render: ({ policy, user }, { csrf, field }, problem) => (
      <CardPage title="Choose a new password">
        <p>This signs you out of {policy.settings.name} everywhere. You will still need your second factor.</p>
        <FormError problem={problem} />
        <Form action={LINK_PATHS.reset} csrf={csrf} hiddenFields={{ token: field('token') }}>
          <AccountField email={user.email} />
          <NewPasswordField problem={problem} />
          <button class="button primary wide">Set password</button>
        </Form>
      </CardPage>
    ),

    async submit({ policy, user }, context) {
      const hash = await hashNewPassword(hashers, context, user.email);
      const caller = callerOf(server, context.request, policy.tenant.id, linkActor('reset'));
      await continueToMfa(server, context, (cookieHashes) =>
        resetPassword(caller, context.field('token'), hash, cookieHashes),
      );
    },
  });
}
