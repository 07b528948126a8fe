// The admin API's routes for the audit log. A checkpoint is a signed statement of the log's latest hash, against which
// the log can be verified later.
import { checkpointView, describePublicKey, publicKeyView } from '../../audit/checkpoint.js';
import { auditFilterSchema, eventView } from '../../audit/query.js';
import {
  AUDIT_PERMISSIONS,
  currentCheckpoint,
  EXPORT_TYPES,
  exportAuditLog,
  exportSchema,
  readAuditLog,
} from '../../tenants/audit-log/audit-log.js';
import { downloadOperation, listOperation, operation, type Operation } from '../operation.js';

export const AUDIT_OPERATIONS: readonly Operation[] = [
  listOperation({
    id: 'listAuditEvents',
    path: '/audit',
    summary: 'List audit events, newest first',
    needs: AUDIT_PERMISSIONS,
    query: auditFilterSchema,
    reply: eventView,
    run: (context) => readAuditLog(context, context.query, context.query),
  }),
  downloadOperation({
    id: 'exportAuditLog',
    path: '/audit/export',
    summary: 'Stream the log as JSON Lines with a signed checkpoint, or as CSV',
    needs: 'audit:export',
    query: exportSchema,
    run: async (context) => ({
      contentType: EXPORT_TYPES[context.query.format],
      fileName: `${context.policy.tenant.slug}-audit.${context.query.format}`,
      content: await exportAuditLog(context, context.query),
    }),
  }),
  operation({
    id: 'getAuditCheckpoint',
    method: 'get',
    path: '/audit/checkpoint',
    summary: 'Get a signed checkpoint of the log as it stands',
    needs: ['audit:read', 'audit:export'],
    reply: checkpointView,
    run: ({ caller }) => currentCheckpoint(caller),
  }),
  operation({
    id: 'getAuditPublicKey',
    method: 'get',
    path: '/audit/public-key',
    summary: 'Get the key that checks signed checkpoints',
    needs: ['audit:read', 'audit:export'],
    reply: publicKeyView,
    run: ({ caller }) => describePublicKey(caller.services.keyring),
  }),
];
