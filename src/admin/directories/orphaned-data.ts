// The routes for orphaned directory data: the groups, roles and attributes that a deleted directory had pushed.
import { orphanedDataView, listOrphanedData, removeOrphanedData } from '../../people/provisioning/orphaned-data.js';
import { pageOf } from '../../platform/collections.js';
import { listOperation, operation, type Operation } from '../operation.js';

interface RouteNames {
  readonly path: '/orphaned-directory-data' | '/directory-leftovers';
  readonly listId: string;
  readonly deleteId: string;
  /** Appended to both summaries. */
  readonly note?: string;
}

function orphanedDataOperations({ path, listId, deleteId, note = '' }: RouteNames): Operation[] {
  return [
    listOperation({
      id: listId,
      path,
      summary: `List the deleted directories whose data can still give roles${note}`,
      needs: 'sso:manage',
      reply: orphanedDataView,
      run: async ({ db, policy, query }) => pageOf(await listOrphanedData(db, policy), query),
    }),
    operation({
      id: deleteId,
      method: 'delete',
      path: `${path}/{directory}` as const,
      summary: `Remove the groups, roles and attributes that a deleted directory pushed${note}`,
      needs: 'sso:manage',
      reply: orphanedDataView,
      run: ({ caller, params }) => removeOrphanedData(caller, params.directory),
    }),
  ];
}

export const ORPHANED_DATA_OPERATIONS: readonly Operation[] = [
  ...orphanedDataOperations({
    path: '/orphaned-directory-data',
    listId: 'listOrphanedDirectoryData',
    deleteId: 'deleteOrphanedDirectoryData',
  }),
  // The same routes under the names that release 1.0.0 gave them, which existing clients use.
  ...orphanedDataOperations({
    path: '/directory-leftovers',
    listId: 'listDirectoryLeftovers',
    deleteId: 'deleteDirectoryLeftovers',
    note: '. This is the older name of /orphaned-directory-data',
  }),
];
