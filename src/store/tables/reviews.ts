// Access reviews, in which admins decide whether each user keeps their access.
import type { Author, ScopedRole } from '../../access/model.js';
import { integer, json, nullable, string, tenantTable, time, uuid, type RowOf } from './table.js';

export const reviews = tenantTable(
  'access_reviews',
  {
    id: uuid,
    name: string(200),
    /** A user who has not signed in for this many days is flagged as dormant. */
    dormant_days: integer,
    author: json<Author>(),
    created_at: time,
    completed_at: nullable(time),
  },
  { primary: ['tenant_id', 'id'] },
);
export type ReviewRow = RowOf<typeof reviews>;

export const reviewDecisions = tenantTable(
  'review_decisions',
  {
    review_id: uuid,
    user_id: uuid,
    decision: string<'keep' | 'remove'>(8),
    note: nullable(string(500)),
    /** The user's roles when the reviewer decided. They are only a record, and give no access. */
    roles: json<readonly ScopedRole[]>(),
    author: json<Author>(),
    created_at: time,
  },
  { primary: ['tenant_id', 'review_id', 'user_id'] },
);
export type ReviewDecisionRow = RowOf<typeof reviewDecisions>;
