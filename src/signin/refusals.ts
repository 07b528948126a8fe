// The reasons for refusing a sign-in. `message` is shown to the person, and `cure` tells their admin how to fix it.
// "The trace" is the diagnostic record of the sign-in, which admins can read.
import { refusalFactory, type RefusalReason } from '../people/sign-in/refusals.js';

/** The message for a fault in the provider's answer, which the employee can do nothing about. */
export const NOT_ACCEPTED =
  "Your provider's answer could not be accepted. Give your administrator the reference below.";

/** The refusals that both protocols share. */
export const SIGN_IN_REFUSALS = {
  wrong_state: {
    status: 400,
    message: 'This sign-in has expired or was already used. Start again.',
    cure: 'Start again. A sign-in lasts 15 minutes and completes once, at the connection where it began.',
  },
  wrong_browser: {
    status: 400,
    message: 'This sign-in was started in another browser, or cookies are blocked. Start again here.',
    cure: 'Begin and end in one browser, at `public_url`, with cookies allowed.',
  },
  provider_error: {
    message: 'Your provider did not sign you in.',
    cure: "Read the provider's error in the trace. Most often the person is not assigned to the app.",
  },
  provider_unreachable: {
    status: 424,
    message: 'Your provider cannot be reached right now. Try again shortly.',
    cure: 'Check the issuer or the metadata URL. A private address must be in `allow_private_hosts`.',
  },
  wrong_issuer: {
    message: NOT_ACCEPTED,
    cure: 'Copy the issuer, or the metadata, from the provider again. A final slash matters. If an OIDC provider is reached at another address than its issuer, set `discovery_url`.',
  },
  wrong_audience: {
    message: NOT_ACCEPTED,
    cure: "Set the provider's audience to this connection's entity ID (SAML), or correct `client_id` (OIDC).",
  },
  bad_signature: {
    message: NOT_ACCEPTED,
    cure: "The answer was altered, or signed with a key that the provider does not publish. Update the connection's metadata or certificates.",
  },
  expired: {
    message: NOT_ACCEPTED,
    cure: "Try again. If it repeats, compare the provider's clock with this server's.",
  },
  not_yet_valid: {
    message: NOT_ACCEPTED,
    cure: "Correct the provider's clock or this server's. The trace shows the difference.",
  },
  wrong_entra_tenant: {
    message: 'Your Microsoft account belongs to another organisation.',
    cure: 'Sign in with an account of the pinned tenant, or correct `entra_tenant_id`.',
  },
  no_subject: {
    message: NOT_ACCEPTED,
    cure: 'Have the provider send a stable NameID, or set `subject_attribute` to an attribute that it sends.',
  },
  no_email: {
    message: 'Your provider did not send your e-mail address.',
    cure: 'Have the provider send one, or set `email_attribute` to one of the attribute names in the trace.',
  },
  too_many_groups: {
    message: NOT_ACCEPTED,
    cure: 'Have the provider send at most 5,000 groups, each of at most 512 characters.',
  },
} as const satisfies Record<string, RefusalReason>;

export const refuseSignIn = refusalFactory(SIGN_IN_REFUSALS);
