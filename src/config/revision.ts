// Keeps a config file from being applied over one with a higher `revision`, a version number that the operator writes
// in the file. A node stores its revision before it applies anything, and checks the stored revision again in each
// transaction. So a node with an older file stops applying it as soon as another node stores a newer revision.
import { CONFIG_FILE } from '../changes/actor.js';
import { changeInstallation, installationAuditRef } from '../changes/change-installation.js';
import { describeOutdated, newerConfig, toAppliedConfig } from '../changes/revision.js';
import type { Services } from '../changes/services.js';
import { canonicalJson } from '../platform/crypto/canonical-json.js';
import type { Settings } from '../platform/settings/settings.js';
import { lockAppliedConfig, readInstallation } from '../store/installation.js';
import type { Writer } from '../store/query/rows.js';
import { installation, type AppliedConfig } from '../store/tables/installation.js';

function refuseOutdated(settings: Settings, applied: AppliedConfig | null): void {
  const newer = newerConfig(settings, applied);
  if (newer) throw new Error(`${describeOutdated(settings, newer)}.`);
}

/**
 * Throws if a newer revision is stored. Call it last in each transaction that applies the config file: it takes a
 * shared lock, so no node can store a revision until that transaction ends.
 */
export async function refuseIfSuperseded({ settings }: Services, db: Writer<'installation'>): Promise<void> {
  refuseOutdated(settings, await lockAppliedConfig(db));
}

/** The names of the settings that changed. The values are left out, because they include hashes of keys. */
function changedSettings(before: AppliedConfig | null, after: AppliedConfig): string[] {
  const flatten = ({ settings, key_hashes }: AppliedConfig): Record<string, unknown> => ({
    ...settings,
    ...key_hashes,
  });
  if (!before) return [];
  const [old, next] = [flatten(before), flatten(after)];
  return Object.keys(next).filter((name) => canonicalJson(old[name] ?? null) !== canonicalJson(next[name]));
}

export async function beginRevision(services: Services): Promise<void> {
  const { settings, keyring } = services;
  const { revision } = settings;
  if (revision === undefined) return;
  await changeInstallation({ services, actor: CONFIG_FILE }, async ({ db, row, record }) => {
    const before = row.applied_config;
    refuseOutdated(settings, before);
    const isNew = before?.revision !== revision;
    const applied_config = { ...toAppliedConfig(revision, settings, keyring), finished: !isNew && before.finished };
    await db.update(installation, {}, { applied_config });
    const changed = changedSettings(before, applied_config);
    if (!isNew && changed.length === 0) return;
    const data = { old_revision: before?.revision ?? null, new_revision: revision, changed };
    record({ type: 'config.revised', target: installationAuditRef(row), data });
  });
}

export async function finishRevision(services: Services): Promise<void> {
  const { revision } = services.settings;
  if (revision === undefined) return;
  await changeInstallation({ services, actor: CONFIG_FILE }, async ({ db, row, record }) => {
    const applied = row.applied_config;
    refuseOutdated(services.settings, applied);
    if (!applied || applied.finished) return;
    await db.update(installation, {}, { applied_config: { ...applied, finished: true } });
    record({ type: 'config.applied', target: installationAuditRef(row), data: { revision } });
  });
}

/** Logs a warning and returns true if the database has a higher revision than this node's config file. */
export async function warnIfOutdated({ settings, store, log }: Services): Promise<boolean> {
  const newer = newerConfig(settings, (await readInstallation(store)).applied_config);
  if (!newer) return false;
  const fields = { revision: settings.revision ?? null, stored_revision: newer.revision };
  log.warn(
    fields,
    `${describeOutdated(settings, newer)}. The config is not applied, and this node serves what is stored. ` +
      `To apply it, give it a revision above ${newer.revision}.`,
  );
  if (!newer.finished) {
    log.warn(
      fields,
      `Revision ${newer.revision} is only partly applied. Unless a node is starting with it now, start one.`,
    );
  }
  return true;
}
