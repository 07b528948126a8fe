// The page at /account/security, which shows a user's second factors and password form. Its routes are in security.tsx.
import type { VNode } from 'preact';
import { withReturnTo } from '../../http/return-to.js';
import { hasPassword } from '../../people/credentials/passwords.js';
import { countRecoveryCodes } from '../../people/credentials/recovery-codes.js';
import type { AppError } from '../../platform/errors.js';
import { isoTime } from '../../platform/validation.js';
import type { FactorRow } from '../../store/tables/accounts.js';
import { Field, Form, Notice } from '../../ui/forms.js';
import { CardPage } from '../../ui/page.js';
import { SECURITY_PATH, type AccountContext } from './account-route.js';
import { AccountField, errorAt, NewPasswordField, FormError } from './fields.js';

const SUCCESS_MESSAGES = new Map([
  ['password', 'Your password is changed, and your other sessions have ended.'],
  ['removed', 'The factor is removed.'],
]);

const day = (time: number): string => isoTime(time).slice(0, 10);

function Factor({ factor: { id, name, created_at, last_used_at } }: { readonly factor: FactorRow }): VNode {
  return (
    <li>
      <div>
        <strong>{name}</strong>
        <p class="hint">{last_used_at === null ? `Added ${day(created_at)}` : `Last used ${day(last_used_at)}`}</p>
      </div>
      <a class="button small" href={`${SECURITY_PATH}/factors/${id}/remove`} aria-label={`Remove ${name}`}>
        Remove
      </a>
    </li>
  );
}

export async function securityPage(context: AccountContext, problem?: AppError): Promise<VNode> {
  const { server, caller, principal, factors, csrf, field } = context;
  const db = server.store.read(caller.tenantId);
  const userHasPassword = await hasPassword(db, principal.id);
  const codesLeft = await countRecoveryCodes(db, principal.id);
  const success = SUCCESS_MESSAGES.get(field('done'));
  return (
    <CardPage title="Password and second factors">
      {success && <Notice tone="success">{success}</Notice>}
      <FormError problem={problem} />
      <h2>Second factors</h2>
      {!userHasPassword && principal.policy.settings.require_mfa !== 'everyone' && (
        <p>Your organisation leaves this to its own sign-in, so you are not asked for a second factor here.</p>
      )}
      {factors.length > 0 && (
        <ul class="rows">
          {factors.map((factor) => (
            <Factor factor={factor} />
          ))}
          <li>
            <div>
              <strong>Recovery codes</strong>
              <p class={codesLeft < 3 ? 'error' : 'hint'}>{codesLeft} left</p>
            </div>
            <a class="button small" href={`${SECURITY_PATH}/recovery-codes`} aria-label="Replace recovery codes">
              Replace
            </a>
          </li>
        </ul>
      )}
      <a class="button wide" href={withReturnTo('/mfa/new', SECURITY_PATH)}>
        Add a second factor
      </a>
      <h2>Password</h2>
      {userHasPassword ? (
        <Form action={`${SECURITY_PATH}/password`} csrf={csrf}>
          <AccountField email={principal.email} />
          <Field
            name="current_password"
            type="password"
            label="Current password"
            error={errorAt(problem, 'current_password')}
            autocomplete="current-password"
            autofocus={problem?.field === 'current_password'}
            required
          />
          <NewPasswordField problem={problem} />
          <button class="button wide">Change password</button>
        </Form>
      ) : (
        <p>You sign in through your organisation, and have no password here.</p>
      )}
      <a href="/console/account">Back to my account</a>
    </CardPage>
  );
}
