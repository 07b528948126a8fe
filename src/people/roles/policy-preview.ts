// A dry run of a change of policy, such as a new rule or an edited role. It lists the roles and permissions that each
// user would gain and lose. The dry run is refused exactly when the change would be.
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { highestRole, permissionsIn } from '../../access/decide.js';
import { gainsBetween, whyCannotAffectUser } from '../../access/guard.js';
import type { AccessPolicy, Entitlements, ScopedRole } from '../../access/model.js';
import { refuseEscalation, dryRun, type Caller } from '../../changes/change.js';
import { scanPeople } from '../../changes/facts.js';
import { lastOwnerError, scopesWithoutOwner, roleSnapshotOf } from '../../changes/role-changes.js';
import { distinct } from '../../platform/collections.js';
import { describePerson, personView } from '../users/user-view.js';

const MAX_LISTED = 1000;

const scope = z.string().nullable();
const differenceView = z.object({
  roles: z.array(z.object({ role: z.string(), scope })),
  permissions: z.array(z.object({ permission: z.string(), scope, own_only: z.boolean() })),
});
type Difference = z.output<typeof differenceView>;

const effectView = z.object({ old_role: scope, new_role: scope, gains: differenceView, loses: differenceView });
type Effect = z.output<typeof effectView>;

export const previewView = z.object({
  dry_run: z.literal(true),
  affected: z.int().describe('How many active users gain or lose something'),
  changes: z.array(effectView.extend({ user: personView })).describe(`The first ${MAX_LISTED} of them`),
});
export type Preview = z.output<typeof previewView>;

interface PolicyAndAccess {
  readonly policy: AccessPolicy;
  readonly access: Entitlements;
}

function permissionsGained(
  from: PolicyAndAccess,
  to: PolicyAndAccess,
  scopeId: string | null,
): Difference['permissions'] {
  const had = permissionsIn(from.policy, from.access, scopeId);
  const has = permissionsIn(to.policy, to.access, scopeId);
  return [...has.full, ...has.own]
    .filter((key) => !had.full.has(key) && (has.full.has(key) || !had.own.has(key)))
    .map((permission) => ({ permission, scope: scopeId, own_only: has.own.has(permission) }));
}

/** A permission gained tenant-wide is not listed again for each scope. */
function gained(from: PolicyAndAccess, to: PolicyAndAccess): Difference {
  const everywhere = permissionsGained(from, to, null);
  const inScopes = distinct(to.access.holdings.flatMap((held) => held.scope ?? []))
    .flatMap((scopeId) => permissionsGained(from, to, scopeId))
    .filter(
      (each) => !everywhere.some((wide) => wide.permission === each.permission && wide.own_only === each.own_only),
    );
  return { roles: gainsBetween(from.access, to.access).roles, permissions: [...everywhere, ...inScopes] };
}

function effectOf(was: PolicyAndAccess, is: PolicyAndAccess): Effect | null {
  const gains = gained(was, is);
  const loses = gained(is, was);
  if ([gains, loses].every(({ roles, permissions }) => roles.length + permissions.length === 0)) return null;
  return { old_role: highestRole(was.access, null), new_role: highestRole(is.access, null), gains, loses };
}

/**
 * Runs `useCase`, rolls it back, and compares everyone's access under the old and new policies. The comparison comes
 * after the rollback, so it holds no lock.
 */
export async function previewChange(caller: Caller, useCase: (caller: Caller) => Promise<unknown>): Promise<Preview> {
  const { change, policyBefore: before } = await dryRun(caller, useCase);
  const { policy: after, authority, now } = change;
  const db = caller.services.store.read(caller.tenantId);
  const withHoldings = (policy: AccessPolicy, holdings: readonly ScopedRole[]): PolicyAndAccess => ({
    policy,
    access: { holdings, grants: [] },
  });
  const preview: Preview = { dry_run: true, affected: 0, changes: [] };
  // Most people hold one of a few sets of roles, so cache the effect on each set.
  const effects = new LRUCache<string, Effect | false>({ max: 1000 });
  const scopesLosingOwner = new Set<string | null>();
  for await (const people of scanPeople(db)) {
    for (const person of people) {
      if (authority) refuseEscalation(whyCannotAffectUser(authority, after, person.facts, now));
      const was = roleSnapshotOf(before, person, now);
      const is = roleSnapshotOf(after, person, now);
      for (const scopeId of was.owns) if (!is.owns.includes(scopeId)) scopesLosingOwner.add(scopeId);
      const key = JSON.stringify([was.roles, is.roles]);
      if (!effects.has(key))
        effects.set(key, effectOf(withHoldings(before, was.roles), withHoldings(after, is.roles)) ?? false);
      const effect = effects.get(key);
      if (effect && preview.affected++ < MAX_LISTED) preview.changes.push({ user: describePerson(person), ...effect });
    }
  }
  const [ownerless] = authority ? await scopesWithoutOwner(db, after, scopesLosingOwner, now) : [];
  if (ownerless !== undefined) throw lastOwnerError(ownerless);
  return preview;
}
