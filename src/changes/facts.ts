// Loads the facts that `resolveAccess` needs (groups, claims, assignments and so on), with the same few queries for one
// user or for hundreds.
import type { Claims, DirectoryAccount, Facts } from '../access/model.js';
import { withEnclosingGroups } from '../access/nesting.js';
import { domainOfEmail } from '../platform/addresses.js';
import { distinct, groupBy } from '../platform/collections.js';
import { notFound } from '../platform/errors.js';
import { timeSliced } from '../platform/concurrency/time-slicing.js';
import type { Where } from '../store/query/conditions.js';
import type { Reader } from '../store/query/rows.js';
import type { Table } from '../store/tables/table.js';
import { directoryUsers, groupMembers, type DirectoryUserRow, type GroupMemberRow } from '../store/tables/directory.js';
import {
  assignments,
  claimedGroups,
  grants,
  identities,
  users,
  type IdentityRow,
  type UserRow,
} from '../store/tables/people.js';
import { groupsNamedBy, loadGroupTree } from './group-facts.js';

export interface Person {
  readonly user: UserRow;
  readonly facts: Facts;
  /** The user's directory accounts, including deleted ones, in the order in which they were linked. */
  readonly directoryAccounts: readonly DirectoryUserRow[];
}

export function liveInvite(user: UserRow, now: number): UserRow['invite'] {
  return user.invite_expires_at !== null && user.invite_expires_at > now ? user.invite : null;
}

export function toDirectoryAccount({ directory, email_key, roles, attributes }: DirectoryUserRow): DirectoryAccount {
  return { directory, domain: domainOfEmail(email_key ?? ''), roles, attributes };
}

/**
 * The accounts that can give roles. If any directory has the user as active, accounts that other directories have
 * deactivated are ignored.
 */
function accountsThatCount(accounts: readonly DirectoryUserRow[]): DirectoryUserRow[] {
  const active = accounts.filter(({ state }) => state === 'active');
  return active.length > 0 ? active : accounts.filter(({ state }) => state === 'inactive');
}

function membershipsThatCount(
  rows: readonly GroupMemberRow[],
  accounts: readonly DirectoryUserRow[],
): GroupMemberRow[] {
  const counting = accountsThatCount(accounts);
  return rows.filter(({ member_id, directory }) => {
    const own = accounts.find((account) => account.id === member_id && account.directory === directory);
    return own ? counting.includes(own) : counting.some(({ id }) => id === member_id);
  });
}

/** If a user has several identities at one connection, only the claims of the most recent sign-in count. */
function latestAtEachConnection(rows: readonly IdentityRow[]): IdentityRow[] {
  const oldestFirst = rows.toSorted((a, b) => (a.last_sign_in_at ?? 0) - (b.last_sign_in_at ?? 0));
  const latest = new Map(oldestFirst.map((row) => [row.connection_id, row]));
  return [...latest.values()].sort((a, b) => (a.connection_id < b.connection_id ? -1 : 1));
}

export async function withFacts(db: Reader, rows: readonly UserRow[]): Promise<Person[]> {
  async function byUser<Row extends { user_id: string }>(
    table: Table<Row, 'tenant'>,
    ids: readonly string[],
  ): Promise<Map<string, Row[]>> {
    return groupBy(await db.listAny(table, 'user_id', ids), (row) => row.user_id);
  }
  const everyone = rows.map((user) => user.id);
  const provisioned = rows.filter((user) => user.directory_state !== null).map((user) => user.id);
  const identitiesOf = await byUser(identities, everyone);
  const claimsOf = await byUser(claimedGroups, [...identitiesOf.keys()]);
  const assignmentsOf = await byUser(assignments, everyone);
  const grantsOf = await byUser(grants, everyone);
  const accountsOf = await byUser(directoryUsers, provisioned);
  const membershipsOf = await byUser(groupMembers, provisioned);
  const tree = await loadGroupTree(db, distinct([...membershipsOf.values()].flat().map((row) => row.group_id)));
  const namedBy = await groupsNamedBy(db, distinct([...claimsOf.values()].flat().map((row) => row.name_key)));

  const toClaims = ({ user_id, connection_id, roles, attributes }: IdentityRow): Claims => ({
    connection: connection_id,
    groups: (claimsOf.get(user_id) ?? [])
      .filter((row) => row.connection_id === connection_id)
      .map((row) => ({ name: row.name, directoryGroups: namedBy(row.name_key) })),
    roles,
    attributes,
  });
  const now = Date.now();
  return rows.map((user) => {
    const directoryAccounts = (accountsOf.get(user.id) ?? []).sort((a, b) => a.linked_at - b.linked_at);
    const direct = membershipsThatCount(membershipsOf.get(user.id) ?? [], directoryAccounts).flatMap(tree.groupOf);
    const facts: Facts = {
      active: user.status === 'active',
      provedDomain: user.email_proved && user.email !== null ? domainOfEmail(user.email) : null,
      guest: user.guest,
      override: user.override,
      invite: liveInvite(user, now),
      accounts: accountsThatCount(directoryAccounts).map(toDirectoryAccount),
      memberships: withEnclosingGroups(direct, tree.parentsOf),
      claims: latestAtEachConnection(identitiesOf.get(user.id) ?? [])
        .filter((identity) => !identity.claims_ended)
        .map(toClaims),
      assignments: assignmentsOf.get(user.id) ?? [],
      grants: grantsOf.get(user.id) ?? [],
    };
    return { user, facts, directoryAccounts };
  });
}

export async function loadPeople(db: Reader, ids: readonly string[]): Promise<Person[]> {
  return withFacts(db, await db.listAny(users, 'id', ids));
}

/** Throws a 404 if the tenant has no such user. */
export async function loadPerson(db: Reader, id: string): Promise<Person> {
  const [person] = await loadPeople(db, [id]);
  if (!person) throw notFound('user');
  return person;
}

/** Yields the users who match `where` with their facts, oldest first, a batch at a time. */
export function scanPeople(db: Reader, where: Where<UserRow> = {}): AsyncGenerator<Person[]> {
  async function* batches(): AsyncGenerator<Person[]> {
    for await (const rows of db.scan(users, where, 'id')) yield await withFacts(db, rows);
  }
  return timeSliced(batches());
}
