// Computes the `sequence` in a webhook's payload, which must always rise. The audit log's own sequence goes back when a
// backup is restored, but time does not. So this is the event's time in microseconds plus its audit sequence, which is
// a safe integer until the year 2255.
import type { AuditEventRow } from '../../store/tables/audit.js';

export interface SequencedEvent extends AuditEventRow {
  readonly webhook_sequence: number;
}

/**
 * Takes one tenant's events in order, and the `clock` that the previous call returned. The clock is the latest event
 * time so far, so the sequence rises even if an event was dated by a node whose time is behind.
 */
export function addWebhookSequence(
  events: readonly AuditEventRow[],
  clockBefore: number,
): { readonly events: SequencedEvent[]; readonly clock: number } {
  let clock = clockBefore;
  const sequenced = events.map((event) => {
    clock = Math.max(clock, event.time);
    return { ...event, webhook_sequence: clock * 1000 + event.sequence };
  });
  return { events: sequenced, clock };
}
