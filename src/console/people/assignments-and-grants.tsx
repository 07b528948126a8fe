// The panels and actions for a user's assignments (extra roles, including scope memberships) and resource grants.
import type { VNode } from 'preact';
import {
  assignmentSchema,
  createAssignment,
  listAssignments,
  removeAssignment,
} from '../../people/roles/assignments.js';
import { createGrant, grantSchema, listGrants, revokeGrant } from '../../people/roles/grants.js';
import { parseInput } from '../../platform/validation.js';
import type { Action, PageContext } from '../frame/screen.js';
import { ActionButton, CollapsibleForm } from '../parts/forms.js';
import { Choices, Expiry, Input, Select, type Option } from '../parts/inputs.js';
import { Empty, Panel, Table } from '../parts/panels.js';
import { leastPrivilegedRole, RoleBadge, roleOptions, scopeOptions } from '../parts/roles.js';
import { Named, Time } from '../parts/text.js';

const ALL = { limit: 1000 };

export async function assignmentsAndGrants(context: PageContext<'/:id'>): Promise<VNode> {
  const { db, params, policy } = context;
  const scopes: Option[] = [['', 'Everywhere'], ...scopeOptions(context)];
  const roles = roleOptions(context);
  return (
    <>
      <Panel title="Scopes and extra roles">
        <Table
          rows={(await listAssignments(db, params.id, ALL)).items}
          columns={[
            ['Role', ({ role, scope }) => <RoleBadge role={role} scope={scope} />],
            ['Given by', ({ author }) => author.label],
            ['Expires', ({ expires_at }) => <Time at={expires_at} />],
            [
              '',
              ({ id }) => (
                <ActionButton action="unassign" hiddenFields={{ id }}>
                  Remove
                </ActionButton>
              ),
            ],
          ]}
          empty={
            <Empty title="No extra role">
              An extra role comes on top of the main one, in one scope or for a while.
            </Empty>
          }
        />
        <CollapsibleForm action="assign" label="Add a role" submit="Add role">
          <div class="fields">
            <Select name="role" label="Extra role" options={roles} value={leastPrivilegedRole(context, roles)} />
            <Select name="scope" label="Where" options={scopes} />
            <Expiry />
          </div>
        </CollapsibleForm>
      </Panel>
      <Panel title="Resource grants">
        <Table
          rows={(await listGrants(db, params.id, ALL)).items}
          columns={[
            [
              'Resource',
              (grant) => (
                <Named name={`${grant.resource_type}:${grant.resource_id}`} note={grant.scope && `in ${grant.scope}`} />
              ),
            ],
            ['Permissions', ({ permissions }) => <code>{permissions.join(', ')}</code>],
            ['Expires', ({ expires_at }) => <Time at={expires_at} />],
            [
              '',
              ({ id }) => (
                <ActionButton action="revoke-grant" hiddenFields={{ id }}>
                  Revoke
                </ActionButton>
              ),
            ],
          ]}
          empty={<Empty title="No grant">A grant gives permissions on one resource, such as a single document.</Empty>}
        />
        <CollapsibleForm action="grant" label="Add a grant" submit="Add grant">
          <div class="fields">
            <Input name="resource_type" label="Resource type" placeholder="document" required />
            <Input name="resource_id" label="Resource id" required />
            <Select name="scope" label="Where" options={scopes} />
            <Expiry />
          </div>
          <Choices
            name="permissions"
            label="Permissions"
            options={[...policy.permissions.keys()].map((key) => [key, key])}
          />
        </CollapsibleForm>
      </Panel>
    </>
  );
}

export const ASSIGNMENT_AND_GRANT_ACTIONS: Record<string, Action<'/:id'>> = {
  assign: {
    needs: 'users:manage',
    async run({ caller, params }, form) {
      const input = { ...form.pick('role', 'scope'), expires_at: form.expiry() };
      await createAssignment(caller, params.id, parseInput(assignmentSchema, input));
      return 'The role is added.';
    },
  },
  unassign: {
    needs: 'users:manage',
    confirm: () => ({ title: 'Remove this role?', body: 'They lose what it gives at once.', button: 'Remove role' }),
    async run({ caller, params }, form) {
      await removeAssignment(caller, params.id, form.required('id'));
      return 'The role is removed.';
    },
  },
  grant: {
    needs: 'users:manage',
    async run({ caller, params }, form) {
      const input = {
        ...form.pick('resource_type', 'resource_id', 'scope'),
        permissions: form.all('permissions'),
        expires_at: form.expiry(),
      };
      await createGrant(caller, params.id, parseInput(grantSchema, input));
      return 'The grant is added.';
    },
  },
  'revoke-grant': {
    needs: 'users:manage',
    confirm: () => ({
      title: 'Revoke this grant?',
      body: 'They lose its permissions on the resource at once.',
      button: 'Revoke grant',
    }),
    async run({ caller, params }, form) {
      await revokeGrant(caller, params.id, form.required('id'));
      return 'The grant is revoked.';
    },
  },
};
