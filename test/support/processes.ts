// Runs the built product as a user would.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { launchShared } from './shared-processes.js';

export const CLI = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

const children = new Set<import('node:child_process').ChildProcess>();
process.once('exit', () => children.forEach((child) => child.kill('SIGKILL')));

export function launch(command, args, options = {}) {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const running = { child, stdout: '', stderr: '', ended: false, exited: null, stop: null, discard: null };
  child.stdout.setEncoding('utf8').on('data', (text) => (running.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (running.stderr += text));
  children.add(child);
  running.exited = once(child, 'close')
    .then(([code]) => code)
    .finally(() => {
      running.ended = true;
      children.delete(child);
    });
  running.stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return running.exited;
  };
  running.discard = () => running.stop('SIGKILL');
  return running;
}

/**
 * Starts `rolegate`, in a shared process where the vitest project allows it. It gets a new process if `runUnder` names
 * a command to start it with, or if `env` has a variable that Node reads only when it starts.
 */
export function launchCli(args, { env = {}, cwd = undefined, runUnder = [] } = {}) {
  const options = { env: { ...process.env, ...env }, cwd };
  const needsOwnProcess = runUnder.length > 0 || Object.keys(env).some((name) => name.startsWith('NODE_'));
  if (process.env.TEST_PROCESSES === 'shared' && !needsOwnProcess) return launchShared(CLI, args, options);
  const [command, ...rest] = [...runUnder, process.execPath, CLI, ...args];
  return launch(command, rest, options);
}

export async function runCli(args, options = {}) {
  const running = launchCli(args, options);
  const code = await running.exited;
  return { code, stdout: running.stdout, stderr: running.stderr };
}

/** Waits until `isReady` says so, and fails with the process's output if it ends first. */
export async function untilReady(running, isReady, seconds = 60) {
  for (let tries = 0; tries < seconds * 40; tries++) {
    if (running.ended) break;
    if (await isReady().catch(() => false)) return running;
    await sleep(25);
  }
  await running.stop('SIGKILL');
  throw new Error(`The process did not get ready.\n${running.stderr}${running.stdout}`);
}

export function untilAnswers(running, url, seconds = undefined) {
  return untilReady(running, async () => (await fetch(url)).ok, seconds);
}
