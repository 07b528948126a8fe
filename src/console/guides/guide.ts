// The types of the set-up guides, which say what to do in an identity provider's admin console, using that provider's
// own terms. Rolegate's console shows the guides, and `npm run docs` copies those for Okta, Entra and Google into the
// manual, so each step must read well in both.

export type Protocol = 'oidc' | 'saml';

/** Plain text, with `**bold**` for the provider's menus and fields, and backticks for what to type. */
export type Steps = readonly string[];

export interface SignInGuide {
  readonly steps: Steps;
  /**
   * The addresses that the provider takes, by their keys in `connectionUrls`, each with the provider's name for it.
   * They are listed below the steps.
   */
  readonly labels: Readonly<Record<string, string>>;
  /** An example issuer URL. If it is absent, the form has no issuer field, because the preset knows the issuer. */
  readonly issuer?: string;
}

export type SignInGuides = Readonly<Record<Protocol, SignInGuide>>;
