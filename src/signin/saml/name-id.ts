// How a provider names a person and their session, at sign-in and again at logout.
import { foldCase } from '../../access/fold.js';
import { attributeOf, textOf } from '../../tenants/saml/xml.js';

const ATTRIBUTES = ['Format', 'NameQualifier', 'SPNameQualifier', 'SPProvidedID'];

export interface NameId {
  readonly value: string;
  /** AD FS wants them back at logout, exactly as it sent them. */
  readonly attributes: Readonly<Record<string, string | undefined>>;
}

export interface LogoutHint {
  readonly nameId: NameId;
  readonly sessionIndex: string | undefined;
}

export function readNameId(element: Element | undefined): NameId | undefined {
  const value = textOf(element);
  const attributes = Object.fromEntries(ATTRIBUTES.map((name) => [name, attributeOf(element, name)]));
  return value === '' ? undefined : { value, attributes };
}

/** Null if the name lasts for one session only. */
export function stableSubject({ value, attributes: { Format: format = '' } }: NameId): string | null {
  if (format.endsWith(':transient')) return null;
  // Links and sessions store a hash of this, so its form must not change. Linking finds other spellings of an address.
  return format.endsWith(':emailAddress') ? foldCase(value) : value;
}

/** A SessionIndex need not be unique among people, so it counts only together with the name. */
export function providerSessionId(nameId: NameId, sessionIndex?: string): string {
  const subject = stableSubject(nameId);
  return JSON.stringify(subject === null ? [nameId.value, null] : [subject, sessionIndex ?? null]);
}
