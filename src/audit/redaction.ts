// Blanks the personal data in audit events when a user is erased. The redacted events form a second hash chain whose
// last hash is stored in the `user.erased` event, so the log still verifies. docs/audit.md describes the format.
import { canonicalJson } from '../platform/crypto/canonical-json.js';
import { chunks } from '../platform/collections.js';
import { sha256 } from '../platform/crypto/crypto.js';
import { conflict } from '../platform/errors.js';
import { TimeSlicer } from '../platform/concurrency/time-slicing.js';
import type { Writer } from '../store/query/rows.js';
import { auditEvents, type AuditEventRow, type ErasureLink } from '../store/tables/audit.js';
import { FIRST_HASH, hashEvent, toEvent, type AuditEvent, type AuditRef } from './chain.js';

export const ERASURE_EVENT = 'user.erased';
const EVENTS_AT_ONCE = 64;

/** The fields that an erasure adds to the `data` of its `user.erased` event. */
export interface Redactions {
  readonly redacted_events: number;
  readonly redacted_hash: string;
}

/**
 * The id to keep after redaction. An identity's id is the provider's subject, which is personal data, so it is blanked.
 */
const keptId = (type: string, id: string): string => (type === 'identity' ? '' : id);

/**
 * Removes the personal data from an event. The detail's salt and digest go too: they are the only unguessable inputs of
 * `hash`, so without them nobody can test a guess at the erased data against it.
 */
function blank(row: AuditEventRow): AuditEventRow {
  return {
    ...row,
    actor_id: keptId(row.actor_type, row.actor_id),
    actor_label: '',
    target_id: keptId(row.target_type, row.target_id),
    target_label: '',
    // Keep the data of an earlier `user.erased` event. It names nobody, and is needed to verify that erasure.
    data: row.event_type === ERASURE_EVENT ? row.data : {},
    detail: {},
    detail_salt: '',
  };
}

function isBlank({ event_type, actor, target, data, detail, detail_digest, detail_salt }: AuditEvent): boolean {
  const isNameless = ({ type, id, label }: AuditRef): boolean => label === '' && id === keptId(type, id);
  return (
    [actor, target].every(isNameless) &&
    (event_type === ERASURE_EVENT || canonicalJson(data) === '{}') &&
    detail_digest === '' &&
    detail === null &&
    detail_salt === null
  );
}

function hashRedacted(event: AuditEvent, { sequence, previous_hash }: Omit<ErasureLink, 'hash'>): string {
  const form = { ...event, detail: undefined, detail_salt: undefined, erasure: { sequence, previous_hash } };
  return sha256(canonicalJson(form));
}

/** Whether the event matches its hash. A redacted event must be blank and match the hash of its redacted form. */
export function matchesItsHash(event: AuditEvent): boolean {
  const { erasure } = event;
  return erasure ? isBlank(event) && hashRedacted(event, erasure) === erasure.hash : hashEvent(event) === event.hash;
}

/**
 * Redacts the events with these sequence numbers. `erasedAt` is the sequence number that the `user.erased` event will
 * have. Throws if an event was tampered with, because its redacted form would verify and so hide the tampering.
 */
export async function redactEvents(db: Writer, sequences: Iterable<number>, erasedAt: number): Promise<Redactions> {
  const slicer = new TimeSlicer();
  const ascending = [...new Set(sequences)].sort((a, b) => a - b);
  let [count, lastHash] = [0, FIRST_HASH];
  for (const part of chunks(ascending, EVENTS_AT_ONCE)) {
    const redacted: AuditEventRow[] = [];
    for (const row of (await db.list(auditEvents, { sequence: part })).sort((a, b) => a.sequence - b.sequence)) {
      await slicer.pause();
      if (!matchesItsHash(toEvent(db.tenantId, row))) {
        const message = `Audit event ${row.sequence} was tampered with, and erasing would hide that. Ask the operator to verify the log.`;
        throw conflict('audit_chain_damaged', message);
      }
      if (row.erasure !== null) continue;
      const link = { sequence: erasedAt, previous_hash: lastHash, hash: '' };
      const form = { ...blank(row), erasure: link };
      lastHash = hashRedacted(toEvent(db.tenantId, form), link);
      redacted.push({ ...form, erasure: { ...link, hash: lastHash } });
    }
    // Every row gets a different hash, so updating would take one statement per row. Delete and insert takes two.
    await db.delete(auditEvents, { sequence: redacted.map(({ sequence }) => sequence) });
    await db.insert(auditEvents, redacted);
    count += redacted.length;
  }
  return { redacted_events: count, redacted_hash: lastHash };
}

const unexplainedRedaction = (sequence: number): string =>
  `Event ${sequence} was redacted, and no erasure vouches for it.`;

/**
 * Verifies that each erasure's chain of redacted events ends at the hash in its `user.erased` event. Each method
 * returns the problem that it finds, or null.
 */
export class RedactionWalker {
  count = 0;
  /** For each `user.erased` event not reached yet, by its sequence: the last redacted event seen that points to it. */
  readonly #open = new Map<number, { readonly sequence: number; readonly hash: string }>();

  /** Call for each event that matches its hash, in order. */
  step({ sequence, event_type, data, erasure }: AuditEvent): string | null {
    const last = this.#open.get(sequence);
    if (last && (event_type !== ERASURE_EVENT || data.redacted_hash !== last.hash))
      return unexplainedRedaction(last.sequence);
    this.#open.delete(sequence);
    if (!erasure) return null;
    if (erasure.sequence <= sequence) return unexplainedRedaction(sequence);
    // The first redacted event seen need not be the erasure's first. If the erasure committed during an export, the
    // earlier events had already been sent unredacted.
    const previous = this.#open.get(erasure.sequence);
    if (previous && previous.hash !== erasure.previous_hash)
      return `Event ${previous.sequence} or ${sequence} is not as the erasure in event ${erasure.sequence} left it.`;
    this.#open.set(erasure.sequence, { sequence, hash: erasure.hash });
    this.count++;
    return null;
  }

  end(): string | null {
    const [first] = this.#open.values();
    return first ? unexplainedRedaction(first.sequence) : null;
  }
}
