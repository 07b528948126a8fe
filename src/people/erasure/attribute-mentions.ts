// Removes an erased person from other users' directory and sign-in attributes, such as `manager`.
import { fold } from '../../access/fold.js';
import type { Attributes } from '../../access/model.js';
import type { Writer } from '../../store/query/rows.js';
import { directoryUsers, directoryValues, type DirectoryUserRow } from '../../store/tables/directory.js';
import { identities, type IdentityRow } from '../../store/tables/people.js';
import { editOf, type Edit } from './edits.js';
import type { PersonalData } from './personal-data.js';

/** Never scrubbed: these describe the account's own user, even if the erased person had the same values. */
const OWN_ATTRIBUTES = ['username', 'externalid', 'emails', 'name', 'displayname', 'nickname', 'roles'];
/**
 * Searched only for e-mail addresses, not for names. Otherwise erasing a user called "Customer Support" would remove
 * that department from everyone else.
 */
const ORGANISATIONAL_ATTRIBUTES = [
  'department',
  'division',
  'organization',
  'costcenter',
  'title',
  'usertype',
  'addresses',
  'entitlements',
  'groups',
];

type MentionTest = (attribute: string, value: string) => boolean;

/**
 * The top-level attribute of a path, case-folded: "manager" for
 * "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User:manager.value".
 */
const topLevelAttributeOf = (path: string): string => fold(path.slice(path.lastIndexOf(':') + 1).split('.')[0] ?? '');

/** Whether this value of someone else's attribute names the person. `time` is when the value was written. */
export function attributeMentions(person: PersonalData, attribute: string, value: string, time: number): boolean {
  const names = ORGANISATIONAL_ATTRIBUTES.includes(topLevelAttributeOf(attribute))
    ? person.addresses
    : person.distinctiveNames;
  return names.isIn(value, time);
}

function mentionTestFor(person: PersonalData, attributes: Attributes, now: number): MentionTest {
  const isTheirId = (value: string): boolean => person.scimIds.has(value);
  // A name maps to Infinity if no other user has it.
  const isTheirLogin = (value: string): boolean => person.names.get(fold(value)) === Infinity;
  const reportsToThem = (attributes.manager ?? []).some((value) => isTheirId(value) || isTheirLogin(value));
  return (path, value) => {
    const attribute = topLevelAttributeOf(path);
    if (OWN_ATTRIBUTES.includes(attribute) || isTheirId(value)) return false;
    return (attribute === 'manager' && reportsToThem) || attributeMentions(person, path, value, now);
  };
}

function scrubAttributes(attributes: Attributes, isMention: MentionTest): Attributes {
  return Object.fromEntries(
    Object.entries(attributes).flatMap(([name, values]) => {
      const kept = values.filter((value) => !isMention(name, value));
      return kept.length === 0 && values.length > 0 ? [] : [[name, kept]];
    }),
  );
}

/** Removes the matching strings from a JSON value. Returns undefined if nothing is left of it. */
function scrubValue(attribute: string, value: unknown, isMention: MentionTest): unknown {
  if (typeof value === 'string') return isMention(attribute, value) ? undefined : value;
  if (value === null || typeof value !== 'object' || Object.keys(value).length === 0) return value;
  const kept = Object.entries(value)
    .map(([key, each]) => [key, scrubValue(attribute, each, isMention)] as const)
    .filter(([, each]) => each !== undefined);
  if (kept.length === 0) return undefined;
  return Array.isArray(value) ? kept.map(([, each]) => each) : Object.fromEntries(kept);
}

function scrubResource(resource: object, isMention: MentionTest): object {
  const scrubbed = (key: string, value: unknown): unknown =>
    key.includes(':') ? scrubResource(value as object, isMention) : scrubValue(key, value, isMention);
  return Object.fromEntries(Object.entries(resource).map(([key, value]) => [key, scrubbed(key, value)]));
}

/** The writes that remove the person from another user's directory account. */
export function accountEdits(person: PersonalData, account: DirectoryUserRow, now: number): Edit[] {
  const isMention = mentionTestFor(person, account.attributes, now);
  const resource = JSON.stringify(scrubResource(JSON.parse(account.resource) as object, isMention));
  if (resource === account.resource) return [];
  async function dropValues(db: Writer): Promise<void> {
    const key = { account_id: account.id, directory: account.directory };
    for (const { attribute, entry, sub, value_key } of await db.list(directoryValues, key)) {
      if (isMention(attribute, value_key)) await db.delete(directoryValues, { ...key, attribute, entry, sub });
    }
  }
  const revised = { revision: account.revision + 1, updated_at: now };
  const attributes = scrubAttributes(account.attributes, isMention);
  return [...editOf(directoryUsers, account, { resource, attributes, ...revised }), dropValues];
}

/** The writes that remove the person from the attributes of another user's last sign-in. */
export function identityEdits(person: PersonalData, identity: IdentityRow, now: number): Edit[] {
  const attributes = scrubAttributes(identity.attributes, mentionTestFor(person, identity.attributes, now));
  return editOf(identities, identity, { attributes });
}
