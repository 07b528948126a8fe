import { orphanedDataView, listOrphanedData, removeOrphanedData } from '../../people/provisioning/orphaned-data.js';
import { pageOf } from '../../platform/collections.js';
import { listOperation, operation, type Operation } from '../operation.js';

export const ORPHANED_DATA_OPERATIONS: readonly Operation[] = [
  listOperation({
    id: 'listDirectoryLeftovers',
    path: '/directory-leftovers',
    summary: 'List the deleted directories whose pushes can still give roles',
    needs: 'sso:manage',
    reply: orphanedDataView,
    run: async ({ db, policy, query }) => pageOf(await listOrphanedData(db, policy), query),
  }),
  operation({
    id: 'deleteDirectoryLeftovers',
    method: 'delete',
    path: '/directory-leftovers/{directory}',
    summary: 'Remove the groups, roles and attributes that a deleted directory left',
    needs: 'sso:manage',
    reply: orphanedDataView,
    run: ({ caller, params }) => removeOrphanedData(caller, params.directory),
  }),
];
