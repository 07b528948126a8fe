import type { Policy } from '../changes/policy.js';
import { isOnDomains } from '../tenants/domains/domains.js';

/**
 * A tenant's own provider can call any address verified. That is good enough inside the tenant, but an app may trust
 * our word across tenants, so we give it only for the domains that the tenant has proved.
 */
export function isVerifiedEmail(policy: Policy, provedEmail: string | null): boolean {
  return isOnDomains(policy, provedEmail);
}
