// Turns JSON claims into named lists of text, which is what SAML's attributes are.
import type { VerifiedClaims } from '../verified-claims.js';

export type Claims = Readonly<Record<string, unknown>>;
type Entry = VerifiedClaims['attributes'][number];

/** These describe the token, not the person. */
const TOKEN_CLAIMS = new Set(
  'iss aud azp exp iat nbf nonce jti sid at_hash c_hash s_hash auth_time _claim_sources aio rh uti'.split(' '),
);
const DEEPEST_CLAIM = 5;

const isObject = (value: unknown): value is Claims =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const isText = (value: unknown): boolean => typeof value === 'string' || typeof value === 'number';

/** `true`, or Zitadel's map of organisations. `{ "admin": { "member": false } }` must not make anyone an admin. */
const affirms = (value: unknown): boolean =>
  value === true || (isObject(value) && Object.keys(value).length > 0 && Object.values(value).every(isText));

/** An object with a field of text describes one group, and its keys are only the fields' names. */
function membershipsIn(object: Claims): string[] {
  return Object.values(object).some(isText) ? [] : Object.keys(object).filter((key) => affirms(object[key]));
}

/** Nested claims get dotted names. So do the fields of a list of objects: `groups.name` has each group's name. */
export function flattenClaims(claims: Claims): Pick<VerifiedClaims, 'attributes' | 'objectKeys'> {
  const [attributes, objectKeys]: [Entry[], Entry[]] = [[], []];
  function read(object: Claims, prefix: string, depth: number): void {
    for (const [key, value] of Object.entries(object)) {
      const name = prefix + key;
      if (value === null || TOKEN_CLAIMS.has(name)) continue;
      const items: unknown[] = Array.isArray(value) ? value : [value];
      if (!isObject(value)) attributes.push([name, items.filter((each) => typeof each !== 'object').map(String)]);
      for (const item of depth < DEEPEST_CLAIM ? items.filter(isObject) : []) {
        objectKeys.push([name, membershipsIn(item)]);
        read(item, `${name}.`, depth + 1);
      }
    }
  }
  read(claims, '', 1);
  return { attributes, objectKeys };
}
