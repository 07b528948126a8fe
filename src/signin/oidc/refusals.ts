// The reasons for refusing a sign-in that are specific to OIDC. `message` is shown to the person, and `cure` tells
// their admin how to fix it. "The trace" is the diagnostic record of the sign-in, which admins can read.
import { refusalFactory, type RefusalReason } from '../../people/sign-in/refusals.js';
import { NOT_ACCEPTED } from '../refusals.js';

export const OIDC_REFUSALS = {
  wrong_nonce: {
    message: NOT_ACCEPTED,
    cure: 'The ID token belongs to another sign-in. Start again, and check that the provider echoes `nonce`.',
  },
  code_refused: {
    message: NOT_ACCEPTED,
    cure: 'Check `client_id`, `client_secret`, `client_auth` and the redirect URI that the provider has.',
  },
  invalid_token_response: {
    message: NOT_ACCEPTED,
    cure: "The trace says what was wrong with the provider's answer. Check that the app uses the code flow.",
  },
  wrong_userinfo_subject: {
    message: NOT_ACCEPTED,
    cure: 'Userinfo described another person than the ID token did. Report it to the provider.',
  },
  wrong_hosted_domain: {
    message: "This Google account does not belong to your organisation's Workspace.",
    cure: "Sign in with a Workspace account, and list the Workspace's primary domain in `allowed_domains`.",
  },
} as const satisfies Record<string, RefusalReason>;

export const refuseOidc = refusalFactory(OIDC_REFUSALS);
