// Access reviews: an admin goes through the tenant's users, and decides to keep or deactivate each.
import { z } from 'zod';
import { hasPermission, type Authority } from '../../access/authority.js';
import { whyCannotManageAccount } from '../../access/guard.js';
import { resolveAccess } from '../../access/resolve.js';
import type { AuditRef } from '../../audit/chain.js';
import { authorOf, auditRefOf } from '../../changes/actor.js';
import { change, refuseEscalation, type Caller, type Change } from '../../changes/change.js';
import { loadPerson, scanPeople, type Person } from '../../changes/facts.js';
import { roleSnapshotOf } from '../../changes/role-changes.js';
import { mapPage, type Page, type PageRequest } from '../../platform/collections.js';
import { newId } from '../../platform/crypto/crypto.js';
import { AppError, conflict, notFound } from '../../platform/errors.js';
import { isoTime, singleLine } from '../../platform/validation.js';
import type { Reader } from '../../store/query/rows.js';
import { reviewDecisions, reviews, type ReviewDecisionRow, type ReviewRow } from '../../store/tables/reviews.js';
import { isOwnAccount } from '../credentials/own-account.js';
import { setAdminBlock } from '../users/status.js';
import { auditRefView } from '../users/user-view.js';

/** Older reviews are deleted. The audit log keeps their decisions. */
const REVIEWS_KEPT = 20;

export const newReviewSchema = z.strictObject({
  name: singleLine(200).default('Access review'),
  dormant_days: z.int().min(1).max(3650).default(90).describe('Marks those who have not signed in for this long'),
});

export const reviewView = z.object({
  id: z.string(),
  name: z.string(),
  dormant_days: z.int(),
  author: auditRefView,
  created_at: z.iso.datetime(),
  completed_at: z.iso.datetime().nullable(),
});
export type ReviewView = z.output<typeof reviewView>;

export const decisionSchema = z.strictObject({
  decision: z.enum(['keep', 'remove']).describe('`remove` deactivates the user'),
  note: singleLine(500).nullish(),
});

export const decisionView = z.object({
  decision: decisionSchema.shape.decision,
  note: z.string().nullable(),
  roles: z
    .array(z.object({ role: z.string(), scope: z.string().nullable() }))
    .readonly()
    .describe('Held at the time'),
  author: auditRefView,
  created_at: z.iso.datetime(),
});
export type DecisionView = z.output<typeof decisionView>;

export function describeReview({ id, name, dormant_days, author, created_at, completed_at }: ReviewRow): ReviewView {
  return { id, name, dormant_days, author, created_at: isoTime(created_at), completed_at: isoTime(completed_at) };
}

export function describeDecision({ decision, note, roles, author, created_at }: ReviewDecisionRow): DecisionView {
  return { decision, note, roles, author, created_at: isoTime(created_at) };
}

function reviewAuditRef({ id, name }: ReviewRow): AuditRef {
  return { type: 'review', id, label: name };
}

export async function getReview(db: Reader, id: string): Promise<ReviewRow> {
  const review = await db.get(reviews, { id });
  if (!review) throw notFound('review');
  return review;
}

async function getOpenReview(db: Reader, id: string): Promise<ReviewRow> {
  const review = await getReview(db, id);
  if (review.completed_at !== null) throw conflict('review_completed', 'This review is complete. Start another.');
  return review;
}

/** Newest first. */
export async function listReviews(db: Reader, request: PageRequest): Promise<Page<ReviewView>> {
  return mapPage(await db.page(reviews, {}, 'id', request, true), describeReview);
}

async function dropOldReviews({ db }: Change): Promise<void> {
  const all = await db.list(reviews, {}, { orderBy: ['id'], descending: true });
  for (const { id } of all.slice(REVIEWS_KEPT)) {
    await db.delete(reviewDecisions, { review_id: id });
    await db.delete(reviews, { id });
  }
}

export function startReview(caller: Caller, input: z.output<typeof newReviewSchema>): Promise<ReviewView> {
  return change(caller, 'users:manage', async (tx) => {
    const open = await tx.db.get(reviews, { completed_at: null });
    if (open) throw conflict('review_open', `The review "${open.name}" is still open. Complete it first.`);
    const review = {
      id: newId(),
      ...input,
      author: authorOf(caller.actor),
      created_at: tx.now,
      completed_at: null,
    };
    await tx.db.insert(reviews, review);
    await dropOldReviews(tx);
    tx.record({ type: 'review.started', target: reviewAuditRef(review), data: { dormant_days: input.dormant_days } });
    return describeReview(review);
  });
}

/** An admin may approve their own access only if no other active user has the authority to review it. */
async function refuseIfAnotherCouldDecide({ db, policy, now }: Change, { user, facts }: Person): Promise<void> {
  const couldDecide = (other: Person): boolean => {
    const authority: Authority = { policy, entitlementSets: [resolveAccess(policy, other.facts, now)] };
    return (
      other.user.id !== user.id &&
      hasPermission(authority, 'users:manage') &&
      whyCannotManageAccount(authority, facts, now) === null
    );
  };
  for await (const people of scanPeople(db, { status: 'active' })) {
    if (people.some(couldDecide))
      throw new AppError(403, 'own_account', 'Another admin must decide on your own access.');
  }
}

/** A later decision on the same user replaces the earlier one. */
export function decideEntry(
  caller: Caller,
  reviewId: string,
  userId: string,
  { decision, note = null }: z.output<typeof decisionSchema>,
): Promise<DecisionView> {
  return change(caller, 'users:manage', async (tx) => {
    const { db, policy, authority, now } = tx;
    const where = { review_id: (await getOpenReview(db, reviewId)).id, user_id: userId };
    const person = await loadPerson(db, userId);
    // A reviewer may decide only on a user whose access they could have given themselves.
    if (authority) refuseEscalation(whyCannotManageAccount(authority, person.facts, now));
    if (decision === 'keep' && person.user.status === 'deactivated') {
      throw conflict('user_deactivated', 'Reactivate this user first.');
    }
    if (decision === 'keep' && (await isOwnAccount(tx, userId))) await refuseIfAnotherCouldDecide(tx, person);
    const { roles } = roleSnapshotOf(policy, person, now);
    const row = { ...where, decision, note, roles, author: authorOf(caller.actor), created_at: now };
    await db.delete(reviewDecisions, where);
    await db.insert(reviewDecisions, row);
    const data = { review_id: reviewId, decision, roles };
    tx.record({ type: 'review.decided', target: auditRefOf(person.user), data, detail: { note } });
    if (decision === 'remove') await setAdminBlock(tx, userId, true);
    return describeDecision(row);
  });
}

export async function countDecisions(db: Reader, reviewId: string): Promise<{ kept: number; removed: number }> {
  return {
    kept: await db.count(reviewDecisions, { review_id: reviewId, decision: 'keep' }),
    removed: await db.count(reviewDecisions, { review_id: reviewId, decision: 'remove' }),
  };
}

export function completeReview(caller: Caller, id: string): Promise<ReviewView> {
  return change(caller, 'users:manage', async ({ db, now, record }) => {
    const review = await getOpenReview(db, id);
    await db.update(reviews, { id }, { completed_at: now });
    record({ type: 'review.completed', target: reviewAuditRef(review), data: await countDecisions(db, id) });
    return describeReview({ ...review, completed_at: now });
  });
}
