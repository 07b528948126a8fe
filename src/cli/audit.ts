// `rolegate audit`: verifies an audit log's hash chain, in the database or in an export. A checkpoint is a signed
// statement of the chain's latest hash at some time. The installation's log records changes outside any tenant.
import { createPublicKey } from 'node:crypto';
import type { Command } from 'commander';
import type { Verdict } from '../audit/verify.js';
import { counted, configOption, withServices, type ConfigOptions } from './context.js';

interface VerifyOptions extends ConfigOptions {
  readonly tenant?: string;
  readonly installation?: boolean;
  readonly file?: string;
  readonly publicKey?: readonly string[];
  readonly checkpoint?: readonly string[];
}

async function verifyChain(options: VerifyOptions): Promise<Verdict> {
  const { tenant, installation, file, publicKey = [], checkpoint = [] } = options;
  const { readCheckpoint, readPublicKey, verifyExport } = await import('../audit/verify-export.js');
  const keys = publicKey.map(readPublicKey);
  if ([tenant, installation, file].filter((each) => each !== undefined).length !== 1 || (file && keys.length === 0))
    throw new Error('Give either --tenant, --installation, or --file with --public-key.');
  if (file !== undefined) {
    return verifyExport(
      file,
      keys,
      checkpoint.map((path) => readCheckpoint(path, keys)),
    );
  }
  const { verifyStoredChain } = await import('../audit/verify.js');
  const { tenantBySlug } = await import('../tenants/tenants.js');
  const { verifyInstallationLog } = await import('../tenants/audit-log/installation-log.js');
  return withServices(options, async (services) => {
    const trustedKeys = [...keys, createPublicKey(services.keyring.checkpointKey)];
    const savedCheckpoints = checkpoint.map((path) => readCheckpoint(path, trustedKeys));
    if (tenant === undefined) return verifyInstallationLog(services, savedCheckpoints);
    return verifyStoredChain(services.store, services.keyring, await tenantBySlug(services, tenant), savedCheckpoints);
  });
}

async function verify(options: VerifyOptions): Promise<void> {
  const verdict = await verifyChain(options);
  if ('problem' in verdict) throw new Error(verdict.problem);
  console.log(`The chain is sound: ${counted(verdict.events, 'event')}.`);
  if (verdict.redacted) console.log(`Erasures have redacted ${counted(verdict.redacted, 'event')}.`);
}

async function printPublicKey(options: ConfigOptions): Promise<void> {
  const { publicKeyPem } = await import('../audit/checkpoint.js');
  process.stdout.write(await withServices(options, ({ keyring }) => Promise.resolve(publicKeyPem(keyring))));
}

export function addAuditCommands(program: Command): void {
  const audit = program.command('audit').description('work with the audit log');
  audit
    .command('verify')
    .description("check a tenant's hash chain or the installation's, in the database or in an export")
    .addOption(configOption())
    .option('--tenant <slug>', "check this tenant's stored chain")
    .option('--installation', "check the stored chain of the operator's own changes")
    .option('--file <export>', 'check this JSON Lines export, with no database and no config')
    .option('--public-key <file...>', 'the keys that may have signed checkpoints')
    .option('--checkpoint <file...>', 'checkpoints saved earlier, which the chain must contain')
    .action(verify);
  audit
    .command('public-key')
    .description('print the key that checks signed checkpoints')
    .addOption(configOption())
    .action(printPublicKey);
}
