// Flattens JSON claims into named lists of strings, the same shape as SAML attributes.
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

/**
 * Whether a key with this value means membership. The value must be `true`, or a map of strings like Zitadel's map of
 * organisations. `{ "admin": { "member": false } }` must not make anyone an admin.
 */
const meansMembership = (value: unknown): boolean =>
  value === true || (isObject(value) && Object.keys(value).length > 0 && Object.values(value).every(isText));

/**
 * The keys of an object that name groups. An object with a string or number field, such as `{ "name": "Sales" }`,
 * describes a single group, so its keys are not group names.
 */
function membershipsIn(object: Claims): string[] {
  return Object.values(object).some(isText) ? [] : Object.keys(object).filter((key) => meansMembership(object[key]));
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
