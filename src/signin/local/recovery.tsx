// The page behind a recovery link, which the operator issues to make someone an owner of a locked-out tenant.
import type { ServerContext } from '../../http/server-context.js';
import { callerOf } from '../../http/request.js';
import { LINK_PATHS, linkActor } from '../../people/credentials/one-time-links.js';
import { findRecovery, recover } from '../../people/credentials/owner-recovery.js';
import type { PasswordHashers } from '../../platform/crypto/passwords.js';
import { Form, Notice } from '../../ui/forms.js';
import { CardPage } from '../../ui/page.js';
import { AccountField, hashNewPassword, NewPasswordField, FormError } from './fields.js';
import { continueToMfa, mountPublicForm, tenantOfLink } from './public-form.js';

export function mountRecovery(server: ServerContext, hashers: PasswordHashers): void {
  mountPublicForm(server, LINK_PATHS.recovery, {
    async load({ field }) {
      const { tenantId, email } = await findRecovery(server, field('token'));
      return { policy: await tenantOfLink(server, tenantId), email };
    },

    render: ({ policy: { settings }, email }, { csrf, field }, problem) => (
      <CardPage title={`Recover ${settings.name}`}>
        <Notice tone="warning">
          This account becomes an owner. Its sessions end, and its password and second factors are replaced.
          {settings.enforce_sso && ' It is listed as an emergency account that may use a password.'}
        </Notice>
        <FormError problem={problem} />
        <Form action={LINK_PATHS.recovery} csrf={csrf} hiddenFields={{ token: field('token') }}>
          <AccountField email={email} />
          <NewPasswordField problem={problem} />
          <button class="button primary wide">Recover access</button>
        </Form>
      </CardPage>
    ),

    async submit({ policy, email }, context) {
      const hash = await hashNewPassword(hashers, context, email);
      const caller = callerOf(server, context.request, policy.tenant.id, linkActor('recovery'));
      await continueToMfa(server, context, (cookieHashes) =>
        recover(caller, context.field('token'), hash, cookieHashes),
      );
    },
  });
}
