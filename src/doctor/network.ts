// Tests the mail server, the outbound proxy and the clock.
import { once } from 'node:events';
import { connect, isIP } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { messageOf } from '../platform/errors.js';
import type { Findings } from '../platform/findings.js';
import { verifySmtp } from '../platform/mail.js';
import { hostOf, passwordAdvice } from '../platform/settings/service-url.js';
import { CLOCK_TOLERANCE_MILLISECONDS } from '../signin/clock.js';
import { unhealthy, healthy, withAdvice } from './report.js';

const CONNECT_MILLISECONDS = 5000;
/** A clock difference above this is a warning. Above `CLOCK_TOLERANCE_MILLISECONDS` it is a problem. */
const NOTICEABLE_MILLISECONDS = 10_000;

export async function examineSmtp(url: string): Promise<Findings> {
  try {
    await verifySmtp(url);
    return healthy(`${new URL(url).host} is ready to take mail`);
  } catch (error) {
    const message = messageOf(error).trim();
    if ((error as NodeJS.ErrnoException).code === 'EAUTH')
      return unhealthy(`${message}. Check the user and the password in smtp_url.${passwordAdvice(url)}`);
    if (message.includes('STARTTLS'))
      return unhealthy(`${message}. Use a port that offers STARTTLS, usually 587, or smtps:// with 465.`);
    return unhealthy(withAdvice(error, 'smtp_url'));
  }
}

/**
 * Tests only that the proxy accepts connections. A proxy checks credentials only when asked for a host, so a wrong
 * password shows up in the tests of the identity providers.
 */
export async function examineProxy(proxy: string): Promise<Findings> {
  const url = new URL(proxy);
  const [host, isTls] = [hostOf(url), url.protocol === 'https:'];
  const port = Number(url.port) || (isTls ? 443 : 80);
  const socket = isTls
    ? connectTls({ host, port, servername: isIP(host) ? undefined : host })
    : connect({ host, port });
  socket.setTimeout(CONNECT_MILLISECONDS, () => socket.destroy(new Error('no answer')));
  try {
    await once(socket, isTls ? 'secureConnect' : 'connect');
    return healthy(`${url.host} takes connections`);
  } catch (error) {
    return unhealthy(withAdvice(error, 'outbound_proxy'));
  } finally {
    socket.destroy();
  }
}

/** `clockOffsets` has, for each server that reported its time, how many milliseconds it is ahead of this machine. */
export function examineClock(clockOffsets: ReadonlyMap<string, number>): Findings {
  const describe = (from: number, until: number): string[] =>
    [...clockOffsets]
      .filter(([, offset]) => Math.abs(offset) > from && Math.abs(offset) <= until)
      .slice(0, 5)
      .map(([name, offset]) => {
        const gap = `${Math.round(Math.abs(offset) / 1000)} seconds ${offset > 0 ? 'behind' : 'ahead of'}`;
        return `This machine is ${gap} ${name}. Keep both in step with NTP.`;
      });
  const { size } = clockOffsets;
  return {
    summary: `${new Date().toISOString()}, compared with ${size} other${size === 1 ? '' : 's'}`,
    problems: describe(CLOCK_TOLERANCE_MILLISECONDS, Infinity),
    warnings: describe(NOTICEABLE_MILLISECONDS, CLOCK_TOLERANCE_MILLISECONDS),
  };
}
