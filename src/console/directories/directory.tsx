import type { VNode } from 'preact';
import { parseInput } from '../../platform/validation.js';
import { SETS_UP_SSO } from '../../tenants/connections/connections.js';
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
import { screen, type Visit } from '../frame/screen.js';
import { ActionButton, FoldedForm } from '../parts/forms.js';
import { Input } from '../parts/inputs.js';
import { Facts, Panel, Table } from '../parts/panels.js';
import { askToRotate, readRotation } from '../parts/rotation.js';
import { Switches } from '../parts/switches.js';
import { Muted, Named, Status, Time } from '../parts/text.js';
import { setupLinkOf } from '../setup/reach.js';
import { connectionField, CREDENTIAL_NAMES, directoryParent } from './directories.js';
import { DirectoryGuide } from './guide.js';
import { requestLog } from './requests.js';

async function directoryOf(visit: Visit<'/:id'>): Promise<DirectoryView> {
  return describeDirectory(
    visit.caller,
    requireVisibleTo(visit.caller.actor, await getDirectory(visit.db, visit.params.id), 'directory'),
  );
}

export function DirectoryFacts({ directory }: { readonly directory: DirectoryView }): VNode {
  const { name, status, connection, last_request_at } = directory;
  return (
    <Facts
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
          <ActionButton action="rotate" carry={{ kind: credentials.at(-1)?.kind ?? 'token' }}>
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
              <ActionButton action="revoke" carry={{ id }}>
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
  needs: SETS_UP_SSO,
  async view(visit) {
    const found = await directoryOf(visit);
    return {
      title: found.name,
      parent: directoryParent(visit),
      narrow: true,
      body: (
        <>
          {found.status === 'pending' && (
            <Notice tone="info">
              Your provider can test this directory now. It can push people once an owner confirms it.
            </Notice>
          )}
          <Panel title="Directory" buttons={<Switches {...found} />}>
            <DirectoryFacts directory={found} />
            {found.source !== 'file' && visit.can('sso:manage') && (
              <FoldedForm action="save" label="Change" submit="Save changes">
                <Input name="name" label="Name" value={found.name} required />
                {await connectionField(visit, found.connection)}
              </FoldedForm>
            )}
          </Panel>
          <DirectoryGuide directory={found} />
          <Credentials {...found} />
          {await requestLog(visit, found.id)}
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
      needs: SETS_UP_SSO,
      confirm: () => ({
        title: 'Delete this directory?',
        body: 'Its credentials stop working. What it pushed keeps giving roles until another directory takes it over, or you remove that on the Directory page.',
        button: 'Delete directory',
      }),
      async run(visit) {
        await deleteDirectory(visit.caller, (await directoryOf(visit)).id);
        return { message: 'The directory is deleted.', to: setupLinkOf(visit) === null ? '/directories' : '' };
      },
    },
    rotate: {
      needs: SETS_UP_SSO,
      confirm: () => askToRotate('credential'),
      async run(visit, form) {
        const input = parseInput(credentialSchema, { ...form.pick('kind'), ...readRotation(form) });
        const { kind, secret } = await rotateDirectoryCredential(visit.caller, (await directoryOf(visit)).id, input);
        return {
          message: 'Copy the new credential now: it is not shown again.',
          secrets: [[CREDENTIAL_NAMES[kind], secret]],
        };
      },
    },
    revoke: {
      needs: SETS_UP_SSO,
      confirm: () => ({
        title: 'Revoke this credential?',
        body: 'A provider that still uses it is refused from now on.',
        button: 'Revoke credential',
      }),
      async run(visit, form) {
        await revokeDirectoryCredential(visit.caller, (await directoryOf(visit)).id, form.required('id'));
        return 'The credential is revoked.';
      },
    },
  },
});
