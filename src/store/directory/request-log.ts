// Adds to the request logs of many directories with a few statements in all.
import { chunks, groupBy } from '../../platform/collections.js';
import type { Batch } from '../commit/batch.js';
import { padList } from '../query/conditions.js';
import { via } from '../query/plans.js';
import type { Store } from '../store.js';
import { directoryRequests, type DirectoryRequestRow } from '../tables/directory.js';

const DIRECTORIES_PER_READ = 32;

/** Problems are counted apart, so that a flood of successes cannot push them out. */
export function requestsKept(problem: boolean): number {
  return problem ? 500 : 100;
}

export interface NewRequests {
  readonly tenantId: string;
  readonly directoryId: string;
  readonly rows: readonly DirectoryRequestRow[];
}

interface Stock {
  readonly tenant_id: string;
  readonly id: string;
  readonly successes: number;
  readonly problems: number;
}

/** Of those directories that still exist. The lock holds off their deletion, and other nodes' saves. */
async function takeStock(batch: Batch, logs: readonly NewRequests[]): Promise<Map<string, Stock>> {
  const { connection, dialect } = batch.installationWriter();
  const count = (problem: number): string => `(SELECT COUNT(*) FROM ${via(dialect, 'directory_requests q')}
    WHERE q.tenant_id = d.tenant_id AND q.directory_id = d.id AND q.problem = ${problem})`;
  const padded = padList(logs);
  const from = `FROM ${via(dialect, 'directories d')} WHERE ${padded.map(() => '(d.tenant_id = ? AND d.id = ?)').join(' OR ')}`;
  const keys = padded.flatMap(({ tenantId, directoryId }) => [tenantId, directoryId]);
  if (dialect === 'mysql') await connection.query(`SELECT 1 ${from} FOR UPDATE`, keys);
  const { rows } = await connection.query(
    `SELECT d.tenant_id, d.id, ${count(0)} AS successes, ${count(1)} AS problems ${from}`,
    keys,
  );
  return new Map((rows as unknown as Stock[]).map((row) => [row.tenant_id + row.id, row]));
}

async function append(batch: Batch, { tenantId, directoryId, rows }: NewRequests, stock: Stock): Promise<void> {
  const db = batch.tenantWriter(tenantId);
  await db.insert(directoryRequests, rows);
  for (const [problem, added] of groupBy(rows, (row) => row.problem)) {
    const surplus = (problem ? stock.problems : stock.successes) + added.length - requestsKept(problem);
    if (surplus <= 0) continue;
    const where = { directory_id: directoryId, problem };
    const oldest = await db.list(directoryRequests, where, { orderBy: ['id'], limit: surplus });
    await db.delete(directoryRequests, { ...where, id: { lte: oldest.at(-1)?.id ?? '' } });
  }
}

async function appendAll(batch: Batch, logs: readonly NewRequests[]): Promise<void> {
  const stocks = await takeStock(batch, logs);
  for (const log of logs) {
    const stock = stocks.get(log.tenantId + log.directoryId);
    if (stock) await append(batch, log, stock);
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
