// The operator API, through which a vendor's sign-up and billing systems create, limit and suspend tenants. It refuses
// every request unless `operator_key` is set.
import { Router } from 'express';
import { OPERATOR, unauthenticated } from '../../changes/actor.js';
import { isKeyInForce } from '../../changes/revision.js';
import type { ServerContext } from '../../http/server-context.js';
import { bearerToken, callerOf } from '../../http/request.js';
import { newTenantSchema, newTenantView, onboardTenant } from '../../people/onboarding/onboarding.js';
import { readInstallation } from '../../store/installation.js';
import { findTenant, listTenants, setSeatLimit, setSuspended, tenantRowView } from '../../tenants/operator.js';
import { tenantSettingsSchema } from '../../tenants/tenants.js';
import { OPERATOR_APP_OPERATIONS } from './apps.js';
import { pageQuery } from '../operation.js';
import { OPERATOR_AUDIT_OPERATIONS } from './audit.js';
import type { OperatorOperation } from './operation.js';
import { readInput, routerFor, sendResult } from '../router.js';

function tenantOperation<Query, Body>(
  operation: Omit<OperatorOperation<Query, Body>, 'kind'> & { kind?: 'list' },
): OperatorOperation {
  return { kind: 'item', reply: tenantRowView, ...operation };
}

export const OPERATOR_OPERATIONS: readonly OperatorOperation[] = [
  tenantOperation({
    id: 'operatorListTenants',
    kind: 'list',
    method: 'get',
    path: '/tenants',
    summary: 'List tenants, by slug',
    query: pageQuery,
    run: ({ operator, query }) => listTenants(operator.services, query),
  }),
  tenantOperation({
    id: 'operatorCreateTenant',
    method: 'post',
    path: '/tenants',
    summary: 'Create a tenant, and invite its first owner',
    body: newTenantSchema,
    status: 201,
    reply: newTenantView,
    run: ({ operator, body }) => onboardTenant(operator, body),
  }),
  tenantOperation({
    id: 'operatorGetTenant',
    method: 'get',
    path: '/tenants/{slug}',
    summary: 'Read one tenant',
    run: ({ operator, params: { slug = '' } }) => findTenant(operator.services, slug),
  }),
  tenantOperation({
    id: 'operatorUpdateTenant',
    method: 'patch',
    path: '/tenants/{slug}',
    summary: 'Set or lift the seat limit',
    body: tenantSettingsSchema.pick({ seat_limit: true }).required(),
    run: ({ operator, params: { slug = '' }, body }) => setSeatLimit(operator, slug, body.seat_limit),
  }),
  tenantOperation({
    id: 'operatorSuspendTenant',
    method: 'post',
    path: '/tenants/{slug}/suspend',
    summary: 'Stop every sign-in, session, key and token of a tenant',
    run: ({ operator, params: { slug = '' } }) => setSuspended(operator, slug, true),
  }),
  tenantOperation({
    id: 'operatorResumeTenant',
    method: 'post',
    path: '/tenants/{slug}/resume',
    summary: 'Resume a suspended tenant',
    run: ({ operator, params: { slug = '' } }) => setSuspended(operator, slug, false),
  }),
  ...OPERATOR_APP_OPERATIONS,
  ...OPERATOR_AUDIT_OPERATIONS,
];

/**
 * Reads the stored config revision on every request, so that once a newer config file replaces the operator key, the
 * old key stops working on every node at once.
 */
async function isOperatorKey({ settings, store }: ServerContext, given: string | null): Promise<boolean> {
  if (settings.operator_key === undefined || given === null) return false;
  return isKeyInForce(settings, (await readInstallation(store)).applied_config, 'operator_key', given);
}

export function routeOperator(server: ServerContext): Router {
  const router = Router().use(async (request, _response, next) => {
    if (!(await isOperatorKey(server, bearerToken(request)))) {
      throw unauthenticated('Send the `operator_key` setting as a bearer token.');
    }
    next();
  });
  return router.use(
    routerFor(OPERATOR_OPERATIONS, async (operation, request, response) => {
      const operator = callerOf(server, request, '', OPERATOR);
      const params = request.params as Record<string, string>;
      const input = await readInput(operation, request, response);
      await sendResult(operation, await operation.run({ operator, params, ...input }), response);
    }),
  );
}
