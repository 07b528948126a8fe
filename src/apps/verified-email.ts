import type { Policy } from '../changes/policy.js';
import { isOnDomains } from '../tenants/domains/domains.js';

/**
 * Whether apps are told that a user's e-mail address is verified. `provedEmail` is that address if the user is known to
 * own it, and otherwise null. A tenant's own provider can call any address verified. That is good enough inside the
 * tenant, but an app may match accounts across tenants by it. So the address must also be on a domain that the tenant
 * has verified.
 */
export function isVerifiedEmail(policy: Policy, provedEmail: string | null): boolean {
  return isOnDomains(policy, provedEmail);
}
