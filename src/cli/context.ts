// Helpers that the commands share: reading the config file, opening the database and Redis, and validating flags. Like
// the commands, they import modules only when needed, which keeps --help quick.
import { existsSync } from 'node:fs';
import { Option } from 'commander';
import type { z } from 'zod';
import type { Caller } from '../changes/change.js';
import type { Services } from '../changes/services.js';
import type { Config } from '../config/load.js';

export const DEFAULT_CONFIG = 'rolegate.yaml';

export interface ConfigOptions {
  readonly config?: string;
}

export interface TenantOptions extends ConfigOptions {
  readonly tenant: string;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function configOption(): Option {
  return new Option('-c, --config <file>', `the config file (default: ${DEFAULT_CONFIG}, if there is one)`).env(
    'ROLEGATE_CONFIG',
  );
}

export async function readConfig({ config }: ConfigOptions): Promise<Config> {
  const { loadConfig } = await import('../config/load.js');
  return loadConfig(config ?? (existsSync(DEFAULT_CONFIG) ? DEFAULT_CONFIG : undefined), process.env);
}

/**
 * The path of the SQLite file. Throws if there is none, because creating an empty one would hide a wrong `data_dir`.
 */
export async function existingSqlite({ data_dir }: Config['settings']): Promise<string> {
  const path = (await import('../store/engines/sqlite/sqlite.js')).sqlitePath(data_dir);
  if (existsSync(path)) return path;
  throw new Error(`There is no database at ${path}. Run "rolegate serve" first, or name the config file.`);
}

/**
 * Opens the stores for `work`, and closes them afterwards. It is safe while a server is running, and it neither applies
 * the config file nor creates a database.
 */
export async function withServices<T>(options: ConfigOptions, work: (services: Services) => Promise<T>): Promise<T> {
  const { settings } = await readConfig(options);
  const { openServices, closeServices } = await import('../changes/services.js');
  const { createLog } = await import('../platform/log.js');
  if (settings.database_url === undefined) await existingSqlite(settings);
  const services = await openServices(settings, createLog('silent'));
  try {
    return await work(services);
  } finally {
    await closeServices(services);
  }
}

/** Runs `work` as the operator, in the tenant that `--tenant` names. */
export async function inTenant<T>(options: TenantOptions, work: (caller: Caller) => Promise<T>): Promise<T> {
  const { OPERATOR } = await import('../changes/actor.js');
  const { tenantBySlug } = await import('../tenants/tenants.js');
  return withServices(options, async (services) =>
    work({ services, actor: OPERATOR, tenantId: (await tenantBySlug(services, options.tenant)).id }),
  );
}

/** Validates flags with the API's schema. `flags` maps each field to its flag, so that errors name the flag. */
export async function parseFlags<T>(
  schema: z.ZodType<T>,
  input: object,
  flags: Readonly<Record<string, string>>,
): Promise<T> {
  const { validate } = await import('../platform/validation.js');
  const result = validate(schema, input);
  if ('value' in result) return result.value;
  const lines = result.issues.map(({ path, message }) => `${flags[path.join('.')] ?? path.join('.')}: ${message}`);
  throw new Error(lines.join('\n'));
}
