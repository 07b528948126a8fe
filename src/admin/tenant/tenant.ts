// The admin API's routes for the tenant's settings and its admin keys (the bearer tokens for this API).
import { createKey, keyView, listKeys, newKeySchema, newKeyView, revokeKey } from '../../tenants/keys/issued-keys.js';
import { describeTenant, SETTINGS_PERMISSIONS, tenantView, updateSettings } from '../../tenants/settings.js';
import { tenantSettingsSchema } from '../../tenants/tenants.js';
import { listOperation, operation, type Operation } from '../operation.js';
import { previewableOperation } from '../policy/previewable-operation.js';

export const SETTINGS_AND_KEY_OPERATIONS: readonly Operation[] = [
  operation({
    id: 'getTenant',
    method: 'get',
    path: '/tenant',
    summary: "Read the tenant's settings",
    needs: SETTINGS_PERMISSIONS,
    reply: tenantView,
    run: ({ policy }) => describeTenant(policy),
  }),
  previewableOperation({
    id: 'updateTenant',
    method: 'patch',
    path: '/tenant',
    summary: 'Change settings. Each setting needs its own permission',
    needs: SETTINGS_PERMISSIONS,
    body: tenantSettingsSchema,
    reply: tenantView,
    run: ({ caller, body }) => updateSettings(caller, body),
  }),
  listOperation({
    id: 'listKeys',
    path: '/keys',
    summary: 'List admin keys',
    needs: 'keys:manage',
    reply: keyView,
    run: ({ db, query }) => listKeys(db, query),
  }),
  operation({
    id: 'createKey',
    method: 'post',
    path: '/keys',
    summary: 'Create an admin key, which is shown once',
    needs: 'keys:manage',
    body: newKeySchema,
    status: 201,
    reply: newKeyView,
    run: ({ caller, body }) => createKey(caller, body),
  }),
  operation({
    id: 'revokeKey',
    method: 'delete',
    path: '/keys/{id}',
    summary: 'Revoke an admin key, and the keys that it made',
    needs: 'keys:manage',
    run: ({ caller, params }) => revokeKey(caller, params.id),
  }),
];
