// The set-up steps for AD FS, OneLogin, Keycloak and any other provider. The console shows them, but they are not
// copied into the manual.
import type { SignInGuides, Steps } from './guide.js';

const OIDC_LABELS = {
  redirect_uri: 'Redirect URI',
  post_logout_redirect_uri: 'Sign-out redirect URI',
  backchannel_logout_uri: 'Back-channel logout URI (optional)',
  login: 'Address that starts a sign-in (optional)',
};

const SAML_LABELS = {
  acs: 'Assertion consumer service URL',
  entity_id: 'Entity ID',
  slo: 'Single logout URL (optional)',
  login: OIDC_LABELS.login,
};

export const ADFS_SIGN_IN: SignInGuides = {
  oidc: {
    steps: [
      'Add an application group with a server application and a web API. Enter the redirect URI below.',
      'Generate a shared secret, and permit the scopes openid, email, profile and allatclaims.',
      'Add issuance rules that send the e-mail address and the groups.',
    ],
    labels: OIDC_LABELS,
    issuer: 'https://sts.company.example/adfs',
  },
  saml: {
    steps: [
      'Add a claims-aware relying party trust with the addresses below.',
      'Add issuance rules for a Name ID that never changes, the e-mail address and the groups.',
      'Your metadata is at /FederationMetadata/2007-06/FederationMetadata.xml. Give its URL, since AD FS replaces its certificate every year.',
    ],
    labels: { ...SAML_LABELS, acs: 'SAML 2.0 SSO service URL', entity_id: 'Relying party trust identifier' },
  },
};

export const ONELOGIN_SIGN_IN: SignInGuides = {
  oidc: {
    steps: [
      'Add an OpenId Connect app, and enter the addresses below under Configuration.',
      'Under Parameters, set Groups to User Roles, with multi-value output.',
    ],
    labels: OIDC_LABELS,
    issuer: 'https://your-org.onelogin.com/oidc/2',
  },
  saml: {
    steps: [
      'Add a SAML Custom Connector, and enter the addresses below. The recipient is the ACS URL.',
      'Add the parameters `email` and `memberOf`. Under SSO, choose SHA-256 and copy the issuer URL, which serves the metadata.',
    ],
    labels: { ...SAML_LABELS, acs: 'ACS (Consumer) URL', entity_id: 'Audience (EntityID)' },
  },
};

export const KEYCLOAK_SIGN_IN: SignInGuides = {
  oidc: {
    steps: [
      'Create an OpenID Connect client with client authentication on, and enter the addresses below.',
      'Add a Group Membership mapper with the claim name `groups`.',
    ],
    labels: { ...OIDC_LABELS, redirect_uri: 'Valid redirect URI' },
    issuer: 'https://keycloak.company.example/realms/your-realm',
  },
  saml: {
    steps: [
      'Create a SAML client with the addresses below, and turn off **Client signature required**.',
      'Add mappers for `email` and `groups`. The metadata is at /realms/{realm}/protocol/saml/descriptor.',
    ],
    labels: { ...SAML_LABELS, entity_id: 'Client ID' },
  },
};

export const GENERIC_SIGN_IN: SignInGuides = {
  oidc: {
    steps: [
      'Register a confidential client that uses the authorization code flow, with the addresses below.',
      'Have it send the claims `email`, `name` and `groups`.',
    ],
    labels: OIDC_LABELS,
    issuer: 'https://login.company.example',
  },
  saml: {
    steps: [
      'Register a service provider with the addresses below.',
      'Have it sign the assertion, and send a name ID that never changes with the attributes `email` and `groups`.',
    ],
    labels: SAML_LABELS,
  },
};

export const GENERIC_SCIM: Steps = [
  'Add a SCIM 2.0 target with the base URL, and the token as its bearer token.',
  "Send each person's work address as `userName`, and their subject at sign-in as `externalId`.",
];
