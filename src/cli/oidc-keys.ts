// `rolegate oidc-key`: lists and rotates the keys with which Rolegate signs ID tokens for apps.
import type { Command } from 'commander';
import { configOption, withServices, type ConfigOptions } from './context.js';

const iso = (time: number): string => new Date(time).toISOString();

async function list(options: ConfigOptions): Promise<void> {
  const { keysInUse, loadSigningKeys } = await import('../tenants/apps/signing-keys.js');
  const now = Date.now();
  keysInUse(await withServices(options, loadSigningKeys), now).forEach(({ kid, signs_from, expires_at }, index) => {
    const state = index === 0 ? 'signs' : signs_from > now ? `signs from ${iso(signs_from)}` : 'no longer signs';
    console.log(`${kid} ${state}${expires_at === null ? '' : `, published until ${iso(expires_at)}`}`);
  });
}

async function rotate(options: ConfigOptions & { now?: boolean }): Promise<void> {
  const { rotateSigningKey } = await import('../tenants/apps/signing-keys.js');
  const key = await withServices(options, (services) => rotateSigningKey(services, options.now ?? false));
  console.log(`The key ${key.kid} is published, and signs from ${iso(key.signs_from)}.`);
}

export function addOidcKeyCommands(program: Command): void {
  const keys = program.command('oidc-key').description('work with the keys that sign ID tokens for apps');
  keys.command('list').description('show the published keys').addOption(configOption()).action(list);
  keys
    .command('rotate')
    .description('publish a new key, which starts to sign in an hour')
    .addOption(configOption())
    .option('--now', 'sign with it at once and withdraw all other keys, as after a leak')
    .action(rotate);
}
