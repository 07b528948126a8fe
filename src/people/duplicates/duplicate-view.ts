// Lists suspected duplicates (pairs of users who share an e-mail address or a user name) for an admin, and lets the
// admin dismiss a pair as two different people.
import { z } from 'zod';
import { whyCannotManageAccount } from '../../access/guard.js';
import { auditRefOf } from '../../changes/actor.js';
import { change, refuseEscalation, type Caller } from '../../changes/change.js';
import { loadPeople } from '../../changes/facts.js';
import type { Page, PageRequest } from '../../platform/collections.js';
import { notFound } from '../../platform/errors.js';
import { isoTime } from '../../platform/validation.js';
import { pageOpenDuplicates } from '../../store/listings/duplicates.js';
import type { Reader } from '../../store/query/rows.js';
import { suspectedDuplicates, users, type SuspectedDuplicateRow, type UserRow } from '../../store/tables/people.js';
import { pairKeyOf, duplicatePairsOf } from './duplicates.js';
import { describePerson, personView } from '../users/user-view.js';
import { getUser } from '../users/users.js';

export const duplicateView = z.object({
  user_ids: z.array(z.string()).describe('The two users, the older first'),
  users: z.array(personView.extend({ in_directory: z.boolean() })),
  evidence: z.object({
    name: z.string().describe('The address or user name that they share, or once shared'),
    by_address_change: z.boolean().describe('If true, deactivating one does not deactivate the other'),
  }),
  found_at: z.iso.datetime(),
});
export type DuplicateView = z.output<typeof duplicateView>;

function describePair(pair: SuspectedDuplicateRow, people: readonly UserRow[]): DuplicateView {
  const user_ids = [pair.user_id, pair.other_id];
  return {
    user_ids,
    users: user_ids
      .flatMap((id) => people.find((user) => user.id === id) ?? [])
      .map((user) => ({ ...describePerson({ user }), in_directory: user.directory_state !== null })),
    evidence: { name: pair.name_key, by_address_change: pair.by_address_change },
    found_at: isoTime(pair.created_at),
  };
}

export async function listDuplicates(db: Reader, request: PageRequest): Promise<Page<DuplicateView>> {
  const page = await pageOpenDuplicates(db, request);
  const people = await db.listAny(
    users,
    'id',
    page.items.flatMap((pair) => [pair.user_id, pair.other_id]),
  );
  return { ...page, items: page.items.map((pair) => describePair(pair, people)) };
}

export async function duplicatesOf(db: Reader, userId: string): Promise<DuplicateView[]> {
  const user = await getUser(db, userId);
  const pairs = (await duplicatePairsOf(db, userId)).filter(({ dismissed }) => !dismissed);
  return pairs.map((pair) => describePair(pair, [user, pair.other]));
}

/**
 * Marks a pair as two different people. Deactivating one then no longer deactivates the other, so the actor must be
 * allowed to manage both.
 */
export function dismissDuplicates(caller: Caller, userId: string, otherId: string): Promise<void> {
  return change(caller, 'users:manage', async ({ db, authority, now, record }) => {
    const pair = { ...pairKeyOf(userId, otherId), dismissed: false };
    if (!(await db.get(suspectedDuplicates, pair))) throw notFound('pair of suspected duplicates');
    for (const { facts } of await loadPeople(db, [userId, otherId]))
      if (authority) refuseEscalation(whyCannotManageAccount(authority, facts, now));
    await db.update(suspectedDuplicates, pair, { dismissed: true });
    record({
      type: 'user.duplicate_dismissed',
      target: auditRefOf(await getUser(db, userId)),
      data: { other_id: otherId },
    });
  });
}
