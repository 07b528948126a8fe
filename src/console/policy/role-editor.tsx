// The pages that create, edit and delete a custom role. A role's `own_permissions` apply only to resources that the
// user owns.
import type { VNode } from 'preact';
import { groupBy } from '../../platform/collections.js';
import { notFound } from '../../platform/errors.js';
import { parseInput } from '../../platform/validation.js';
import { roleSchema } from '../../tenants/policy/role-sets.js';
import {
  createRole,
  deleteRole,
  getRole,
  listPermissions,
  roleChangesSchema,
  updateRole,
  type RoleView,
} from '../../tenants/policy/roles.js';
import { useRenderState } from '../frame/context.js';
import type { Fields } from '../frame/fields.js';
import { screen } from '../frame/screen.js';
import { ActionButton, ActionForm } from '../parts/forms.js';
import { Checkbox, Choices, Input } from '../parts/inputs.js';
import { Panel } from '../parts/panels.js';
import { roleName, roleOptions } from '../parts/roles.js';
import { actionWithPreview } from './preview.js';

function RoleFields({ role }: { readonly role?: RoleView }): VNode {
  const { context } = useRenderState();
  const permissions = listPermissions(context.policy);
  const parents = roleOptions(context).filter(([id]) => id !== context.policy.ownerRole && id !== role?.id);
  return (
    <>
      <div class="fields">
        <Input name="name" label="Name" value={role?.name} placeholder="Release manager" required />
        {!role && (
          <Input
            name="id"
            label="Id"
            placeholder="release_manager"
            hint="What apps ask for. It cannot change."
            required
          />
        )}
      </div>
      <Input name="description" label="Description" value={role?.description} placeholder="Optional" />
      <Checkbox name="scopable" label="Can be given in a single scope" checked={role?.scopable ?? true} />
      <Choices name="inherits" label="Inherits" options={parents} chosen={role?.inherits} />
      {[...groupBy(permissions, ({ category }) => category)].map(([category, inCategory]) => (
        <Choices
          name="permissions"
          label={category}
          options={inCategory.map(({ key, description }) => [key, key, description])}
          chosen={role?.permissions}
        />
      ))}
      <details class="fold" open={Boolean(role?.own_permissions.length)}>
        <summary>Permissions on their own resources only</summary>
        <Choices
          name="own_permissions"
          label="Only where they are the owner"
          options={permissions.map(({ key }) => [key, key])}
          chosen={role?.own_permissions}
        />
      </details>
    </>
  );
}

function readRole(form: Fields): object {
  return {
    name: form.required('name'),
    description: form.text('description') ?? '',
    scopable: form.checked('scopable'),
    inherits: form.all('inherits'),
    permissions: form.all('permissions'),
    own_permissions: form.all('own_permissions'),
  };
}

export const newRole = screen({
  path: '/roles/new',
  needs: 'roles:manage',
  view: () => ({
    title: 'New custom role',
    lead: 'It ranks just above the highest role that it inherits.',
    parent: ['Roles', '/roles'],
    narrow: true,
    body: (
      <Panel>
        <ActionForm action="create" submit="Create role">
          <RoleFields />
        </ActionForm>
      </Panel>
    ),
  }),
  actions: {
    create: {
      needs: 'roles:manage',
      async run({ caller }, form) {
        const { name } = await createRole(caller, parseInput(roleSchema, { ...form.pick('id'), ...readRole(form) }));
        return { message: `The role ${name} is created.`, to: '/roles' };
      },
    },
  },
});

export const editRole = screen({
  path: '/roles/:id/edit',
  needs: 'roles:manage',
  view({ policy, params }) {
    const role = getRole(policy, params.id);
    if (!role.custom) throw notFound('custom role');
    return {
      title: role.name,
      parent: ['Roles', '/roles'],
      narrow: true,
      buttons: (
        <ActionButton action="delete" variant="danger">
          Delete
        </ActionButton>
      ),
      body: (
        <Panel>
          <ActionForm action="save" submit="Preview changes">
            <RoleFields role={role} />
          </ActionForm>
        </Panel>
      ),
    };
  },
  actions: {
    save: actionWithPreview<'/:id'>({
      needs: 'roles:manage',
      title: 'Save this role?',
      button: 'Save role',
      harmless: true,
      summary: ({ policy, params }) =>
        `Everyone who holds or inherits ${roleName(policy, params.id)} gets the change at once.`,
      apply: (caller, form, { params }) => updateRole(caller, params.id, parseInput(roleChangesSchema, readRole(form))),
      done: { message: 'The role is saved.', to: '/roles' },
    }),
    delete: actionWithPreview<'/:id'>({
      needs: 'roles:manage',
      title: 'Delete this role?',
      button: 'Delete role',
      summary: ({ policy, params }) => `Apps that ask for ${roleName(policy, params.id)} are denied from now on.`,
      apply: (caller, _form, { params }) => deleteRole(caller, params.id),
      done: { message: 'The role is deleted.', to: '/roles' },
    }),
  },
});
