// The two reads that most SCIM requests need: the credential, and a user by `userName`. Concurrent requests share one
// statement, even across tenants.
import { distinct, groupBy } from '../../platform/collections.js';
import { LIST_LIMIT, padList, placeholders } from '../query/conditions.js';
import { GROUP_OF_MEMBERSHIP, type Membership } from './queries.js';
import { thenJoin, withIndex } from '../query/plans.js';
import { sql, type Sql } from '../query/sql.js';
import { BatchedReads } from '../query/batched-reads.js';
import {
  directories,
  directoryCredentials,
  directoryUsers,
  groupMembers,
  groups,
  type DirectoryCredentialRow,
  type DirectoryRow,
  type DirectoryUserRow,
} from '../tables/directory.js';
import { tenants } from '../tables/tenants.js';
import type { View } from '../query/view.js';

const NAMES_PER_READ = 32;

export interface PresentedCredential
  extends
    Pick<DirectoryCredentialRow, 'id' | 'directory_id' | 'kind' | 'expires_at' | 'secret_hash'>,
    Pick<DirectoryRow, 'instance' | 'name' | 'status'> {
  readonly tenant_id: string;
  readonly slug: string;
  /** Above zero while the tenant is suspended or retired. */
  readonly out_of_service: number;
}

/** Finds a SCIM credential by the hash of its secret. */
export type CredentialFinder = BatchedReads<string, PresentedCredential | undefined>;

export function credentialFinder({ installation: { connection, dialect } }: View): CredentialFinder {
  const select = sql`SELECT c.secret_hash, c.tenant_id, c.id, c.directory_id, c.kind, c.expires_at,
      d.instance, d.name, d.status, t.slug, t.suspended + t.retired AS out_of_service${dialect.readOnlyProbe}
    FROM ${directoryCredentials} c ${thenJoin(dialect, directories, 'd')} ${thenJoin(dialect, tenants, 't')}
    WHERE d.tenant_id = c.tenant_id AND d.id = c.directory_id AND t.id = c.tenant_id AND c.secret_hash`;
  return new BatchedReads('SCIM requests', LIST_LIMIT, async (hashes) => {
    const list = padList(distinct(hashes));
    const rows = await connection.read<PresentedCredential>(sql`${select} IN (${placeholders(list.length)})`, list);
    const byHash = new Map(rows.map((row) => [row.secret_hash, row]));
    return (hash) => byHash.get(hash);
  });
}

/** The columns of a stored user that a SCIM reply needs. */
export type ShownUser = Pick<
  DirectoryUserRow,
  'id' | 'directory' | 'revision' | 'created_at' | 'updated_at' | 'resource'
>;

export interface UserWithGroups {
  readonly user: ShownUser;
  readonly memberships: readonly Membership[];
}

/** Finds the accounts, in all of a tenant's directories, that have this `userName`. */
export type UserFinder = BatchedReads<readonly [tenantId: string, userNameKey: string], UserWithGroups[]>;

/** A row of the result: an account, or one of its memberships. */
type Found = Pick<ShownUser, 'id' | 'directory'> & { tenant_id: string; user_name_key: string } & (
    (ShownUser & { group_id: null }) | Membership
  );

export function userFinder({ installation: { connection, dialect } }: View): UserFinder {
  const accountsByName = withIndex(dialect, directoryUsers, 'r', 'directory_users_by_user_name_key_id_user_id');
  const probe = dialect.readOnlyProbe;
  // In a first sync most names are not found. A row of nulls makes sure that the columns of `readOnlyProbe`, which say
  // whether the server is read-only, still come back.
  const blankRow = probe.hasReadOnlyProbe ? sql` UNION ALL SELECT ${Array(10).fill('NULL').join()}${probe}` : '';
  const key = 'r.tenant_id, r.user_name_key, r.id, r.directory';
  const selectAccounts = sql`SELECT ${key}, r.revision, r.created_at, r.updated_at, r.resource,
      NULL AS group_id, NULL AS name${probe}
    FROM ${accountsByName} WHERE r.state <> 'deleted' AND`;
  const selectGroups = sql`SELECT ${key}, NULL, NULL, NULL, NULL, m.group_id, g.name${probe} FROM ${accountsByName}
    ${thenJoin(dialect, groupMembers, 'm', 'group_members_by_user_id')} ${thenJoin(dialect, groups, 'g')}
    WHERE m.tenant_id = r.tenant_id AND m.user_id = r.user_id AND m.member_id = r.id AND ${GROUP_OF_MEMBERSHIP} AND`;
  const build = (nameCount: number): Sql => {
    const anyName = `(${Array(nameCount).fill('(r.tenant_id = ? AND r.user_name_key = ?)').join(' OR ')})`;
    return sql`${selectAccounts} ${anyName} UNION ALL ${selectGroups} ${anyName}${blankRow}`;
  };
  const byNameCount: Sql[] = [];
  return new BatchedReads('SCIM requests', NAMES_PER_READ, async (names) => {
    const values = ([] as string[]).concat(...names);
    const statement = (byNameCount[names.length] ??= build(names.length));
    const rows = await connection.read<Found>(statement, values.concat(values));
    const byName = groupBy(rows, (row) => row.tenant_id + row.user_name_key);
    return ([tenantId, userNameKey]): UserWithGroups[] => {
      const found = byName.get(tenantId + userNameKey) ?? [];
      const memberships = found.filter((row) => row.group_id !== null);
      return found
        .filter((row) => row.group_id === null)
        .map((user) => ({ user, memberships: memberships.filter(({ id }) => id === user.id) }));
    };
  });
}
