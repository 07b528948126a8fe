import type { Operation } from '../operation.js';
import { AUDIT_OPERATIONS } from './audit.js';
import { LEFTOVER_OPERATIONS } from './directory-leftovers.js';
import { DUPLICATE_OPERATIONS } from './duplicates.js';
import { ERASURE_OPERATIONS } from './erasure.js';
import { EXTRA_ACCESS_OPERATIONS } from './extras.js';
import { REVIEW_OPERATIONS } from './reviews.js';
import { ROLE_OPERATIONS } from './roles.js';
import { SCOPE_OPERATIONS } from './scopes.js';
import { TENANT_OPERATIONS } from './tenant.js';
import { USER_OPERATIONS } from './users.js';

export const TEAM_OPERATIONS: readonly Operation[] = [
  ...USER_OPERATIONS,
  ...DUPLICATE_OPERATIONS,
  ...ERASURE_OPERATIONS,
  ...EXTRA_ACCESS_OPERATIONS,
  ...ROLE_OPERATIONS,
  ...LEFTOVER_OPERATIONS,
  ...SCOPE_OPERATIONS,
  ...TENANT_OPERATIONS,
  ...REVIEW_OPERATIONS,
  ...AUDIT_OPERATIONS,
];
