// The checks on a SAML sign-in response, in order. Each throws if it fails. "Core", "Bindings" and "Profiles" are the
// SAML 2.0 specifications. Those that need a store, such as replay detection, come afterwards in message-receiver.ts
// and acs.ts.
import { attributeOf, childrenOf, descendantsOf, isElement, SAML, textOf } from '../../tenants/saml/xml.js';
import { refuseSignIn } from '../refusals.js';
import { decryptAssertion } from './encryption.js';
import {
  parseMessage,
  readTime,
  refuseComments,
  refuseOtherDestination,
  refuseOtherIssuer,
  refuseOutsideWindow,
  required,
  type Expectation,
} from './message.js';
import { refuseSaml } from './refusals.js';
import { signatureOf, verifiedElement } from './signature.js';

const SUCCESS = 'urn:oasis:names:tc:SAML:2.0:status:Success';
const BEARER = 'urn:oasis:names:tc:SAML:2.0:cm:bearer';
/**
 * OneTimeUse is always met, since we accept every assertion only once. ProxyRestriction applies only to those who go on
 * to issue SAML assertions, and we do not.
 */
const KNOWN_CONDITIONS = ['AudienceRestriction', 'OneTimeUse', 'ProxyRestriction'];
const LONGEST_LIFE_MILLISECONDS = 24 * 3600 * 1000;

export interface ResponseExpectation extends Expectation {
  /** Our entity ID at this connection. */
  readonly audience: string;
  /** Null unless assertions must be encrypted. */
  readonly decryptionKey: string | null;
}

/** The response before its signature is verified. Its content may cause a refusal, but is never trusted. */
interface Received {
  readonly xml: string;
  readonly envelope: Element;
  readonly expected: ResponseExpectation;
}

/** A response whose signature has been verified. Only `verifySignature` creates one. */
export interface Verified extends Omit<Received, 'xml'> {
  readonly assertion: Element;
  /** Absent when only the assertion is signed. */
  readonly signedResponse: Element | undefined;
}

const BEFORE_SIGNATURE = [hasNoComments, providerSaysSuccess, holdsOneAssertion, isEncryptedAsAgreed];
const AFTER_SIGNATURE = [
  comesFromTheProvider,
  isMeantForThisConnection,
  hasOnlyKnownConditions,
  wasSentToThisUrl,
  isABearerAssertion,
  namesThisRecipient,
  statesAnAuthentication,
  isWithinItsTime,
  namesALiveSession,
  answersOneRequest,
];

export async function checkResponse(xml: string, expected: ResponseExpectation): Promise<Verified> {
  const received = { xml, expected, envelope: parseMessage(xml, SAML.protocol, 'Response') };
  for (const check of BEFORE_SIGNATURE) check(received);
  const verified = await verifySignature(received);
  for (const check of AFTER_SIGNATURE) check(verified);
  return verified;
}

function hasNoComments({ envelope }: Received): void {
  refuseComments(envelope);
}

function providerSaysSuccess({ envelope }: Received): void {
  const status = required(childrenOf(envelope, SAML.protocol, 'Status')[0], 'Status');
  const codes = descendantsOf(status, 'StatusCode').map((code) => attributeOf(code, 'Value'));
  if (codes[0] === SUCCESS) return;
  const messages = childrenOf(status, SAML.protocol, 'StatusMessage').map(textOf);
  throw refuseSignIn('provider_error', { expected: SUCCESS, received: [...codes, ...messages].join(', ') });
}

function assertionIn(response: Element): Element {
  const [found, ...more] = descendantsOf(response, 'Assertion', 'EncryptedAssertion', 'Response');
  const assertion = required(found, 'assertion');
  if (more.length > 0 || assertion.parentNode !== response || assertion.namespaceURI !== SAML.assertion)
    throw refuseSaml('multiple_assertions');
  return assertion;
}

function holdsOneAssertion({ envelope }: Received): void {
  assertionIn(envelope);
}

function isEncryptedAsAgreed({ envelope, expected: { decryptionKey } }: Received): void {
  const expected = decryptionKey === null ? 'Assertion' : 'EncryptedAssertion';
  const received = assertionIn(envelope).localName;
  if (received !== expected) throw refuseSaml('wrong_encryption', { expected, received });
}

/** Verifies only the outermost signature, because a signature on the response also covers the assertion. */
async function verifySignature({ xml, envelope, expected }: Received): Promise<Verified> {
  const signedResponse = signatureOf(envelope) && verifiedElement(xml, envelope, expected);
  const signedPart = (document: string, element: Element): Element =>
    signedResponse ? element : verifiedElement(document, element, expected);
  const carried = assertionIn(signedResponse ?? envelope);
  const assertion =
    expected.decryptionKey === null
      ? signedPart(xml, carried)
      : await decryptAssertion(carried, assertionIn(envelope), expected.decryptionKey, (plaintext, decrypted) => {
          refuseComments(decrypted);
          if (descendantsOf(decrypted, 'Assertion').length > 0) throw refuseSaml('multiple_assertions');
          return signedPart(plaintext, decrypted);
        });
  return { envelope, expected, assertion, signedResponse };
}

