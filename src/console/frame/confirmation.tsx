import { ActionForm } from '../parts/forms.js';
import { Panel } from '../parts/panels.js';
import type { Fields } from './fields.js';
import type { Confirmation, View } from './screen.js';

/**
 * The "are you sure?" page. Its buttons post the original form again with `confirmed` set to yes or no. "No" shows the
 * original form with the values that were typed.
 */
export function confirmationView(question: Confirmation, action: string, form: Fields): View {
  const { title, body, button, harmless, evidence, secretFields = [] } = question;
  const resentFields = form.entries.filter(([name]) => !['csrf', 'confirmed', ...secretFields].includes(name));
  return {
    title,
    narrow: true,
    body: (
      <>
        <Panel>
          <ActionForm action={action}>
            {resentFields.map(([name, value]) => (
              <input type="hidden" name={name} value={value} />
            ))}
            {typeof body === 'string' ? <p>{body}</p> : body}
            <div class="row">
              <button class={harmless ? 'button primary' : 'button primary danger'} name="confirmed" value="yes">
                {button}
              </button>
              <button class="button" name="confirmed" value="no">
                Go back
              </button>
            </div>
          </ActionForm>
        </Panel>
        {evidence}
      </>
    ),
  };
}
