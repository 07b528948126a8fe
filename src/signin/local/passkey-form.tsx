import type { ComponentChildren, VNode } from 'preact';
import { Form } from '../../ui/forms.js';
import type { AccountContext } from './account-route.js';
import { errorAt, type WithProblem } from './fields.js';

export const PASSKEY_SCRIPT = 'passkey.js';

interface Props extends WithProblem {
  readonly context: AccountContext;
  /**
   * The form's URL. `PASSKEY_SCRIPT` asks `{action}/options` for the WebAuthn challenge, and then sends the form with
   * the browser's answer.
   */
  readonly action: string;
  readonly children: ComponentChildren;
}

export function PasskeyForm({ context: { csrf, returnTo }, action, problem, children }: Props): VNode {
  const error = errorAt(problem, 'passkey');
  return (
    <Form id="passkey" action={action} csrf={csrf} hiddenFields={{ return_to: returnTo, answer: '' }}>
      {children}
      <p id="passkey-error" class="error" role="alert" hidden={error === undefined}>
        {error}
      </p>
    </Form>
  );
}
