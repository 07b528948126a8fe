// The steps for setting up sign-in and SCIM in Okta. They are based on Okta's documentation, which
// docs/providers/okta.md and docs/scim.md cite.
import type { SignInGuides, Steps } from './guide.js';

const CREATE_APP =
  'In the Admin Console, open **Applications and Resources > Applications** and choose **Create App Integration**. If there is a **Classic experience** tab, use it.';

export const OKTA_SIGN_IN: SignInGuides = {
  oidc: {
    steps: [
      CREATE_APP,
      'Choose **OIDC - OpenID Connect** and **Web Application**, and keep the **Authorization Code** grant.',
      'Enter the two redirect URIs below. Under **Assignments**, choose the groups that may sign in, and save.',
      "On the **General** tab, copy the **Client ID** and the **Client secret**. The issuer is your org's URL.",
      'On the **Sign On** tab, expand **Show legacy configuration** and edit the group claims. Some orgs have them under **OpenID Connect ID Token**. Add a **Filter** named `groups` that matches the groups that your rules name.',
      "For a tile on Okta's dashboard (optional), edit the **General** tab. Set **Login initiated by** to **Either Okta or App**, select **Display application icon to users**, and enter the initiate login URI below.",
    ],
    labels: {
      redirect_uri: 'Sign-in redirect URI',
      post_logout_redirect_uri: 'Sign-out redirect URI',
      login: 'Initiate login URI (optional)',
    },
    issuer: 'https://your-org.okta.com',
  },
  saml: {
    steps: [
      CREATE_APP,
      'Choose **SAML 2.0**. Under **Configure SAML**, enter the single sign-on URL and the audience URI below. Keep **Use this for Recipient URL and Destination URL** selected, and finish.',
      'On the **Sign On** tab, under **Attribute Statements**, expand **Show legacy configuration** and choose **Edit**. Add `email`, `firstName` and `lastName`, with the values `user.email`, `user.firstName` and `user.lastName`.',
      'In the same place, add a group attribute statement named `groups`, with a **Filter** that matches the groups that your rules name.',
      'Copy the **Metadata URL** from the same tab. On the **Assignments** tab, assign the groups that may sign in.',
      "For single logout (optional), save the connection in Rolegate first. Then edit the app's **SAML Settings**, choose **Show Advanced Settings**, and let the app start single logout at the URL below. **SP Issuer** is the audience URI. That address also serves Rolegate's metadata: save its certificate as a PEM file, and upload it as the **Signature Certificate**.",
    ],
    labels: {
      acs: 'Single sign-on URL',
      entity_id: 'Audience URI (SP Entity ID)',
      slo: 'Single Logout URL, or Response URL (optional)',
    },
  },
};

export const OKTA_SCIM: Steps = [
  "If people sign in by SAML, open that app. Okta cannot add SCIM to an OpenID Connect app, so for that you need a second one: choose **Create App Integration** and **SWA**, give Rolegate's sign-in page as the login page URL, and hide the app's icon from users.",
  'On the **General** tab, edit **App Settings** and set **Provisioning** to **SCIM**. If the option is missing, ask Okta support to turn it on.',
  'On the **Provisioning** tab, edit **Integration**. Enter the SCIM base URL as the **SCIM connector base URL**, and `userName` as the unique identifier field. Select **Push New Users**, **Push Profile Updates** and **Push Groups**.',
  "Set **Authentication Mode** to **HTTP Header** and paste the directory's bearer token. Choose **Test Connector Configuration**, and save.",
  'Under **To App**, turn on **Create Users**, **Update User Attributes** and **Deactivate Users**. Leave **Sync Password** off.',
  'On the **Assignments** tab, assign the groups that may sign in. With two apps, assign the same groups to both and nobody by name, so that a change to a group reaches both.',
  'On the **Push Groups** tab, add the groups that your rules name. Okta does not support pushing a group that is also assigned to the app, so use separate groups for the two jobs.',
];
