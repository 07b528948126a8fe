import { z } from 'zod';
import { READ_PEOPLE, READ_POLICY } from '../../changes/read-permissions.js';
import { describeGroup, getGroup, groupView, listGroupMembers, listGroups } from '../../people/groups/group-view.js';
import { describeUser, userView } from '../../people/users/user-view.js';
import { mapPage } from '../../platform/collections.js';
import { listOperation, operation, type Operation } from '../operation.js';

export const GROUP_OPERATIONS: readonly Operation[] = [
  listOperation({
    id: 'listGroups',
    path: '/groups',
    summary: "List directories' groups and those seen only in sign-in claims, by name",
    needs: READ_POLICY,
    query: z.strictObject({ search: z.string().max(512).optional().describe('Part of a name') }),
    reply: groupView,
    run: ({ db, policy, query }) => listGroups(db, policy, query),
  }),
  operation({
    id: 'getGroup',
    method: 'get',
    path: '/groups/{id}',
    summary: 'Read one group',
    needs: READ_POLICY,
    reply: groupView,
    run: async ({ db, policy, params }) => describeGroup(db, policy, await getGroup(db, params.id)),
  }),
  listOperation({
    id: 'listGroupMembers',
    path: '/groups/{id}/members',
    summary: "List a group's members, oldest first",
    needs: READ_PEOPLE,
    reply: userView,
    run: async ({ db, policy, params, query }) =>
      mapPage(await listGroupMembers(db, params.id, query), (person) => describeUser(policy, person)),
  }),
];
