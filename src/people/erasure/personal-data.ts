// Gathers every name and id that a person has or had, from their rows and their audit events, for erasure to search
// for.
import { timeSliced } from '../../platform/concurrency/time-slicing.js';
import type { Reader } from '../../store/query/rows.js';
import { auditEvents, type AuditEventRow } from '../../store/tables/audit.js';
import { directoryUsers } from '../../store/tables/directory.js';
import { identities, mergedUsers, type UserRow } from '../../store/tables/people.js';
import { isAddress, loginsOf } from '../linking/evidence.js';
import { findWhenNamesBecameShared } from './name-holders.js';
import { isDistinctive, NameMatcher, type Names } from './name-matcher.js';

const EVENTS_AT_ONCE = 128;

export interface PersonalData {
  /** The user's id, then those of the users who were merged into them. */
  readonly ids: readonly string[];
  /** The SCIM ids that still refer to this person. */
  readonly scimIds: ReadonlySet<string>;
  /**
   * Every e-mail address, user name, subject, external id and full name, case-folded, with the time from which another
   * user also has it.
   */
  readonly names: Names;
  /** Matches only their e-mail addresses. */
  readonly addresses: NameMatcher;
  /** Matches e-mail addresses, full names and long ids. Used on free text, such as a reason or a note. */
  readonly distinctiveNames: NameMatcher;
  /** Their subjects, each in the form that `subjectKey` returns. */
  readonly subjects: ReadonlySet<string>;
  /** The IP addresses that they acted from. */
  readonly networkAddresses: ReadonlySet<string>;
  /** The admin keys that they made. */
  readonly keyIds: ReadonlySet<string>;
  /**
   * The ids of the HTTP requests that they made. Every audit event from such a request has their IP address, even if
   * its actor is someone else.
   */
  readonly requestIds: ReadonlySet<string>;
  /** The sequence numbers of the audit events whose actor or target they are. */
  readonly events: ReadonlySet<number>;
}

interface ScimNames {
  readonly displayName?: string;
  readonly name?: { readonly formatted?: string; readonly givenName?: string; readonly familyName?: string };
  readonly emails?: readonly { readonly value?: string }[];
}

/** A subject is unique only at its connection. */
export const subjectKey = (connection: string, subject: string): string => `${connection} ${subject}`;

const fieldOf = (value: unknown, key: string): unknown => (value as Record<string, unknown> | null)?.[key];

function addTexts(into: Set<string>, ...values: unknown[]): void {
  for (const value of values) if (typeof value === 'string' && value.trim() !== '') into.add(value.trim());
}

class Collector {
  /** Not only login names: also e-mail addresses, subjects and external ids. */
  readonly logins = new Set<string>();
  readonly displayNames = new Set<string>();
  readonly subjects = new Set<string>();
  readonly networkAddresses = new Set<string>();
  readonly keyIds = new Set<string>();
  readonly requestIds = new Set<string>();
  readonly events = new Set<number>();

  constructor(private readonly ids: readonly string[]) {}

  addSubject(connection: unknown, subject: unknown): void {
    if (typeof connection !== 'string' || typeof subject !== 'string') return;
    this.subjects.add(subjectKey(connection, subject));
    addTexts(this.logins, subject);
  }

  addResource({ displayName, name = {}, emails = [] }: ScimNames): void {
    addTexts(this.displayNames, displayName, name.formatted, `${name.givenName ?? ''} ${name.familyName ?? ''}`);
    addTexts(this.logins, ...emails.map(({ value }) => value));
  }

  addEventBy(event: AuditEventRow): void {
    this.#addLabel(event.actor_label);
    addTexts(this.requestIds, event.request_id);
    addTexts(this.networkAddresses, event.detail.ip);
    if (event.event_type === 'key.created') this.keyIds.add(event.target_id);
    this.events.add(event.sequence);
  }

  addEventAbout(event: AuditEventRow): void {
    const { event_type, data, detail } = event;
    this.#addLabel(event.target_label);
    this.#addLabel(fieldOf(data.merged_user, 'label'));
    if (event_type === 'user.merged') addTexts(this.displayNames, ...[detail.names].flat());
    this.addSubject(data.connection, detail.subject);
    for (const profile of event_type === 'user.updated' ? [data.old, data.new] : []) {
      addTexts(this.logins, fieldOf(profile, 'email'));
      addTexts(this.displayNames, fieldOf(profile, 'name'));
    }
    this.events.add(event.sequence);
  }

  /** A user's label in an audit event is their e-mail address or, failing that, their name or their id. */
  #addLabel(label: unknown): void {
    if (typeof label === 'string' && !this.ids.includes(label))
      addTexts(isAddress(label) ? this.logins : this.displayNames, label);
  }
}

async function* eventsOf(
  db: Reader,
  column: 'actor_id' | 'target_id',
  ids: readonly string[],
): AsyncGenerator<AuditEventRow> {
  for (const id of ids) {
    for await (const rows of timeSliced(db.scan(auditEvents, { [column]: id }, 'sequence', EVENTS_AT_ONCE)))
      yield* rows;
  }
}

export async function gatherPersonalData(db: Reader, user: UserRow): Promise<PersonalData> {
  const theirs = { user_id: user.id };
  const ids = [user.id, ...(await db.list(mergedUsers, theirs)).map(({ id }) => id).sort()];
  const found = new Collector(ids);
  addTexts(found.logins, user.email, user.user_name_key);
  addTexts(found.displayNames, user.name);
  const accounts = await db.list(directoryUsers, theirs);
  for (const account of accounts) {
    addTexts(found.logins, account.user_name_key, account.email_key, account.external_id);
    found.addResource(JSON.parse(account.resource) as ScimNames);
  }
  for (const identity of await db.list(identities, theirs)) {
    found.addSubject(identity.connection_id, identity.subject);
    addTexts(found.logins, ...loginsOf(identity));
  }
  for await (const event of eventsOf(db, 'actor_id', ids)) found.addEventBy(event);
  for await (const event of eventsOf(db, 'target_id', ids)) found.addEventAbout(event);

  // A directory may have passed their SCIM id to a new hire.
  const scimIds = new Set([...ids, ...accounts.map(({ id }) => id)]);
  for (const { id, user_id } of await db.listAny(directoryUsers, 'id', [...scimIds])) {
    if (user_id !== user.id) scimIds.delete(id);
  }
  const { logins, displayNames, subjects, networkAddresses, keyIds, requestIds, events } = found;
  const names = await findWhenNamesBecameShared(db, user.id, logins, displayNames);
  const matchers = {
    addresses: new NameMatcher(names, isAddress),
    distinctiveNames: new NameMatcher(names, isDistinctive),
  };
  return { ids, scimIds, names, ...matchers, subjects, networkAddresses, keyIds, requestIds, events };
}

/** Whether the two sets of data have the same search terms, so that a search for either finds the same rows. */
export function isSameSearch(left: PersonalData, right: PersonalData): boolean {
  const terms = ({ ids, scimIds, names, subjects, networkAddresses, keyIds }: PersonalData): string =>
    JSON.stringify(
      [ids, scimIds, names, subjects, networkAddresses, keyIds].map((each) => [...each].map(String).sort()),
    );
  return terms(left) === terms(right);
}
