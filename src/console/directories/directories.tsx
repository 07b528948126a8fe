// The list of SCIM directories, and the page that adds one. This folder also holds the pages for one directory, its
// request log, and groups.
import type { VNode } from 'preact';
import { directoriesWithOrphanedData } from '../../people/provisioning/orphaned-data.js';
import { parseInput } from '../../platform/validation.js';
import { listConnections, SSO_SETUP_PERMISSIONS } from '../../tenants/connections/connections.js';
import { createDirectory, directorySchema, listDirectories } from '../../tenants/directories/directories.js';
import { describeDirectory } from '../../tenants/directories/directory-view.js';
import { screen, type View, type PageContext } from '../frame/screen.js';
import { ActionForm } from '../parts/forms.js';
import { Choices, Input, Select, type Option } from '../parts/inputs.js';
import { Empty, Panel, Table } from '../parts/panels.js';
import { ConfigFileBadge, Link, Muted, Named, Status, Time } from '../parts/text.js';
import { OrphanedDataPanel, removeOrphanedDataAction } from './orphaned-data.js';
import { unusedId, setupLinkIdOf } from '../setup/link-id.js';

export const CREDENTIAL_NAMES = { token: 'Bearer token', client_secret: 'Client secret' };

export function directoryParent(context: PageContext): View['parent'] {
  return setupLinkIdOf(context) === null ? ['Directory', '/directories'] : ['Set-up', ''];
}

/**
 * The field that chooses the SSO connection of the same provider as the directory. It is left out for someone who came
 * through a set-up link, because the directory and the connection that they create are paired when an admin confirms
 * them.
 */
export async function connectionField(context: PageContext, value?: string | null): Promise<VNode | null> {
  if (setupLinkIdOf(context) !== null) return null;
  const options = (await listConnections(context.db)).map(({ id }): Option => [id, id]);
  return (
    <Select
      name="connection"
      label="Connection of the same provider"
      value={value === undefined && options.length === 1 ? options[0]?.[0] : value}
      options={[['', 'None'], ...options]}
      hint="Its sign-ins are then matched to this directory's people by externalId or userName."
    />
  );
}

export const directories = screen({
  path: '/directories',
  needs: 'sso:manage',
  view: async ({ db, policy, caller }) => ({
    title: 'Directory',
    lead: 'Your provider pushes people and groups over SCIM, so a leaver loses access at once.',
    buttons: (
      <Link class="button primary" to="/directories/new">
        Add directory
      </Link>
    ),
    body: (
      <>
        <OrphanedDataPanel deleted={await directoriesWithOrphanedData(db, policy)} />
        <Panel>
          <Table
            rows={await Promise.all((await listDirectories(db)).map((row) => describeDirectory(caller, row)))}
            columns={[
              ['Directory', ({ id, name }) => <Named to={`/directories/${id}`} name={name} note={name !== id && id} />],
              ['Status', ({ status }) => <Status of={status} />],
              ['Connection', ({ connection }) => connection ?? <Muted>None</Muted>],
              ['Last request', ({ last_request_at }) => <Time at={last_request_at} />],
              ['', ({ source }) => source === 'file' && <ConfigFileBadge />],
            ]}
            empty={
              <Empty title="No directory yet">
                Without one, Rolegate learns of a change only at someone's next sign-in, and never hears that they left.
              </Empty>
            }
          />
        </Panel>
      </>
    ),
  }),
  // This action removes orphaned directory data. Its name is in released form URLs, so it cannot change.
  actions: { 'remove-leftovers': removeOrphanedDataAction },
});

export const newDirectory = screen({
  path: '/directories/new',
  needs: SSO_SETUP_PERMISSIONS,
  view: async (context) => ({
    title: 'Add a directory',
    lead: 'You get an address and a credential to enter at your provider.',
    parent: directoryParent(context),
    narrow: true,
    body: (
      <Panel>
        <ActionForm action="create" submit="Add directory">
          <Input name="name" label="Name" placeholder="Okta" required />
          {await connectionField(context)}
          <Choices
            single
            name="credential"
            label="Your provider authenticates with"
            chosen={['token']}
            options={[
              ['token', 'A bearer token', 'What most providers use'],
              ['client_secret', 'OAuth client credentials'],
            ]}
          />
        </ActionForm>
      </Panel>
    ),
  }),
  actions: {
    create: {
      needs: SSO_SETUP_PERMISSIONS,
      async run(context, form) {
        const baseId =
          form
            .required('name')
            .toLowerCase()
            .match(/[a-z0-9]+/g)
            ?.join('-')
            .slice(0, 40) ?? 'directory';
        // A directory with the id "new" could not be opened, because /directories/new is this page.
        const id = unusedId(context, baseId === 'new' ? 'directory' : baseId, await listDirectories(context.db));
        const input = {
          id,
          ...form.pick('name', 'credential'),
          ...(setupLinkIdOf(context) === null && form.pick('connection')),
        };
        const { credential } = await createDirectory(context.caller, parseInput(directorySchema, input));
        return {
          message: 'The directory is added. Copy its credential now: it is not shown again.',
          secrets: [[CREDENTIAL_NAMES[credential.kind], credential.secret]],
          to: `/directories/${id}`,
        };
      },
    },
  },
});
