// The admin API's routes for access reviews, in which an admin goes through every user and keeps or removes each.
import { READ_PEOPLE } from '../../changes/read-permissions.js';
import { entryView, listEntries, summarizeReview, summaryView } from '../../people/reviews/review-report.js';
import {
  completeReview,
  decideEntry,
  decisionSchema,
  decisionView,
  listReviews,
  newReviewSchema,
  reviewView,
  startReview,
} from '../../people/reviews/reviews.js';
import { listOperation, operation, type Operation } from '../operation.js';

export const REVIEW_OPERATIONS: readonly Operation[] = [
  listOperation({
    id: 'listReviews',
    path: '/reviews',
    summary: 'List access reviews, newest first',
    needs: READ_PEOPLE,
    reply: reviewView,
    run: ({ db, query }) => listReviews(db, query),
  }),
  operation({
    id: 'startReview',
    method: 'post',
    path: '/reviews',
    summary: 'Start an access review',
    needs: 'users:manage',
    body: newReviewSchema,
    status: 201,
    reply: reviewView,
    run: ({ caller, body }) => startReview(caller, body),
  }),
  operation({
    id: 'getReview',
    method: 'get',
    path: '/reviews/{id}',
    summary: 'Read a review, with its counts and warnings',
    needs: READ_PEOPLE,
    reply: summaryView,
    run: ({ db, policy, params }) => summarizeReview(db, policy, params.id),
  }),
  listOperation({
    id: 'listReviewEntries',
    path: '/reviews/{id}/users',
    summary: "List everyone's access, with reasons, flags and decisions",
    needs: READ_PEOPLE,
    reply: entryView,
    run: ({ db, policy, params, query }) => listEntries(db, policy, params.id, query),
  }),
  operation({
    id: 'decideReviewEntry',
    method: 'put',
    path: '/reviews/{id}/users/{user}',
    summary: "Keep or remove a user's access",
    needs: 'users:manage',
    body: decisionSchema,
    reply: decisionView,
    run: ({ caller, params, body }) => decideEntry(caller, params.id, params.user, body),
  }),
  operation({
    id: 'completeReview',
    method: 'post',
    path: '/reviews/{id}/complete',
    summary: 'Complete a review',
    needs: 'users:manage',
    reply: reviewView,
    run: ({ caller, params }) => completeReview(caller, params.id),
  }),
];
