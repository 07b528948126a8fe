// A message's `sequence`. The audit log's own goes back when a backup is restored, and the clock does not, so this is
// the event's time in microseconds plus its place in the log. That is a safe integer until the year 2255.
import type { AuditEventRow } from '../../store/tables/audit.js';

export interface SequencedEvent extends AuditEventRow {
  readonly webhook_sequence: number;
}

/**
 * Takes one tenant's events in order, and the `clock` that the call before gave. The clock is the latest time so far,
 * so the sequence rises even where an event was dated by a node whose time is behind.
 */
export function inSequence(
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
