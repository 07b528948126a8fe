// Local accounts: passwords, second factors, and the links that reset them.
import type { Author } from '../../access/model.js';
import { digest, integer, json, nullable, sealed, string, tenantTable, time, uuid, type RowOf } from './table.js';

/** Only users with a local account have a row. */
export const passwords = tenantTable(
  'passwords',
  { user_id: uuid, hash: string(255), changed_at: time },
  { primary: ['tenant_id', 'user_id'] },
);

/** Binary values are in base64url. */
export interface Passkey {
  readonly id: string;
  readonly public_key: string;
  readonly transports: readonly string[];
}

export const factors = tenantTable(
  'factors',
  {
    user_id: uuid,
    id: uuid,
    kind: string<'totp' | 'passkey'>(16),
    name: string(100),
    totp_secret: nullable(sealed),
    passkey: nullable(json<Passkey>()),
    /**
     * The last TOTP time step accepted, or a passkey's signature count. It only rises, so nothing is accepted twice.
     */
    counter: integer,
    created_at: time,
    last_used_at: nullable(time),
  },
  { primary: ['tenant_id', 'user_id', 'id'] },
);
export type FactorRow = RowOf<typeof factors>;

export const recoveryCodes = tenantTable(
  'recovery_codes',
  { user_id: uuid, code_hash: digest },
  { primary: ['tenant_id', 'user_id', 'code_hash'] },
);

export const resetLinks = tenantTable(
  'reset_links',
  {
    user_id: uuid,
    token_hash: digest,
    /** The link stops working if the user's address changes. */
    email_key: nullable(string(254)),
    /** The admin or key that was shown the link to pass on. Null if the link was only mailed. */
    handed_to: nullable(json<Author>()),
    expires_at: time,
  },
  { primary: ['tenant_id', 'user_id'], unique: [['token_hash']], indexes: [['expires_at']], sweepAfter: 'expires_at' },
);

/** Links that restore an owner's access to a tenant, made by `rolegate recover`. A tenant has one at a time. */
export const recoveryLinks = tenantTable(
  'recovery_links',
  { token_hash: digest, email: string(254), expires_at: time },
  { primary: ['tenant_id'], unique: [['token_hash']], indexes: [['expires_at']], sweepAfter: 'expires_at' },
);
