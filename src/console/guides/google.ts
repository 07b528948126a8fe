// The steps for setting up sign-in in Google Workspace. They are based on Google's documentation, which
// docs/providers/google.md cites.
import type { SignInGuides } from './guide.js';

export const GOOGLE_SIGN_IN: SignInGuides = {
  oidc: {
    steps: [
      'In the Google Cloud console, choose a project that belongs to your organisation, and open **Google Auth Platform**. If it offers **Get started**, name the app and set its audience to **Internal**.',
      'Under **Clients**, choose **Create client** and the type **Web application**. Add the redirect URI below, and choose **Create**.',
      'Copy the client ID and the client secret. Google shows the secret only once.',
      'In Rolegate, admit only the domains of your Workspace: the primary one and any secondary ones. Google sends no groups over OpenID Connect, so use SAML if roles should follow groups.',
    ],
    labels: { redirect_uri: 'Authorized redirect URI' },
  },
  saml: {
    steps: [
      'In the Google Admin console, as a super administrator, open **Apps > Web and mobile apps** and choose **Add app > Add custom SAML app**.',
      'Name the app. On the **Google Identity Provider details** page, download the metadata. Rolegate needs this file.',
      'Under **Service provider details**, enter the addresses below. Leave **Start URL** empty, and keep the primary email as the **Name ID**.',
      'With **Add mapping**, map **Primary email** to `email`, **First name** to `firstName` and **Last name** to `lastName`.',
      'Under **Group membership**, add the groups that your rules name, 75 at most. Enter `groups` as the **App attribute**, and finish.',
      'Under **User access**, turn the app on for the people who may sign in. It is off until you do.',
    ],
    labels: { acs: 'ACS URL', entity_id: 'Entity ID' },
  },
};
