// The list of roles and the permission matrix. This folder holds the pages for a tenant's policy: roles, rules and
// scopes, and the preview that is shown before a change to them is saved. "Own" permissions apply only to resources
// that the user owns.
import type { VNode } from 'preact';
import { READ_PEOPLE, READ_POLICY } from '../../changes/read-permissions.js';
import { groupBy } from '../../platform/collections.js';
import { listPermissions, listRoles, type RoleView } from '../../tenants/policy/roles.js';
import { useRenderState } from '../frame/context.js';
import { screen } from '../frame/screen.js';
import { Icon } from '../parts/icons.js';
import { Panel, Table } from '../parts/panels.js';
import { roleName } from '../parts/roles.js';
import { Badge, Link, Muted, Named } from '../parts/text.js';

function Cell({ role, permission }: { readonly role: RoleView; readonly permission: string }): VNode {
  if (role.effective_own_permissions.includes(permission)) return <Badge>Own only</Badge>;
  const held = role.effective_permissions.includes(permission);
  return (
    <>
      {held && <Icon name="check" />}
      <span class="visually-hidden">{held ? 'Yes' : 'No'}</span>
    </>
  );
}

function Matrix({ roles }: { readonly roles: readonly RoleView[] }): VNode {
  const categories = groupBy(listPermissions(useRenderState().context.policy), ({ category }) => category);
  return (
    <div class="scrolls flush" role="region" aria-label="Permissions of each role" tabindex={0}>
      <table class="matrix">
        <thead>
          <tr>
            <th scope="col">Permission</th>
            {roles.map(({ name }) => (
              <th scope="col">{name}</th>
            ))}
          </tr>
        </thead>
        {[...categories].map(([category, permissions]) => (
          <tbody>
            <tr class="category">
              <th scope="rowgroup" colspan={roles.length + 1}>
                {category}
              </th>
            </tr>
            {permissions.map(({ key, description }) => (
              <tr>
                <th scope="row">
                  <Named quiet name={description || key} note={<code>{key}</code>} />
                </th>
                {roles.map((role) => (
                  <td>
                    <Cell role={role} permission={key} />
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        ))}
      </table>
    </div>
  );
}

export const roles = screen({
  path: '/roles',
  needs: READ_POLICY,
  view: ({ policy, can }) => ({
    title: 'Roles',
    lead: 'Highest first. Nobody can give a role above their own.',
    buttons: can('roles:manage') && (
      <Link class="button primary" to="/roles/new">
        New custom role
      </Link>
    ),
    body: (
      <>
        <Panel>
          <Table
            rows={listRoles(policy)}
            columns={[
              ['Role', ({ name, description }) => <Named name={name} note={description} />],
              ['Id', ({ id }) => <code>{id}</code>],
              [
                'Inherits',
                ({ owner, inherits }) =>
                  owner
                    ? 'Everything'
                    : inherits.map((id) => roleName(policy, id)).join(', ') || <Muted>Nothing</Muted>,
              ],
              [
                'Kind',
                ({ custom }) => <Badge tone={custom ? 'info' : 'neutral'}>{custom ? 'Custom' : 'Built in'}</Badge>,
              ],
              [
                '',
                ({ id, custom }) => (
                  <>
                    {custom && can('roles:manage') && (
                      <Link class="button small" to={`/roles/${id}/edit`}>
                        Edit
                      </Link>
                    )}
                    {can(READ_PEOPLE) && (
                      <Link class="button small" to={`/users?role=${id}`}>
                        People
                      </Link>
                    )}
                  </>
                ),
              ],
            ]}
            empty={null}
          />
        </Panel>
        <Panel title="Permissions">
          <Matrix roles={listRoles(policy)} />
        </Panel>
      </>
    ),
  }),
});
