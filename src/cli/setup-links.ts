// `rolegate setup-link`: manages the links with which a customer's IT staff configure one connection and one directory.
// Those stay pending (not in use) until confirmed. `revision` is a hash of the pending settings, so confirming fails if
// they changed after they were reviewed.
import type { Command } from 'commander';
import { configOption, inTenant, parseFlags, type TenantOptions } from './context.js';

async function create(name: string, options: TenantOptions & { readonly expiresAt?: string }): Promise<void> {
  const { createSetupLink, newSetupLinkSchema } = await import('../tenants/setup-links/setup-links.js');
  const { isoTime } = await import('../platform/validation.js');
  const input = await parseFlags(
    newSetupLinkSchema,
    { name, expires_at: options.expiresAt },
    { expires_at: '--expires-at' },
  );
  await inTenant(options, async (caller) => {
    const { link, url } = await createSetupLink(caller, input);
    console.log(`The link ${link.id} works until ${isoTime(link.expires_at)}: ${url}`);
  });
}

async function list(options: TenantOptions): Promise<void> {
  const { listSetupLinks, pendingSetup } = await import('../tenants/setup-links/setup-links.js');
  const { describeSetupLink } = await import('../tenants/setup-links/setup-link-view.js');
  const { issuerOf } = await import('../tenants/connections/connection-schema.js');
  await inTenant(options, async ({ services, tenantId }) => {
    const db = services.store.read(tenantId);
    const policy = await services.policies.current(tenantId);
    for (const link of await listSetupLinks(db)) {
      const { id, status, revision, pending, name } = await describeSetupLink(db, policy, link);
      const settings = (await pendingSetup(db, id)).connection?.settings;
      const provider =
        settings?.protocol === 'oidc' ? issuerOf(settings) : settings && (settings.metadata_url ?? 'uploaded metadata');
      console.log([id, status, revision, pending.join() || '-', provider ?? '-', name].join('\t'));
    }
  });
}

async function confirm(id: string, options: TenantOptions & { readonly revision: string }): Promise<void> {
  const { confirmSetupLink } = await import('../tenants/setup-links/setup-links.js');
  await inTenant(options, (caller) => confirmSetupLink(caller, id, { revision: options.revision }));
  console.log(`What ${id} set up is now in service.`);
}

async function revoke(id: string, options: TenantOptions): Promise<void> {
  const { revokeSetupLink } = await import('../tenants/setup-links/setup-links.js');
  await inTenant(options, (caller) => revokeSetupLink(caller, id));
  console.log(`The link ${id} is revoked.`);
}

export function addSetupLinkCommands(program: Command): void {
  const links = program.command('setup-link').description("let a customer's IT set up SSO and SCIM");
  const command = (usage: string, description: string): Command =>
    links
      .command(usage)
      .description(description)
      .addOption(configOption())
      .requiredOption('--tenant <slug>', 'the tenant');
  command('create <name>', 'make a link for the one named, and print it')
    .option('--expires-at <time>', 'an ISO 8601 time within 30 days (default: in 7 days)')
    .action(create);
  command('list', 'print the id, status, revision, pending parts, provider and name of each link').action(list);
  command('confirm <id>', 'end the link, and put its connection and directory in service')
    .requiredOption('--revision <revision>', 'as listed when you reviewed the set-up')
    .action(confirm);
  command('revoke <id>', 'end the link, and leave what it made pending').action(revoke);
}
