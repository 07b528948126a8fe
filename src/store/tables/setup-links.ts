// Set-up links, with which a customer's IT staff configure SSO and SCIM without an admin account.
import type { Author } from '../../access/model.js';
import { digest, json, name, nullable, string, tenantTable, time, type RowOf } from './table.js';

export const setupLinks = tenantTable(
  'setup_links',
  {
    /** Also the id of the one connection and the one directory that the link may make. */
    id: name,
    /** Whom the link is for. */
    name: string(200),
    token_hash: digest,
    /**
     * 'suspended' means that the link's creator lost `sso:manage`. The link no longer opens, but the connection and
     * directory made through it can still be confirmed.
     */
    status: string<'open' | 'suspended' | 'confirmed' | 'revoked'>(16),
    /** The user or key that created the link, and must keep `sso:manage` for it to work. Null for the operator. */
    maker: nullable(json<Author>()),
    created_at: time,
    expires_at: time,
  },
  { primary: ['tenant_id', 'id'], unique: [['token_hash']] },
);
export type SetupLinkRow = RowOf<typeof setupLinks>;
