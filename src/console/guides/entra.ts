// The steps for setting up sign-in and SCIM in Microsoft Entra ID. They are based on Microsoft's documentation, which
// docs/providers/entra.md and docs/scim.md cite.
import type { SignInGuides, Steps } from './guide.js';

const NEW_ENTERPRISE_APP =
  'open **Entra ID > Enterprise apps**, choose **New application > Create your own application**, and take the option for an application that is not in the gallery';

export const ENTRA_SIGN_IN: SignInGuides = {
  oidc: {
    steps: [
      'In the Microsoft Entra admin center, open **Entra ID > App registrations** and choose **New registration**. Make it single-tenant. From its **Overview**, copy the **Application (client) ID** and the **Directory (tenant) ID**.',
      'Under **Authentication**, choose **Add Redirect URI** and **Web**, and add both redirect URIs below. Leave **Front-channel logout URL** empty.',
      "Under **Certificates & secrets**, choose **New client secret**. Copy the secret's **Value**, not its ID, and note when it expires: sign-in stops on that day.",
      'Under **Token configuration**, choose **Add optional claim** and the token type **ID**. Add `email`, `auth_time` and `amr`. If the list lacks one, add it to `optionalClaims` under **Manifest**.',
      'On the same page, choose **Add groups claim** and **Groups assigned to the application**. Entra sends no groups at all for someone who would have more than 200.',
      'Under **API permissions**, add the delegated Microsoft Graph permissions `openid`, `email` and `profile`, and choose **Grant admin consent**.',
      'Open the same app under **Enterprise apps**. Under **Properties**, set **Assignment required?** to **Yes**, or everyone in your tenant can sign in. Under **Users and groups**, assign the groups that may sign in and those that your rules name.',
    ],
    // Entra has no field for a post-logout redirect URI. After sign-out it returns only to one of the app's redirect
    // URIs.
    labels: { redirect_uri: 'Redirect URI', post_logout_redirect_uri: 'Second redirect URI, for sign-out' },
  },
  saml: {
    steps: [
      `In the Microsoft Entra admin center, ${NEW_ENTERPRISE_APP}.`,
      'Under **Single sign-on**, choose **SAML**. Edit **Basic SAML Configuration**, and enter the addresses below.',
      'Edit **Attributes & Claims**, and keep the claims that are there. Choose **Add a group claim** and **Groups assigned to the application**. Entra sends no groups at all for someone who would have more than 150.',
      'Under **SAML Certificates**, copy the **App Federation Metadata Url**.',
      'Under **Users and groups**, assign the groups that may sign in and those that your rules name.',
    ],
    labels: {
      acs: 'Reply URL (Assertion Consumer Service URL)',
      entity_id: 'Identifier (Entity ID)',
      login: 'Sign on URL (optional)',
      slo: 'Logout URL (optional)',
    },
  },
};

export const ENTRA_SCIM: Steps = [
  `If people sign in by SAML, open that enterprise app. An app registration cannot provision, so for OpenID Connect you need a second app: ${NEW_ENTERPRISE_APP}.`,
  'Under **Provisioning**, choose **New configuration**, and enter the SCIM base URL as the **Tenant URL**.',
  "Choose **Bearer authentication**, and paste the directory's token as the **Secret Token**. If the directory has a client secret instead, choose the OAuth2 client credentials grant, and enter the token endpoint, the client ID and the secret. Choose **Test Connection**, then **Create**.",
  'Under **Attribute mapping**, open the mapping for users. Edit `externalId`, and change its source attribute to `objectId`. Do this before the first sync. A sign-in then finds its user even after a change of address.',
  'Under **Users and groups**, assign the groups that may sign in and those that your rules name. With two apps, assign the same groups to both and nobody by name, so that a change to a group reaches both.',
  'Try one person under **Provision on demand**. Then choose **Start provisioning** under **Overview**. Entra syncs about every 40 minutes.',
];
