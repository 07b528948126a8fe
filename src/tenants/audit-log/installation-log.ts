// The installation's audit log, for events outside any tenant. Only the operator reads it, and sees every field. The
// log is a hash chain: a checkpoint is a signed statement of its latest hash, and a verdict is the result of verifying
// it.
import { z } from 'zod';
import { toEvent, type AuditEvent } from '../../audit/chain.js';
import type { Checkpoint } from '../../audit/checkpoint.js';
import { installationHead, type ChainHead } from '../../audit/heads.js';
import { findEvents, whereOf, type AuditFilter } from '../../audit/query.js';
import { verifyStoredChain, type Verdict } from '../../audit/verify.js';
import type { Services } from '../../changes/services.js';
import { mapPage, type Page, type PageRequest } from '../../platform/collections.js';
import { readInstallation } from '../../store/installation.js';
import { checkpointOf, exportChain, type ExportRequest } from './audit-log.js';

export const verdictView = z.object({
  sound: z.boolean(),
  events: z.int().nullable().describe('Null unless the chain is sound'),
  problem: z.string().nullable().describe('Names the first event that is wrong'),
});

export function describeVerdict(verdict: Verdict): z.output<typeof verdictView> {
  return 'problem' in verdict
    ? { sound: false, events: null, problem: verdict.problem }
    : { sound: true, events: verdict.events, problem: null };
}

async function headOf({ store, keyring }: Services): Promise<ChainHead> {
  return installationHead(await readInstallation(store), keyring);
}

/** Newest first. */
export async function readInstallationLog(
  services: Services,
  filter: AuditFilter,
  request: PageRequest,
): Promise<Page<AuditEvent>> {
  const { id } = await headOf(services);
  return mapPage(await findEvents(services.store.read(id), whereOf(filter), request), (row) => toEvent(id, row));
}

export async function exportInstallationLog(
  services: Services,
  request: ExportRequest,
): Promise<AsyncIterable<string>> {
  return exportChain(services, await headOf(services), request, (event) => event);
}

export async function installationCheckpoint(services: Services): Promise<Checkpoint> {
  return checkpointOf(services, await headOf(services));
}

export async function verifyInstallationLog(services: Services, saved: readonly Checkpoint[] = []): Promise<Verdict> {
  return verifyStoredChain(services.store, services.keyring, await headOf(services), saved);
}
