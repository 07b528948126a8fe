// Maps each provider preset (Okta, Entra and so on) to its set-up guides, rendered for the connection pages. The
// guides' text is in ../guides.
import type { VNode } from 'preact';
import type { PresetName } from '../../tenants/connections/presets.js';
import { ENTRA_SIGN_IN } from '../guides/entra.js';
import { GOOGLE_SIGN_IN } from '../guides/google.js';
import type { Protocol, SignInGuide, SignInGuides } from '../guides/guide.js';
import { markUp } from '../guides/mark-up.js';
import { OKTA_SIGN_IN } from '../guides/okta.js';
import { ADFS_SIGN_IN, GENERIC_SIGN_IN, KEYCLOAK_SIGN_IN, ONELOGIN_SIGN_IN } from '../guides/others.js';

export type { Protocol };

type ShownGuides = Readonly<Record<Protocol, Omit<SignInGuide, 'steps'> & { readonly steps: readonly VNode[] }>>;

export const PROTOCOL_NAMES: Readonly<Record<Protocol, string>> = { oidc: 'OpenID Connect', saml: 'SAML' };

/** Default labels for the URLs that sign-in requires. These are listed first, and a guide's `labels` add the rest. */
export const URL_LABELS: Readonly<Record<string, string>> = {
  redirect_uri: 'Redirect URI',
  acs: 'Assertion consumer service URL',
  entity_id: 'Entity ID',
};

const shown = ({ oidc, saml }: SignInGuides): ShownGuides => ({
  oidc: { ...oidc, steps: oidc.steps.map(markUp) },
  saml: { ...saml, steps: saml.steps.map(markUp) },
});

export const GUIDES: Readonly<Record<PresetName, ShownGuides>> = {
  okta: shown(OKTA_SIGN_IN),
  entra: shown(ENTRA_SIGN_IN),
  google: shown(GOOGLE_SIGN_IN),
  adfs: shown(ADFS_SIGN_IN),
  onelogin: shown(ONELOGIN_SIGN_IN),
  keycloak: shown(KEYCLOAK_SIGN_IN),
  generic: shown(GENERIC_SIGN_IN),
};
