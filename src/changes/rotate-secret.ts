// Secret rotation: re-encrypts stored secrets and renews the MAC on each audit chain's head (its last sequence and
// hash) under the current `secret`, so that `previous_secrets` can be dropped. Each step commits separately and is safe
// to repeat.
import { headStatement } from '../audit/chain.js';
import { installationHead, isAuthenticHead } from '../audit/heads.js';
import { readInstallation } from '../store/installation.js';
import { reEncryptAll, type ReEncryptionReport } from '../store/maintenance/re-encrypt.js';
import { installation } from '../store/tables/installation.js';
import { tenants, type TenantRow } from '../store/tables/tenants.js';
import { OPERATOR } from './actor.js';
import { changeInstallation, installationAuditRef } from './change-installation.js';
import { describeOutdated, newerConfig } from './revision.js';
import type { Services } from './services.js';

interface Rotation {
  readonly secrets: number;
  readonly heads: number;
  readonly problems: readonly string[];
}

const headOf = (tenant: TenantRow): string => headStatement(tenant.id, tenant.audit_sequence, tenant.audit_hash);

async function authenticateHeads({ store, keyring }: Services, tally: ReEncryptionReport): Promise<void> {
  for await (const batch of store.installation.scan(tenants, {}, 'id')) {
    for (const { id, slug } of batch.filter((each) => each.audit_mac !== keyring.authenticate(headOf(each)))) {
      const authentic = await store.write(id, async ({ tenant, installation: db }) => {
        // Never put a new MAC on a head that fails verification: the forgery could no longer be detected.
        if (!keyring.isAuthentic(headOf(tenant), tenant.audit_mac)) return false;
        await db.update(tenants, { id }, { audit_mac: keyring.authenticate(headOf(tenant)) });
        return true;
      });
      if (authentic) tally.renewed++;
      else
        tally.problems.add(`The audit chain of ${slug} has a head that no secret vouches for. It was left as it is.`);
    }
  }
}

/** Makes `secret` the database's only secret. Recording the event also renews the MAC of the installation's chain. */
function retireOtherSecrets(services: Services, problems: Set<string>): Promise<void> {
  const { keyring } = services;
  return changeInstallation({ services, actor: OPERATOR }, async ({ db, row, record }) => {
    if (!isAuthenticHead(keyring, installationHead(row, keyring)))
      problems.add("The installation's audit chain has a head that no secret vouches for. It was left as it is.");
    if (row.key_id === keyring.keyId && row.next_key_id === null) return;
    await db.update(installation, {}, { key_id: keyring.keyId, next_key_id: null });
    record({ type: 'secret.rotated', target: installationAuditRef(row) });
  });
}

export async function rotateSecret(services: Services): Promise<Rotation> {
  const { store, keyring, settings } = services;
  const newer = newerConfig(settings, (await readInstallation(store)).applied_config);
  // In an outdated config file, `secret` may be the very secret that is being retired.
  if (newer) throw new Error(`${describeOutdated(settings, newer)}. Run this with the newer config.`);
  const problems = new Set<string>();
  const secrets = { renewed: 0, problems };
  const heads = { renewed: 0, problems };
  const renew = async (): Promise<void> => {
    await reEncryptAll(store, keyring, secrets);
    await authenticateHeads(services, heads);
  };
  await renew();
  await retireOtherSecrets(services, problems);
  // A second pass: until the step above, a node still running with the old `secret` could write data under it.
  await renew();
  return { secrets: secrets.renewed, heads: heads.renewed, problems: [...problems] };
}
