// Moves everything that `previous_secrets` protects to `secret`. Each step commits by itself, and can run again.
import { headStatement } from '../audit/chain.js';
import { installationHead, isSoundHead } from '../audit/heads.js';
import { readInstallation } from '../store/installation.js';
import { reEncryptAll, type ReEncryptionReport } from '../store/maintenance/re-encrypt.js';
import { installation } from '../store/tables/installation.js';
import { tenants, type TenantRow } from '../store/tables/tenants.js';
import { OPERATOR } from './actor.js';
import { changeInstallation, installationParty } from './change-installation.js';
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
      const sound = await store.write(id, async ({ tenant, installation: db }) => {
        // A forged head would pass for genuine ever after.
        if (!keyring.isAuthentic(headOf(tenant), tenant.audit_mac)) return false;
        await db.update(tenants, { id }, { audit_mac: keyring.authenticate(headOf(tenant)) });
        return true;
      });
      if (sound) tally.renewed++;
      else
        tally.problems.add(`The audit chain of ${slug} has a head that no secret vouches for. It was left as it is.`);
    }
  }
}

/** Its event moves the head of the installation's chain to the current secret too. */
function retireOtherSecrets(services: Services, problems: Set<string>): Promise<void> {
  const { keyring } = services;
  return changeInstallation({ services, actor: OPERATOR }, async ({ db, row, record }) => {
    if (!isSoundHead(keyring, installationHead(row, keyring)))
      problems.add("The installation's audit chain has a head that no secret vouches for. It was left as it is.");
    if (row.key_id === keyring.keyId && row.next_key_id === null) return;
    await db.update(installation, {}, { key_id: keyring.keyId, next_key_id: null });
    record({ type: 'secret.rotated', target: installationParty(row) });
  });
}

export async function rotateSecret(services: Services): Promise<Rotation> {
  const { store, keyring, settings } = services;
  const newer = newerConfig(settings, (await readInstallation(store)).applied_config);
  // An outdated file may name the secret that is being retired as `secret`.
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
  // Until now, a node that still had the old secret as `secret` could write under it.
  await renew();
  return { secrets: secrets.renewed, heads: heads.renewed, problems: [...problems] };
}
