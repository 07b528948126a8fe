// Prints the results of `rolegate doctor`'s checks, and adds advice to common errors.
import { messageOf } from '../platform/errors.js';
import type { Findings } from '../platform/findings.js';
import { certificateAdvice } from '../platform/settings/tls-advice.js';

/**
 * The error's message, plus advice if it is a common network or TLS failure. `setting` is the name of the setting that
 * holds the server's address.
 */
export function withAdvice(error: unknown, setting: string): string {
  const message = messageOf(error).trim().replace(/\.$/, '');
  let advice = message.includes('. ') ? undefined : certificateAdvice(error);
  if (/ENOTFOUND|EAI_AGAIN/.test(message)) advice = `Correct the host in ${setting}, or this machine's DNS.`;
  if (message.includes('ECONNREFUSED')) advice = `Start the server, or correct the host and port in ${setting}.`;
  if (/ETIMEDOUT|UNREACH|ECONNRESET|timeout|no answer|not answer|never received|closed/i.test(message))
    advice = `Check the host and port in ${setting}, whether that port wants TLS, and any firewall on the way.`;
  return advice === undefined ? `${message}.` : `${message}. ${advice}`;
}

export const healthy = (summary: string, warnings: readonly string[] = []): Findings => ({
  summary,
  problems: [],
  warnings,
});
export const unhealthy = (...problems: readonly string[]): Findings => ({ summary: '', problems, warnings: [] });

export class Report {
  problems = 0;
  warnings = 0;

  add(subject: string, { summary, problems, warnings }: Findings): void {
    // Some of this text comes from remote servers, so control characters are removed before it reaches the terminal.
    const print = (mark: string, text: string): void =>
      console.log(`${mark.padEnd(5)} ${subject}: ${text}`.replace(/\p{Cc}+/gu, ' ').slice(0, 1000));
    if (problems.length === 0) print('ok', summary);
    for (const problem of problems) print('FAIL', problem);
    for (const warning of warnings) print('warn', warning);
    this.problems += problems.length;
    this.warnings += warnings.length;
  }
}
