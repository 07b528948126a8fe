// The SAML NameID and SessionIndex, by which a provider identifies a person and their session at sign-in and at logout.
import { foldCase } from '../../access/fold.js';
import { attributeOf, textOf } from '../../tenants/saml/xml.js';

const ATTRIBUTES = ['Format', 'NameQualifier', 'SPNameQualifier', 'SPProvidedID'];

export interface NameId {
  readonly value: string;
  /** The NameID's XML attributes. AD FS needs them back at logout, exactly as it sent them. */
  readonly attributes: Readonly<Record<string, string | undefined>>;
}

/** Saved with a session at sign-in, so that our logout request can name that session to the provider. */
export interface LogoutHint {
  readonly nameId: NameId;
  readonly sessionIndex: string | undefined;
}

export function readNameId(element: Element | undefined): NameId | undefined {
  const value = textOf(element);
  const attributes = Object.fromEntries(ATTRIBUTES.map((name) => [name, attributeOf(element, name)]));
  return value === '' ? undefined : { value, attributes };
}

/** The NameID as a lasting identifier of the person. Null for a transient NameID, which changes every session. */
export function stableSubject({ value, attributes: { Format: format = '' } }: NameId): string | null {
  if (format.endsWith(':transient')) return null;
  // Identities and sessions store a hash of this value, so its form must never change. Account linking deals with other
  // spellings of the same e-mail address.
  return format.endsWith(':emailAddress') ? foldCase(value) : value;
}

/** Identifies a session at the provider. Two people may have the same SessionIndex, so the NameID is included. */
export function providerSessionId(nameId: NameId, sessionIndex?: string): string {
  const subject = stableSubject(nameId);
  return JSON.stringify(subject === null ? [nameId.value, null] : [subject, sessionIndex ?? null]);
}
