// Daily counts of audit events, for the chart on the console's overview page.
import type { Reader } from '../../store/query/rows.js';
import { auditEvents } from '../../store/tables/audit.js';

const DAY = 24 * 3600 * 1000;
const DAYS = 14;
const PROVISIONING = ['user.provisioned', 'user.updated', 'user.deactivated', 'user.reactivated'];

export interface DayOfActivity {
  /** Midnight, UTC. */
  readonly day: number;
  readonly signIns: number;
  readonly provisioning: number;
}

/**
 * The sequence number of the first event at or after `time`. The log has no index on time but is in time order, so this
 * is a binary search on sequence numbers.
 */
async function firstSequenceFrom(db: Reader, time: number, from: number, end: number): Promise<number> {
  let [low, high] = [from, end];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    const event = await db.get(auditEvents, { sequence: middle });
    if (event && event.time >= time) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Oldest first, ending with today. */
export async function recentActivity(db: Reader, now: number): Promise<DayOfActivity[]> {
  const [newest] = await db.list(auditEvents, {}, { orderBy: ['sequence'], descending: true, limit: 1 });
  const days: DayOfActivity[] = [];
  let end = (newest?.sequence ?? 0) + 1;
  for (let day = now - (now % DAY); days.length < DAYS; day -= DAY) {
    const start = await firstSequenceFrom(db, day, 1, end);
    const sequence = { gte: start, lt: end };
    days.unshift({
      day,
      signIns: await db.count(auditEvents, { event_type: 'user.signed_in', sequence }),
      provisioning: await db.count(auditEvents, { event_type: PROVISIONING, sequence }),
    });
    end = start;
  }
  return days;
}
