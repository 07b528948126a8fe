// The list of SSO connections. This folder also holds the pages that add, test and change a connection, and those for
// domains and sign-in traces. A trace is the record of one sign-in attempt, kept for troubleshooting.
import { connectionName, listConnections } from '../../tenants/connections/connections.js';
import { screen } from '../frame/screen.js';
import { Empty, Panel, Table } from '../parts/panels.js';
import { Badge, ConfigFileBadge, Link, Named, Status, Time } from '../parts/text.js';
import { PROTOCOL_NAMES } from './guides.js';
import { SSO_HEADING, SsoTabs } from './tabs.js';

export const connections = screen({
  path: '/sso',
  needs: 'sso:manage',
  view: async ({ db }) => ({
    ...SSO_HEADING,
    buttons: (
      <Link class="button primary" to="/sso/new">
        Add connection
      </Link>
    ),
    body: (
      <>
        <SsoTabs />
        <Panel>
          <Table
            rows={await listConnections(db)}
            columns={[
              [
                'Connection',
                ({ id, settings }) => <Named to={`/sso/connections/${id}`} name={connectionName(settings)} note={id} />,
              ],
              ['Protocol', ({ settings }) => PROTOCOL_NAMES[settings.protocol]],
              ['Status', ({ status }) => <Status of={status} />],
              [
                'First worked',
                ({ worked_at }) =>
                  worked_at === null ? <Badge tone="warning">Not tested</Badge> : <Time at={worked_at} />,
              ],
              ['', ({ source }) => source === 'file' && <ConfigFileBadge />],
            ]}
            empty={
              <Empty title="No connection yet">
                Add one and people sign in with their work account. Someone else can do it for you through a{' '}
                <Link to="/setup-links">set-up link</Link>.
              </Empty>
            }
          />
        </Panel>
      </>
    ),
  }),
});
