import { setFlagsFromString } from 'node:v8';
import type { Command } from 'commander';
import { configOption, readConfig, type ConfigOptions } from './context.js';

async function serve(options: ConfigOptions): Promise<void> {
  // Loading modules would grow V8's young generation by 30 MB, a quarter of an idle server's memory, and V8 would not
  // give that back. So its growth is turned off until the gateway has started.
  setFlagsFromString('--semi-space-growth-factor=1');
  const config = await readConfig(options);
  const { createLog } = await import('../platform/log.js');
  const { startGateway } = await import('../gateway.js');
  const { issueFirstRunLink } = await import('../people/onboarding/first-run.js');
  const log = createLog(config.settings.log_level);
  for (const warning of config.warnings) log.warn(warning);

  const signalled = new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
  const gateway = await startGateway(config, log);
  setFlagsFromString('--semi-space-growth-factor=2');
  log.info({ url: config.settings.public_url }, 'listening');
  try {
    const firstRun = await issueFirstRunLink(gateway.server);
    if (firstRun) console.log(`\nCreate your organisation here. The link works once, for a day.\n\n  ${firstRun}\n`);
    await signalled;
    log.info('stopping');
  } finally {
    await gateway.stop();
  }
}

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('migrate, apply the config file and listen')
    .addOption(configOption())
    .action(serve);
}
