// `rolegate tenant`: creates, lists, suspends and resumes tenants. A role set is the roles that a tenant starts with.
import type { Command } from 'commander';
import type { Operator } from '../tenants/operator.js';
import { configOption, parseFlags, withServices, type ConfigOptions } from './context.js';

interface CreateOptions extends ConfigOptions {
  readonly name?: string;
  readonly roleSet?: string;
  readonly seatLimit?: string;
  readonly owner?: string;
  readonly adminKey?: boolean;
}

const FLAGS = { name: '--name', role_set: '--role-set', seat_limit: '--seat-limit', owner_email: '--owner' };

async function asOperator<T>(options: ConfigOptions, work: (operator: Operator) => Promise<T>): Promise<T> {
  const { OPERATOR } = await import('../changes/actor.js');
  return withServices(options, (services) => work({ services, actor: OPERATOR }));
}

async function create(slug: string, options: CreateOptions): Promise<void> {
  const { newTenantSchema, onboardTenant } = await import('../people/onboarding/onboarding.js');
  const { name, roleSet, seatLimit, owner, adminKey } = options;
  const given = {
    slug,
    role_set: roleSet,
    owner_email: owner,
    create_admin_key: adminKey,
    ...(name !== undefined && { name }),
    ...(seatLimit !== undefined && { seat_limit: Number(seatLimit) }),
  };
  const input = await parseFlags(newTenantSchema, given, FLAGS);
  const tenant = await asOperator(options, (operator) => onboardTenant(operator, input));
  console.log(`Created the tenant ${slug}, with the role set ${tenant.role_set}.`);
  if (tenant.invite_url !== null) console.log(`The owner's link works once: ${tenant.invite_url}`);
  if (tenant.admin_key !== null) console.log(`The admin key is shown once: ${tenant.admin_key}`);
}

async function list(options: ConfigOptions): Promise<void> {
  const { listTenants } = await import('../tenants/operator.js');
  await withServices(options, async (services) => {
    let cursor: string | undefined;
    do {
      const page = await listTenants(services, { limit: 1000, cursor });
      for (const { slug, status, role_set, name } of page.items) console.log([slug, status, role_set, name].join('\t'));
      cursor = page.next_cursor ?? undefined;
    } while (cursor !== undefined);
  });
}

async function suspendOrResume(slug: string, options: ConfigOptions, suspended: boolean): Promise<void> {
  const { setSuspended } = await import('../tenants/operator.js');
  const { status } = await asOperator(options, (operator) => setSuspended(operator, slug, suspended));
  console.log(`The tenant ${slug} is ${status}.`);
}

export function addTenantCommands(program: Command): void {
  const tenant = program.command('tenant').description('create, list, suspend and resume tenants');
  const command = (usage: string, description: string): Command =>
    tenant.command(usage).description(description).addOption(configOption());
  command('create <slug>', 'create a tenant')
    .option('--name <name>', 'the name that people see')
    .option('--role-set <name>', 'a shipped role set (default: ladder)')
    .option('--seat-limit <number>', 'the most active users and live invites')
    .option('--owner <email>', 'invite this person as the first owner, and print their link')
    .option('--admin-key', 'print a new admin key with the owner role')
    .action(create);
  command('list', 'print the slug, status, role set and name of each tenant').action(list);
  command('suspend <slug>', 'stop every sign-in, session, key and token of a tenant').action(
    (slug: string, options: ConfigOptions) => suspendOrResume(slug, options, true),
  );
  command('resume <slug>', 'put a suspended tenant back in service').action((slug: string, options: ConfigOptions) =>
    suspendOrResume(slug, options, false),
  );
}
