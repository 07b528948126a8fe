// `rolegate backup` and `rolegate copy-to-mysql`, which both copy the SQLite database.
import { resolve } from 'node:path';
import { Option, type Command } from 'commander';
import type { Settings } from '../platform/settings/settings.js';
import { configOption, counted, existingSqlite, readConfig, withServices, type ConfigOptions } from './context.js';

const describeSecret = ({ secret, data_dir }: Settings): string =>
  secret === undefined ? `the secret in ${resolve(data_dir, 'secret')}` : 'the value of `secret`';

async function backup(file: string, options: ConfigOptions): Promise<void> {
  const { settings } = await readConfig(options);
  if (settings.database_url !== undefined) {
    throw new Error('This command backs up SQLite. Back up MySQL with mysqldump --single-transaction.');
  }
  const { backUpSqlite } = await import('../store/maintenance/backup.js');
  backUpSqlite(await existingSqlite(settings), resolve(file));
  console.log(`Wrote and checked ${resolve(file)}.`);
  console.log(`It does not open without ${describeSecret(settings)}. Keep that too, and the config file.`);
}

async function copy(options: ConfigOptions & { to: string }): Promise<void> {
  if (!/^mysql:\/\/[^/]+\/[^/?]/.test(options.to) || !URL.canParse(options.to)) {
    throw new Error('--to must have the form mysql://user:password@host/database.');
  }
  const { settings } = await readConfig(options);
  if (settings.database_url !== undefined) {
    throw new Error('The config already names a database_url. Copy with the config that still uses SQLite.');
  }
  // Opening the stores migrates the SQLite database, and verifies the secret that the copy will also need.
  await withServices(options, () => Promise.resolve());
  const { copyToMysql } = await import('../store/maintenance/copy-to-mysql.js');
  const rows = await copyToMysql(await existingSqlite(settings), options.to);
  console.log(`Copied and compared ${counted(rows, 'row')}.`);
  const secret = settings.secret === undefined ? `${describeSecret(settings)} as \`secret\`` : 'the same `secret`';
  console.log(`Now set \`database_url\`, and give every node ${secret}.`);
  if (settings.redis_url === undefined) console.log('Sessions carry over. Adding `redis_url` signs everyone out once.');
}

export function addDatabaseCommands(program: Command): void {
  program
    .command('backup <file>')
    .description('write a copy of the SQLite database to a new file, while the server runs')
    .addOption(configOption())
    .action(backup);
  program
    .command('copy-to-mysql')
    .description('copy a stopped SQLite deployment into an empty MySQL database')
    .addOption(configOption())
    .addOption(new Option('--to <url>', 'the MySQL database').env('ROLEGATE_COPY_TO').makeOptionMandatory())
    .action(copy);
}
