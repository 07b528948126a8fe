// The admin API's routes for a tenant's policy: permissions, roles, rules, scopes and the members of scopes.
import type { Operation } from '../operation.js';
import { ROLE_OPERATIONS } from './roles.js';
import { SCOPE_OPERATIONS } from './scopes.js';

export const POLICY_OPERATIONS: readonly Operation[] = [...ROLE_OPERATIONS, ...SCOPE_OPERATIONS];
