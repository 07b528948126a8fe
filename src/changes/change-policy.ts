// Wraps every write to a tenant's policy: judges it, announces its effect on each user, and makes checks see it.
import { whyCannotAffectUser, whyCannotChangePolicy } from '../access/guard.js';
import type { AccessPolicy } from '../access/model.js';
import { canonicalJson } from '../platform/crypto/canonical-json.js';
import { newVersion } from '../store/store.js';
import { tenants } from '../store/tables/tenants.js';
import { refuseEscalation, type Change } from './change.js';
import { endDisallowedSessions } from './end-sessions.js';
import { scanPeople } from './facts.js';
import type { Policy } from './policy.js';
import { roleSnapshotOf, RoleChangeTracker, type Cause } from './role-changes.js';

/** Equal for two policies only if they resolve everyone alike. */
function resolutionKey(policy: AccessPolicy): string {
  const { rules, defaultRole, ownerRole, scopeOwnerRole, scopes, connections, directoryConnections, roles } = policy;
  const definitions = [...roles.values()].map((role) => role.definition);
  return canonicalJson([
    rules,
    defaultRole,
    ownerRole,
    scopeOwnerRole,
    [...scopes],
    [...connections],
    [...directoryConnections],
    definitions,
  ]);
}

/** Equal for two policies only if the same people can sign in, and be invited. */
function admissionKey({ settings, domains, allowedDomains }: Policy): string {
  return canonicalJson([settings, [...domains], [...allowedDomains]]);
}

async function applyEffects(change: Change, before: Policy, cause: Cause): Promise<void> {
  const { db, policy: after, authority, now } = change;
  const transitions = new RoleChangeTracker(change, cause);
  for await (const people of scanPeople(db)) {
    for (const person of people) {
      if (authority) refuseEscalation(whyCannotAffectUser(authority, after, person.facts, now));
      transitions.note(person, roleSnapshotOf(before, person, now), roleSnapshotOf(after, person, now));
    }
    await change.flushEvents();
  }
  await transitions.enforceLastOwner();
}

/**
 * Call it once in a change, around all its writes to the tenant's row, roles, rules, scopes, domains, connections
 * and directories. Users' facts must not change inside `write`: clean those up after it.
 * A dry run skips the walk over the tenant's people, so that a preview can do that without holding the lock.
 */
export async function changePolicy<T>(change: Change, cause: Cause, write: () => Promise<T>): Promise<T> {
  const { db, installation, authority, caller, policy: before } = change;
  const result = await write();
  await installation.update(tenants, { id: caller.tenantId }, { policy_version: newVersion() });
  const tenant = await installation.get(tenants, { id: caller.tenantId });
  if (!tenant) throw new Error('The locked tenant is gone.');
  change.policy = await caller.services.policies.read({ db, installation, tenant });

  if (authority) refuseEscalation(whyCannotChangePolicy(authority, change.policy));
  if (caller.dryRun) return result;
  const resolvesAlike = resolutionKey(before) === resolutionKey(change.policy);
  if (!resolvesAlike) await applyEffects(change, before, cause);
  if (!resolvesAlike || admissionKey(before) !== admissionKey(change.policy)) change.rechecks.authorityMayBeLost = true;
  await endDisallowedSessions(change, before);
  return result;
}
