// The admin API's routes for registering apps, rotating their keys and managing their webhooks.
import { appSettingsSchema, newAppSchema } from '../../tenants/apps/app-schema.js';
import type { Operation } from '../operation.js';
import { appOperations } from './apps.js';
import { WEBHOOK_OPERATIONS } from './webhooks.js';

export const APP_OPERATIONS: readonly Operation[] = [
  ...appOperations(newAppSchema, appSettingsSchema),
  ...WEBHOOK_OPERATIONS,
];
