// The status of a SAML connection's provider as an admin sees it, and the manual refresh of its metadata.
import { X509Certificate } from 'node:crypto';
import { z } from 'zod';
import { change, type Caller } from '../../changes/change.js';
import { conflict } from '../../platform/errors.js';
import { isoTime } from '../../platform/validation.js';
import type { Reader } from '../../store/query/rows.js';
import { samlMetadata } from '../../store/tables/saml.js';
import { getConnection, SSO_SETUP_PERMISSIONS, type Connection } from '../connections/connections.js';
import { requireVisibleTo } from '../setup-links/pending.js';
import { expiryOf, fingerprintOf } from './certificates.js';
import { providerWarnings } from './metadata.js';
import { refreshMetadata } from './refresh.js';
import { providerFromSettings } from './settings.js';

export const samlStatusView = z.object({
  entity_id: z.string().nullable().describe("The provider's. Null until its metadata has been fetched"),
  sso_url: z.string().nullable(),
  slo_url: z.string().nullable(),
  certificates: z.array(
    z.object({ fingerprint: z.string().describe('SHA-256'), subject: z.string(), expires_at: z.iso.datetime() }),
  ),
  warnings: z.array(z.string()),
  refreshed_at: z.iso.datetime().nullable().describe('When the copy in use was fetched from `metadata_url`'),
  refresh_error: z.string().nullable().describe('Why the last fetch failed. The last good copy stays in use'),
});
export type SamlStatus = z.output<typeof samlStatusView>;

function describeCertificate(pem: string): SamlStatus['certificates'][number] {
  const certificate = new X509Certificate(pem);
  return {
    fingerprint: fingerprintOf(certificate),
    // Node gives no text for an empty subject.
    subject: (certificate.subject || '').replaceAll('\n', ', '),
    expires_at: isoTime(expiryOf(certificate)),
  };
}

/** Makes no network call. Null for a connection that is not SAML. */
export async function samlStatus(db: Reader, { id, settings }: Connection): Promise<SamlStatus | null> {
  if (settings.protocol !== 'saml') return null;
  const copy = await db.get(samlMetadata, { connection_id: id });
  const provider = settings.metadata_url === undefined ? providerFromSettings(settings) : copy?.provider;
  return {
    entity_id: provider?.entityId ?? null,
    sso_url: provider?.signInUrls.redirect ?? provider?.signInUrls.post ?? null,
    slo_url: provider?.logoutUrls.redirect ?? provider?.logoutUrls.post ?? null,
    certificates: provider?.certificates.map(describeCertificate) ?? [],
    warnings: provider ? providerWarnings(provider) : [],
    refreshed_at: isoTime(copy?.refreshed_at ?? null),
    refresh_error: copy?.error ?? null,
  };
}

/** Fetches the metadata now. A fetch that fails is reported in `refresh_error`. */
export async function refreshSamlMetadata(caller: Caller, connectionId: string): Promise<SamlStatus> {
  const connection = await change(caller, SSO_SETUP_PERMISSIONS, ({ db }) => getConnection(db, connectionId));
  const { settings } = requireVisibleTo(caller.actor, connection, 'connection');
  if (settings.protocol !== 'saml' || settings.metadata_url === undefined)
    throw conflict('no_metadata_url', 'This connection has no metadata URL to fetch.');
  await refreshMetadata(
    caller,
    { ...connection, settings },
    { needs: SSO_SETUP_PERMISSIONS, acceptsNewEntityId: true },
  );
  return (await samlStatus(caller.services.store.read(caller.tenantId), connection)) as SamlStatus;
}
