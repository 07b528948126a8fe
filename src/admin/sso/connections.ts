// The admin API's routes for connections. A connection is the OIDC or SAML settings for one identity provider.
import { z } from 'zod';
import { createSignInTest } from '../../people/sign-in/test-links.js';
import { mapPage, pageOf } from '../../platform/collections.js';
import { notFound } from '../../platform/errors.js';
import { connectionSchema } from '../../tenants/connections/connection-schema.js';
import {
  createConnection,
  deleteConnection,
  getConnection,
  listConnections,
  replaceConnection,
  setConnectionStatus,
  type Connection,
} from '../../tenants/connections/connections.js';
import { refreshSamlMetadata, samlStatus, samlStatusView } from '../../tenants/saml/status.js';
import { connectionView, describeConnection } from '../../tenants/connections/views.js';
import { listOperation, operation, type Context, type Operation } from '../operation.js';

function describe(
  { caller, policy }: Pick<Context, 'caller' | 'policy'>,
  connection: Connection,
): z.output<typeof connectionView> {
  return describeConnection(caller.services.settings.public_url, policy.tenant.slug, connection);
}

export const CONNECTION_OPERATIONS: readonly Operation[] = [
  listOperation({
    id: 'listConnections',
    path: '/connections',
    summary: 'List connections',
    needs: 'sso:manage',
    reply: connectionView,
    run: async (context) =>
      mapPage(pageOf(await listConnections(context.db), context.query), (each) => describe(context, each)),
  }),
  operation({
    id: 'createConnection',
    method: 'post',
    path: '/connections',
    summary: 'Add an OIDC or SAML connection',
    needs: 'sso:manage',
    body: connectionSchema,
    status: 201,
    reply: connectionView,
    run: async (context) => describe(context, await createConnection(context.caller, context.body)),
  }),
  operation({
    id: 'getConnection',
    method: 'get',
    path: '/connections/{id}',
    summary: 'Read one connection',
    needs: 'sso:manage',
    reply: connectionView,
    run: async (context) => describe(context, await getConnection(context.db, context.params.id)),
  }),
  operation({
    id: 'replaceConnection',
    method: 'put',
    path: '/connections/{id}',
    summary: "Replace a connection's settings. The client secret stays unless it is given or the issuer changes",
    needs: 'sso:manage',
    body: connectionSchema,
    reply: connectionView,
    run: async (context) => describe(context, await replaceConnection(context.caller, context.params.id, context.body)),
  }),
  operation({
    id: 'updateConnection',
    method: 'patch',
    path: '/connections/{id}',
    summary: 'Enable or disable a connection. Disabling it ends its sessions',
    needs: 'sso:manage',
    body: z.strictObject({ status: z.enum(['active', 'disabled']) }),
    reply: connectionView,
    run: async (context) =>
      describe(context, await setConnectionStatus(context.caller, context.params.id, context.body.status)),
  }),
  operation({
    id: 'deleteConnection',
    method: 'delete',
    path: '/connections/{id}',
    summary: 'Delete a connection, with its sessions and linked sign-ins. Its users stay',
    needs: 'sso:manage',
    run: ({ caller, params }) => deleteConnection(caller, params.id),
  }),
  operation({
    id: 'testConnection',
    method: 'post',
    path: '/connections/{id}/test',
    summary: 'Make a one-time link to a sign-in that creates no user and no session',
    needs: 'sso:manage',
    status: 201,
    reply: z.object({
      test_url: z.string(),
      reference: z.string().describe('Where the result will be among the sign-in traces'),
    }),
    run: ({ caller, params }) => createSignInTest(caller, params.id),
  }),
  operation({
    id: 'getSamlProvider',
    method: 'get',
    path: '/connections/{id}/saml-provider',
    summary: "Read a SAML provider's certificates, their expiry and the state of its metadata",
    needs: 'sso:manage',
    reply: samlStatusView,
    async run({ db, params }) {
      const status = await samlStatus(db, await getConnection(db, params.id));
      if (!status) throw notFound('SAML connection');
      return status;
    },
  }),
  operation({
    id: 'refreshSamlProvider',
    method: 'post',
    path: '/connections/{id}/saml-provider/refresh',
    summary: "Fetch a SAML provider's metadata now",
    needs: 'sso:manage',
    reply: samlStatusView,
    run: ({ caller, params }) => refreshSamlMetadata(caller, params.id),
  }),
];
