// `rolegate init`: writes a starter config file.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Option, type Command } from 'commander';
import { DEFAULT_CONFIG } from './context.js';

const packagedConfigPath = (name: string): string => fileURLToPath(new URL(`../../config/${name}`, import.meta.url));

/** The example config, with its apps and tenants commented out, since they need keys and an identity provider. */
function starterConfig(folder: string): string {
  return readFileSync(packagedConfigPath('rolegate.example.yaml'), 'utf8')
    .replace('./rolegate.schema.json', () => relative(folder, packagedConfigPath('rolegate.schema.json')))
    .replace(/^apps:.*/ms, (appsAndTenants) => appsAndTenants.replace(/^(?=.)/gm, '# '));
}

function init({ config }: { config: string }): void {
  try {
    writeFileSync(config, starterConfig(dirname(config)), { flag: 'wx', mode: 0o600 });
  } catch (error) {
    const exists = (error as NodeJS.ErrnoException).code === 'EEXIST';
    throw exists
      ? new Error(`${config} exists already, and was left as it is.`)
      : new Error(`Cannot write ${config}`, { cause: error });
  }
  console.log(`Wrote ${config}. Start with: rolegate serve${config === DEFAULT_CONFIG ? '' : ` --config ${config}`}`);
}

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description('write a commented starter config')
    .addOption(new Option('-c, --config <file>', 'the file to write').default(DEFAULT_CONFIG).env('ROLEGATE_CONFIG'))
    .action(init);
}
