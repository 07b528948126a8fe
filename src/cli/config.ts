// `rolegate config check`: validates the config file without applying it. The file's optional `revision` is its version
// number, which stops an older file from being applied over a newer one.
import type { Command } from 'commander';
import { messageOf } from '../platform/errors.js';
import type { Settings } from '../platform/settings/settings.js';
import { configOption, counted, DEFAULT_CONFIG, readConfig, type ConfigOptions } from './context.js';

/**
 * Warns if the database has a newer revision than the config file. Checking a file that has no `revision` must not need
 * the network, so such a file is compared with SQLite but never with MySQL.
 */
async function revisionWarnings(settings: Settings): Promise<string[]> {
  const hasRevision = settings.revision !== undefined;
  if (!hasRevision && settings.database_url !== undefined) return [];
  const { inspectDatabase } = await import('../store/maintenance/inspect.js');
  const { describeOutdated, newerConfig } = await import('../changes/revision.js');
  try {
    const installation = await inspectDatabase(settings, (database) => database.installation());
    const newer = newerConfig(settings, installation?.applied_config ?? null);
    return newer ? [`${describeOutdated(settings, newer)}. It would not be applied.`] : [];
  } catch (error) {
    return hasRevision ? [`The revision was not compared with the database's: ${messageOf(error)}`] : [];
  }
}

async function check(options: ConfigOptions): Promise<void> {
  const { settings, tenants, apps, warnings } = await readConfig({ config: options.config ?? DEFAULT_CONFIG });
  for (const warning of [...warnings, ...(await revisionWarnings(settings))]) console.error(`warning: ${warning}`);
  console.log(`The config is valid: ${counted(tenants.length, 'tenant')}, ${counted(apps.length, 'app')}.`);
}

export function addConfigCommands(program: Command): void {
  const config = program.command('config').description('work with the config file');
  config
    .command('check')
    .description('name the place and cause of each mistake')
    .addOption(configOption())
    .action(check);
}
