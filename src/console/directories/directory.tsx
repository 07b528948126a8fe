// The page of one SCIM directory: its status, set-up guide, credentials and request log. It serves admins, and also the
// customer's IT staff who came through a set-up link. A directory that they create is pending until an admin confirms
// it.
import type { VNode } from 'preact';
import { parseInput } from '../../platform/validation.js';
import { SSO_SETUP_PERMISSIONS } from '../../tenants/connections/connections.js';
import {
  changeDirectory,
  deleteDirectory,
  directoryChangesSchema,
  getDirectory,
  revokeDirectoryCredential,
  rotateDirectoryCredential,
} from '../../tenants/directories/directories.js';
import { credentialSchema } from '../../tenants/directories/credentials.js';
import { describeDirectory, type DirectoryView } from '../../tenants/directories/directory-view.js';
import { requireVisibleTo } from '../../tenants/setup-links/pending.js';
import { Notice } from '../../ui/forms.js';
import { screen, type PageContext } from '../frame/screen.js';
import { ActionButton, CollapsibleForm } from '../parts/forms.js';
import { Input } from '../parts/inputs.js';
import { Details, Panel, Table } from '../parts/panels.js';
import { askToRotate, readRotation } from '../parts/rotation.js';
import { StatusButtons } from '../parts/status-buttons.js';
import { Muted, Named, Status, Time } from '../parts/text.js';
import { setupLinkIdOf } from '../setup/link-id.js';
import { connectionField, CREDENTIAL_NAMES, directoryParent } from './directories.js';
import { DirectoryGuide } from './guide.js';
import { requestLog } from './requests.js';

async function directoryOf(context: PageContext<'/:id'>): Promise<DirectoryView> {
  return describeDirectory(
    context.caller,
    requireVisibleTo(context.caller.actor, await getDirectory(context.db, context.params.id), 'directory'),
  );
}

export function DirectoryDetails({ directory }: { readonly directory: DirectoryView }): VNode {
  const { name, status, connection, last_request_at } = directory;
  return (
    <Details
      of={{
        Name: name,
        Status: <Status of={status} />,
        Connection: connection,
        'Last request': <Time at={last_request_at} />,
      }}
    />
  );
}

function Credentials({ credentials, source }: DirectoryView): VNode {
  const editable = source !== 'file';
  return (
    <Panel
      title="Credentials"
      buttons={
        editable && (
          <ActionButton action="rotate" hiddenFields={{ kind: credentials.at(-1)?.kind ?? 'token' }}>
            New credential
          </ActionButton>
        )
      }
    >
      <Table
        rows={credentials}
        columns={[
          ['Kind', ({ kind }) => <Named name={CREDENTIAL_NAMES[kind]} />],
          ['Made', ({ created_at }) => <Time at={created_at} />],
          ['By', ({ maker }) => maker?.label ?? <Muted>Not known</Muted>],
          ['Expires', ({ expires_at }) => <Time at={expires_at} />],
          editable && [
            '',
            ({ id }) => (
              <ActionButton action="revoke" hiddenFields={{ id }}>
                Revoke
              </ActionButton>
            ),
          ],
        ]}
        empty={null}
      />
    </Panel>
  );
}

export const directory = screen({
  path: '/directories/:id',
  needs: SSO_SETUP_PERMISSIONS,
  async view(context) {
    const found = await directoryOf(context);
    return {
      title: found.name,
      parent: directoryParent(context),
      narrow: true,
      body: (
        <>
          {found.status === 'pending' && (
            <Notice tone="info">
              Your provider can test this directory now. It can push people once an owner confirms it.
            </Notice>
          )}
          <Panel title="Directory" buttons={<StatusButtons {...found} />}>
            <DirectoryDetails directory={found} />
            {found.source !== 'file' && context.can('sso:manage') && (
              <CollapsibleForm action="save" label="Change" submit="Save changes">
                <Input name="name" label="Name" value={found.name} required />
                {await connectionField(context, found.connection)}
              </CollapsibleForm>
            )}
          </Panel>
          <DirectoryGuide directory={found} />
          <Credentials {...found} />
          {await requestLog(context, found.id)}
        </>
      ),
    };
  },
  actions: {
    save: {
      needs: 'sso:manage',
      async run({ caller, params }, form) {
        const changes = { name: form.required('name'), connection: form.text('connection') ?? null };
        await changeDirectory(caller, params.id, parseInput(directoryChangesSchema, changes));
        return 'The directory is saved.';
      },
    },
    enable: {
      needs: 'sso:manage',
      async run({ caller, params }) {
        await changeDirectory(caller, params.id, { status: 'active' });
        return 'The directory is active.';
      },
    },
    disable: {
      needs: 'sso:manage',
      confirm: () => ({
        title: 'Disable this directory?',
        body: 'Its requests are refused, so people who leave are no longer deactivated.',
        button: 'Disable directory',
      }),
      async run({ caller, params }) {
        await changeDirectory(caller, params.id, { status: 'disabled' });
        return 'The directory is disabled.';
      },
    },
    delete: {
      needs: SSO_SETUP_PERMISSIONS,
      confirm: () => ({
        title: 'Delete this directory?',
        body: 'Its credentials stop working. What it pushed keeps giving roles until another directory takes it over, or you remove that on the Directory page.',
        button: 'Delete directory',
      }),
      async run(context) {
        await deleteDirectory(context.caller, (await directoryOf(context)).id);
        return { message: 'The directory is deleted.', to: setupLinkIdOf(context) === null ? '/directories' : '' };
      },
    },
    rotate: {
      needs: SSO_SETUP_PERMISSIONS,
      confirm: () => askToRotate('credential'),
      async run(context, form) {
        const input = parseInput(credentialSchema, { ...form.pick('kind'), ...readRotation(form) });
        const { kind, secret } = await rotateDirectoryCredential(
          context.caller,
          (await directoryOf(context)).id,
          input,
        );
        return {
          message: 'Copy the new credential now: it is not shown again.',
          secrets: [[CREDENTIAL_NAMES[kind], secret]],
        };
      },
    },
    revoke: {
      needs: SSO_SETUP_PERMISSIONS,
      confirm: () => ({
        title: 'Revoke this credential?',
        body: 'A provider that still uses it is refused from now on.',
        button: 'Revoke credential',
      }),
      async run(context, form) {
        await revokeDirectoryCredential(context.caller, (await directoryOf(context)).id, form.required('id'));
        return 'The credential is revoked.';
      },
    },
  },
});
