import { messageOf } from '../errors.js';

/** Advice for a failed TLS handshake. It matches on the error's message, because drivers replace the error's code. */
export function certificateAdvice(error: unknown, caSetting = 'NODE_EXTRA_CA_CERTS'): string | undefined {
  const message = messageOf(error);
  if (/self.signed|unable to (get|verify)/i.test(message)) return `Name the certificate's authority with ${caSetting}.`;
  if (/altnames|is not in the cert/i.test(message)) return 'Use a name or an address that the certificate lists.';
  if (/certificate (has expired|is not yet valid)/i.test(message))
    return "Renew the certificate, or correct this machine's clock.";
  if (/wrong version number|packet length too long/i.test(message)) return 'That port does not speak TLS.';
  return undefined;
}
