// `rolegate secret rotate`: re-encrypts stored secrets under the current `secret` setting, and renews the MAC on the
// head (the latest hash) of each audit chain.
import type { Command } from 'commander';
import { configOption, counted, withServices, type ConfigOptions } from './context.js';

async function rotate(options: ConfigOptions): Promise<void> {
  const { rotateSecret } = await import('../changes/rotate-secret.js');
  const { secrets, heads, problems } = await withServices(options, (services) => {
    if (services.settings.previous_secrets.length > 0) return rotateSecret(services);
    throw new Error('Give the new secret as `secret` and the old one in `previous_secrets`, then run this again.');
  });
  console.log(`Moved ${counted(secrets, 'stored secret')} and ${counted(heads, 'audit head')} to the current secret.`);
  if (problems.length > 0) throw new Error(problems.join('\n'));
  console.log('`previous_secrets` can now be removed. That ends the sessions which began under them.');
}

export function addSecretCommands(program: Command): void {
  program
    .command('secret')
    .description('work with the root secret')
    .command('rotate')
    .description('move stored secrets and audit heads from previous_secrets to secret')
    .addOption(configOption())
    .action(rotate);
}
