import type { Operation } from '../operation.js';
import { CREDENTIAL_OPERATIONS } from '../users/credentials.js';
import { INVITE_OPERATIONS } from '../users/invites.js';

export const ACCOUNT_OPERATIONS: readonly Operation[] = [...INVITE_OPERATIONS, ...CREDENTIAL_OPERATIONS];
