// Turns `database_url` into a connection. All code that talks to MySQL gets its options here, so that it all uses the
// same TLS settings.
import { connect, isIP, type Socket } from 'node:net';
import { createConnection, type Connection, type ConnectionOptions, type SslOptions } from 'mysql2/promise';
import { readDatabaseOptions, type DatabaseOptions } from '../../../platform/settings/database-url.js';
import { withDeadline } from '../../../platform/concurrency/deadline.js';
import { hostOf, passwordAdvice } from '../../../platform/settings/service-url.js';
import { readTextFile } from '../../../platform/files/text-file.js';
import { certificateAdvice } from '../../../platform/settings/tls-advice.js';

const CONNECT_MILLISECONDS = 5000;
/**
 * A server's defaults can leave a transaction open after a statement or a commit, and its snapshot would then answer
 * every later check.
 */
export const PLAIN_SESSION = "SET SESSION autocommit = 1, completion_type = 'NO_CHAIN', sql_safe_updates = 0";

const ADVICE: Readonly<Record<string, string>> = {
  ER_BAD_DB_ERROR: 'Create the database, or correct its name in database_url.',
  ER_DBACCESS_DENIED_ERROR: 'Create the database, and grant this user all rights on it.',
  ER_SECURE_TRANSPORT_REQUIRED: 'Add ?ssl-mode=VERIFY_IDENTITY to database_url.',
  HANDSHAKE_NO_SSL_SUPPORT: 'Turn on TLS at the server, or do not ask for it in database_url.',
};

function tlsOptions({ tls, tlsFiles, driverTls }: DatabaseOptions): SslOptions | string | undefined {
  if (typeof driverTls === 'string') return driverTls;
  if (tls === 'off' && !driverTls) return undefined;
  return {
    rejectUnauthorized: driverTls !== undefined,
    ...driverTls,
    ...Object.fromEntries(Object.entries(tlsFiles).map(([kind, path]) => [kind, readTextFile(path)])),
    ...(tls.startsWith('verify') && { rejectUnauthorized: true }),
    ...(tls === 'verify_identity' && { verifyIdentity: true }),
  };
}

/**
 * For an IP address, mysql2 passes no host name to TLS. Node then checks the certificate against the socket's `_host`,
 * or against "localhost" if that is not set.
 */
function socketToAddress(host: string, port: number): Socket {
  return Object.assign(connect({ host, port, noDelay: true, keepAlive: true }), { _host: host });
}

function driverOptions(text: string, options: DatabaseOptions): ConnectionOptions {
  const url = new URL(text);
  const [host, port] = [decodeURIComponent(hostOf(url)), Number(url.port || 3306)];
  const ssl = tlsOptions(options);
  const checksAddress = typeof ssl === 'object' && ssl.verifyIdentity && isIP(host) !== 0 && !options.driver.socketPath;
  return {
    ...options.driver,
    host,
    port,
    user: decodeURIComponent(url.username),
    password: decodeURIComponent(url.password),
    database: decodeURIComponent(url.pathname.slice(1)),
    charset: 'utf8mb4',
    ssl,
    ...(checksAddress && { stream: () => socketToAddress(host, port) }),
  };
}

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

function explain(error: unknown, url: string): Error {
  const advice =
    codeOf(error) === 'ER_ACCESS_DENIED_ERROR'
      ? `Check the user and the password in database_url, and whether the account needs TLS.${passwordAdvice(url)}`
      : (ADVICE[codeOf(error)] ?? certificateAdvice(error, 'ssl-ca=FILE in database_url'));
  const { message } = error as Error;
  return advice === undefined ? (error as Error) : new Error(`${message.replace(/\.$/, '')}. ${advice}`);
}

export interface MysqlClient {
  readonly client: Connection;
  /** The options that worked, which lack TLS if it was only preferred and the server has none. */
  readonly options: ConnectionOptions;
}

async function connectWith(options: ConnectionOptions): Promise<MysqlClient> {
  const client = await createConnection({ ...options, connectTimeout: CONNECT_MILLISECONDS });
  try {
    await withDeadline(client.query(PLAIN_SESSION), CONNECT_MILLISECONDS, 'The database');
    return { client, options };
  } catch (error) {
    client.destroy();
    throw error;
  }
}

/** Opens one connection. For a known kind of failure, the error's message says what to change. */
export async function connectMysql(url: string): Promise<MysqlClient> {
  const requested = readDatabaseOptions(url);
  const [issue] = requested.issues;
  if (issue !== undefined) throw new Error(`The database's URL ${issue}.`);
  const options = driverOptions(url, requested);
  const mayBePlain = requested.tls === 'preferred' && !requested.driverTls;
  return connectWith(options)
    .catch((error: unknown) => {
      if (!mayBePlain || codeOf(error) !== 'HANDSHAKE_NO_SSL_SUPPORT') throw error;
      return connectWith({ ...options, ssl: undefined });
    })
    .catch((error: unknown) => {
      throw explain(error, url);
    });
}