function comesFromTheProvider({ envelope, assertion, expected }: Verified): void {
  refuseOtherIssuer(assertion, expected);
  if (childrenOf(envelope, SAML.assertion, 'Issuer').length > 0) refuseOtherIssuer(envelope, expected);
}

/** Core 2.5.1.4: every AudienceRestriction must list our entity ID among its audiences. */
function isMeantForThisConnection({ assertion, expected: { audience } }: Verified): void {
  const restrictions = childrenOf(assertion, SAML.assertion, 'Conditions', 'AudienceRestriction').map((restriction) =>
    childrenOf(restriction, SAML.assertion, 'Audience').map(textOf),
  );
  if (restrictions.length === 0 || !restrictions.every((audiences) => audiences.includes(audience)))
    throw refuseSignIn('wrong_audience', { expected: audience, received: restrictions.flat().join(', ') });
}

/** Core 2.5.1.1: an unknown condition is refused, because we cannot tell whether it is met. */
function hasOnlyKnownConditions({ assertion }: Verified): void {
  for (const conditions of childrenOf(assertion, SAML.assertion, 'Conditions')) {
    const unknown = descendantsOf(conditions).find(
      (each) =>
        each.parentNode === conditions && !KNOWN_CONDITIONS.some((name) => isElement(each, SAML.assertion, name)),
    );
    if (!unknown) continue;
    const received = attributeOf(unknown, 'xsi:type') ?? unknown.nodeName;
    throw refuseSaml('unknown_condition', { expected: KNOWN_CONDITIONS.join(', '), received });
  }
}

/** Bindings 3.5.5.2: a response that is itself signed must say where it is going. */
function wasSentToThisUrl({ envelope, signedResponse, expected }: Verified): void {
  if (signedResponse) required(attributeOf(signedResponse, 'Destination'), 'Destination');
  refuseOtherDestination(envelope, expected);
}

function bearerConfirmations(assertion: Element): Element[] {
  return childrenOf(assertion, SAML.assertion, 'Subject', 'SubjectConfirmation')
    .filter((confirmation) => attributeOf(confirmation, 'Method') === BEARER)
    .flatMap((confirmation) => childrenOf(confirmation, SAML.assertion, 'SubjectConfirmationData'));
}

function isABearerAssertion({ assertion }: Verified): void {
  if (childrenOf(assertion, SAML.assertion, 'Subject').length !== 1 || bearerConfirmations(assertion).length === 0)
    throw refuseSaml('no_bearer_confirmation');
}

function ourConfirmation({ assertion, expected }: Verified): Element | undefined {
  return bearerConfirmations(assertion).find((data) => attributeOf(data, 'Recipient') === expected.destination);
}

function namesThisRecipient(verified: Verified): void {
  if (ourConfirmation(verified)) return;
  const received = bearerConfirmations(verified.assertion).map((data) => attributeOf(data, 'Recipient'));
  throw refuseSaml('wrong_recipient', { expected: verified.expected.destination, received: received.join(', ') });
}

/** An assertion of attributes alone does not say that anyone signed in. */
function statesAnAuthentication({ assertion }: Verified): void {
  required(childrenOf(assertion, SAML.assertion, 'AuthnStatement')[0], 'AuthnStatement');
}

/** When the assertion is valid. The period is capped, which also limits how long its ID is kept to detect replays. */
export function validityOf(verified: Verified): { issued: number; from: number; until: number } {
  const issued = required(readTime(verified.assertion, 'IssueInstant'), 'IssueInstant');
  const confirmation = ourConfirmation(verified);
  const limits = [confirmation, ...childrenOf(verified.assertion, SAML.assertion, 'Conditions')];
  const times = (name: string): number[] => limits.flatMap((element) => readTime(element, name) ?? []);
  // Required by Profiles 4.1.4.2. The NotOnOrAfter in Conditions is no substitute: it is often much later than the
  // deadline for delivery.
  required(readTime(confirmation, 'NotOnOrAfter'), 'NotOnOrAfter in its bearer confirmation');
  return {
    issued,
    from: Math.max(issued, ...times('NotBefore')),
    until: Math.min(issued + LONGEST_LIFE_MILLISECONDS, ...times('NotOnOrAfter')),
  };
}

function isWithinItsTime(verified: Verified): void {
  const { from, until } = validityOf(verified);
  refuseOutsideWindow(from, until, verified.expected);
}

function namesALiveSession({ assertion, expected }: Verified): void {
  for (const statement of childrenOf(assertion, SAML.assertion, 'AuthnStatement'))
    refuseOutsideWindow(0, readTime(statement, 'SessionNotOnOrAfter') ?? Infinity, expected);
}

/** The signed InResponseTo: the ID of our request. Undefined for an unsolicited response. */
export function answeredRequest(verified: Verified): string | undefined {
  return attributeOf(ourConfirmation(verified), 'InResponseTo') ?? attributeOf(verified.signedResponse, 'InResponseTo');
}

function answersOneRequest(verified: Verified): void {
  const [expected, received] = [answeredRequest(verified), attributeOf(verified.envelope, 'InResponseTo')];
  if (received !== undefined && received !== expected) throw refuseSaml('wrong_request', { expected, received });
}
