// The admin API's routes for the tenant as a whole: its settings, admin keys, access reviews and audit log.
import type { Operation } from '../operation.js';
import { AUDIT_OPERATIONS } from './audit.js';
import { REVIEW_OPERATIONS } from './reviews.js';
import { SETTINGS_AND_KEY_OPERATIONS } from './tenant.js';

export const TENANT_OPERATIONS: readonly Operation[] = [
  ...SETTINGS_AND_KEY_OPERATIONS,
  ...REVIEW_OPERATIONS,
  ...AUDIT_OPERATIONS,
];
