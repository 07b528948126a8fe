// The admin API's routes for permissions, roles and the rules that give roles to users.
import { READ_POLICY } from '../../changes/read-permissions.js';
import { pageOf } from '../../platform/collections.js';
import { roleSchema } from '../../tenants/policy/role-sets.js';
import {
  createRole,
  deleteRole,
  getRole,
  listPermissions,
  listRoles,
  permissionView,
  roleChangesSchema,
  roleView,
  updateRole,
} from '../../tenants/policy/roles.js';
import { createRule, deleteRule, listRules, ruleSchema, ruleView } from '../../tenants/policy/rules.js';
import { listOperation, operation, type Operation } from '../operation.js';
import { previewableOperation } from './previewable-operation.js';

export const ROLE_OPERATIONS: readonly Operation[] = [
  listOperation({
    id: 'listPermissions',
    path: '/permissions',
    summary: 'List the catalogue of permissions, by category',
    needs: READ_POLICY,
    reply: permissionView,
    run: ({ policy, query }) => pageOf(listPermissions(policy), query),
  }),
  listOperation({
    id: 'listRoles',
    path: '/roles',
    summary: 'List roles, highest first',
    needs: READ_POLICY,
    reply: roleView,
    run: ({ policy, query }) => pageOf(listRoles(policy), query),
  }),
  operation({
    id: 'getRole',
    method: 'get',
    path: '/roles/{id}',
    summary: 'Read one role',
    needs: READ_POLICY,
    reply: roleView,
    run: ({ policy, params }) => getRole(policy, params.id),
  }),
  previewableOperation({
    id: 'createRole',
    method: 'post',
    path: '/roles',
    summary: 'Create a custom role',
    needs: 'roles:manage',
    body: roleSchema,
    status: 201,
    reply: roleView,
    run: ({ caller, body }) => createRole(caller, body),
  }),
  previewableOperation({
    id: 'updateRole',
    method: 'patch',
    path: '/roles/{id}',
    summary: 'Change a custom role',
    needs: 'roles:manage',
    body: roleChangesSchema,
    reply: roleView,
    run: ({ caller, params, body }) => updateRole(caller, params.id, body),
  }),
  previewableOperation({
    id: 'deleteRole',
    method: 'delete',
    path: '/roles/{id}',
    summary: 'Delete a custom role that is not in use',
    needs: 'roles:manage',
    reply: roleView,
    run: ({ caller, params }) => deleteRole(caller, params.id),
  }),
  listOperation({
    id: 'listRules',
    path: '/rules',
    summary: 'List the rules that give roles',
    needs: READ_POLICY,
    reply: ruleView,
    run: ({ db, query }) => listRules(db, query),
  }),
  previewableOperation({
    id: 'createRule',
    method: 'post',
    path: '/rules',
    summary: 'Give a role by group, domain or attribute',
    needs: 'roles:manage',
    body: ruleSchema,
    status: 201,
    reply: ruleView,
    run: ({ caller, body }) => createRule(caller, body),
  }),
  previewableOperation({
    id: 'deleteRule',
    method: 'delete',
    path: '/rules/{id}',
    summary: 'Delete a rule',
    needs: 'roles:manage',
    reply: ruleView,
    run: ({ caller, params }) => deleteRule(caller, params.id),
  }),
];
