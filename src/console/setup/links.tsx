// The admin's pages for set-up links. Such a link lets IT staff with no account configure one connection and one
// directory, which stay pending (not in use) until an admin confirms them here. `revision` is a hash of the pending
// settings, so confirming fails if they changed after the admin read them.
import { parseInput } from '../../platform/validation.js';
import { describeDirectory } from '../../tenants/directories/directory-view.js';
import { describeSetupLink, type SetupLinkView } from '../../tenants/setup-links/setup-link-view.js';
import {
  confirmSetupLink,
  createSetupLink,
  getSetupLink,
  listSetupLinks,
  newSetupLinkSchema,
  pendingSetup,
  revokeSetupLink,
} from '../../tenants/setup-links/setup-links.js';
import { DirectoryDetails } from '../directories/directory.js';
import { screen } from '../frame/screen.js';
import { ActionButton, CollapsibleForm } from '../parts/forms.js';
import { Input, Select } from '../parts/inputs.js';
import { Empty, Details, Panel, Table } from '../parts/panels.js';
import { Badge, Link, Named, Status, Time } from '../parts/text.js';
import { connectionDetails } from '../sso/connection-facts.js';

export function awaitsConfirmation({ pending, status }: SetupLinkView): boolean {
  return pending.length > 0 && status !== 'revoked';
}

export const setupLinks = screen({
  path: '/setup-links',
  needs: 'sso:manage',
  view: async ({ db, policy }) => ({
    title: 'Set-up links',
    lead: 'Let whoever runs your identity provider set up single sign-on and the directory. They see nothing else, and nothing counts until you confirm it.',
    body: (
      <Panel>
        <Table
          rows={await Promise.all((await listSetupLinks(db)).map((link) => describeSetupLink(db, policy, link)))}
          columns={[
            ['For', ({ id, name }) => <Named to={`/setup-links/${id}`} name={name} note={id} />],
            ['Status', ({ status }) => <Status of={status} />],
            ['Made by', ({ maker }) => maker?.label ?? 'Operator'],
            ['Expires', ({ expires_at }) => <Time at={expires_at} />],
            ['', (link) => awaitsConfirmation(link) && <Badge tone="warning">Ready for review</Badge>],
          ]}
          empty={<Empty title="No link yet">Make one and send it to your IT team. They need no account here.</Empty>}
        />
        <CollapsibleForm action="create" label="Make a link" submit="Make link">
          <div class="fields">
            <Input name="name" label="Who is it for?" placeholder="IT help desk" required />
            <Select
              name="expires_at"
              label="Expires"
              value="168"
              options={[
                ['24', 'In 1 day'],
                ['168', 'In 7 days'],
                ['720', 'In 30 days'],
              ]}
            />
          </div>
        </CollapsibleForm>
      </Panel>
    ),
  }),
  actions: {
    create: {
      needs: 'sso:manage',
      async run({ caller }, form) {
        const { url } = await createSetupLink(
          caller,
          parseInput(newSetupLinkSchema, { ...form.pick('name'), expires_at: form.expiry() }),
        );
        return { message: 'Pass this link on now: it is not shown again.', secrets: [['Set-up link', url]] };
      },
    },
  },
});

export const setupLink = screen({
  path: '/setup-links/:id',
  needs: 'sso:manage',
  async view(context) {
    const { db, policy, caller, params } = context;
    const link = await describeSetupLink(db, policy, await getSetupLink(db, params.id));
    const { connection, directory, revision } = await pendingSetup(db, link.id);
    return {
      title: `Set-up by ${link.name}`,
      parent: ['Set-up links', '/setup-links'],
      narrow: true,
      buttons: (
        <>
          {link.status !== 'confirmed' && link.status !== 'revoked' && (
            <ActionButton action="revoke" variant="danger">
              Revoke
            </ActionButton>
          )}
          {awaitsConfirmation(link) && (
            <ActionButton action="confirm" hiddenFields={{ revision }} variant="primary">
              Confirm
            </ActionButton>
          )}
        </>
      ),
      body: (
        <>
          <Panel>
            <Details
              of={{
                Status: <Status of={link.status} />,
                'Made by': link.maker?.label ?? 'Operator',
                Expires: <Time at={link.expires_at} />,
              }}
            />
            {link.pending.length === 0 && <Empty title="Nothing waits to be confirmed" />}
          </Panel>
          {connection && (
            <Panel
              title="Connection"
              buttons={
                <Link class="button small" to={`/sso/connections/${link.id}`}>
                  Open connection
                </Link>
              }
            >
              {await connectionDetails(context, connection)}
            </Panel>
          )}
          {directory && (
            <Panel
              title="Directory"
              buttons={
                <Link class="button small" to={`/directories/${link.id}`}>
                  Open directory
                </Link>
              }
            >
              <DirectoryDetails directory={await describeDirectory(caller, directory)} />
            </Panel>
          )}
        </>
      ),
    };
  },
  actions: {
    confirm: {
      needs: 'sso:manage',
      confirm: () => ({
        title: 'Put this set-up in service?',
        body: 'Whoever controls this provider can then sign in as anyone in your organisation, and add or deactivate people. The link itself stops working.',
        button: 'Confirm set-up',
        harmless: true,
      }),
      async run({ caller, params }, form) {
        await confirmSetupLink(caller, params.id, { revision: form.required('revision') });
        return 'The set-up is confirmed and in service.';
      },
    },
    revoke: {
      needs: 'sso:manage',
      confirm: () => ({
        title: 'Revoke this link?',
        body: 'It stops working at once. What it has made stays pending, and affects nobody.',
        button: 'Revoke link',
      }),
      async run({ caller, params }) {
        await revokeSetupLink(caller, params.id);
        return 'The link is revoked.';
      },
    },
  },
});
