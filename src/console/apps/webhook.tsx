// The page of one webhook: its settings, signing secret and delivery log. `maker` is whoever created the secret.
import type { VNode } from 'preact';
import { notFound } from '../../platform/errors.js';
import { parseInput } from '../../platform/validation.js';
import { listDeliveries, replayDeliveries } from '../../tenants/webhooks/deliveries.js';
import { WEBHOOK_EVENTS, webhookChangesSchema } from '../../tenants/webhooks/webhook-schema.js';
import { deleteWebhook, listWebhooks, rotateWebhookSecret, updateWebhook } from '../../tenants/webhooks/webhooks.js';
import { screen } from '../frame/screen.js';
import { ActionButton, ActionForm } from '../parts/forms.js';
import { Checkbox, Choices, Input } from '../parts/inputs.js';
import { Empty, Pager, Panel, Table } from '../parts/panels.js';
import { askToRotate, readRotation } from '../parts/rotation.js';
import { Named, plural, Status, Time } from '../parts/text.js';

export function WebhookFields({ url, events }: { readonly url?: string; readonly events: readonly string[] }): VNode {
  return (
    <>
      <Input name="url" label="URL" value={url} required />
      <Choices name="events" label="Events" options={WEBHOOK_EVENTS.map((each) => [each, each])} chosen={events} />
    </>
  );
}

export const webhook = screen({
  path: '/apps/:app/webhooks/:webhook',
  needs: 'apps:manage',
  async view({ caller, params, query }) {
    const found = (await listWebhooks(caller, params.app, { limit: 100 })).items.find(
      ({ id }) => id === params.webhook,
    );
    if (!found) throw notFound('webhook');
    const deliveries = await listDeliveries(caller, params, query.page());
    return {
      title: `Webhook ${found.id}`,
      lead: found.maker && `Its secret was made by ${found.maker.label}.`,
      parent: [params.app, `/apps/${params.app}`],
      narrow: true,
      buttons: (
        <>
          <ActionButton action="rotate" variant="">
            Replace secret
          </ActionButton>
          <ActionButton action="delete" variant="danger">
            Delete
          </ActionButton>
        </>
      ),
      body: (
        <>
          <Panel>
            <ActionForm action="save" submit="Save changes">
              <WebhookFields {...found} />
              <Checkbox
                name="enabled"
                label="Send events"
                checked={found.enabled}
                hint="A receiver that answers 410 turns this off."
              />
            </ActionForm>
          </Panel>
          <Panel
            title="Deliveries"
            buttons={deliveries.total > 0 && <ActionButton action="replay">Resend all that failed</ActionButton>}
          >
            <Table
              rows={deliveries.items}
              columns={[
                ['Event', ({ event_type, last_error }) => <Named name={event_type} note={last_error} />],
                ['Status', ({ status }) => <Status of={status} />],
                ['Attempts', ({ attempts }) => attempts],
                ['When', ({ created_at }) => <Time at={created_at} />],
                [
                  '',
                  ({ id }) => (
                    <ActionButton action="replay" hiddenFields={{ id }}>
                      Resend
                    </ActionButton>
                  ),
                ],
              ]}
              empty={<Empty title="Nothing sent yet">Each event appears here with the receiver's answer.</Empty>}
            />
            <Pager page={deliveries} />
          </Panel>
        </>
      ),
    };
  },
  actions: {
    save: {
      needs: 'apps:manage',
      async run({ caller, params }, form) {
        const changes = { url: form.required('url'), events: form.all('events'), enabled: form.checked('enabled') };
        await updateWebhook(caller, params, parseInput(webhookChangesSchema, changes));
        return 'The webhook is saved.';
      },
    },
    replay: {
      needs: 'apps:manage',
      async run({ caller, params }, form) {
        const { replayed } = await replayDeliveries(caller, params, form.text('id'));
        if (replayed === 0) return 'There is nothing to send again.';
        return `${plural(replayed, 'delivery', 'deliveries')} will be sent again.`;
      },
    },
    rotate: {
      needs: 'apps:manage',
      confirm: () => askToRotate('secret'),
      run: async ({ caller, params }, form) => ({
        message: 'Copy the new secret now: it is not shown again.',
        secrets: [['Signing secret', (await rotateWebhookSecret(caller, params, readRotation(form))).secret]],
      }),
    },
    delete: {
      needs: 'apps:manage',
      confirm: () => ({
        title: 'Delete this webhook?',
        body: 'Deliveries that are still waiting are dropped, and so is its log.',
        button: 'Delete webhook',
      }),
      async run({ caller, params }) {
        await deleteWebhook(caller, params);
        return { message: 'The webhook is deleted.', to: `/apps/${params.app}` };
      },
    },
  },
});
