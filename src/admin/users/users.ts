// The admin API's routes for reading, changing and deactivating users. An override is a role set by an admin, which
// replaces what rules give. A leaver is a deactivated user, and a secret's maker is whoever created it.
import { loadPerson } from '../../changes/facts.js';
import { READ_PEOPLE, readUser } from '../../changes/read-permissions.js';
import { changedUserView, describeChangedUser } from '../../people/roles/demotion.js';
import {
  explainAccess,
  explanationView,
  holderFilterSchema,
  holderView,
  listHolders,
} from '../../people/roles/explanation.js';
import { describeOffboarding, listLeaversCredentials, offboardingView } from '../../people/users/offboarding.js';
import { changeUser, userChangesSchema } from '../../people/roles/overrides.js';
import { describeUser, listPeople, userFilterSchema, userView } from '../../people/users/user-view.js';
import { mapPage, pageOf } from '../../platform/collections.js';
import { serviceCredentialView } from '../../tenants/keys/service-credentials.js';
import { listOperation, operation, type Operation } from '../operation.js';

export const USER_OPERATIONS: readonly Operation[] = [
  listOperation({
    id: 'listUsers',
    path: '/users',
    summary: 'List users, oldest first',
    needs: READ_PEOPLE,
    query: userFilterSchema,
    reply: userView,
    run: async ({ db, policy, query }) =>
      mapPage(await listPeople(db, policy, query, query), (person) => describeUser(policy, person)),
  }),
  operation({
    id: 'getUser',
    method: 'get',
    path: '/users/{id}',
    summary: 'Read one user',
    needs: readUser,
    reply: userView,
    run: async ({ db, policy, params }) => describeUser(policy, await loadPerson(db, params.id)),
  }),
  operation({
    id: 'updateUser',
    method: 'patch',
    path: '/users/{id}',
    summary: 'Set or clear the override, deactivate or reactivate',
    needs: 'users:manage',
    body: userChangesSchema,
    reply: changedUserView,
    run: async ({ caller, policy, params, body }) =>
      describeChangedUser(policy, await changeUser(caller, params.id, body)),
  }),
  operation({
    id: 'deactivateUser',
    method: 'delete',
    path: '/users/{id}',
    summary: 'Deactivate a user. Nothing is deleted',
    needs: 'users:manage',
    reply: userView,
    run: async ({ caller, policy, params }) =>
      describeUser(policy, await changeUser(caller, params.id, { status: 'deactivated' })),
  }),
  operation({
    id: 'explainUser',
    method: 'get',
    path: '/users/{id}/access',
    summary: 'Explain each role that a user holds, and what an override hides',
    needs: readUser,
    reply: explanationView,
    run: async ({ db, policy, params }) => explainAccess(policy, await loadPerson(db, params.id)),
  }),
  operation({
    id: 'getOffboarding',
    method: 'get',
    path: '/users/{id}/offboarding',
    summary: 'List what was revoked when a user was deactivated, and the secrets they created that still work',
    needs: READ_PEOPLE,
    reply: offboardingView,
    run: (context) => describeOffboarding(context, context.params.id),
  }),
  listOperation({
    id: 'listLeaversCredentials',
    path: '/leavers-credentials',
    summary: 'List the SCIM tokens, app keys and webhook secrets whose maker is deactivated',
    needs: [...READ_PEOPLE, 'sso:manage', 'apps:manage'],
    reply: serviceCredentialView,
    run: async (context) => pageOf(await listLeaversCredentials(context), context.query),
  }),
  listOperation({
    id: 'listHolders',
    path: '/holders',
    summary: 'List who holds a role or a permission, and why',
    needs: READ_PEOPLE,
    query: holderFilterSchema,
    reply: holderView,
    run: ({ db, policy, query }) => listHolders(db, policy, query, query),
  }),
];
