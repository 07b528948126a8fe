// The operator's API, for a vendor's sign-up flow and billing. It answers only when `operator_key` is set.
import { Router } from 'express';
import type { z } from 'zod';
import { OPERATOR, unauthenticated } from '../changes/actor.js';
import type { Host } from '../http/host.js';
import { bearerToken, callerOf } from '../http/request.js';
import { newTenantSchema, newTenantView, onboardTenant } from '../people/onboarding.js';
import { equalSecrets } from '../platform/crypto.js';
import {
  findTenant,
  listTenants,
  setSeatLimit,
  setSuspended,
  tenantRowView,
  type Operator,
} from '../tenants/operator.js';
import { tenantSettingsSchema } from '../tenants/tenants.js';
import { OPERATOR_APP_OPERATIONS } from './apps/operator.js';
import type { Described } from './openapi.js';
import { pageQuery } from './operation.js';
import { readInput, routerFor, sendResult } from './router.js';

interface OperatorOperation<Query = unknown, Body = unknown> extends Described {
  readonly query?: z.ZodObject & z.ZodType<Query>;
  readonly body?: z.ZodType<Body>;
  run(context: {
    operator: Operator;
    params: Readonly<Record<string, string>>;
    query: Query;
    body: Body;
  }): Promise<unknown>;
}

function declare<Query, Body>(
  operation: Omit<OperatorOperation<Query, Body>, 'kind'> & { kind?: 'list' },
): OperatorOperation {
  return { kind: 'item', reply: tenantRowView, ...operation };
}

export const OPERATOR_OPERATIONS: readonly OperatorOperation[] = [
  declare({
    id: 'operatorListTenants',
    kind: 'list',
    method: 'get',
    path: '/tenants',
    summary: 'List tenants, by slug',
    query: pageQuery,
    run: ({ operator, query }) => listTenants(operator.services, query),
  }),
  declare({
    id: 'operatorCreateTenant',
    method: 'post',
    path: '/tenants',
    summary: 'Create a tenant, and invite its first owner',
    body: newTenantSchema,
    status: 201,
    reply: newTenantView,
    run: ({ operator, body }) => onboardTenant(operator, body),
  }),
  declare({
    id: 'operatorGetTenant',
    method: 'get',
    path: '/tenants/{slug}',
    summary: 'Read one tenant',
    run: ({ operator, params: { slug = '' } }) => findTenant(operator.services, slug),
  }),
  declare({
    id: 'operatorUpdateTenant',
    method: 'patch',
    path: '/tenants/{slug}',
    summary: 'Set or lift the seat limit',
    body: tenantSettingsSchema.pick({ seat_limit: true }).required(),
    run: ({ operator, params: { slug = '' }, body }) => setSeatLimit(operator, slug, body.seat_limit),
  }),
  declare({
    id: 'operatorSuspendTenant',
    method: 'post',
    path: '/tenants/{slug}/suspend',
    summary: 'Stop every sign-in, session, key and token of a tenant',
    run: ({ operator, params: { slug = '' } }) => setSuspended(operator, slug, true),
  }),
  declare({
    id: 'operatorResumeTenant',
    method: 'post',
    path: '/tenants/{slug}/resume',
    summary: 'Put a suspended tenant back in service',
    run: ({ operator, params: { slug = '' } }) => setSuspended(operator, slug, false),
  }),
  ...OPERATOR_APP_OPERATIONS,
];

export function routeOperator(host: Host): Router {
  const key = host.settings.operator_key;
  const router = Router().use((request, _response, next) => {
    if (key === undefined || !equalSecrets(bearerToken(request) ?? '', key)) {
      throw unauthenticated('Send the `operator_key` setting as a bearer token.');
    }
    next();
  });
  return router.use(
    routerFor(OPERATOR_OPERATIONS, async (operation, request, response) => {
      const operator = callerOf(host, request, '', OPERATOR);
      const params = request.params as Record<string, string>;
      const input = await readInput(operation, request, response);
      await sendResult(operation, await operation.run({ operator, params, ...input }), response);
    }),
  );
}
