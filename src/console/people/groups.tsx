import { READ_PEOPLE, READ_POLICY } from '../../changes/read-needs.js';
import { describeGroup, getGroup, listGroupMembers, listGroups, type GroupView } from '../../people/group-view.js';
import { describeUser } from '../../people/user-view.js';
import { screen } from '../frame/screen.js';
import { Filters } from '../parts/forms.js';
import { Input } from '../parts/inputs.js';
import { Empty, Facts, Pager, Panel, Table } from '../parts/panels.js';
import { PersonName, RoleBadge, RoleBadges } from '../parts/roles.js';
import { count, Link, Named, Status } from '../parts/text.js';

const originOf = ({ directory }: GroupView): string =>
  directory === null ? 'Sign-in claims' : `Directory ${directory}`;
const newRuleFor = ({ name }: GroupView): string => `/rules/new/group?group=${encodeURIComponent(name)}`;

export const groups = screen({
  path: '/groups',
  needs: READ_POLICY,
  async view({ db, policy, query, can }) {
    const page = await listGroups(db, policy, { ...query.page(), search: query.text('search') });
    return {
      title: 'Groups',
      lead: 'As your provider has sent them. Change their members there.',
      body: (
        <Panel>
          <Filters>
            <Input name="search" type="search" label="Search" placeholder="Part of a name" />
          </Filters>
          <Table
            rows={page.items}
            columns={[
              ['Group', ({ id, name }) => <Named to={`/groups/${id}`} name={name} />],
              ['From', originOf],
              ['Members', ({ member_count }) => count(member_count)],
              ['Gives', ({ roles }) => <RoleBadges roles={roles} />],
              can('roles:manage') && [
                '',
                (each) => (
                  <Link class="button small" to={newRuleFor(each)}>
                    Map to a role
                  </Link>
                ),
              ],
            ]}
            empty={
              <Empty title="No group found">
                Groups appear when a directory pushes them, or when a sign-in names them.
              </Empty>
            }
          />
          <Pager page={page} />
        </Panel>
      ),
    };
  },
});

export const group = screen({
  path: '/groups/:id',
  needs: READ_POLICY,
  async view({ db, policy, params, query, can }) {
    const found = await describeGroup(db, policy, await getGroup(db, params.id));
    const members = can(READ_PEOPLE) && (await listGroupMembers(db, params.id, query.page()));
    return {
      title: found.name,
      parent: ['Groups', '/groups'],
      buttons: can('roles:manage') && (
        <Link class="button primary" to={newRuleFor(found)}>
          Map to a role
        </Link>
      ),
      body: (
        <>
          <Panel>
            <Facts
              of={{
                From: originOf(found),
                'External ID': found.external_id,
                Gives: <RoleBadges roles={found.roles} />,
              }}
            />
          </Panel>
          {members && (
            <Panel title="Members">
              <Table
                rows={members.items.map((person) => describeUser(policy, person))}
                columns={[
                  ['Person', (user) => <PersonName user={user} />],
                  ['Status', ({ status }) => <Status of={status} />],
                  ['Role', ({ role }) => <RoleBadge role={role} />],
                ]}
                empty={<Empty title="No members" />}
              />
              <Pager page={members} />
            </Panel>
          )}
        </>
      ),
    };
  },
});
