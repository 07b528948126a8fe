// Lists the pairs of users who may be one person (suspected duplicates) and still need an admin's decision: the pair is
// not dismissed, and at least one of the two is not deactivated.
import type { Page, PageRequest } from '../../platform/collections.js';
import { pageBy } from '../query/page-by.js';
import { thenJoin } from '../query/plans.js';
import { hydrate, type Reader } from '../query/rows.js';
import { sql } from '../query/sql.js';
import { suspectedDuplicates, users, type SuspectedDuplicateRow } from '../tables/people.js';

export async function pageOpenDuplicates(db: Reader, request: PageRequest): Promise<Page<SuspectedDuplicateRow>> {
  const from = sql`(SELECT CONCAT(d.user_id, d.other_id) AS sort_key, d.*
    FROM ${suspectedDuplicates} d ${thenJoin(db.dialect, users, 'a')} ${thenJoin(db.dialect, users, 'b')}
    WHERE d.tenant_id = ? AND d.dismissed = 0 AND a.id = d.user_id AND b.id = d.other_id
    AND (a.status <> 'deactivated' OR b.status <> 'deactivated')) k WHERE 1 = 1`;
  const page = await pageBy<Record<string, unknown>>(db, 'sort_key', from, [db.tenantId], request);
  return { ...page, items: page.items.map((row) => hydrate(suspectedDuplicates, row)) };
}
