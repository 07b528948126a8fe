// The parsing and the checks (issuer, destination, validity period) that incoming SAML responses and logout requests
// share.
import { decodeText } from '../../platform/files/text-file.js';
import {
  descendantsOf,
  attributeOf,
  childrenOf,
  isElement,
  parseXml,
  SAML,
  textOf,
  timeOf,
  UnreadableError,
} from '../../tenants/saml/xml.js';
import type { SamlProvider } from '../../store/tables/saml.js';
import { CLOCK_TOLERANCE_MILLISECONDS } from '../clock.js';
import { refuseSignIn } from '../refusals.js';
import { refuseSaml } from './refusals.js';

/** The values that a message is validated against. */
export interface Expectation {
  readonly provider: SamlProvider;
  /** The URL at which the message arrived. */
  readonly destination: string;
  readonly allowSha1: boolean;
  readonly now: number;
}

export function decodeBase64(text: string): Buffer {
  // A sender that does not escape "+" in a form makes it arrive as a space.
  const compact = text.replaceAll(' ', '+').replace(/\s/g, '');
  if (!/^[A-Za-z0-9+/]+={0,2}$/.test(compact)) throw refuseSaml('malformed_message', { received: 'It is not Base64.' });
  return Buffer.from(compact, 'base64');
}

/** Decodes XML in the character encoding that it declares. */
export function decodeXml(bytes: Buffer): string {
  try {
    return decodeText(bytes);
  } catch {
    // Tolerate invalid bytes. Outside the signed part they do no harm, and inside it the signature check decides.
    return new TextDecoder().decode(bytes);
  }
}

/** Returns the root element. If `name` is given, any other root element is refused. */
export function parseMessage(xml: string, namespace = '', name?: string): Element {
  try {
    const root = parseXml(xml);
    if (name === undefined || isElement(root, namespace, name)) return root;
    throw refuseSaml('malformed_message', { expected: `<${name}>`, received: `<${root.nodeName}>` });
  } catch (error) {
    throw error instanceof UnreadableError
      ? refuseSaml('malformed_message', { received: `It ${error.message}.` })
      : error;
  }
}

/**
 * Refuses XML comments and processing instructions. Signatures do not cover comments, and a comment inside a NameID
 * makes some parsers return only the text before it.
 */
export function refuseComments(root: Element): void {
  for (const element of [root, ...descendantsOf(root)]) {
    const kinds = Array.from(element.childNodes, (node) => node.nodeType);
    if (kinds.includes(root.COMMENT_NODE) || kinds.includes(root.PROCESSING_INSTRUCTION_NODE))
      throw refuseSaml('comment_in_message', { received: `A comment or an instruction in <${element.localName}>` });
  }
}

export function refuseOtherIssuer(element: Element, { provider }: Expectation): void {
  const issuers = childrenOf(element, SAML.assertion, 'Issuer').map(textOf);
  if (issuers.length !== 1 || issuers[0] !== provider.entityId)
    throw refuseSignIn('wrong_issuer', { expected: provider.entityId, received: issuers.join(', ') });
}

export function refuseOtherDestination(root: Element, { destination }: Expectation): void {
  const received = attributeOf(root, 'Destination');
  if (received !== undefined && received !== destination)
    throw refuseSaml('wrong_destination', { expected: destination, received });
}

export function readTime(element: Element | undefined, name: string): number | undefined {
  const time = timeOf(element, name);
  if (Number.isNaN(time)) throw refuseSaml('malformed_message', { received: `${name} is not a time.` });
  return time;
}

export function required<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw refuseSaml('malformed_message', { received: `It has no ${what}.` });
  return value;
}

export function refuseOutsideWindow(from: number, until: number, { now }: Expectation): void {
  const evidence = (time: number, relation: string): { expected: string; received: string } => ({
    expected: new Date(now).toISOString(),
    received: `${new Date(time).toISOString()}, ${Math.round(Math.abs(time - now) / 1000)} seconds ${relation}`,
  });
  if (from > now + CLOCK_TOLERANCE_MILLISECONDS) throw refuseSignIn('not_yet_valid', evidence(from, 'ahead'));
  if (until <= now - CLOCK_TOLERANCE_MILLISECONDS) throw refuseSignIn('expired', evidence(until, 'ago'));
}
