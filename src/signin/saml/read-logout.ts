// Validates and reads a provider's SAML logout request, in the Redirect or the POST binding. It must be signed.
// node-saml's `validateRedirectAsync` and `validatePostRequestAsync` are not used. They return only the first
// SessionIndex, accept SHA-1 and any Destination, and ignore IssueInstant. `validateRedirectAsync` also inflates a
// message of any size before it checks the signature.
import { unescape } from 'node:querystring';
import { inflateRawSync } from 'node:zlib';
import { attributeOf, childrenOf, SAML, textOf } from '../../tenants/saml/xml.js';
import { CLOCK_TOLERANCE_MILLISECONDS } from '../clock.js';
import {
  decodeBase64,
  decodeXml,
  parseMessage,
  readTime,
  refuseComments,
  refuseOtherDestination,
  refuseOtherIssuer,
  refuseOutsideWindow,
  required,
  type Expectation,
} from './message.js';
import { readNameId, type NameId } from './name-id.js';
import { refuseSaml } from './refusals.js';
import { verifiedElement, verifyQuery } from './signature.js';

const INFLATED_BYTES = 64 * 1024;
const LONGEST_LIFE_MILLISECONDS = 10 * 60 * 1000;

export interface LogoutRequest {
  readonly id: string;
  readonly expiresAt: number;
  readonly issued: number;
  readonly nameId: NameId;
  readonly sessionIndexes: readonly string[];
}

function readSigned(request: Element, expected: Expectation): LogoutRequest {
  refuseOtherIssuer(request, expected);
  // Destination is required (Bindings 3.4.5.2). Otherwise a request signed for one connection would work at another.
  required(attributeOf(request, 'Destination'), 'Destination');
  refuseOtherDestination(request, expected);
  const issued = required(readTime(request, 'IssueInstant'), 'IssueInstant');
  const until = Math.min(issued + LONGEST_LIFE_MILLISECONDS, readTime(request, 'NotOnOrAfter') ?? Infinity);
  refuseOutsideWindow(issued, until, expected);
  return {
    id: required(attributeOf(request, 'ID'), 'ID'),
    expiresAt: until + CLOCK_TOLERANCE_MILLISECONDS,
    issued,
    nameId: required(readNameId(childrenOf(request, SAML.assertion, 'NameID')[0]), 'unencrypted NameID'),
    sessionIndexes: childrenOf(request, SAML.protocol, 'SessionIndex').map(textOf),
  };
}

function parseRequest(xml: string): Element {
  const request = parseMessage(xml, SAML.protocol, 'LogoutRequest');
  refuseComments(request);
  return request;
}

function inflate(deflated: Buffer): string {
  try {
    return decodeXml(inflateRawSync(deflated, { maxOutputLength: INFLATED_BYTES }));
  } catch {
    throw refuseSaml('malformed_message', { received: `It does not inflate to ${INFLATED_BYTES} bytes or fewer.` });
  }
}

export function readPostedLogout(base64: string, expected: Expectation): LogoutRequest {
  const xml = decodeXml(decodeBase64(base64));
  return readSigned(verifiedElement(xml, parseRequest(xml), expected), expected);
}

/**
 * Takes the raw query string, because the signature covers its exact bytes. Encoding the values again could change
 * them: Entra and AD FS write percent-escapes in lower case.
 */
export function readRedirectedLogout(rawQuery: string, expected: Expectation): LogoutRequest {
  const pairsOf = (name: string): string[] => rawQuery.split('&').filter((pair) => pair.startsWith(`${name}=`));
  const valueOf = (name: string): string | undefined =>
    pairsOf(name).map((pair) => unescape(pair.slice(name.length + 1)))[0];
  const [algorithm, signature] = [valueOf('SigAlg'), valueOf('Signature')];
  if (!algorithm || !signature) throw refuseSaml('no_signature');
  const signed = ['SAMLRequest', 'RelayState', 'SigAlg'].flatMap(pairsOf).join('&');
  verifyQuery(signed, algorithm, decodeBase64(signature), expected);
  return readSigned(parseRequest(inflate(decodeBase64(valueOf('SAMLRequest') ?? ''))), expected);
}
