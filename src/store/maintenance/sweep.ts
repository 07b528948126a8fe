import { LIST_LIMIT, type Where } from '../query/conditions.js';
import type { Store } from '../store.js';
import type { Table } from '../tables/table.js';
import { ALL_TABLES } from '../tables/index.js';

/** Deletes expired rows, a few hundred per transaction. It only frees space: readers check the expiry themselves. */
export async function sweepExpiredRows(store: Store, stopping: AbortSignal): Promise<void> {
  const now = Date.now();
  for (const each of ALL_TABLES) {
    const column = each.layout.sweepAfter;
    if (column === undefined) continue;
    const table = each as Table<Record<string, number>, 'installation'>;
    const upTo = (time: number): Where<Record<string, number>> => ({ [column]: { lte: time } });
    while (!stopping.aborted) {
      const due = await store.installation.list(table, upTo(now), { orderBy: [column], limit: LIST_LIMIT });
      const last = due.at(-1)?.[column];
      if (last === undefined) break;
      await store.writeInstallation((db) => db.delete(table, upTo(last)));
    }
  }
}
