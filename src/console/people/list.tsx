// The list of users, with search, filters and a menu that changes a role. This folder also holds the invite form and
// the pages of one user, which start at person.tsx.
import type { VNode } from 'preact';
import { READ_PEOPLE } from '../../changes/read-permissions.js';
import { describeUser, listPeople, userFilterSchema, type UserView } from '../../people/users/user-view.js';
import { parseInput } from '../../platform/validation.js';
import { useRenderState } from '../frame/context.js';
import { screen } from '../frame/screen.js';
import { Filters } from '../parts/forms.js';
import { Input, Select, type Option } from '../parts/inputs.js';
import { Empty, Pager, Panel, Table } from '../parts/panels.js';
import { nameOf, PersonName, RoleBadge, RoleBadges, roleOptions } from '../parts/roles.js';
import { Badge, count, humanize, Link, Muted, Status, Time } from '../parts/text.js';
import { countDuplicates } from '../duplicates/duplicates.js';
import { RoleChooser, setRole } from './role-change.js';

const STATUSES: readonly Option[] = [
  ['', 'Any'],
  ['active', 'Active'],
  ['invited', 'Invite pending'],
  ['deactivated', 'Deactivated'],
];
const MAX_SCOPES_SHOWN = 1;

function Scopes({ user: { scopes, invite, status } }: { readonly user: UserView }): VNode {
  const pendingInvite = status === 'invited' ? invite : null;
  const held =
    pendingInvite?.scopes?.map((scope) => ({ scope, role: pendingInvite.role })) ??
    Object.entries(scopes).map(([scope, { role }]) => ({ scope, role }));
  if (held.length === 0) return <Muted>–</Muted>;
  return (
    <span class="row">
      <RoleBadges roles={held.slice(0, MAX_SCOPES_SHOWN)} />
      {held.length > MAX_SCOPES_SHOWN && <Muted>+{held.length - MAX_SCOPES_SHOWN}</Muted>}
    </span>
  );
}

function Role({ user, scope }: { readonly user: UserView; readonly scope: string | undefined }): VNode {
  const { context } = useRenderState();
  if (user.status === 'invited' && user.invite?.scopes === null) return <RoleBadge role={user.invite.role} />;
  if (scope !== undefined) return <RoleBadge role={user.scopes[scope]?.role ?? user.role} />;
  if (user.status !== 'active' || !context.can('users:manage')) return <RoleBadge role={user.role} />;
  return (
    <RoleChooser
      whose={nameOf(user)}
      role={user.role}
      options={roleOptions(context)}
      hiddenFields={{ user: user.id }}
    />
  );
}

export const people = screen({
  path: '/users',
  needs: READ_PEOPLE,
  async view({ db, policy, query, can }) {
    const filter = parseInput(userFilterSchema, query.pick('search', 'status', 'role', 'scope'));
    const page = await listPeople(db, policy, filter, query.page());
    const roles = [...policy.roles.values()].map(({ id, definition }): Option => [id, definition.name]);
    const suspected = await countDuplicates(db);
    return {
      title: 'People',
      lead:
        filter.scope === undefined
          ? 'Everyone who has signed in, was pushed by a directory, or was invited.'
          : `Those with a role of their own in ${filter.scope}.`,
      scope: filter.scope ?? null,
      buttons: (
        <>
          <Link class="button" to="/users/duplicates">
            Suspected duplicates {suspected > 0 && <Badge tone="warning">{count(suspected)}</Badge>}
          </Link>
          {can('users:manage') && (
            <Link class="button primary" to="/users/invite">
              Invite people
            </Link>
          )}
        </>
      ),
      body: (
        <Panel>
          <Filters keep={['scope']}>
            <Input name="search" type="search" label="Search" placeholder="Name or address" />
            <Select name="status" label="Status" options={STATUSES} />
            <Select name="role" label="Role" options={[['', 'Any'], ...roles]} />
          </Filters>
          <Table
            rows={page.items.map((person) => describeUser(policy, person))}
            columns={[
              ['Person', (user) => <PersonName user={user} />],
              [
                'Status',
                ({ status, invite }) =>
                  status === 'invited' && invite?.expired ? (
                    <Badge tone="warning">Invite expired</Badge>
                  ) : (
                    <Status of={status} />
                  ),
              ],
              ['Role', (user) => <Role user={user} scope={filter.scope} />],
              [
                'Source',
                ({ role_source, invite }) => <Muted>{humanize(role_source ?? (invite ? 'invite' : '–'))}</Muted>,
              ],
              policy.scopes.size > 0 && ['Scopes', (user) => <Scopes user={user} />],
              ['MFA', ({ mfa_enabled }) => (mfa_enabled ? 'On' : <Muted>Off</Muted>)],
              ['Last sign-in', ({ last_sign_in_at }) => <Time at={last_sign_in_at} />],
            ]}
            empty={<Empty title="Nobody matches">Try part of a name or an address, or loosen the filters.</Empty>}
          />
          <Pager page={page} />
        </Panel>
      ),
    };
  },
  actions: { 'set-role': setRole },
});
