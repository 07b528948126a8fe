// Reading and exporting a tenant's audit log, limited to the events and fields that the reader may see. The hash chain
// itself is in src/audit.
import { z } from 'zod';
import type { Authority } from '../../access/authority.js';
import { toEvent, type AuditEvent } from '../../audit/chain.js';
import { signCheckpoint, type Checkpoint } from '../../audit/checkpoint.js';
import { asCsv, asJsonLines, asSignedJsonLines } from '../../audit/export.js';
import { isAuthenticHead, type ChainHead } from '../../audit/heads.js';
import { auditFilterSchema, findEvents, findEventsOf, redact, whereOf, type AuditFilter } from '../../audit/query.js';
import { StoredEvents } from '../../audit/verify.js';
import { requirePermissions, hasRequiredPermissions, type AnyOfPermissions } from '../../changes/actor.js';
import type { Caller } from '../../changes/change.js';
import type { Services } from '../../changes/services.js';
import { mapPage, type Page, type PageRequest } from '../../platform/collections.js';
import { conflict, notFound } from '../../platform/errors.js';
import type { Reader } from '../../store/query/rows.js';
import { tenants, type TenantRow } from '../../store/tables/tenants.js';

export const AUDIT_PERMISSIONS: AnyOfPermissions = ['audit:read', 'audit:read_own'];

export const exportSchema = auditFilterSchema.extend({ format: z.enum(['jsonl', 'csv']).default('jsonl') });

export type ExportRequest = z.output<typeof exportSchema>;
export const EXPORT_TYPES = { jsonl: 'application/jsonl', csv: 'text/csv; charset=utf-8' } as const;

export interface AuditReader {
  readonly caller: Caller;
  readonly db: Reader;
  readonly authority: Authority | null;
}

function redactorFor({ caller, authority }: AuditReader): (event: AuditEvent) => AuditEvent {
  return hasRequiredPermissions(caller.actor, authority, 'audit:read_sensitive') ? (event) => event : redact;
}

/** Newest first. */
export async function readAuditLog(
  reader: AuditReader,
  filter: AuditFilter,
  request: PageRequest,
): Promise<Page<AuditEvent>> {
  const { caller, db, authority } = reader;
  requirePermissions(caller.actor, authority, AUDIT_PERMISSIONS);
  const page = hasRequiredPermissions(caller.actor, authority, 'audit:read')
    ? await findEvents(db, whereOf(filter), request)
    : await findEventsOf(db, caller.actor, whereOf(filter), request);
  const redactForReader = redactorFor(reader);
  return mapPage(page, (row) => redactForReader(toEvent(caller.tenantId, row)));
}

/** The tenant's row, which holds the head of its hash chain: the sequence number and hash of the latest event. */
async function headOf({ services, tenantId }: Caller): Promise<TenantRow> {
  const tenant = await services.store.installation.get(tenants, { id: tenantId });
  if (!tenant) throw notFound('tenant');
  return tenant;
}

/**
 * Exports the events, oldest first. Only an unfiltered JSON Lines export is a complete hash chain, so only that has a
 * checkpoint (a signed statement of the chain's head).
 */
export function exportChain(
  { store, keyring }: Services,
  head: ChainHead,
  { format, ...filter }: ExportRequest,
  redactForReader: (event: AuditEvent) => AuditEvent,
): AsyncIterable<string> {
  const where = whereOf(filter);
  const stored = new StoredEvents(store, head, where);
  async function* batches(): AsyncGenerator<AuditEvent[]> {
    for await (const events of stored) yield events.map(redactForReader);
  }
  if (format === 'csv') return asCsv(batches());
  return Object.keys(where).length > 0 ? asJsonLines(batches()) : asSignedJsonLines(batches(), keyring, stored);
}

export async function exportAuditLog(reader: AuditReader, request: ExportRequest): Promise<AsyncIterable<string>> {
  return exportChain(reader.caller.services, await headOf(reader.caller), request, redactorFor(reader));
}

export function checkpointOf({ keyring }: Services, head: ChainHead): Checkpoint {
  if (!isAuthenticHead(keyring, head)) {
    throw conflict('audit_chain_damaged', 'The stored log was tampered with. Ask the operator to verify it.');
  }
  return signCheckpoint(keyring, head);
}

export async function currentCheckpoint(caller: Caller): Promise<Checkpoint> {
  return checkpointOf(caller.services, await headOf(caller));
}
