// Finds everywhere that a person being erased is named. That means reading the whole tenant, so `search` runs before
// the write lock is taken. Under the lock, `catchUp` reads only the newer audit events, which also show which users
// have changed since.
import type { Change } from '../../changes/change.js';
import type { Reader } from '../../store/query/rows.js';
import type { TenantRow } from '../../store/tables/tenants.js';
import { deliveriesAbout } from './deliveries.js';
import { eventsIn, mentionsAmong } from './event-mentions.js';
import { isSameSearch, type PersonalData } from './personal-data.js';
import { usersMentioning } from './user-mentions.js';

export interface Findings {
  readonly person: PersonalData;
  /** The sequence number of the last audit event that was read. */
  readonly head: number;
  readonly startedAt: number;
  /** The sequence numbers of the audit events that mention the person. */
  readonly events: readonly number[];
  /** The other users whose rows may mention the person. */
  readonly userIds: ReadonlySet<string>;
  /** The webhook deliveries that contain the person's profile. */
  readonly deliveryIds: readonly string[];
}

interface Source {
  readonly db: Reader;
  readonly installation: Reader<'installation'>;
  readonly tenant: TenantRow;
}

export async function search({ db, installation, tenant }: Source, person: PersonalData): Promise<Findings> {
  const [head, startedAt] = [tenant.audit_sequence, Date.now()];
  const events: number[] = [];
  for await (const rows of eventsIn(db, { gt: 0, lte: head })) events.push(...(await mentionsAmong(db, person, rows)));
  const userIds = await usersMentioning(db, person);
  return {
    person,
    head,
    startedAt,
    events,
    userIds,
    deliveryIds: await deliveriesAbout(installation, tenant.slug, person.ids),
  };
}

/** Brings earlier findings up to date. If the person has gained or lost a name since, it repeats the whole search. */
export async function catchUp(tx: Change, earlier: Findings, person: PersonalData): Promise<Findings> {
  if (!isSameSearch(earlier.person, person)) return search(tx, person);
  const { db, tenant } = tx;
  const [events, userIds] = [[...earlier.events], new Set(earlier.userIds)];
  for await (const rows of eventsIn(db, { gt: earlier.head, lte: tenant.audit_sequence })) {
    events.push(...(await mentionsAmong(db, person, rows)));
    for (const { target_type, target_id } of rows) if (target_type === 'user') userIds.add(target_id);
  }
  return { ...earlier, person, head: tenant.audit_sequence, events, userIds };
}
