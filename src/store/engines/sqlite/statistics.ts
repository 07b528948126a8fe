// SQLite picks indexes by statistics. With none, or with those of a database that was small when they were taken, it
// assumes that `tenant_id = ?` matches few rows, and scans a whole tenant. So it is given fixed statistics, which
// describe a large database.
import type { Connection } from '../engine.js';

const ROWS = 1_000_000;
const ROWS_OF_A_TENANT = 100_000;
const ROWS_OF_A_VALUE = 10;

interface Index {
  readonly table_name: string;
  readonly index_name: string;
  readonly columns: string;
}

/** In sqlite_stat1's format: the number of rows, then how many rows share each longer prefix of the index. */
function statisticsOf({ columns }: Index): string {
  const sharing = columns
    .split(',')
    .map((column, position) => (column === 'tenant_id' ? ROWS_OF_A_TENANT : position < 2 ? ROWS_OF_A_VALUE : 1));
  return [ROWS, ...sharing].join(' ');
}

async function storedStatistics(connection: Connection): Promise<unknown[][]> {
  if ((await connection.query("SELECT 1 FROM sqlite_schema WHERE name = 'sqlite_stat1'")).rows.length === 0) return [];
  return (await connection.query('SELECT tbl, idx, stat FROM sqlite_stat1')).rows.map(Object.values);
}

/**
 * Stores the fixed statistics, which connections opened afterwards will use. It writes only if the stored ones differ,
 * as they do after a migration or a manual ANALYZE.
 */
export async function installPlannerStatistics(connection: Connection): Promise<void> {
  const { rows } = await connection.query(
    `SELECT t.name AS table_name, IIF(i.origin = 'pk', t.name, i.name) AS index_name,
       (SELECT GROUP_CONCAT(name ORDER BY seqno) FROM pragma_index_info(i.name)) AS columns
     FROM sqlite_schema t, pragma_index_list(t.name) i WHERE t.type = 'table'`,
  );
  const wanted = (rows as unknown as Index[]).map((index) => [index.table_name, index.index_name, statisticsOf(index)]);
  const asText = (lines: readonly unknown[][]): string => lines.map(String).sort().join('\n');
  if (asText(await storedStatistics(connection)) === asText(wanted)) return;
  // Analysing the schema table creates sqlite_stat1 if it is missing, and reloads it.
  await connection.query('ANALYZE sqlite_schema');
  await connection.query('DELETE FROM sqlite_stat1');
  for (const line of wanted) await connection.query('INSERT INTO sqlite_stat1 VALUES (?, ?, ?)', line);
  await connection.query('ANALYZE sqlite_schema');
}
