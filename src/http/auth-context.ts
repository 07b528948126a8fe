import type { Authority } from '../access/authority.js';
import { authorityOf } from '../changes/actor.js';
import { tenantUnavailable, type Caller } from '../changes/change.js';
import type { Policy } from '../changes/policy.js';
import type { Reader } from '../store/query/rows.js';

/** A caller's tenant, and what they may do in it now. */
export interface AuthContext {
  readonly caller: Caller;
  readonly db: Reader;
  readonly policy: Policy;
  /** The caller's roles and permissions. Null for an actor who holds no role, such as a set-up link. */
  readonly authority: Authority | null;
}

/**
 * Throws if the caller's credential has expired or been revoked, or if their tenant is out of service (suspended, or
 * removed from the config file).
 */
export async function authContextOf(caller: Caller): Promise<AuthContext> {
  const db = caller.services.store.read(caller.tenantId);
  const policy = await caller.services.policies.current(caller.tenantId);
  const authority = await authorityOf(db, policy, caller.actor, Date.now());
  if (!policy.inService) throw tenantUnavailable();
  return { caller, db, policy, authority };
}
