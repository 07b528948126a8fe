// Checks a MySQL or MariaDB server's version and settings. Each problem or warning says what to change.
import type { Connection } from 'mysql2/promise';
import { withDeadline } from '../../../platform/concurrency/deadline.js';
import type { Findings } from '../../../platform/findings.js';
import type { RawRow } from '../engine.js';
import { READ_ONLY_COLUMNS } from '../dialect.js';

const QUERY_MILLISECONDS = 5000;
/** One insert of buffered rows is up to 1.5 MB, and a SAML provider's metadata about 1 MB. */
const PACKET_BYTES = 4 * 2 ** 20;
/** The first releases with a binary collation that does not pad. */
const OLDEST = { MySQL: '8.0.17', MariaDB: '10.2.2' };

export const READ_ONLY =
  'The server is read-only, so it may be behind the primary. database_url must lead to the primary, also after a failover.';

/** Servers report a boolean variable as 0 and 1, or as OFF and ON. */
const isOff = (value: unknown): boolean => /^(0|OFF)$/.test(String(value));

export function isWritable(row: RawRow | undefined): boolean {
  return isOff(row?.read_only) && isOff(row?.innodb_read_only);
}

export async function inspectMysql(client: Connection): Promise<Findings> {
  const asking = client.query(
    `SELECT ${READ_ONLY_COLUMNS}, VERSION() AS version, @@sql_mode AS mode, @@log_bin AS log_bin,
     @@binlog_format AS binlog_format, @@max_allowed_packet AS packet, @@innodb_flush_log_at_trx_commit AS flush`,
  );
  const [server = {}] = (await withDeadline(asking, QUERY_MILLISECONDS, 'The database'))[0] as RawRow[];
  const product = String(server.version).includes('MariaDB') ? 'MariaDB' : 'MySQL';
  const [version = ''] = /^[\d.]+/.exec(String(server.version)) ?? [];
  const modes = String(server.mode).split(',');
  const problems = [
    version.localeCompare(OLDEST[product], 'en', { numeric: true }) < 0 &&
      `This is ${product} ${version}. Upgrade it to ${OLDEST[product]} or later.`,
    !isWritable(server) && READ_ONLY,
    !isOff(server.log_bin) &&
      server.binlog_format === 'STATEMENT' &&
      "Set the server's binlog_format to ROW or MIXED: with STATEMENT it refuses writes under READ COMMITTED.",
    modes.includes('NO_BACKSLASH_ESCAPES') &&
      "Remove NO_BACKSLASH_ESCAPES from the server's sql_mode: the driver's quoting is unsafe with it.",
    modes.includes('EMPTY_STRING_IS_NULL') &&
      "Remove EMPTY_STRING_IS_NULL from the server's sql_mode: Rolegate stores empty text.",
  ];
  const warnings = [
    Number(server.packet) < PACKET_BYTES && "Raise the server's max_allowed_packet to 4M, or large writes will fail.",
    Number(server.flush) !== 1 &&
      "Set the server's innodb_flush_log_at_trx_commit to 1, or a crash can undo a deactivation.",
  ];
  return {
    summary: `${product} ${version}`,
    problems: problems.filter((each) => each !== false),
    warnings: warnings.filter((each) => each !== false),
  };
}
