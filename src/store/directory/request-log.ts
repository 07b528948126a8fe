// Saves SCIM requests to their directories' request logs, and deletes the oldest entries. Many directories share each
// statement.
import { chunks, groupBy } from '../../platform/collections.js';
import type { Batch } from '../commit/batch.js';
import { padList } from '../query/conditions.js';
import { withIndex } from '../query/plans.js';
import { sql, type Sql } from '../query/sql.js';
import type { Store } from '../store.js';
import { directories, directoryRequests, type DirectoryRequestRow } from '../tables/directory.js';

const DIRECTORIES_PER_READ = 32;

/** How many requests a directory's log keeps. Problems have their own limit, so that successes cannot push them out. */
export function requestsKept(problem: boolean): number {
  return problem ? 500 : 100;
}

export interface NewRequests {
  readonly tenantId: string;
  readonly directoryId: string;
  readonly rows: readonly DirectoryRequestRow[];
}

interface LogSize {
  readonly tenant_id: string;
  readonly id: string;
  readonly successes: number;
  readonly problems: number;
}

/**
 * Counts the logged requests of each directory that still exists. It first locks the directories' rows, so that none is
 * deleted meanwhile and no other node adds to its log.
 */
async function lockAndCount(batch: Batch, logs: readonly NewRequests[]): Promise<Map<string, LogSize>> {
  const { connection, dialect } = batch.installationWriter();
  const count = (problem: number): Sql => sql`(SELECT COUNT(*) FROM ${withIndex(dialect, directoryRequests, 'q')}
    WHERE q.tenant_id = d.tenant_id AND q.directory_id = d.id AND q.problem = ${problem})`;
  const padded = padList(logs);
  const anyKey = padded.map(() => '(d.tenant_id = ? AND d.id = ?)').join(' OR ');
  const from = sql`FROM ${withIndex(dialect, directories, 'd')} WHERE ${anyKey}`;
  const keys = padded.flatMap(({ tenantId, directoryId }) => [tenantId, directoryId]);
  if (!dialect.hasSingleWriter) await connection.read(sql`SELECT 1 ${from}${dialect.forUpdate}`, keys);
  const rows = await connection.read<LogSize>(
    sql`SELECT d.tenant_id, d.id, ${count(0)} AS successes, ${count(1)} AS problems ${from}`,
    keys,
  );
  return new Map(rows.map((row) => [row.tenant_id + row.id, row]));
}

async function append(batch: Batch, { tenantId, directoryId, rows }: NewRequests, size: LogSize): Promise<void> {
  const db = batch.tenantWriter(tenantId);
  await db.insert(directoryRequests, rows);
  for (const [problem, added] of groupBy(rows, (row) => row.problem)) {
    const surplus = (problem ? size.problems : size.successes) + added.length - requestsKept(problem);
    if (surplus <= 0) continue;
    const where = { directory_id: directoryId, problem };
    const oldest = await db.list(directoryRequests, where, { orderBy: ['id'], limit: surplus });
    await db.delete(directoryRequests, { ...where, id: { lte: oldest.at(-1)?.id ?? '' } });
  }
}

async function appendAll(batch: Batch, logs: readonly NewRequests[]): Promise<void> {
  const sizes = await lockAndCount(batch, logs);
  for (const log of logs) {
    const size = sizes.get(log.tenantId + log.directoryId);
    if (size) await append(batch, log, size);
  }
}

export async function saveDirectoryRequests(store: Store, logs: readonly NewRequests[]): Promise<void> {
  const save = (part: readonly NewRequests[]): Promise<void> =>
    store.writeLogs(
      part.map(({ tenantId }) => tenantId),
      (batch) => appendAll(batch, part),
    );
  await Promise.all(chunks(logs, DIRECTORIES_PER_READ).map(save));
}
