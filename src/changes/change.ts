// The one write path. In one transaction it checks the actor, writes the facts and appends the audit events.
import type { Authority } from '../access/authority.js';
import { AuditAppender, type NewEvent } from '../audit/append.js';
import type { Party } from '../audit/chain.js';
import { AppError } from '../platform/errors.js';
import type { Transaction } from '../store/commit/batch.js';
import { refuseStaleSecret } from '../store/installation.js';
import type { TenantRow } from '../store/tables/tenants.js';
import { authorityOf, requirePermissions, type Actor, type Needs } from './actor.js';
import { revokeOverprivilegedLinks, revokeInvalidDelegations } from './revoke-delegated.js';
import { actorWithExpiry, whyCannotKeepOwnChange } from './own-access.js';
import type { Policy } from './policy.js';
import type { Services } from './services.js';

/** Who asks, of which tenant. Every use-case takes one. */
export interface Caller {
  readonly services: Services;
  readonly tenantId: string;
  readonly actor: Actor;
  readonly request?: { readonly id: string; readonly ip: string; readonly userAgent: string | null };
  /** Nothing is saved: the change ends by throwing `DryRunResult`. */
  readonly dryRun?: boolean;
}

export type EventInput = Omit<NewEvent, 'actor'> & { readonly actor?: Party };

/** Rolls back a dry run, and carries out what it found. */
class DryRunResult extends Error {
  constructor(
    readonly change: Change,
    readonly policyBefore: Policy,
    readonly result: unknown,
  ) {
    super('A dry run ended.');
  }
}

/** What a write notes for `revokeInvalidDelegations`, which runs at its end. */
interface Rechecks {
  /** Someone may have lost authority that a key, a link or an invite rests on. */
  authorityMayBeLost: boolean;
  /** Users whose earlier links and invites must end, whatever authority they have now. */
  readonly formerMakers: Set<string>;
  /** Users who may now hold more than the admin who was handed a link to their account. */
  readonly usersWhoGained: Set<string>;
}

export interface Change extends Transaction {
  readonly caller: Caller;
  readonly now: number;
  /** `changePolicy` replaces it. */
  policy: Policy;
  /** The limits of an admin or their key, read under the tenant's lock. Null for other actors. */
  readonly authority: Authority | null;
  readonly rechecks: Rechecks;
  /** The actor is the caller's, unless the event names another. */
  readonly record: (event: EventInput) => void;
  readonly flushEvents: () => Promise<void>;
}

export function tenantUnavailable(): AppError {
  return new AppError(403, 'tenant_suspended', 'This organisation is suspended.');
}

/** Gives each event the caller's actor, request and network address. */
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
 * `work` may run twice (see `Store.write`), so mail and other outside effects belong after it.
 * Facts that bear on access must be written inside `changeAccess` or `changePolicy`, which keep checks fresh.
 */
export function change<T>(
  caller: Caller,
  needs: Needs,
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
    const current: Change = {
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
    const expiring = await actorWithExpiry(transaction.db, actor, authority);
    const result = await work(current);
    if (expiring) refuseEscalation(await whyCannotKeepOwnChange(current, expiring, policy));
    if (current.rechecks.authorityMayBeLost || current.rechecks.formerMakers.size > 0)
      await revokeInvalidDelegations(current);
    else await revokeOverprivilegedLinks(current);
    if (caller.dryRun) throw new DryRunResult(current, policy, result);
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
  throw new Error('The use-case made no change to rehearse.');
}

export function refuseEscalation(denialReason: string | null): void {
  if (denialReason !== null) throw new AppError(403, 'escalation', denialReason);
}

/** An erased user stays as the erasure left them. */
export function refuseIfErased(user: { readonly erased_at: number | null }): void {
  if (user.erased_at !== null) throw new AppError(409, 'user_erased', 'This user is erased, and cannot be changed.');
}

/** What the config file declares can be changed only there. */
export function refuseIfFileOwned(row: { readonly source: string }, what: string): void {
  if (row.source === 'file') {
    throw new AppError(
      409,
      'managed_by_file',
      `The config file owns this ${what}. Ask the operator to change it there.`,
    );
  }
}
