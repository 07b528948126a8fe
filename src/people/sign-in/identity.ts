/**
 * A person as an identity provider described them at sign-in. OIDC and SAML both produce this value, so later code
 * never sees XML or a JWT.
 */
export interface Identity {
  /** The provider's stable key for the person, compared exactly. */
  readonly subject: string;
  /**
   * Identifies the issuer and the attribute that the subject came from. If either differs, the same subject may be
   * someone else.
   */
  readonly issuerHash: string;
  /** Values that a directory's `externalId` may equal, such as Entra's object id. */
  readonly externalIds: readonly string[];
  readonly email: string;
  /** True if the provider calls the address unverified, or it cannot be trusted. It is then not used for linking. */
  readonly emailUnverified: boolean;
  /** Some claims could not be fetched from the provider, so the address may turn out verified at the next sign-in. */
  readonly incomplete: boolean;
  /** A sign-in name that differs from the address, such as a UPN. It may match a directory's `userName`. */
  readonly userName: string | null;
  readonly name: string | null;
  /** 'unknown' when the provider withheld the list. That is not the same as no groups. */
  readonly groups: readonly string[] | 'unknown';
  /** The values of the claim that the connection's `role_attribute` setting names. */
  readonly roles: readonly string[];
  /** Other claims, for attribute rules. */
  readonly attributes: Readonly<Record<string, readonly string[]>>;
  /** The provider reported a second factor, by a method that the connection accepts. */
  readonly mfa: boolean;
  /** When the person last authenticated at the provider. Null if it did not say. */
  readonly authenticatedAt: number | null;
  /** When the provider says that the session must end. */
  readonly sessionEndsAt?: number | undefined;
  /** OIDC `sub` or the SAML NameID, which names the person at sign-out. It may differ from `subject`. */
  readonly providerSubject: string | null;
  /** The provider's own session: OIDC `sid` or SAML `SessionIndex`. */
  readonly providerSessionId: string | null;
  /** The data that the protocol needs to sign out at the provider later. Stored encrypted. */
  readonly logoutHint: string | null;
}
