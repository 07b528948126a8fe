// SCIM error replies (RFC 7644 3.12). Where the RFC defines a `scimType` for an error, that is used as the error's
// code.
import { AppError } from '../platform/errors.js';

const SCIM_TYPES = [
  'invalidFilter',
  'invalidPath',
  'invalidSyntax',
  'invalidValue',
  'mutability',
  'noTarget',
  'tooMany',
  'uniqueness',
] as const;
export type ScimType = (typeof SCIM_TYPES)[number];

export function badRequest(type: ScimType, message: string): AppError {
  return new AppError(400, type, message);
}

/** Shortens and quotes text from a client, for use in an error message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 100 ? `${text.slice(0, 100)}...` : text);
}

export function errorBody({ status, code, message }: AppError): object {
  const scimType = code === 'malformed_body' ? 'invalidSyntax' : SCIM_TYPES.find((type) => type === code);
  return {
    schemas: ['urn:ietf:params:scim:api:messages:2.0:Error'],
    status: String(status),
    scimType,
    detail: message,
  };
}
