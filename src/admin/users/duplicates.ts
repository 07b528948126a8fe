// The admin API's routes for suspected duplicates (two users who may be one person), for merging users, and for a
// user's accounts (each directory's or connection's record of them).
import { z } from 'zod';
import { READ_PEOPLE } from '../../changes/read-permissions.js';
import { accountView, listAccounts } from '../../people/users/account-view.js';
import { dismissDuplicates, duplicateView, listDuplicates } from '../../people/duplicates/duplicate-view.js';
import { mergeSchema, mergeUser, mergeView, previewMerge } from '../../people/duplicates/merge.js';
import { pageOf } from '../../platform/collections.js';
import { listOperation, operation, type Operation } from '../operation.js';

export const DUPLICATE_OPERATIONS: readonly Operation[] = [
  listOperation({
    id: 'listAccounts',
    path: '/users/{id}/accounts',
    summary: "List a user's accounts in directories and at connections, and why each is linked",
    needs: [...READ_PEOPLE, 'sso:manage'],
    reply: accountView,
    run: async ({ db, policy, params, query }) => pageOf(await listAccounts(db, policy, params.id), query),
  }),
  listOperation({
    id: 'listDuplicates',
    path: '/duplicates',
    summary: 'List suspected duplicates: pairs of users who share an address or a user name',
    needs: READ_PEOPLE,
    reply: duplicateView,
    run: ({ db, query }) => listDuplicates(db, query),
  }),
  operation({
    id: 'dismissDuplicates',
    method: 'delete',
    path: '/users/{id}/duplicates/{other}',
    summary: 'Dismiss a pair of suspected duplicates as two different people',
    needs: 'users:manage',
    run: ({ caller, params }) => dismissDuplicates(caller, params.id, params.other),
  }),
  operation({
    id: 'mergeUser',
    method: 'post',
    path: '/users/{id}/merge',
    summary: "Move this user's accounts and access to another user",
    needs: 'users:manage',
    query: z.strictObject({
      dry_run: z.enum(['true', 'false']).optional().describe('Save nothing, and show the result'),
    }),
    body: mergeSchema,
    reply: mergeView,
    run: ({ caller, params, query, body }) =>
      (query.dry_run === 'true' ? previewMerge : mergeUser)(caller, params.id, body.into),
  }),
];
