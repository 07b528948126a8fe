// The operator API's routes for the installation's audit log, which records changes outside any tenant. The paths
// mirror those of a tenant's log in the admin API.
import { checkpointView, describePublicKey, publicKeyView } from '../../audit/checkpoint.js';
import { auditFilterSchema, eventView } from '../../audit/query.js';
import { EXPORT_TYPES, exportSchema } from '../../tenants/audit-log/audit-log.js';
import {
  describeVerdict,
  exportInstallationLog,
  installationCheckpoint,
  readInstallationLog,
  verdictView,
  verifyInstallationLog,
} from '../../tenants/audit-log/installation-log.js';
import { pageQuery, type Download } from '../operation.js';
import { operatorOperation, type OperatorOperation } from './operation.js';

export const OPERATOR_AUDIT_OPERATIONS: readonly OperatorOperation[] = [
  operatorOperation({
    id: 'operatorListAuditEvents',
    kind: 'list',
    method: 'get',
    path: '/audit',
    summary: "List the installation's audit events, newest first",
    query: pageQuery.extend(auditFilterSchema.shape),
    reply: eventView,
    run: ({ operator, query }) => readInstallationLog(operator.services, query, query),
  }),
  operatorOperation({
    id: 'operatorExportAuditLog',
    kind: 'download',
    method: 'get',
    path: '/audit/export',
    summary: "Stream the installation's log as JSON Lines with a signed checkpoint, or as CSV",
    query: exportSchema,
    run: async ({ operator, query }): Promise<Download> => ({
      contentType: EXPORT_TYPES[query.format],
      fileName: `installation-audit.${query.format}`,
      content: await exportInstallationLog(operator.services, query),
    }),
  }),
  operatorOperation({
    id: 'operatorGetAuditCheckpoint',
    kind: 'item',
    method: 'get',
    path: '/audit/checkpoint',
    summary: "Get a signed checkpoint of the installation's log as it stands",
    reply: checkpointView,
    run: ({ operator }) => installationCheckpoint(operator.services),
  }),
  operatorOperation({
    id: 'operatorGetAuditPublicKey',
    kind: 'item',
    method: 'get',
    path: '/audit/public-key',
    summary: 'Get the key that checks signed checkpoints',
    reply: publicKeyView,
    run: ({ operator }) => Promise.resolve(describePublicKey(operator.services.keyring)),
  }),
  operatorOperation({
    id: 'operatorVerifyAuditLog',
    kind: 'item',
    method: 'get',
    path: '/audit/verify',
    summary: "Check the installation's stored chain",
    reply: verdictView,
    run: async ({ operator }) => describeVerdict(await verifyInstallationLog(operator.services)),
  }),
];
