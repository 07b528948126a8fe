// Creates, updates and deletes the rows that the config file owns until they match the entries that the file declares.
// The writes use the same functions as the API.
import type { Change } from '../changes/change.js';
import { conflict } from '../platform/errors.js';
import type { Source } from '../store/tables/table.js';

export interface Reconciliation<Wanted, Row> {
  /** The kind of row, for error messages, such as "connection". */
  readonly what: string;
  /** The config file's entries, keyed in the same way as `keyOf` keys the rows. */
  readonly wanted: ReadonlyMap<string, Wanted>;
  readonly existing: readonly Row[];
  readonly keyOf: (row: Row) => string;
  /** Creates or updates one row. It must record no audit event if the row is unchanged. */
  readonly put: (wanted: Wanted, existing: Row | undefined) => Promise<unknown>;
  readonly remove: (row: Row) => Promise<unknown>;
}

export function sourceOf(change: Change): Source {
  return change.caller.actor.type === 'config' ? 'file' : 'api';
}

export async function reconcile<Wanted, Row extends { readonly source: Source }>(
  plan: Reconciliation<Wanted, Row>,
): Promise<void> {
  const existing = new Map(plan.existing.map((row) => [plan.keyOf(row), row]));
  for (const [key, row] of existing) {
    if (row.source === 'file' && !plan.wanted.has(key)) await plan.remove(row);
  }
  for (const [key, wanted] of plan.wanted) {
    const row = existing.get(key);
    if (row?.source === 'api') {
      throw conflict(
        'already_exists',
        `The ${plan.what} "${key}" was made through the API. Delete it there, or use another id.`,
      );
    }
    await plan.put(wanted, row);
  }
}

export function byId<T extends { readonly id: string }>(items: readonly T[]): Map<string, T> {
  return new Map(items.map((item) => [item.id, item]));
}
