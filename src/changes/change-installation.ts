// The write path for data that belongs to no tenant. One transaction makes the write and appends its events to the
// installation's audit chain.
import { AuditAppender } from '../audit/append.js';
import type { AuditRef } from '../audit/chain.js';
import { installationHead } from '../audit/heads.js';
import { keyProblem, staleSecret } from '../store/installation.js';
import type { Writer } from '../store/query/rows.js';
import { auditEvents, type AuditEventRow, type AuditHead } from '../store/tables/audit.js';
import { installation, type InstallationRow } from '../store/tables/installation.js';
import { requirePermissions } from './actor.js';
import { recorder, type Caller, type Change } from './change.js';
import type { Services } from './services.js';

export interface InstallationCaller extends Pick<Caller, 'actor' | 'request'> {
  readonly services: Pick<Services, 'store' | 'keyring'>;
}

export interface InstallationChange extends Pick<Change, 'now' | 'record'> {
  readonly db: Writer<'installation'>;
  /** Read under the installation's write lock. */
  readonly row: InstallationRow;
}

type Work<T> = (change: InstallationChange) => Promise<T>;

export function installationAuditRef({ id }: InstallationRow): AuditRef {
  return { type: 'installation', id, label: 'Installation' };
}

/**
 * Like `changeInstallation`, but does not check that `secret` matches the secret that the database is encrypted with.
 * Call it directly only to record the start of a secret rotation.
 */
export function changeInstallationUnderAnySecret<T>(caller: InstallationCaller, work: Work<T>): Promise<T> {
  const { store, keyring } = caller.services;
  return store.writeLockedInstallation(async ({ db, row, log }) => {
    requirePermissions(caller.actor, null, { actor: 'system' });
    const now = Date.now();
    const extensions: [readonly AuditEventRow[], AuditHead][] = [];
    const audit = new AuditAppender(
      { db: log, tenant: installationHead(row, keyring), extendChain: (...extension) => extensions.push(extension) },
      keyring,
    );
    const result = await work({ db, row, now, record: recorder(audit, caller, now) });
    audit.finish();
    for (const [events, audit_head] of extensions) {
      await log.insert(auditEvents, events);
      await db.update(installation, {}, { audit_head });
    }
    return result;
  });
}

/**
 * Runs `work` under the installation's write lock. The actor must be the operator, the config file or Rolegate itself.
 * `work` may run more than once, as in `change`.
 */
export function changeInstallation<T>(caller: InstallationCaller, work: Work<T>): Promise<T> {
  return changeInstallationUnderAnySecret(caller, (tx) => {
    if (keyProblem(tx.row, caller.services.keyring)) throw staleSecret();
    return work(tx);
  });
}
