// The report of an access review: everyone's current access, with flags on overrides, dormant users and owners.
import { z } from 'zod';
import { highestRole } from '../../access/decide.js';
import { liveOverride, resolveAccess } from '../../access/resolve.js';
import { scanPeople, withFacts, type Person } from '../../changes/facts.js';
import type { Policy } from '../../changes/policy.js';
import { chunks, type Page, type PageRequest } from '../../platform/collections.js';
import { isoTime } from '../../platform/validation.js';
import { LIST_LIMIT } from '../../store/query/conditions.js';
import type { Reader } from '../../store/query/rows.js';
import { users } from '../../store/tables/people.js';
import { reviewDecisions, type ReviewRow } from '../../store/tables/reviews.js';
import { explainAccess, explanationView } from '../roles/explanation.js';
import { countDecisions, decisionView, describeDecision, describeReview, getReview, reviewView } from './reviews.js';

const DAY_MILLISECONDS = 24 * 3600 * 1000;
const MAX_ADVISED_OWNERS = 3;

export const entryView = explanationView.pick({ user: true, role: true, holdings: true, grants: true }).extend({
  last_sign_in_at: z.iso.datetime().nullable(),
  mfa_enabled: z.boolean(),
  flags: z.array(z.enum(['override', 'dormant', 'owner'])),
  decision: decisionView.nullable(),
});
export type Entry = z.output<typeof entryView>;

export const summaryView = reviewView.extend({
  users: z.int().describe('Active and invited users'),
  undecided: z.int(),
  kept: z.int(),
  removed: z.int(),
  overrides: z.int(),
  dormant: z.int(),
  owners: z.int(),
  too_many_owners: z.boolean().describe(`More than ${MAX_ADVISED_OWNERS}`),
});
export type Summary = z.output<typeof summaryView>;

function flagsOf(policy: Policy, review: ReviewRow, { user, facts }: Person, now: number): Entry['flags'] {
  if (!facts.active) return [];
  const lastSeen = user.last_sign_in_at ?? user.created_at;
  return [
    ...(liveOverride(facts, now) ? (['override'] as const) : []),
    ...(now - lastSeen > review.dormant_days * DAY_MILLISECONDS ? (['dormant'] as const) : []),
    ...(highestRole(resolveAccess(policy, facts, now), null) === policy.ownerRole ? (['owner'] as const) : []),
  ];
}

async function decisionsOn(db: Reader, review: ReviewRow, ids: string[]): Promise<Map<string, Entry['decision']>> {
  const decisions = new Map<string, Entry['decision']>();
  for (const user_id of chunks(ids, LIST_LIMIT)) {
    for (const row of await db.list(reviewDecisions, { review_id: review.id, user_id })) {
      decisions.set(row.user_id, describeDecision(row));
    }
  }
  return decisions;
}

/** Deactivated users are listed too, with no roles, so that a removal stays in view. */
export async function listEntries(
  db: Reader,
  policy: Policy,
  reviewId: string,
  request: PageRequest,
): Promise<Page<Entry>> {
  const review = await getReview(db, reviewId);
  const page = await db.page(users, {}, 'id', request);
  const decisions = await decisionsOn(
    db,
    review,
    page.items.map(({ id }) => id),
  );
  const now = Date.now();
  const items = (await withFacts(db, page.items)).map((person): Entry => {
    const { user, role, holdings, grants } = explainAccess(policy, person, now);
    return {
      user,
      role,
      holdings,
      grants,
      last_sign_in_at: isoTime(person.user.last_sign_in_at),
      mfa_enabled: person.user.mfa_enrolled,
      flags: flagsOf(policy, review, person, now),
      decision: decisions.get(user.id) ?? null,
    };
  });
  return { ...page, items };
}

export async function summarizeReview(db: Reader, policy: Policy, reviewId: string): Promise<Summary> {
  const review = await getReview(db, reviewId);
  const flagged = { override: 0, dormant: 0, owner: 0 };
  let total = 0;
  let undecided = 0;
  const decided = new Set<string>();
  for await (const rows of db.scan(reviewDecisions, { review_id: review.id }, 'user_id'))
    for (const { user_id } of rows) decided.add(user_id);
  const now = Date.now();
  for await (const batch of scanPeople(db, { status: ['active', 'invited'] })) {
    total += batch.length;
    undecided += batch.filter(({ user }) => !decided.has(user.id)).length;
    for (const flag of batch.flatMap((person) => flagsOf(policy, review, person, now))) flagged[flag]++;
  }
  return {
    ...describeReview(review),
    users: total,
    undecided,
    ...(await countDecisions(db, review.id)),
    overrides: flagged.override,
    dormant: flagged.dormant,
    owners: flagged.owner,
    too_many_owners: flagged.owner > MAX_ADVISED_OWNERS,
  };
}
