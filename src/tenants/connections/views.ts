// Connections and domains as the admin API and the console show them. No secret is among the fields. A pending
// connection was made through a set-up link and awaits an admin's confirmation. `worked_at` is the time of the first
// successful sign-in or test with its current provider.
import { z } from 'zod';
import { isoTime } from '../../platform/validation.js';
import type { DomainRow } from '../../store/tables/sso.js';
import { connectionName, connectionPath, type Connection } from './connections.js';
import { proofRecord } from '../domains/domains.js';

export const connectionView = z
  .looseObject({
    id: z.string(),
    name: z.string(),
    protocol: z.enum(['oidc', 'saml']),
    status: z.enum(['active', 'pending', 'disabled']),
    source: z.enum(['file', 'api']),
    urls: z.record(z.string(), z.string()).describe("What to enter in the provider's console"),
    worked_at: z.iso.datetime().nullable(),
    created_at: z.iso.datetime(),
  })
  .describe('With the settings that were given, apart from `client_secret` and `metadata_xml`');

export function connectionUrls(
  publicUrl: string,
  tenantSlug: string,
  { id, protocol }: { id: string; protocol: 'oidc' | 'saml' },
): Record<string, string> {
  const base = publicUrl + connectionPath(tenantSlug, id);
  const own: Record<string, string> =
    protocol === 'oidc'
      ? {
          redirect_uri: `${base}/callback`,
          post_logout_redirect_uri: `${base}/signed-out`,
          backchannel_logout_uri: `${base}/backchannel-logout`,
        }
      : { entity_id: `${base}/metadata`, acs: `${base}/acs`, slo: `${base}/slo` };
  return { login: `${base}/login`, ...own };
}

export function describeConnection(
  publicUrl: string,
  tenantSlug: string,
  connection: Connection,
): z.output<typeof connectionView> {
  const { settings, status, source, worked_at, created_at } = connection;
  return {
    ...settings,
    metadata_xml: undefined,
    name: connectionName(settings),
    status,
    source,
    urls: connectionUrls(publicUrl, tenantSlug, settings),
    worked_at: isoTime(worked_at),
    created_at: isoTime(created_at),
  };
}

export const domainView = z.object({
  domain: z.string(),
  verified: z.boolean(),
  source: z.enum(['file', 'api']),
  dns_record: z
    .object({ type: z.literal('TXT'), name: z.string(), value: z.string() })
    .nullable()
    .describe('Publish it to prove the domain'),
});

export function describeDomain(row: DomainRow): z.output<typeof domainView> {
  const verified = row.verified_domain !== null;
  return { domain: row.domain, verified, source: row.source, dns_record: verified ? null : proofRecord(row) };
}
