// Parses `redis_url`, which lists one server, some nodes of a cluster, or some Sentinels. The URL does not say which:
// Rolegate asks the servers when it connects.
import { hostOf, ignoredOptionsWarning } from './service-url.js';

const OPTIONS = ['addr', 'master_name', 'sentinel_username', 'sentinel_password'];

export interface RedisAddress {
  readonly host: string;
  readonly port: number;
}

export interface RedisCredentials {
  readonly username: string | undefined;
  readonly password: string | undefined;
}

export interface RedisOptions {
  readonly addresses: readonly [RedisAddress, ...RedisAddress[]];
  readonly tls: boolean;
  readonly database: number;
  readonly credentials: RedisCredentials;
  /**
   * The credentials for the servers in `addresses`. They differ from `credentials` only when those servers are
   * Sentinels with a password of their own.
   */
  readonly seedCredentials: RedisCredentials;
  readonly masterName: string | undefined;
  readonly issues: string[];
  readonly warnings: string[];
}

const addressOf = (url: URL): RedisAddress => ({ host: hostOf(url) || 'localhost', port: Number(url.port || 6379) });
const isAddress = (text: string): boolean => /^[^/?#@]+:\d+$/.test(text) && URL.canParse(`redis://${text}`);

export function readRedisOptions(text: string): RedisOptions {
  const url = new URL(text);
  const query = url.searchParams;
  const otherAddresses = query.getAll('addr');
  const database = Number(url.pathname.slice(1));
  const credentials = {
    username: decodeURIComponent(url.username) || undefined,
    password: decodeURIComponent(url.password) || undefined,
  };
  const sentinelCredentials = {
    username: query.get('sentinel_username') || undefined,
    password: query.get('sentinel_password') || undefined,
  };
  const ignored = [...query.keys()].filter((name) => !OPTIONS.includes(name));
  const tls = url.protocol === 'rediss:';
  const wantsTls = !tls && ignored.some((name) => /ssl|tls/i.test(name));
  return {
    addresses: [
      addressOf(url),
      ...otherAddresses.filter(isAddress).map((each) => addressOf(new URL(`redis://${each}`))),
    ],
    tls,
    database,
    credentials,
    seedCredentials: query.has('sentinel_password') ? sentinelCredentials : credentials,
    masterName: query.get('master_name') ?? undefined,
    issues: [
      ...(otherAddresses.every(isAddress) ? [] : ['must give each addr as HOST:PORT']),
      ...(Number.isInteger(database) && database >= 0 ? [] : ['must have no path but the number of a database']),
    ],
    warnings: [...ignoredOptionsWarning(ignored), ...(wantsTls ? ['is not encrypted. For TLS, write rediss://'] : [])],
  };
}
