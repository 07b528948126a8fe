// Plain-text mail through the operator's SMTP server.
import type { Transporter } from 'nodemailer';
import { withDeadline } from './concurrency/deadline.js';
import { messageOf } from './errors.js';
import type { Log } from './log.js';
import type { Settings } from './settings/settings.js';
import { isLoopbackHost } from './validation.js';

export interface Mail {
  readonly to: string;
  readonly subject: string;
  readonly paragraphs: readonly string[];
}

const STEP_MILLISECONDS = 5000;
const TOTAL_MILLISECONDS = 10_000;

function connectionOptions(smtpUrl: string): { url: string; requireTLS: boolean; servername?: string } {
  const url = new URL(smtpUrl);
  // With credentials, TLS is required. Otherwise an attacker who strips STARTTLS would receive the SMTP password.
  const requireTLS = url.username + url.password !== '' && !isLoopbackHost(url.hostname);
  if (url.hostname !== 'localhost') return { url: url.href, requireTLS };
  // nodemailer asks DNS before the hosts file, even for this name, and would send the password wherever DNS says.
  url.hostname = '127.0.0.1';
  return { url: url.href, requireTLS, servername: 'localhost' };
}

async function transportTo(smtpUrl: string): Promise<Transporter> {
  const { createTransport } = await import('nodemailer');
  return createTransport({
    ...connectionOptions(smtpUrl),
    dnsTimeout: STEP_MILLISECONDS,
    connectionTimeout: STEP_MILLISECONDS,
    greetingTimeout: STEP_MILLISECONDS,
  });
}

/** Connects and authenticates, without sending any mail. */
export async function verifySmtp(smtpUrl: string): Promise<void> {
  await withDeadline((await transportTo(smtpUrl)).verify(), TOTAL_MILLISECONDS, 'The server');
}

/** Returns true if the SMTP server accepted the mail. A failure is logged and not thrown. */
export async function sendMail({ settings, log }: { settings: Settings; log: Log }, mail: Mail): Promise<boolean> {
  if (settings.smtp_url === undefined) return false;
  const signal = AbortSignal.timeout(TOTAL_MILLISECONDS);
  try {
    const transport = await transportTo(settings.smtp_url);
    await transport.sendMail({
      from: settings.mail_from ?? `rolegate@${new URL(settings.public_url).hostname}`,
      // Passed as an object, so that nodemailer does not parse the address as a list of recipients.
      to: { name: '', address: mail.to },
      subject: mail.subject,
      text: `${mail.paragraphs.join('\n\n')}\n`,
      headers: { 'Auto-Submitted': 'auto-generated' },
      signal,
    });
    return true;
  } catch (error) {
    const reason = signal.aborted ? `The server took more than ${TOTAL_MILLISECONDS} ms` : messageOf(error);
    // A server's rejection can quote a link from the mail, so the link's token is removed before logging.
    log.warn({ reason: reason.replace(/token=\S*/g, 'token=') }, 'could not send mail');
    return false;
  }
}
