// The settings of the process. Their `describe` texts become the settings reference and the JSON Schema.
import { isIP } from 'node:net';
import { z } from 'zod';
import { serviceUrl } from './service-url.js';
import { bearerSecret, httpUrl, isLoopbackHost, longSecret } from '../validation.js';

const seconds = z
  .int()
  .min(1)
  .max(365 * 24 * 3600);

const publicUrl = httpUrl
  .refine((text) => /^https?:\/\/[^/?#]+\/?$/i.test(text), 'must be an origin, with no path')
  .refine(
    (text) => new URL(text).protocol === 'https:' || isLoopbackHost(new URL(text).hostname),
    'must use https, unless the host is loopback',
  );

/**
 * The query options allowed in `smtp_url`. nodemailer would accept any of its options there, including those that turn
 * off TLS checks or log the mail.
 */
const SMTP_OPTION = /^(requireTLS=true|ignoreTLS=true|name=[\w.-]+)$/;

const smtpUrl = serviceUrl('smtp', 'smtps')
  .refine((text) => {
    const { hostname, pathname, hash } = new URL(text);
    return hostname !== '' && pathname.length <= 1 && hash === '';
  }, 'must have a host and no path. Percent-encode the user name and password')
  .refine(
    (text) => [...new URL(text).searchParams].every((option) => SMTP_OPTION.test(option.join('='))),
    'takes only the options requireTLS=true, ignoreTLS=true and name=HOST',
  );

function isAddressRange(text: string, fewestBits: number): boolean {
  const [address = '', bits = '1', extra] = text.split('/');
  const fits = /^\d+$/.test(bits) && Number(bits) >= fewestBits && Number(bits) <= (isIP(address) === 4 ? 32 : 128);
  return isIP(address) !== 0 && extra === undefined && fits;
}

const proxyRange = z.string().refine((text) => isAddressRange(text, 1), 'must be an IP address or a CIDR range');

const privateHost = z
  .string()
  .refine(
    (text) => /^[\w.-]+$/.test(text) || isAddressRange(text, 0),
    'must be a host name, an IP address or a CIDR range, with no scheme, port or wildcard',
  );

const proxyUrl = serviceUrl('http', 'https').refine(
  (text) => new URL(text).pathname === '/' && new URL(text).search === '',
  'must be an origin, with no path',
);

const unproxiedHost = z
  .string()
  .refine(
    (text) => /^(\*|(\*?\.)?[\w-][\w.-]*)$/.test(text) || isAddressRange(text, 0),
    'must be a domain, an IP address or a CIDR range, with no scheme or port',
  );

const dnsServer = z.string().refine((text) => {
  const [, v6, v4, port = '53'] = /^(?:\[(.+)\]|([\d.]+)):(\d+)$/.exec(text) ?? [];
  return isIP(v6 ?? v4 ?? text) !== 0 && Number(port) >= 1 && Number(port) <= 65535;
}, 'must be an IP address, with or without a port');

const WHOLE_NUMBER = 'must be a whole number, 0 or more';

export const settingsSchema = z.strictObject({
  revision: z
    .int(WHOLE_NUMBER)
    .min(0, WHOLE_NUMBER)
    .optional()
    .describe('Raise it with each change. A file with a lower revision than the one last applied is not applied'),
  public_url: publicUrl
    .optional()
    .describe('The origin at which people reach Rolegate. Defaults to the listen address'),
  listen: z
    .strictObject({
      host: z.string().min(1).default('127.0.0.1').describe('The address to listen on'),
      port: z.int().min(1).max(65535).default(8080).describe('The port to listen on'),
    })
    .prefault({}),
  keep_alive_seconds: z
    .int()
    .min(1)
    .max(24 * 3600)
    .default(65)
    .describe('How long an idle connection stays open. Keep it above the idle timeout of the proxy in front'),
  data_dir: z.string().min(1).default('./data').describe('Holds the SQLite file and the generated secret'),
  database_url: serviceUrl('mysql').optional().describe('MySQL 8 or later, or MariaDB, in place of SQLite'),
  redis_url: serviceUrl('redis', 'rediss').optional().describe('Holds sessions, one-time values and rate limits'),
  secret: longSecret.optional().describe('The root of all keys. Required with `database_url`, otherwise generated'),
  previous_secrets: z.array(longSecret).default([]).describe('Earlier values of `secret`, during a rotation'),
  allow_private_hosts: z
    .array(privateHost)
    .default([])
    .describe('Private host names, addresses or CIDR ranges that outbound calls may reach'),
  outbound_proxy: proxyUrl.optional().describe('An HTTP proxy for calls to providers and webhooks'),
  no_proxy: z.array(unproxiedHost).default([]).describe('Domains, addresses or ranges that are called directly'),
  trusted_proxies: z.array(proxyRange).default([]).describe('Addresses or ranges whose X-Forwarded-For is believed'),
  dns_servers: z.array(dnsServer).default([]).describe("Resolvers for domain verification. Defaults to the system's"),
  cookie_domain: z.string().min(1).optional().describe('Shares the session cookie with apps under this domain'),
  session: z
    .strictObject({
      idle_seconds: seconds.default(8 * 3600).describe('A session ends after this long without a check or a page view'),
      absolute_seconds: seconds.default(24 * 3600).describe('A session ends this long after sign-in'),
    })
    .prefault({}),
  smtp_url: smtpUrl.optional().describe('Sends invites and password resets'),
  mail_from: z
    .string()
    .min(3)
    .optional()
    .describe("The sender of mail. Defaults to rolegate@ at the public URL's host"),
  operator_key: bearerSecret.optional().describe('Turns on the operator API, which creates and suspends tenants'),
  metrics_key: bearerSecret.optional().describe('Turns on /metrics, for callers with this bearer key'),
  scim_requests_per_second: z.int().min(1).optional().describe('A rate limit for each directory. None by default'),
  log_level: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info').describe('The least level logged'),
});

/** `public_url` is an origin with no final slash, and `data_dir` is absolute. */
export type Settings = z.output<typeof settingsSchema> & {
  public_url: string;
  /**
   * Release 1.0.0 did not expand forms such as `${NAME:-default}`, and used that literal text as the secret. If the
   * config file's `secret` has such a form, this is that text, because the database may still be encrypted under it.
   */
  misread_secret?: string;
};
