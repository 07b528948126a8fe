// The panels on a deactivated user's page. One lists what the deactivation revoked (`ended`). The other lists the
// secrets that the user created which still work (`goes_on`), and offers to replace each.
import type { VNode } from 'preact';
import type { Caller } from '../../changes/change.js';
import { describeOffboarding, type Offboarding } from '../../people/users/offboarding.js';
import type { UserView } from '../../people/users/user-view.js';
import { notFound } from '../../platform/errors.js';
import { parseInput } from '../../platform/validation.js';
import type { Rotation } from '../../tenants/apps/app-schema.js';
import { rotateAppKey } from '../../tenants/apps/apps.js';
import { rotateDirectoryCredential } from '../../tenants/directories/directories.js';
import { credentialSchema } from '../../tenants/directories/credentials.js';
import type { ServiceCredential } from '../../tenants/keys/service-credentials.js';
import { rotateWebhookSecret } from '../../tenants/webhooks/webhooks.js';
import type { Action, PageContext } from '../frame/screen.js';
import { ActionButton } from '../parts/forms.js';
import { Details, Panel, Table } from '../parts/panels.js';
import { nameOf } from '../parts/roles.js';
import { askToRotate, readRotation } from '../parts/rotation.js';
import { count, Link, Muted, Named, Time } from '../parts/text.js';

const KINDS = { directory_credential: 'Directory credential', app_key: 'App key', webhook: 'Webhook secret' };

function RevokedPanel({ ended }: { readonly ended: NonNullable<Offboarding['ended']> }): VNode {
  const names = (list: readonly { readonly name: string }[]): string => list.map(({ name }) => name).join(', ');
  return (
    <Panel title="Revoked at deactivation" lead="None of this returns if they are reactivated.">
      <Details
        of={{
          Sessions: count(ended.sessions),
          Grants: count(ended.grants),
          'Admin keys': names(ended.admin_keys) || 'None',
          'Invites that they gave':
            ended.invites.length === 0 ? (
              'None'
            ) : (
              <span class="row">
                {ended.invites.map((user) => (
                  <Link to={`/users/${user.id}`}>{nameOf(user)}</Link>
                ))}
              </span>
            ),
          'Set-up links': names(ended.setup_links),
          'Reset links': ended.reset_links > 0 && count(ended.reset_links),
        }}
      />
    </Panel>
  );
}

function ReplaceButton({
  context,
  secret,
}: {
  readonly context: PageContext;
  readonly secret: ServiceCredential;
}): VNode {
  if (!context.can(secret.directory === null ? 'apps:manage' : 'sso:manage')) return <Muted>Ask an owner</Muted>;
  return (
    <ActionButton action="rotate" hiddenFields={{ what: secret.rotate }}>
      Replace
    </ActionButton>
  );
}

export async function offboarding(context: PageContext, user: UserView): Promise<VNode | null> {
  if (user.status !== 'deactivated') return null;
  const { ended, goes_on } = await describeOffboarding(context, user.id);
  return (
    <>
      {ended && <RevokedPanel ended={ended} />}
      {goes_on.length > 0 && (
        <Panel title="Secrets that they made" lead="These still work, and they may have a copy. Replace each.">
          <Table
            rows={goes_on}
            columns={[
              ['Secret', ({ name, type }) => <Named name={name} note={KINDS[type]} />],
              ['Stops working', ({ expires_at }) => <Time at={expires_at} />],
              ['', (secret) => <ReplaceButton context={context} secret={secret} />],
            ]}
            empty={null}
          />
        </Panel>
      )}
    </>
  );
}

async function rotate(caller: Caller, secret: ServiceCredential, rotation: Rotation): Promise<string> {
  const { directory, kind, app, webhook } = secret;
  if (directory !== null)
    return (await rotateDirectoryCredential(caller, directory, parseInput(credentialSchema, { kind, ...rotation })))
      .secret;
  if (app === null) throw notFound('secret');
  if (webhook !== null) return (await rotateWebhookSecret(caller, { app, webhook }, rotation)).secret;
  return (await rotateAppKey(caller, app, rotation)).key;
}

export const rotateSecretAction: Action<'/:id'> = {
  needs: ['sso:manage', 'apps:manage'],
  confirm: () => askToRotate('secret'),
  async run(context, form) {
    const { goes_on } = await describeOffboarding(context, context.params.id);
    // A secret's `rotate` is the admin API path that replaces it. The form uses that path as the secret's id.
    const secret = goes_on.find((each) => each.rotate === form.text('what'));
    if (!secret) throw notFound('secret');
    return {
      message: 'Copy the new secret now: it is not shown again.',
      secrets: [[`${KINDS[secret.type]} of ${secret.name}`, await rotate(context.caller, secret, readRotation(form))]],
    };
  },
};
