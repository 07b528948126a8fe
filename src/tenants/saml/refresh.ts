// Fetches a SAML identity provider's metadata. If a fetch fails, the error is stored and the last good copy stays in
// use.
import { X509Certificate } from 'node:crypto';
import type { AnyOfPermissions } from '../../changes/actor.js';
import { change, type Caller } from '../../changes/change.js';
import { canonicalJson } from '../../platform/crypto/canonical-json.js';
import { AppError } from '../../platform/errors.js';
import { OutboundError, type Outbound } from '../../platform/outbound/outbound.js';
import { decodeText } from '../../platform/files/text-file.js';
import { samlMetadata, type SamlMetadataRow, type SamlProvider } from '../../store/tables/saml.js';
import type { SamlSettings } from '../connections/connection-schema.js';
import { connectionAuditRef, findConnection, type Connection } from '../connections/connections.js';
import { fingerprintOf } from './certificates.js';
import { METADATA_BYTES, parseMetadata } from './metadata.js';
import { UnreadableError } from './xml.js';

/**
 * Frequent enough for certificate rollover: AD FS starts to sign with a new certificate five days after publishing it.
 */
const REFRESH_MILLISECONDS = 6 * 3600 * 1000;
export const RETRY_MILLISECONDS = 15 * 60 * 1000;

interface RefreshOptions {
  /** The permissions that the caller must have. */
  readonly needs: AnyOfPermissions;
  /** Another provider would inherit this one's users, so only an admin may accept a new entity ID. */
  readonly acceptsNewEntityId?: boolean;
  readonly signal?: AbortSignal;
}

/** The provider's parsed metadata, or a message that says why it could not be read. */
export async function fetchProvider(
  outbound: Outbound,
  url: string,
  entityId: string | undefined,
  signal?: AbortSignal,
): Promise<SamlProvider | string> {
  try {
    const response = await outbound(url, { maxBytes: METADATA_BYTES, redirects: 3, signal });
    if (!response.ok) return `The metadata URL answered ${response.status}.`;
    return parseMetadata(decodeText(new Uint8Array(await response.arrayBuffer())), entityId);
  } catch (error) {
    if (error instanceof OutboundError) return `The metadata cannot be fetched: ${error.message}.`;
    if (error instanceof UnreadableError) return `The answer from the metadata URL ${error.message}.`;
    if (error instanceof AppError) return error.message;
    throw error;
  }
}

function auditable(provider: SamlProvider | null): object | null {
  return (
    provider && {
      entity_id: provider.entityId,
      sign_in_urls: provider.signInUrls,
      certificates: provider.certificates.map((pem) => fingerprintOf(new X509Certificate(pem))).sort(),
    }
  );
}

/**
 * Fetches and stores the metadata, and returns the stored row. Returns null if the connection has no `metadata_url`, if
 * it changed during the fetch, or if the fetch was aborted.
 */
export async function refreshMetadata(
  caller: Caller,
  { id, version, settings }: Connection<SamlSettings>,
  { needs, acceptsNewEntityId = false, signal }: RefreshOptions,
): Promise<SamlMetadataRow | null> {
  const { metadata_url: url } = settings;
  if (url === undefined) return null;
  const startedAt = Date.now();
  const fetched = await fetchProvider(caller.services.outbound, url, settings.idp_entity_id, signal);
  if (signal?.aborted) return null;

  return change(caller, needs, async ({ db, now, record }) => {
    if ((await findConnection(db, id))?.version !== version) return null;
    const stored = await db.get(samlMetadata, { connection_id: id });
    // A fetch that started later has already been stored. This older response could restore a withdrawn certificate.
    if (stored?.refreshed_at && stored.refreshed_at > startedAt) return stored;
    const old = stored?.provider ?? null;
    const outcome =
      typeof fetched !== 'string' && old && old.entityId !== fetched.entityId && !acceptsNewEntityId
        ? `The entity ID changed to ${fetched.entityId}. Refresh the metadata by hand to accept that.`
        : fetched;
    const row: SamlMetadataRow = {
      connection_id: id,
      url,
      attempted_at: now,
      ...(typeof outcome === 'string'
        ? {
            provider: old,
            refreshed_at: stored?.refreshed_at ?? null,
            error: outcome,
            due_at: now + RETRY_MILLISECONDS,
          }
        : { provider: outcome, refreshed_at: startedAt, error: null, due_at: now + REFRESH_MILLISECONDS }),
    };
    if (stored) await db.update(samlMetadata, { connection_id: id }, row);
    else await db.insert(samlMetadata, row);
    const data = { old: auditable(old), new: auditable(row.provider) };
    if (canonicalJson(data.old) !== canonicalJson(data.new))
      record({ type: 'connection.metadata_changed', target: connectionAuditRef(settings), data });
    return row;
  });
}
