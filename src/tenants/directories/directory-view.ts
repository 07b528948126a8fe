// SCIM directories as the admin API and the console show them. A credential's `maker` is whoever created it. A pending
// directory was made through a set-up link and awaits an admin's confirmation.
import { z } from 'zod';
import type { Caller } from '../../changes/change.js';
import { isoTime } from '../../platform/validation.js';
import { directoryRequests, type DirectoryRow } from '../../store/tables/directory.js';
import { clientIdOf, listCredentials, type Credential, type IssuedCredential } from './credentials.js';
import { makerView } from '../keys/service-credentials.js';

export const SCIM_PATH = '/scim/v2';
export const SCIM_TOKEN_PATH = '/scim/oauth/token';

const time = z.iso.datetime();

const credentialView = z.object({
  id: z.string(),
  kind: z.enum(['token', 'client_secret']),
  maker: makerView,
  created_at: time,
  expires_at: time.nullable(),
});

export const issuedCredentialView = credentialView.extend({ secret: z.string().describe('Shown this once') });

export const directoryView = z.object({
  id: z.string(),
  name: z.string(),
  connection: z.string().nullable(),
  status: z.enum(['active', 'pending', 'disabled']),
  source: z.enum(['file', 'api']),
  scim_url: z.string(),
  token_url: z.string().describe('For OAuth client credentials'),
  client_id: z.string().describe('For OAuth client credentials'),
  credentials: z.array(credentialView),
  last_request_at: time.nullable(),
  created_at: time,
});
export type DirectoryView = z.output<typeof directoryView>;

function describeCredential({ id, kind, maker, created_at, expires_at }: Credential): z.output<typeof credentialView> {
  return { id, kind, maker, created_at: isoTime(created_at), expires_at: isoTime(expires_at) };
}

export function describeIssuedCredential(issued: IssuedCredential): z.output<typeof issuedCredentialView> {
  return { ...describeCredential(issued), secret: issued.secret };
}

export async function describeDirectory({ services, tenantId }: Caller, row: DirectoryRow): Promise<DirectoryView> {
  const db = services.store.read(tenantId);
  const { tenant } = await services.policies.current(tenantId);
  const [last] = await db.list(
    directoryRequests,
    { directory_id: row.id },
    { orderBy: ['id'], descending: true, limit: 1 },
  );
  return {
    id: row.id,
    name: row.name,
    connection: row.connection_id,
    status: row.status,
    source: row.source,
    scim_url: services.settings.public_url + SCIM_PATH,
    token_url: services.settings.public_url + SCIM_TOKEN_PATH,
    client_id: clientIdOf(tenant.slug, row.id),
    credentials: (await listCredentials(db, row.id)).map(describeCredential),
    last_request_at: isoTime(last?.created_at ?? null),
    created_at: isoTime(row.created_at),
  };
}
