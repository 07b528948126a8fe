// `rolegate recover`: prints a one-time link that makes someone an owner of a tenant whose admins are locked out.
import type { Command } from 'commander';
import { configOption, inTenant, type TenantOptions } from './context.js';

async function recover(options: TenantOptions & { email: string }): Promise<void> {
  const { issueRecoveryLink } = await import('../people/credentials/owner-recovery.js');
  const { isEmail } = await import('../platform/addresses.js');
  const email = options.email.trim();
  if (!isEmail(email)) throw new Error('--email must be an e-mail address.');
  const url = await inTenant(options, (caller) => issueRecoveryLink(caller, email));
  console.log(`Whoever opens this link becomes ${email}, an owner of ${options.tenant}. It works once, for an hour.`);
  console.log(url);
}

export function addRecoverCommand(program: Command): void {
  program
    .command('recover')
    .description('print a one-time link that lets an owner back into a locked-out tenant')
    .addOption(configOption())
    .requiredOption('--tenant <slug>', 'the tenant')
    .requiredOption('--email <address>', 'who becomes an owner; they need not be a user yet')
    .action(recover);
}
