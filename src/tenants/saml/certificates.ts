// Parses certificates in the forms in which people paste them. A certificate is used only for its public key, and is
// trusted because an admin entered it, not because of its issuer.
import { X509Certificate } from 'node:crypto';
import { UnreadableError } from './xml.js';

export const CERTIFICATE_LIMIT = 10;
const WARN_MILLISECONDS = 30 * 24 * 3600 * 1000;

/** Reads one or more concatenated Base64 certificates. Each one's DER length shows where the next begins. */
function readBase64(base64: string): X509Certificate[] {
  const certificates: X509Certificate[] = [];
  let bytes = Buffer.concat(base64.split(/=+/).map((part) => Buffer.from(part, 'base64')));
  try {
    do {
      const certificate = new X509Certificate(bytes);
      // Node decodes the key and the dates only when they are asked for.
      if (certificate.publicKey.type !== 'public' || Number.isNaN(expiryOf(certificate))) throw new Error('Damaged.');
      certificates.push(certificate);
      bytes = bytes.subarray(certificate.raw.length);
    } while (bytes.length > 0 && certificates.length <= CERTIFICATE_LIMIT);
  } catch {
    throw new UnreadableError('is not an X.509 certificate. Copy all of it, as PEM or Base64');
  }
  return certificates;
}

/** Reads one certificate or several, with or without PEM's header lines, however they are wrapped or indented. */
export function readCertificates(text: string): X509Certificate[] {
  if (text.includes('PRIVATE KEY')) throw new UnreadableError("is a private key. Give the provider's certificate");
  const blocks = text.split(/-+BEGIN CERTIFICATE-+/).slice(1);
  const bodies = blocks.length > 0 ? blocks.map((block) => block.split('-')[0] ?? '') : [text];
  // A certificate that went through JSON or an environment variable may contain a literal "\n".
  return bodies.slice(0, CERTIFICATE_LIMIT + 1).flatMap((body) => readBase64(body.replace(/\\[rn]|\s/g, '')));
}

export function fingerprintOf(certificate: X509Certificate): string {
  return certificate.fingerprint256.replaceAll(':', '').toLowerCase();
}

export function expiryOf(certificate: X509Certificate): number {
  return Date.parse(certificate.validTo);
}

/** A warning that `what` expires at `time`, or null while that is more than 30 days away. */
export function expiryWarning(what: string, time: number): string | null {
  if (time > Date.now() + WARN_MILLISECONDS) return null;
  return `${what} ${time > Date.now() ? 'expires' : 'expired'} on ${new Date(time).toISOString().slice(0, 10)}`;
}
