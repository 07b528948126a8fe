import { ActionForm } from '../parts/forms.js';
import { Panel } from '../parts/panels.js';
import type { Fields } from './fields.js';
import type { Confirmation, View } from './screen.js';

/** Sends the same form again with the answer. Going back shows it as it was filled in. */
export function confirmationView(question: Confirmation, action: string, form: Fields): View {
  const { title, body, button, harmless, evidence, withheld = [] } = question;
  const carried = form.entries.filter(([name]) => !['csrf', 'confirmed', ...withheld].includes(name));
  return {
    title,
    narrow: true,
    body: (
      <>
        <Panel>
          <ActionForm action={action}>
            {carried.map(([name, value]) => (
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
