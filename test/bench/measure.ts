// Load from wrk, with the server on one core and everything else of ours on the other.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { launch } from '../support/processes.js';

export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 3);
export const SECONDS = Number(process.env.BENCH_SECONDS ?? 3);
export const SERVER_CORE = 0;
export const CLIENT_CORE = 1;

export const scratch = mkdtempSync(join(tmpdir(), 'rolegate-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
export const pin = (pid, cores) => execFileSync('taskset', ['-apc', String(cores), String(pid)]);
export const quantile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
export const median = (values) => quantile(values, 0.5);
export const residentMegabytes = (pid) =>
  Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;

export function report(label, value, unit = '') {
  const digits = value >= 100 ? 0 : value >= 10 ? 1 : 2;
  console.log(
    `${label.padEnd(76)}${value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits }).padStart(8)} ${unit}`,
  );
}

function raw({ method = 'GET', path, headers = {}, body = '' }) {
  const lines = Object.entries({
    host: 'bench',
    ...headers,
    ...(body && { 'content-length': Buffer.byteLength(body) }),
  });
  return `${method} ${path} HTTP/1.1\r\n${lines.map(([name, value]) => `${name}: ${value}\r\n`).join('')}\r\n${body}\x01`;
}

let runs = 0;

/** Gives a function that runs the load for some seconds and gives its rate. Any wrong reply fails the benchmark. */
export function load({ url, requests, expected, connections = 32 }) {
  const file = join(scratch, `requests-${runs++}`);
  writeFileSync(file, requests.map(raw).join(''));
  const run = async (seconds) => {
    const firstSerial = runs++ * 1_000_000;
    const wrk = launch('wrk', [
      '-t1',
      `-c${connections}`,
      `-d${seconds}s`,
      '--timeout',
      '10s',
      '-s',
      beside('requests.lua'),
      url,
      '--',
      file,
      expected,
      String(firstSerial),
    ]);
    await wrk.exited;
    const { rate, failed } = JSON.parse(wrk.stdout.trim().split('\n').at(-1));
    if (failed > 0) throw new Error(`${failed} wrong replies from ${url}${requests[0].path}`);
    return rate;
  };
  /** Runs until every request has been sent at least once. */
  run.warmAll = async () => {
    for (let seconds = 2; (await run(seconds)) * seconds < requests.length; seconds *= 2);
  };
  return run;
}

/** The loads take turns, each warmed up just before it is measured. Gives the median rate of each. */
export async function compare(loads) {
  const rates = Object.fromEntries(Object.keys(loads).map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, run] of Object.entries(loads)) {
      await run(1);
      rates[name].push(await run(SECONDS));
    }
  }
  return Object.fromEntries(Object.entries(rates).map(([name, values]) => [name, median(values)]));
}

/** Runs `work` on each of `count` indexes, `width` at a time. */
export async function inParallel(count, width, work) {
  let next = 0;
  const worker = async () => {
    while (next < count) await work(next++);
  };
  await Promise.all(Array.from({ length: width }, worker));
}
