// The page of one scope (a project or an environment) and its members. An admin whose role is limited to a scope
// manages it from here.
import type { VNode } from 'preact';
import type { Policy } from '../../changes/policy.js';
import { inScope, LIST_SCOPES, READ_PEOPLE, READ_SCOPES, readScope } from '../../changes/read-permissions.js';
import {
  listMembers,
  permissionToManageMembers,
  memberSchema,
  removeMember,
  setMember,
  type MemberView,
} from '../../people/roles/scope-members.js';
import { inviteToScope, scopeInviteSchema } from '../../people/invites/scope-invites.js';
import { parseInput } from '../../platform/validation.js';
import {
  deleteScope,
  getScope,
  renameScope,
  scopeChangesSchema,
  permissionToManageScope,
} from '../../tenants/policy/scopes.js';
import { useRenderState } from '../frame/context.js';
import { screen, type Flash, type PageContext } from '../frame/screen.js';
import { ActionButton, ActionForm, CollapsibleForm } from '../parts/forms.js';
import { Input, Select } from '../parts/inputs.js';
import { Empty, Pager, Panel, Table } from '../parts/panels.js';
import { leastPrivilegedRole, nameOf, PersonName, RoleBadge, roleName, roleOptions } from '../parts/roles.js';
import { ConfigFileBadge, humanize, Muted, Status, Time } from '../parts/text.js';
import { RoleChooser } from '../people/role-change.js';
import { actionWithPreview } from './preview.js';

function MemberRole({ member }: { readonly member: MemberView }): VNode {
  const { context } = useRenderState();
  const { id, role, scope, expires_at } = member;
  if (member.role_source === 'rule' || !context.can(permissionToManageMembers(scope))) return <RoleBadge role={role} />;
  const hiddenFields = { user: id, ...(expires_at && { expires_at }) };
  return (
    <RoleChooser whose={nameOf(member)} role={role} options={roleOptions(context, scope)} hiddenFields={hiddenFields} />
  );
}

async function members(context: PageContext<'/:scope'>): Promise<VNode> {
  const { db, policy, params, query } = context;
  const page = await listMembers(db, policy, params.scope, query.page());
  const roles = roleOptions(context, params.scope);
  return (
    <Panel title="Members" lead="Roles that apply everywhere count here too, and are not listed.">
      <Table
        rows={page.items}
        columns={[
          ['Person', (member) => <PersonName user={member} />],
          ['Status', ({ status }) => <Status of={status} />],
          ['Role', (member) => <MemberRole member={member} />],
          ['Source', ({ role_source }) => <Muted>{humanize(role_source ?? 'invite')}</Muted>],
          ['Expires', ({ expires_at }) => <Time at={expires_at} />],
          [
            '',
            ({ id, role_source }) =>
              role_source !== 'rule' && (
                <ActionButton action="remove" hiddenFields={{ user: id }}>
                  Remove
                </ActionButton>
              ),
          ],
        ]}
        empty={<Empty title="No member yet">Add someone by their address. If they are new, they get an invite.</Empty>}
      />
      <Pager page={page} />
      <CollapsibleForm action="add" label="Add a member" submit="Add member">
        <div class="fields">
          <Input name="email" label="E-mail address" required />
          <Select name="role" label="Role here" options={roles} value={leastPrivilegedRole(context, roles)} />
        </div>
      </CollapsibleForm>
    </Panel>
  );
}

/**
 * Adds a warning to `message` if the member's effective role in the scope is not the one just set (null for a removal),
 * because a rule or a tenant-wide role also applies.
 */
function withRemainingRole(policy: Policy, member: MemberView, given: string | null, message: string): Flash {
  const { effective_role: held } = member;
  if (held === null || held === given) return { message };
  return {
    tone: 'warning',
    message: `${message} They still have the role ${roleName(policy, held)} here, from a rule or a role that applies everywhere.`,
  };
}

export const scope = screen({
  path: '/scopes/:scope',
  needs: (params) => readScope(params.scope),
  async view(context) {
    const { id, name, kind, source } = await getScope(context.db, context.params.scope);
    return {
      title: name,
      lead: (
        <>
          {humanize(kind)}, which apps name as <code>{id}</code>
        </>
      ),
      parent: context.can(LIST_SCOPES) ? ['Scopes', '/scopes'] : undefined,
      scope: id,
      buttons:
        source === 'file' ? (
          <ConfigFileBadge />
        ) : (
          <ActionButton action="delete" variant="danger">
            Delete
          </ActionButton>
        ),
      body: (
        <>
          {context.can(inScope(READ_PEOPLE, id)) && (await members(context))}
          {source !== 'file' && context.can(permissionToManageScope(id)) && (
            <Panel>
              <ActionForm action="rename">
                <div class="filters">
                  <Input name="name" label="Name" value={name} required />
                  <button class="button">Rename</button>
                </div>
              </ActionForm>
            </Panel>
          )}
        </>
      ),
    };
  },
  actions: {
    add: {
      needs: (params) => permissionToManageMembers(params.scope),
      async run({ caller, params }, form) {
        const input = parseInput(scopeInviteSchema, form.pick('email', 'role'));
        const { email, invite_url: url } = await inviteToScope(caller, params.scope, input);
        if (url === null) return `${email} is added.`;
        return { message: 'Pass this link on now: it is not shown again.', secrets: [[input.email, url]] };
      },
    },
    'set-role': {
      needs: (params) => permissionToManageMembers(params.scope),
      async run({ caller, policy, params }, form) {
        const input = parseInput(memberSchema, form.pick('role', 'expires_at'));
        const member = await setMember(caller, params.scope, form.required('user'), input);
        return withRemainingRole(policy, member, input.role, `The role of ${nameOf(member)} is changed.`);
      },
    },
    remove: {
      needs: (params) => permissionToManageMembers(params.scope),
      confirm: ({ params }) => ({
        title: `Remove them from ${params.scope}?`,
        body: 'They lose their role and their grants here at once. Leaving a project also signs them out.',
        button: 'Remove member',
      }),
      async run({ caller, policy, params }, form) {
        const member = await removeMember(caller, params.scope, form.required('user'));
        return withRemainingRole(policy, member, null, `${nameOf(member)} is removed.`);
      },
    },
    rename: {
      needs: (params) => permissionToManageScope(params.scope),
      async run({ caller, params }, form) {
        await renameScope(caller, params.scope, parseInput(scopeChangesSchema, form.pick('name')).name);
        return 'The scope is renamed.';
      },
    },
    delete: actionWithPreview<'/:scope'>({
      needs: (params) => permissionToManageScope(params.scope),
      title: 'Delete this scope?',
      button: 'Delete scope',
      summary: ({ params }) => `Every role and grant in ${params.scope} goes with it.`,
      apply: (caller, _form, { params }) => deleteScope(caller, params.scope),
      done: ({ can }) => ({ message: 'The scope is deleted.', to: can(READ_SCOPES) ? '/scopes' : '/account' }),
    }),
  },
});
