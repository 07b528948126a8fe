// SAML connections' cached provider metadata, and Rolegate's own key for each connection.
import { json, name, nullable, sealed, tenantTable, text, time, type RowOf } from './table.js';

export type SamlBinding = 'redirect' | 'post';

/** The parts of a SAML identity provider's metadata that Rolegate uses. */
export interface SamlProvider {
  readonly entityId: string;
  readonly signInUrls: Partial<Record<SamlBinding, string>>;
  readonly logoutUrls: Partial<Record<SamlBinding, string>>;
  /** Where the answer to a logout request goes. */
  readonly logoutResponseUrls: Partial<Record<SamlBinding, string>>;
  readonly wantsSignedRequests: boolean;
  /** The signing certificates, as PEM. */
  readonly certificates: readonly string[];
  readonly validUntil: number | null;
}

/** The metadata fetched from a connection's `metadata_url`, and when to fetch it again. */
export const samlMetadata = tenantTable(
  'saml_metadata',
  {
    connection_id: name,
    url: text,
    /** The last good copy. */
    provider: nullable(json<SamlProvider>()),
    refreshed_at: nullable(time),
    attempted_at: time,
    /** Why the last attempt failed, if it did. */
    error: nullable(text),
    due_at: time,
  },
  { primary: ['tenant_id', 'connection_id'], indexes: [['due_at']] },
);
export type SamlMetadataRow = RowOf<typeof samlMetadata>;

/** Rolegate's own key at one connection. It signs requests and decrypts assertions. */
export const samlKeys = tenantTable(
  'saml_keys',
  { connection_id: name, private_key: sealed, certificate: text, created_at: time },
  { primary: ['tenant_id', 'connection_id'] },
);
