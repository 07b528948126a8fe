// The admin API's routes for a user's assignments (extra roles) and grants (permissions on one resource).
import { readUser } from '../../changes/read-permissions.js';
import {
  assignmentSchema,
  assignmentView,
  createAssignment,
  listAssignments,
  removeAssignment,
} from '../../people/roles/assignments.js';
import { createGrant, grantSchema, grantView, listGrants, revokeGrant } from '../../people/roles/grants.js';
import { listOperation, operation, type Operation } from '../operation.js';

export const ASSIGNMENT_AND_GRANT_OPERATIONS: readonly Operation[] = [
  listOperation({
    id: 'listAssignments',
    path: '/users/{id}/assignments',
    summary: "List a user's assignments (extra roles)",
    needs: readUser,
    reply: assignmentView,
    run: ({ db, params, query }) => listAssignments(db, params.id, query),
  }),
  operation({
    id: 'createAssignment',
    method: 'post',
    path: '/users/{id}/assignments',
    summary: 'Assign an extra role to a user',
    needs: 'users:manage',
    body: assignmentSchema,
    status: 201,
    reply: assignmentView,
    run: ({ caller, params, body }) => createAssignment(caller, params.id, body),
  }),
  operation({
    id: 'deleteAssignment',
    method: 'delete',
    path: '/users/{id}/assignments/{assignment}',
    summary: 'Remove an assignment',
    needs: 'users:manage',
    run: ({ caller, params }) => removeAssignment(caller, params.id, params.assignment),
  }),
  listOperation({
    id: 'listGrants',
    path: '/users/{id}/grants',
    summary: "List a user's resource grants",
    needs: readUser,
    reply: grantView,
    run: ({ db, params, query }) => listGrants(db, params.id, query),
  }),
  operation({
    id: 'createGrant',
    method: 'post',
    path: '/users/{id}/grants',
    summary: 'Give a user permissions on one resource',
    needs: 'users:manage',
    body: grantSchema,
    status: 201,
    reply: grantView,
    run: ({ caller, params, body }) => createGrant(caller, params.id, body),
  }),
  operation({
    id: 'revokeGrant',
    method: 'delete',
    path: '/users/{id}/grants/{grant}',
    summary: 'Revoke a resource grant',
    needs: 'users:manage',
    run: ({ caller, params }) => revokeGrant(caller, params.id, params.grant),
  }),
];
