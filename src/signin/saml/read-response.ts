// Validates a SAML response and turns it into `VerifiedClaims`. Claims are read only from the signed assertion.
import { attributeOf, childrenOf, SAML, textOf, timeOf } from '../../tenants/saml/xml.js';
import { authenticationTime, CLOCK_TOLERANCE_MILLISECONDS } from '../clock.js';
import type { VerifiedClaims } from '../verified-claims.js';
import { decodeBase64, decodeXml, required } from './message.js';
import { providerSessionId, readNameId, stableSubject, type LogoutHint } from './name-id.js';
import { answeredRequest, checkResponse, validityOf, type ResponseExpectation } from './response-checks.js';

export interface ValidatedResponse {
  readonly id: string;
  /** After this time the assertion fails validation, so its ID no longer needs to be kept to detect replays. */
  readonly expiresAt: number;
  readonly issued: number;
  /** The signed InResponseTo: the ID of our request. Undefined for an unsolicited response. */
  readonly requestId: string | undefined;
  readonly claims: VerifiedClaims;
}

function claimsOf(assertion: Element, { provider, now }: ResponseExpectation): VerifiedClaims {
  const within = (...path: string[]): Element[] => childrenOf(assertion, SAML.assertion, ...path);
  const nameId = readNameId(within('Subject', 'NameID')[0]);
  const [authentication, ...others] = within('AuthnStatement');
  const sessionIndex = attributeOf(authentication, 'SessionIndex');
  // A session stores one SessionIndex. If the assertion has several different ones, none is stored, and then any logout
  // request for this person ends the session.
  const onlyIndex = others.every((each) => attributeOf(each, 'SessionIndex') === sessionIndex)
    ? sessionIndex
    : undefined;
  const instant = timeOf(authentication, 'AuthnInstant') ?? NaN;
  const sessionEnds = within('AuthnStatement').flatMap((each) => timeOf(each, 'SessionNotOnOrAfter') ?? []);
  return {
    issuer: provider.entityId,
    subject: nameId ? stableSubject(nameId) : null,
    attributes: within('AttributeStatement', 'Attribute').map((attribute) => [
      attributeOf(attribute, 'Name') ?? '',
      childrenOf(attribute, SAML.assertion, 'AttributeValue').map(textOf),
    ]),
    friendlyNames: within('AttributeStatement', 'Attribute').flatMap((attribute) => {
      const friendlyName = attributeOf(attribute, 'FriendlyName');
      return friendlyName === undefined ? [] : [[attributeOf(attribute, 'Name') ?? '', friendlyName] as const];
    }),
    authenticatedAt: authenticationTime(instant, now),
    sessionEndsAt: sessionEnds.length === 0 ? undefined : Math.min(...sessionEnds) || 0,
    authenticationContexts: within('AuthnStatement', 'AuthnContext', 'AuthnContextClassRef').map(textOf),
    providerSessionId: nameId ? providerSessionId(nameId, onlyIndex) : null,
    logoutHint: nameId ? JSON.stringify({ nameId, sessionIndex } satisfies LogoutHint) : null,
  };
}

export async function readResponse(base64: string, expected: ResponseExpectation): Promise<ValidatedResponse> {
  const verified = await checkResponse(decodeXml(decodeBase64(base64)), expected);
  const { issued, until } = validityOf(verified);
  return {
    id: required(attributeOf(verified.assertion, 'ID'), 'assertion ID'),
    expiresAt: until + CLOCK_TOLERANCE_MILLISECONDS,
    issued,
    requestId: answeredRequest(verified),
    claims: claimsOf(verified.assertion, expected),
  };
}
