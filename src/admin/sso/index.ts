// The admin API's routes for single sign-on: connections, domains, sign-in traces and users' linked identities.
import type { Operation } from '../operation.js';
import { CONNECTION_OPERATIONS } from './connections.js';
import { DOMAIN_OPERATIONS } from './domains.js';
import { SIGN_IN_OPERATIONS } from './sign-ins.js';

export const SSO_OPERATIONS: readonly Operation[] = [
  ...CONNECTION_OPERATIONS,
  ...DOMAIN_OPERATIONS,
  ...SIGN_IN_OPERATIONS,
];
