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
    /** 'suspended': its maker lost `sso:manage`. The link no longer opens, but what it made can still be confirmed. */
    status: string<'open' | 'suspended' | 'confirmed' | 'revoked'>(16),
    /** The user or the key whose `sso:manage` the link depends on. Null for the operator. */
    maker: nullable(json<Author>()),
    created_at: time,
    expires_at: time,
  },
  { primary: ['tenant_id', 'id'], unique: [['token_hash']] },
);
export type SetupLinkRow = RowOf<typeof setupLinks>;
