import type { Operation } from '../operation.js';
import { AUDIT_OPERATIONS } from '../tenant/audit.js';
import { ORPHANED_DATA_OPERATIONS } from '../directories/orphaned-data.js';
import { DUPLICATE_OPERATIONS } from '../users/duplicates.js';
import { ERASURE_OPERATIONS } from '../users/erasure.js';
import { ASSIGNMENT_AND_GRANT_OPERATIONS } from '../users/assignments-and-grants.js';
import { REVIEW_OPERATIONS } from '../tenant/reviews.js';
import { ROLE_OPERATIONS } from '../policy/roles.js';
import { SCOPE_OPERATIONS } from '../policy/scopes.js';
import { TENANT_OPERATIONS } from '../tenant/tenant.js';
import { USER_OPERATIONS } from '../users/users.js';

export const TEAM_OPERATIONS: readonly Operation[] = [
  ...USER_OPERATIONS,
  ...DUPLICATE_OPERATIONS,
  ...ERASURE_OPERATIONS,
  ...ASSIGNMENT_AND_GRANT_OPERATIONS,
  ...ROLE_OPERATIONS,
  ...ORPHANED_DATA_OPERATIONS,
  ...SCOPE_OPERATIONS,
  ...TENANT_OPERATIONS,
  ...REVIEW_OPERATIONS,
  ...AUDIT_OPERATIONS,
];
