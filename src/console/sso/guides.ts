// What to do in each provider's own console, in the words that it uses.
import type { PresetName } from '../../tenants/presets.js';

export type Protocol = 'oidc' | 'saml';

export interface Guide {
  readonly steps: readonly string[];
  /** The provider's names for our addresses, where they differ from the usual ones. */
  readonly labels?: Readonly<Record<string, string>>;
  readonly issuer?: string;
}

export const PROTOCOL_NAMES: Readonly<Record<Protocol, string>> = { oidc: 'OpenID Connect', saml: 'SAML' };

export const URL_LABELS: Readonly<Record<string, string>> = {
  redirect_uri: 'Redirect URI',
  post_logout_redirect_uri: 'Sign-out redirect URI',
  backchannel_logout_uri: 'Back-channel logout URI (optional)',
  acs: 'Assertion consumer service URL',
  entity_id: 'Entity ID',
  slo: 'Single logout URL (optional)',
  login: 'Address that starts a sign-in (optional)',
};

export const GUIDES: Readonly<Record<PresetName, Readonly<Record<Protocol, Guide>>>> = {
  okta: {
    oidc: {
      steps: [
        'Under Applications, create an app integration of the type OIDC, as a web application.',
        'Enter the addresses below, and assign the people who may sign in.',
        'On the Sign On tab, add a groups claim named "groups", with a filter for the groups that matter here.',
      ],
      labels: { redirect_uri: 'Sign-in redirect URI' },
      issuer: 'https://your-org.okta.com',
    },
    saml: {
      steps: [
        'Under Applications, create an app integration of the type SAML 2.0, and enter the addresses below.',
        'Add the attribute statements "email", "firstName" and "lastName", and a group statement named "groups".',
        'Assign the people who may sign in, then copy the metadata URL from the Sign On tab.',
      ],
      labels: { acs: 'Single sign-on URL', entity_id: 'Audience URI (SP Entity ID)' },
    },
  },
  entra: {
    oidc: {
      steps: [
        'Under App registrations, register a single-tenant app with the redirect URI below, on the Web platform.',
        'Under Certificates & secrets, make a client secret and copy its value.',
        'Under Token configuration, add the optional claim "email" and a groups claim. Choose the groups assigned to the app: Entra sends none for someone in more than 200.',
      ],
    },
    saml: {
      steps: [
        'Under Enterprise applications, create your own application and choose SAML for single sign-on.',
        'Enter the addresses below in the basic SAML configuration.',
        'Add a group claim for the groups assigned to the app, then copy the App Federation Metadata Url.',
      ],
      labels: { acs: 'Reply URL (Assertion Consumer Service URL)', entity_id: 'Identifier (Entity ID)' },
    },
  },
  google: {
    oidc: {
      steps: [
        'In the Google Cloud console, create an OAuth client for a web application, with the redirect URI below.',
        'Google sends no groups over OpenID Connect. Use SAML if roles should follow groups.',
      ],
      labels: { redirect_uri: 'Authorized redirect URI' },
    },
    saml: {
      steps: [
        'In the Admin console, under Web and mobile apps, add a custom SAML app and download its metadata.',
        'Enter the addresses below. Map the primary address to "email", and group membership to "groups".',
        'Turn the app on for the people who may sign in.',
      ],
      labels: { acs: 'ACS URL' },
    },
  },
  adfs: {
    oidc: {
      steps: [
        'Add an application group with a server application and a web API. Enter the redirect URI below.',
        'Generate a shared secret, and permit the scopes openid, email, profile and allatclaims.',
        'Add issuance rules that send the e-mail address and the groups.',
      ],
      issuer: 'https://sts.company.example/adfs',
    },
    saml: {
      steps: [
        'Add a claims-aware relying party trust with the addresses below.',
        'Add issuance rules for a Name ID that never changes, the e-mail address and the groups.',
        'Your metadata is at /FederationMetadata/2007-06/FederationMetadata.xml. Give its URL, since AD FS replaces its certificate every year.',
      ],
      labels: { acs: 'SAML 2.0 SSO service URL', entity_id: 'Relying party trust identifier' },
    },
  },
  onelogin: {
    oidc: {
      steps: [
        'Add an OpenId Connect app, and enter the addresses below under Configuration.',
        'Under Parameters, set Groups to User Roles, with multi-value output.',
      ],
      issuer: 'https://your-org.onelogin.com/oidc/2',
    },
    saml: {
      steps: [
        'Add a SAML Custom Connector, and enter the addresses below. The recipient is the ACS URL.',
        'Add the parameters "email" and "memberOf". Under SSO, choose SHA-256 and copy the issuer URL, which serves the metadata.',
      ],
      labels: { acs: 'ACS (Consumer) URL', entity_id: 'Audience (EntityID)' },
    },
  },
  keycloak: {
    oidc: {
      steps: [
        'Create an OpenID Connect client with client authentication on, and enter the addresses below.',
        'Add a Group Membership mapper with the claim name "groups".',
      ],
      labels: { redirect_uri: 'Valid redirect URI' },
      issuer: 'https://keycloak.company.example/realms/your-realm',
    },
    saml: {
      steps: [
        'Create a SAML client with the addresses below, and turn off "Client signature required".',
        'Add mappers for "email" and "groups". The metadata is at /realms/{realm}/protocol/saml/descriptor.',
      ],
      labels: { entity_id: 'Client ID' },
    },
  },
  generic: {
    oidc: {
      steps: [
        'Register a confidential client that uses the authorization code flow, with the addresses below.',
        'Have it send the claims "email", "name" and "groups".',
      ],
      issuer: 'https://login.company.example',
    },
    saml: {
      steps: [
        'Register a service provider with the addresses below.',
        'Have it sign the assertion, and send a name ID that never changes with the attributes "email" and "groups".',
      ],
    },
  },
};
