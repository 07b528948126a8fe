// The reasons for refusing a sign-in that are specific to SAML. `message` is shown to the person, and `cure` tells
// their admin how to fix it. "The trace" is the diagnostic record of the sign-in, which admins can read.
import { refusalFactory, type RefusalReason } from '../../people/sign-in/refusals.js';
import { NOT_ACCEPTED } from '../refusals.js';

export const SAML_REFUSALS = {
  malformed_message: {
    status: 400,
    message: NOT_ACCEPTED,
    cure: 'The trace says what is wrong. The provider must send SAML 2.0, with no DTD, and responses by HTTP-POST.',
  },
  comment_in_message: {
    message: NOT_ACCEPTED,
    cure: 'Signatures do not cover XML comments, so one may hide a change. Find what altered the message.',
  },
  multiple_assertions: {
    message: NOT_ACCEPTED,
    cure: 'A response must hold one assertion, directly inside it. Anything else may be a forgery.',
  },
  no_signature: {
    message: NOT_ACCEPTED,
    cure: 'Have the provider sign the response or the assertion, and its logout requests.',
  },
  unsupported_algorithm: {
    message: NOT_ACCEPTED,
    cure: 'Have the provider sign with RSA and SHA-256, and encrypt with AES and RSA-OAEP. SHA-1 needs `allow_sha1`.',
  },
  wrong_encryption: {
    message: NOT_ACCEPTED,
    cure: 'Turn encryption on both at the provider and with `encrypted_assertions`, or off at both.',
  },
  bad_encrypted_assertion: {
    message: NOT_ACCEPTED,
    cure: "The trace says why it could not be decrypted or verified. Give the provider the certificate in this connection's metadata.",
  },
  wrong_destination: {
    message: NOT_ACCEPTED,
    cure: "Set the provider's destination to this connection's ACS URL, or for logout its SLO URL.",
  },
  wrong_recipient: {
    message: NOT_ACCEPTED,
    cure: "Set the provider's recipient to this connection's ACS URL.",
  },
  no_bearer_confirmation: {
    message: NOT_ACCEPTED,
    cure: 'The assertion needs a Subject with a bearer SubjectConfirmation. Use the Web Browser SSO profile.',
  },
  unknown_condition: {
    message: NOT_ACCEPTED,
    cure: 'The assertion has a condition that Rolegate cannot judge. The trace names it. Have the provider leave it out.',
  },
  wrong_request: {
    message: NOT_ACCEPTED,
    cure: "The signed part of the response must name Rolegate's request in InResponseTo. Have the provider sign the response.",
  },
  replayed: {
    message: 'This answer from your provider was used already. Start again.',
    cure: 'Start again. Each assertion and each logout request works once.',
  },
  signed_out: {
    message: 'You were signed out at your provider before this sign-in finished. Start again.',
    cure: 'Start again. The provider sent a logout request for this session after it issued the assertion.',
  },
} as const satisfies Record<string, RefusalReason>;

export const refuseSaml = refusalFactory(SAML_REFUSALS);
