import { leftoversView, listLeftovers, removeLeftovers } from '../../people/provisioning/orphaned-data.js';
import { pageOf } from '../../platform/collections.js';
import { listOperation, operation, type Operation } from '../operation.js';

export const LEFTOVER_OPERATIONS: readonly Operation[] = [
  listOperation({
    id: 'listDirectoryLeftovers',
    path: '/directory-leftovers',
    summary: 'List the deleted directories whose pushes can still give roles',
    needs: 'sso:manage',
    reply: leftoversView,
    run: async ({ db, policy, query }) => pageOf(await listLeftovers(db, policy), query),
  }),
  operation({
    id: 'deleteDirectoryLeftovers',
    method: 'delete',
    path: '/directory-leftovers/{directory}',
    summary: 'Remove the groups, roles and attributes that a deleted directory left',
    needs: 'sso:manage',
    reply: leftoversView,
    run: ({ caller, params }) => removeLeftovers(caller, params.directory),
  }),
];
