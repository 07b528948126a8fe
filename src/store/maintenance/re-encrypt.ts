// For a rotation of `secret`: re-encrypts every encrypted (`sealed`) column with the keyring's current key.
import { chunks } from '../../platform/collections.js';
import type { Keyring, Sealed } from '../../platform/crypto/keyring.js';
import type { RawRow } from '../engines/engine.js';
import type { Writer } from '../query/rows.js';
import type { Store } from '../store.js';
import type { Table } from '../tables/table.js';
import { ALL_TABLES } from '../tables/index.js';
import { scanTable } from '../query/scan.js';

const WRITES_AT_ONCE = 16;

export interface ReEncryptionReport {
  renewed: number;
  readonly problems: Set<string>;
}

async function reEncryptValue(
  store: Store,
  keyring: Keyring,
  table: Table,
  column: string,
  row: RawRow,
  report: ReEncryptionReport,
): Promise<void> {
  const tenantId = table.owner === 'tenant' ? (row.tenant_id as string) : null;
  const key = Object.fromEntries(table.layout.primary.map((each) => [each, row[each]]));
  let plaintext: string;
  try {
    plaintext = keyring.open(tenantId, row[column] as Sealed);
  } catch {
    report.problems.add(
      `No secret opens ${table.name}.${column} of ${Object.values(key).join('/')}. It was left as it is.`,
    );
    return;
  }
  // The old value is in the condition, so a value that a node has changed since it was read is not overwritten.
  const replace = (db: Writer<'installation'>): Promise<number> =>
    db.update(
      table as Table<RawRow, 'installation'>,
      { ...key, [column]: row[column] },
      { [column]: keyring.seal(tenantId, plaintext) },
    );
  const replaced = await (tenantId === null
    ? store.writeInstallation(replace)
    : store.write(tenantId, ({ installation }) => replace(installation)));
  report.renewed += replaced;
}

export async function reEncryptAll(store: Store, keyring: Keyring, report: ReEncryptionReport): Promise<void> {
  const isStale = (value: unknown): boolean => typeof value === 'string' && !value.startsWith(keyring.keyId);
  for (const table of ALL_TABLES) {
    for (const [column, { kind }] of Object.entries(table.columns)) {
      if (kind !== 'sealed') continue;
      for await (const rows of scanTable(store.engine.reads, store.engine.dialect, table)) {
        const stale = rows.filter((row) => isStale(row[column]));
        for (const part of chunks(stale, WRITES_AT_ONCE)) {
          await Promise.all(part.map((row) => reEncryptValue(store, keyring, table, column, row, report)));
        }
      }
    }
  }
}
