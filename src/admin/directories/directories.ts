// The admin API's routes for SCIM directories, their credentials and their request logs.
import { z } from 'zod';
import { pageOf } from '../../platform/collections.js';
import {
  changeDirectory,
  createDirectory,
  deleteDirectory,
  directoryChangesSchema,
  directorySchema,
  getDirectory,
  listDirectories,
  revokeDirectoryCredential,
  rotateDirectoryCredential,
} from '../../tenants/directories/directories.js';
import { credentialSchema } from '../../tenants/directories/credentials.js';
import { directoryRequestView, listDirectoryRequests } from '../../tenants/directories/request-log.js';
import {
  describeDirectory,
  describeIssuedCredential,
  directoryView,
  issuedCredentialView,
} from '../../tenants/directories/directory-view.js';
import { listOperation, operation, type Operation } from '../operation.js';

const needs = 'sso:manage';

export const DIRECTORY_SETUP_OPERATIONS: readonly Operation[] = [
  listOperation({
    id: 'listDirectories',
    path: '/directories',
    summary: 'List SCIM directories',
    needs,
    reply: directoryView,
    async run({ caller, db, query }) {
      const page = pageOf(await listDirectories(db), query);
      return { ...page, items: await Promise.all(page.items.map((row) => describeDirectory(caller, row))) };
    },
  }),
  operation({
    id: 'createDirectory',
    method: 'post',
    path: '/directories',
    summary: 'Add a directory, with its first credential',
    needs,
    body: directorySchema,
    status: 201,
    reply: directoryView.extend({ credential: issuedCredentialView }),
    async run({ caller, body }) {
      const { directory, credential } = await createDirectory(caller, body);
      return { ...(await describeDirectory(caller, directory)), credential: describeIssuedCredential(credential) };
    },
  }),
  operation({
    id: 'getDirectory',
    method: 'get',
    path: '/directories/{id}',
    summary: 'Read one directory',
    needs,
    reply: directoryView,
    run: async ({ caller, db, params }) => describeDirectory(caller, await getDirectory(db, params.id)),
  }),
  operation({
    id: 'updateDirectory',
    method: 'patch',
    path: '/directories/{id}',
    summary: 'Rename, enable or disable a directory, or name its connection',
    needs,
    body: directoryChangesSchema,
    reply: directoryView,
    run: async ({ caller, params, body }) => describeDirectory(caller, await changeDirectory(caller, params.id, body)),
  }),
  operation({
    id: 'deleteDirectory',
    method: 'delete',
    path: '/directories/{id}',
    summary: 'Delete a directory. The users and groups that it pushed stay',
    needs,
    run: ({ caller, params }) => deleteDirectory(caller, params.id),
  }),
  operation({
    id: 'rotateDirectoryCredential',
    method: 'post',
    path: '/directories/{id}/credentials',
    summary: 'Issue a token or a client secret. Earlier ones of that kind expire after the overlap',
    needs,
    body: credentialSchema,
    status: 201,
    reply: issuedCredentialView,
    run: async ({ caller, params, body }) =>
      describeIssuedCredential(await rotateDirectoryCredential(caller, params.id, body)),
  }),
  operation({
    id: 'revokeDirectoryCredential',
    method: 'delete',
    path: '/directories/{id}/credentials/{credential}',
    summary: 'Revoke a token or a client secret at once',
    needs,
    run: ({ caller, params }) => revokeDirectoryCredential(caller, params.id, params.credential),
  }),
  listOperation({
    id: 'listDirectoryRequests',
    path: '/directories/{id}/requests',
    summary: "List a directory's recent requests, newest first",
    needs,
    query: z.strictObject({
      problems: z.enum(['true', 'false']).optional().describe('Only those that failed or skipped something'),
    }),
    reply: directoryRequestView,
    run: async ({ db, params, query }) =>
      listDirectoryRequests(db, (await getDirectory(db, params.id)).id, {
        ...query,
        problems: query.problems === 'true',
      }),
  }),
];
