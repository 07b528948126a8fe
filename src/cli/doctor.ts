// `rolegate doctor`: reads the config file and runs the checks in doctor/. It exits with 1 if any finds a problem.
import type { Command } from 'commander';
import { messageOf } from '../platform/errors.js';
import { configOption, counted, readConfig, type ConfigOptions } from './context.js';
import { unhealthy, Report } from '../doctor/report.js';

async function doctor(options: ConfigOptions): Promise<void> {
  const report = new Report();
  const config = await readConfig(options).catch((error: unknown) => {
    report.add('config', unhealthy(...messageOf(error).split('\n')));
  });
  if (config) await (await import('../doctor/examine.js')).examine(config, report);
  console.log(`\n${counted(report.problems, 'problem')}, ${counted(report.warnings, 'warning')}.`);
  if (report.problems > 0) process.exitCode = 1;
}

export function addDoctorCommand(program: Command): void {
  program
    .command('doctor')
    .description('try the stores, mail, the proxy, the clock and each provider, and say what to change')
    .addOption(configOption())
    .action(doctor);
}
