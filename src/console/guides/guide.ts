// The types of the set-up guides, which say what to do in an identity provider's admin console, using that provider's
// own terms. Rolegate's console shows the guides, and `npm run docs` copies those for Okta, Entra and Google into the
// manual, so each step must read well in both.

export type Protocol = 'oidc' | 'saml';

/** Plain text, with `**bold**` for the provider's menus and fields, and backticks for what to type. */
export type Steps = readonly string[];

export interface SignInGuide {
  readonly steps: Steps;
  /**
   * The Rolegate URLs that the admin must enter at the provider, which are listed below the steps. Each key is a key of
   * `connectionUrls`, and its value is the provider's label for that field.
   */
  readonly labels: Readonly<Record<string, string>>;
  /**
   * An example issuer URL. If it is absent, the form has no issuer field, because Rolegate's preset for that provider
   * supplies the issuer.
   */
  readonly issuer?: string;
}

export type SignInGuides = Readonly<Record<Protocol, SignInGuide>>;
