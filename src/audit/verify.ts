// Verifies an audit log's hash chain, stored or exported, and reports the first event that is wrong.
import type { Keyring } from '../platform/crypto/keyring.js';
import { timeSliced } from '../platform/concurrency/time-slicing.js';
import type { Where } from '../store/query/conditions.js';
import type { Store } from '../store/store.js';
import { auditEvents, type AuditEventRow } from '../store/tables/audit.js';
import { tenants } from '../store/tables/tenants.js';
import { digestDetail, FIRST_HASH, headStatement, toEvent, type AuditEvent } from './chain.js';
import type { Checkpoint } from './checkpoint.js';
import { lastSequence, type ChainHead } from './heads.js';
import { matchesItsHash, RedactionWalker } from './redaction.js';

/** `redacted` counts the events that erasures have redacted, and is left out if there are none. */
export type Verdict = { readonly events: number; readonly redacted?: number } | { readonly problem: string };

/** Follows a chain from its first event. Each method returns the problem that it finds, or null. */
export class ChainWalker {
  sequence = 0;
  hash = FIRST_HASH;
  readonly #redactions = new RedactionWalker();

  /** `saved` are earlier checkpoints (a signed sequence and hash), already verified. The chain must match each. */
  constructor(private readonly saved: readonly Checkpoint[] = []) {}

  step(event: AuditEvent): string | null {
    const expected = this.sequence + 1;
    if (event.sequence !== expected) return `Event ${expected} is missing or out of order.`;
    const { detail, detail_salt } = event;
    const detailMatches = detail === null || digestDetail(detail_salt ?? '', detail) === event.detail_digest;
    if (!detailMatches || !matchesItsHash(event)) return `Event ${expected} was altered.`;
    if (event.previous_hash !== this.hash) return `Event ${expected} does not follow event ${this.sequence}.`;
    const foreign = this.saved.find(({ tenant_id }) => tenant_id !== event.tenant_id);
    if (foreign) return `The saved checkpoint is of another tenant, ${foreign.tenant}.`;
    if (this.saved.some(({ sequence, hash }) => sequence === expected && hash !== event.hash)) {
      return `The chain up to event ${expected} is not the one that the saved checkpoint was made for.`;
    }
    this.sequence = expected;
    this.hash = event.hash;
    return this.#redactions.step(event);
  }

  /** Call after the last event, with the sequence at which the chain claims to end. */
  end(claimed: number): string | null {
    const reached = Math.max(claimed, ...this.saved.map(({ sequence }) => sequence));
    if (this.sequence >= reached) return this.#redactions.end();
    return `Event ${this.sequence + 1} is missing: the chain reached event ${reached}, and its tail was cut.`;
  }

  /** Like `end`, for a stored chain. It also checks the MAC on the head (the stored last sequence and hash). */
  endAtHead(keyring: Keyring, tenant: ChainHead): string | null {
    const { sequence, hash } = this;
    const authentic =
      hash === tenant.audit_hash && keyring.isAuthentic(headStatement(tenant.id, sequence, hash), tenant.audit_mac);
    return (
      this.end(tenant.audit_sequence) ??
      (authentic ? null : `The chain up to event ${sequence} was rewritten or cut short by someone without the secret.`)
    );
  }

  /** The result, to be read once the chain has ended with no problem. */
  verdict(): Verdict {
    const { count } = this.#redactions;
    return { events: this.sequence, ...(count > 0 && { redacted: count }) };
  }
}

/** A chain's stored events up to its head, oldest first, a batch at a time. */
export class StoredEvents {
  constructor(
    private readonly store: Store,
    /**
     * The head to read up to. It advances if an erasure commits during the read, so that the redacted events are
     * followed by the `user.erased` event that is needed to verify them.
     */
    public head: ChainHead,
    private readonly where: Where<AuditEventRow> = {},
  ) {}

  async *[Symbol.asyncIterator](): AsyncGenerator<AuditEvent[]> {
    const { store, where } = this;
    const { id } = this.head;
    let lastErasure = 0;
    for (let range: { gt?: number; lte: number } = { lte: this.head.audit_sequence }; ;) {
      for await (const rows of timeSliced(
        store.read(id).scan(auditEvents, { ...where, sequence: range }, 'sequence'),
      )) {
        lastErasure = Math.max(lastErasure, ...rows.map(({ erasure }) => erasure?.sequence ?? 0));
        yield rows.map((row) => toEvent(id, row));
      }
      const later = lastErasure > range.lte ? await store.installation.get(tenants, { id }) : null;
      if (!later || later.audit_sequence < lastErasure) return;
      this.head = later;
      range = { gt: range.lte, lte: later.audit_sequence };
    }
  }
}

/**
 * Detects a forged event after the head. No MAC covers such an event, but it would still appear when the log is listed.
 * The head is read after the events, because a legitimate write may add an event and advance the head in the meantime.
 */
async function eventPastHead(store: Store, { id, audit_sequence }: ChainHead): Promise<string | null> {
  const later = { sequence: { gt: audit_sequence } };
  const [newest] = await store.read(id).list(auditEvents, later, { orderBy: ['sequence'], descending: true, limit: 1 });
  const head = await lastSequence(store, id);
  return newest && newest.sequence > head ? `Event ${newest.sequence} was added by someone without the secret.` : null;
}

export async function verifyStoredChain(
  store: Store,
  keyring: Keyring,
  tenant: ChainHead,
  saved: readonly Checkpoint[] = [],
): Promise<Verdict> {
  const walker = new ChainWalker(saved);
  const stored = new StoredEvents(store, tenant);
  for await (const events of stored) {
    for (const event of events) {
      const problem = walker.step(event);
      if (problem) return { problem };
    }
  }
  const problem = walker.endAtHead(keyring, stored.head) ?? (await eventPastHead(store, stored.head));
  return problem ? { problem } : walker.verdict();
}
