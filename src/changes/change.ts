// The changes module owns the write path. `change` runs a use-case in one transaction: it locks the tenant, authorises
// the actor (actor.ts), does the work and appends the audit events. change-installation.ts does the same for data
// outside any tenant.
// change-access.ts and change-policy.ts wrap the writes that can alter roles, and apply the guards. facts.ts and
// policy.ts load the inputs of `resolveAccess`. delegation.ts says whether a key, link or invite is still valid, and
// revoke-delegated.ts revokes those that are not. services.ts opens the database and other dependencies.
// Start with `change` below, then read `changeAccess`.
import type { Authority } from '../access/authority.js';
import { AuditAppender, type NewEvent } from '../audit/append.js';
import type { AuditRef } from '../audit/chain.js';
import { AppError } from '../platform/errors.js';
import type { Transaction } from '../store/commit/batch.js';
import { refuseStaleSecret } from '../store/installation.js';
import type { TenantRow } from '../store/tables/tenants.js';
import { authorityOf, requirePermissions, type Actor, type AnyOfPermissions } from './actor.js';
import { revokeOverprivilegedLinks, revokeInvalidDelegations } from './revoke-delegated.js';
import { actorWithExpiringAccess, whyChangeExtendsOwnAccess } from './own-access.js';
import type { Policy } from './policy.js';
import type { Services } from './services.js';

/** Who is calling, and on which tenant. Every use-case takes one. */
export interface Caller {
  readonly services: Services;
  readonly tenantId: string;
  readonly actor: Actor;
  readonly request?: { readonly id: string; readonly ip: string; readonly userAgent: string | null };
  /** Nothing is saved: the change ends by throwing `DryRunResult`. */
  readonly dryRun?: boolean;
}

export type EventInput = Omit<NewEvent, 'actor'> & { readonly actor?: AuditRef };

/** Thrown to roll back a dry run. It carries the result to `dryRun`, which catches it. */
class DryRunResult extends Error {
  constructor(
    readonly change: Change,
    readonly policyBefore: Policy,
    readonly result: unknown,
  ) {
    super('A dry run ended.');
  }
}

/**
 * Notes which keys, links and invites may have become invalid. `revokeInvalidDelegations` or
 * `revokeOverprivilegedLinks` checks them at the end of the write.
 */
interface Rechecks {
  /** The creator of a key, a link or an invite may have lost the authority that keeps it valid. */
  authorityMayBeLost: boolean;
  /** Users whose existing links and invites must be revoked, whatever authority they have now. */
  readonly formerMakers: Set<string>;
  /**
   * Users who may have gained access. A manual link to such an account (an invite or reset link shown to an admin to
   * pass on) is revoked if the user now holds more than that admin could give.
   */
  readonly usersWhoGained: Set<string>;
}

/** The context of one write: its transaction, its caller, the tenant's policy and the audit log. */
export interface Change extends Transaction {
  readonly caller: Caller;
  readonly now: number;
  /** The tenant's policy. `changePolicy` replaces it with the new one. */
  policy: Policy;
  /** The authority of the admin or admin key, read under the tenant's lock. Null for other actors. */
  readonly authority: Authority | null;
  readonly rechecks: Rechecks;
  /** Adds an audit event. Its actor is the caller's, unless the event names another. */
  readonly record: (event: EventInput) => void;
  readonly flushEvents: () => Promise<void>;
}

export function tenantUnavailable(): AppError {
  return new AppError(403, 'tenant_suspended', 'This organisation is suspended.');
}

/** Returns a `record` function that adds the caller's actor, request id, IP address and user agent to each event. */
export function recorder(
  audit: AuditAppender,
  { actor, request }: Pick<Caller, 'actor' | 'request'>,
  now: number,
): Change['record'] {
  const origin = request && { ip: request.ip, user_agent: request.userAgent };
  return (event) =>
    audit.add(
      { ...event, actor: event.actor ?? actor, detail: { ...origin, ...event.detail } },
      now,
      request?.id ?? null,
    );
}

/**
 * Runs `work` under the tenant's write lock, if the actor meets `needs`.
 * `work` may run more than once (see `Store.write`), so send mail and cause other side effects after it returns.
 * Anything that affects access must be written inside `changeAccess` or `changePolicy`, which invalidate cached access.
 */
export function change<T>(
  caller: Caller,
  needs: AnyOfPermissions,
  work: (change: Change) => Promise<T>,
  newTenant?: TenantRow,
): Promise<T> {
  const { services, actor } = caller;
  async function run(transaction: Transaction): Promise<T> {
    await refuseStaleSecret(transaction, services.keyring);
    const now = Date.now();
    const policy = await services.policies.at(transaction);
    if (!policy.inService && !['operator', 'config', 'system'].includes(actor.type)) throw tenantUnavailable();
    const authority = await authorityOf(transaction.db, policy, actor, now);
    requirePermissions(actor, authority, needs);

    const audit = new AuditAppender(transaction, services.keyring);
    const tx: Change = {
      caller,
      now,
      policy,
      authority,
      rechecks: { authorityMayBeLost: false, formerMakers: new Set(), usersWhoGained: new Set() },
      record: recorder(audit, caller, now),
      flushEvents: () => audit.flush(),
      // Last, because V8 is slow to add properties to an object that begins with a spread.
      ...transaction,
    };
    const expiring = await actorWithExpiringAccess(transaction.db, actor, authority);
    const result = await work(tx);
    if (expiring) refuseEscalation(await whyChangeExtendsOwnAccess(tx, expiring, policy));
    if (tx.rechecks.authorityMayBeLost || tx.rechecks.formerMakers.size > 0) await revokeInvalidDelegations(tx);
    else await revokeOverprivilegedLinks(tx);
    if (caller.dryRun) throw new DryRunResult(tx, policy, result);
    audit.finish();
    return result;
  }
  return services.store.write(caller.tenantId, run, newTenant);
}

/** Runs a use-case with nothing saved. Its refusals are thrown as usual. */
export async function dryRun(caller: Caller, useCase: (caller: Caller) => Promise<unknown>): Promise<DryRunResult> {
  try {
    await useCase({ ...caller, dryRun: true });
  } catch (error) {
    if (error instanceof DryRunResult) return error;
    throw error;
  }
  throw new Error('The use-case made no change for the dry run to roll back.');
}

export function refuseEscalation(denialReason: string | null): void {
  if (denialReason !== null) throw new AppError(403, 'escalation', denialReason);
}

/** An erased user's record cannot be changed. */
export function refuseIfErased(user: { readonly erased_at: number | null }): void {
  if (user.erased_at !== null) throw new AppError(409, 'user_erased', 'This user is erased, and cannot be changed.');
}

/** Refuses a change to a row that came from the config file, because it can be changed only in that file. */
export function refuseIfFileOwned(row: { readonly source: string }, what: string): void {
  if (row.source === 'file') {
    throw new AppError(
      409,
      'managed_by_file',
      `The config file owns this ${what}. Ask the operator to change it there.`,
    );
  }
}
