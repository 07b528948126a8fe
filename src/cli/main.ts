#!/usr/bin/env node
// The `rolegate` command. Each file in this folder declares one command or a group of them, and imports what it needs
// only when it runs. context.ts has what they share: finding the config file and opening the stores.
// Start with serve.ts, which runs the gateway.
import { Command } from 'commander';
import { messageOf } from '../platform/errors.js';
import { packageVersion } from '../platform/version.js';
import { addAuditCommands } from './audit.js';
import { addConfigCommands } from './config.js';
import { addDatabaseCommands } from './database.js';
import { addDoctorCommand } from './doctor.js';
import { addInitCommand } from './init.js';
import { addOidcKeyCommands } from './oidc-keys.js';
import { addRecoverCommand } from './recover.js';
import { addSecretCommands } from './secret.js';
import { addServeCommand } from './serve.js';
import { addSetupLinkCommands } from './setup-links.js';
import { addTenantCommands } from './tenants.js';

function withCauses(error: unknown): string {
  const message = messageOf(error);
  const cause = error instanceof Error ? error.cause : undefined;
  return cause === undefined ? message : `${message.replace(/\.$/, '')}: ${withCauses(cause)}`;
}

const program = new Command('rolegate')
  .description('A self-hosted SSO and SCIM gateway')
  .version(packageVersion())
  .showHelpAfterError('Run with --help for usage.');
addInitCommand(program);
addServeCommand(program);
addConfigCommands(program);
addDoctorCommand(program);
addTenantCommands(program);
addSetupLinkCommands(program);
addRecoverCommand(program);
addAuditCommands(program);
addOidcKeyCommands(program);
addSecretCommands(program);
addDatabaseCommands(program);

try {
  await program.parseAsync();
} catch (error) {
  console.error(withCauses(error));
  process.exitCode = 1;
}
// If the database or Redis has stopped answering, its socket may never close and would keep the process alive.
setTimeout(() => process.exit(), 1000).unref();
