// The list of groups, and the page of one group. A group is either pushed by a SCIM directory or named in a sign-in's
// claims.
import type { VNode } from 'preact';
import { fold } from '../../access/fold.js';
import { READ_PEOPLE, READ_POLICY } from '../../changes/read-permissions.js';
import {
  describeGroup,
  getGroup,
  listGroupMembers,
  listGroups,
  type GroupView,
} from '../../people/groups/group-view.js';
import { describeUser } from '../../people/users/user-view.js';
import type { Reader } from '../../store/query/rows.js';
import { groups as groupRows } from '../../store/tables/directory.js';
import { Notice } from '../../ui/forms.js';
import { screen } from '../frame/screen.js';
import { Filters } from '../parts/forms.js';
import { Input } from '../parts/inputs.js';
import { Empty, Details, Pager, Panel, Table } from '../parts/panels.js';
import { PersonName, RoleBadge, RoleBadges } from '../parts/roles.js';
import { code, count, Link, Named, Status } from '../parts/text.js';

const originOf = ({ directory }: GroupView): string =>
  directory === null ? 'Sign-in claims' : `Directory ${directory}`;

type ShownGroup = GroupView & { readonly sharesName: boolean };

/**
 * Marks the groups that share their name with another group. It queries the database, because the other group may be on
 * another page of the list.
 */
async function markSharedNames(db: Reader, shown: readonly GroupView[]): Promise<ShownGroup[]> {
  const rows = await db.listAny(
    groupRows,
    'name_key',
    shown.map(({ name }) => fold(name)),
  );
  return shown.map((each) => {
    const key = fold(each.name);
    return { ...each, sharesName: rows.some(({ id, name_key }) => name_key === key && id !== each.id) };
  });
}

/**
 * The link to a new rule for this group. If another group has the same name, the link uses the id, because a rule by
 * name would match both.
 */
const newRuleFor = ({ id, name, sharesName }: ShownGroup): string =>
  `/rules/new/group?group=${encodeURIComponent(sharesName ? id : name)}`;

function GroupName({ group: { id, name, external_id, sharesName } }: { readonly group: ShownGroup }): VNode {
  const note = sharesName && (
    <span class="lines">
      {external_id && <span>External ID {code(external_id)}</span>}
      <span>ID {code(id)}</span>
    </span>
  );
  return <Named to={`/groups/${id}`} name={name} note={note} />;
}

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
            rows={await markSharedNames(db, page.items)}
            columns={[
              ['Group', (each) => <GroupName group={each} />],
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
    const described = await describeGroup(db, policy, await getGroup(db, params.id));
    const found = {
      ...described,
      sharesName: (await markSharedNames(db, [described])).some((each) => each.sharesName),
    };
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
          {found.sharesName && (
            <Notice tone="info">
              Another group has this name too, and a rule by name matches both. "Map to a role" uses this group's ID.
            </Notice>
          )}
          <Panel>
            <Details
              of={{
                From: originOf(found),
                'External ID': code(found.external_id),
                ID: found.source === 'directory' && code(found.id),
                Gives: <RoleBadges roles={found.roles} />,
              }}
            />
          </Panel>
          {members && (
            <Panel
              title="Members"
              lead={found.source === 'directory' && 'Those in groups that it holds are listed too.'}
            >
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
