// The admin API's routes for scopes (the projects and environments that a role can be limited to) and their members.
import { hasRequiredPermissions } from '../../changes/actor.js';
import { inScope, LIST_SCOPES, READ_PEOPLE, readScope } from '../../changes/read-permissions.js';
import {
  listMembers,
  permissionToManageMembers,
  memberSchema,
  memberView,
  removeMember,
  setMember,
} from '../../people/roles/scope-members.js';
import {
  createScope,
  deleteScope,
  getScope,
  listScopes,
  renameScope,
  scopeChangesSchema,
  permissionToManageScope,
  scopeSchema,
  scopeView,
} from '../../tenants/policy/scopes.js';
import { listOperation, operation, type Operation } from '../operation.js';
import { previewableOperation } from './previewable-operation.js';

export const SCOPE_OPERATIONS: readonly Operation[] = [
  listOperation({
    id: 'listScopes',
    path: '/scopes',
    summary: 'List projects and environments. A caller who may not list them all sees those in which they have a role',
    needs: LIST_SCOPES,
    reply: scopeView,
    run: ({ db, caller, authority, query }) =>
      listScopes(db, (needs) => hasRequiredPermissions(caller.actor, authority, needs), query),
  }),
  operation({
    id: 'createScope',
    method: 'post',
    path: '/scopes',
    summary: 'Create a project or an environment',
    needs: 'scopes:manage',
    body: scopeSchema,
    status: 201,
    reply: scopeView,
    run: ({ caller, body }) => createScope(caller, body),
  }),
  operation({
    id: 'getScope',
    method: 'get',
    path: '/scopes/{scope}',
    summary: 'Read one scope',
    needs: ({ scope }) => readScope(scope),
    reply: scopeView,
    run: ({ db, params }) => getScope(db, params.scope),
  }),
  operation({
    id: 'updateScope',
    method: 'patch',
    path: '/scopes/{scope}',
    summary: 'Rename a scope',
    needs: ({ scope }) => permissionToManageScope(scope),
    body: scopeChangesSchema,
    reply: scopeView,
    run: ({ caller, params, body }) => renameScope(caller, params.scope, body.name),
  }),
  previewableOperation({
    id: 'deleteScope',
    method: 'delete',
    path: '/scopes/{scope}',
    summary: 'Delete a scope, with its memberships and grants',
    needs: ({ scope }) => permissionToManageScope(scope),
    reply: scopeView,
    run: ({ caller, params }) => deleteScope(caller, params.scope),
  }),
  listOperation({
    id: 'listMembers',
    path: '/scopes/{scope}/members',
    summary: 'List the users who have a role that is specific to this scope',
    needs: ({ scope }) => inScope(READ_PEOPLE, scope),
    reply: memberView,
    run: ({ db, policy, params, query }) => listMembers(db, policy, params.scope, query),
  }),
  operation({
    id: 'setMember',
    method: 'put',
    path: '/scopes/{scope}/members/{user}',
    summary: 'Add a member, or change their role',
    needs: ({ scope }) => permissionToManageMembers(scope),
    body: memberSchema,
    reply: memberView,
    run: ({ caller, params, body }) => setMember(caller, params.scope, params.user, body),
  }),
  operation({
    id: 'removeMember',
    method: 'delete',
    path: '/scopes/{scope}/members/{user}',
    summary: 'Remove a member',
    needs: ({ scope }) => permissionToManageMembers(scope),
    reply: memberView,
    run: ({ caller, params }) => removeMember(caller, params.scope, params.user),
  }),
];
