// The admin API's routes for a tenant's e-mail domains, which are verified with a DNS TXT record.
import { z } from 'zod';
import { mapPage, pageOf } from '../../platform/collections.js';
import { domainName } from '../../platform/validation.js';
import { addDomain, deleteDomain, listDomains, verifyDomain } from '../../tenants/domains/domains.js';
import { describeDomain, domainView } from '../../tenants/connections/views.js';
import { listOperation, operation, type Operation } from '../operation.js';

export const DOMAIN_OPERATIONS: readonly Operation[] = [
  listOperation({
    id: 'listDomains',
    path: '/domains',
    summary: 'List domains',
    needs: 'sso:manage',
    reply: domainView,
    run: async ({ db, query }) => mapPage(pageOf(await listDomains(db), query), describeDomain),
  }),
  operation({
    id: 'createDomain',
    method: 'post',
    path: '/domains',
    summary: 'Claim a domain. It has no effect until it is verified',
    needs: 'sso:manage',
    body: z.strictObject({ domain: domainName }),
    status: 201,
    reply: domainView,
    run: async ({ caller, body }) => describeDomain(await addDomain(caller, body.domain)),
  }),
  operation({
    id: 'verifyDomain',
    method: 'post',
    path: '/domains/{domain}/verify',
    summary: "Look up the domain's TXT record",
    needs: 'sso:manage',
    reply: domainView,
    run: async ({ caller, params }) => describeDomain(await verifyDomain(caller, params.domain)),
  }),
  operation({
    id: 'deleteDomain',
    method: 'delete',
    path: '/domains/{domain}',
    summary: 'Remove a domain from the tenant',
    needs: 'sso:manage',
    run: ({ caller, params }) => deleteDomain(caller, params.domain),
  }),
];
