// Wraps every write to a tenant's policy. It applies the escalation and last-owner guards, records each user's role
// change in the audit log, and gives the policy a new version so that the next check sees the change.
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

/** Two policies with the same key give every user the same roles. */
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

/** Two policies with the same key agree on the settings and domains that decide who can sign in or be invited. */
function signInSettingsKey({ settings, domains, allowedDomains }: Policy): string {
  return canonicalJson([settings, [...domains], [...allowedDomains]]);
}

async function checkAndRecordRoleChanges(change: Change, before: Policy, cause: Cause): Promise<void> {
  const { db, policy: after, authority, now } = change;
  const tracker = new RoleChangeTracker(change, cause);
  for await (const people of scanPeople(db)) {
    for (const person of people) {
      if (authority) refuseEscalation(whyCannotAffectUser(authority, after, person.facts, now));
      tracker.note(person, roleSnapshotOf(before, person, now), roleSnapshotOf(after, person, now));
    }
    await change.flushEvents();
  }
  await tracker.enforceLastOwner();
}

/**
 * Call this once in a change, around all its writes to the tenant's row, roles, rules, scopes, domains, connections and
 * directories. `write` must not change users' facts: clean those up afterwards.
 * A dry run skips the scan of the tenant's users, so that a preview can run that scan without holding the lock.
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
  const givesSameRoles = resolutionKey(before) === resolutionKey(change.policy);
  if (!givesSameRoles) await checkAndRecordRoleChanges(change, before, cause);
  if (!givesSameRoles || signInSettingsKey(before) !== signInSettingsKey(change.policy))
    change.rechecks.authorityMayBeLost = true;
  await endDisallowedSessions(change, before);
  return result;
}
