// Before a directory creates a user, finds the existing users with the same `userName`, e-mail address or `externalId`.
//
// During a sync, many creates wait for the tenant's lock and then run one at a time. The first to run prefetches the
// results for those that are still pending, so that they share one query. Measured with 8 connections, SCIM creates on
// MariaDB are about 1.9 times as fast with `readWithPrefetch` as with a plain read. On SQLite it makes no difference.
import { distinct } from '../../platform/collections.js';
import { padList, placeholders } from '../query/conditions.js';
import type { ReadConnection } from '../engines/engine.js';
import { withIndex } from '../query/plans.js';
import type { Reader, Writer } from '../query/rows.js';
import { sql } from '../query/sql.js';
import { directoryUsers } from '../tables/directory.js';
import { identityNames, users } from '../tables/people.js';

/**
 * Linking an account to an existing user empties the prefetch cache, so prefetching further ahead would often be
 * wasted.
 */
const CREATES_PER_READ = 16;

/**
 * A SCIM create that is waiting for the lock. Its keys are normalised by `fold`, and must be well-formed Unicode. An
 * empty key matches nothing.
 */
export interface PendingCreate {
  readonly tenantId: string;
  /** The instance id of the directory that is creating the user. */
  readonly directory: string;
  readonly userNameKey: string;
  readonly emailKey: string;
  readonly externalIdKey: string;
}

interface Hit {
  readonly id: string;
  readonly name_key: string;
}

/**
 * Selects only ids, because usually nothing matches, and the metadata of a user's columns would be most of the reply.
 * A match by address leaves out users who are already in `directory`, since thousands of those may share one mailbox.
 */
function readNamed(
  connection: ReadConnection,
  { tenantId, dialect }: Reader,
  directory: string,
  nameKeys: readonly string[],
  idKeys: readonly string[],
): Promise<Hit[]> {
  const [names, all] = [padList(distinct(nameKeys)), padList(distinct([...nameKeys, ...idKeys]))];
  return connection.read<Hit>(
    sql`SELECT r.user_id AS id, r.user_name_key AS name_key
      FROM ${withIndex(dialect, directoryUsers, 'r', 'directory_users_by_user_name_key_id_user_id')}
      WHERE r.tenant_id = ? AND r.user_name_key IN (${placeholders(all.length)})
    UNION ALL SELECT n.user_id, n.name_key FROM ${withIndex(dialect, identityNames, 'n', 'identity_names_by_name_key')}
      WHERE n.tenant_id = ? AND n.name_key IN (${placeholders(all.length)})
    UNION ALL SELECT u.id, u.email_key FROM ${withIndex(dialect, users, 'u', 'users_by_email_key')}
      WHERE u.tenant_id = ? AND u.email_key IN (${placeholders(names.length)})
      AND (SELECT 1 FROM ${withIndex(dialect, directoryUsers, 'a', 'directory_users_by_user_id_state')}
        WHERE a.tenant_id = u.tenant_id AND a.user_id = u.id AND a.directory = ? AND a.state <> 'deleted'
        LIMIT 1) IS NULL`,
    [tenantId, ...all, tenantId, ...all, tenantId, ...names, directory],
  );
}

/** The users whose address is one of `nameKeys`, or who have an account named by one of `nameKeys` or `idKeys`. */
export async function idsOfUsersNamed(
  db: Reader,
  nameKeys: readonly string[],
  idKeys: readonly string[] = [],
): Promise<string[]> {
  const wellFormed = (keys: readonly string[]): string[] => keys.map((key) => key.toWellFormed());
  const hits = await readNamed(db.connection, db, '', ['', ...wellFormed(nameKeys)], wellFormed(idKeys));
  return distinct(hits.map(({ id }) => id));
}

const keysOf = ({ userNameKey, emailKey, externalIdKey }: PendingCreate): string[] => [
  userNameKey,
  emailKey,
  externalIdKey,
];
const queueOf = ({ tenantId, directory }: PendingCreate): string => `${tenantId} ${directory}`;

export class PendingCreates {
  readonly #queues = new Map<string, Set<PendingCreate>>();

  /** Runs `create`. While it waits, creates that are ahead of it may prefetch its result. */
  async whilePending<T>(pending: PendingCreate, create: () => Promise<T>): Promise<T> {
    const name = queueOf(pending);
    this.#queues.set(name, (this.#queues.get(name) ?? new Set<PendingCreate>()).add(pending));
    try {
      return await create();
    } finally {
      this.#dequeue(pending);
    }
  }

  idsOfUsersNamedLike(db: Writer, pending: PendingCreate): Promise<string[]> {
    this.#dequeue(pending);
    const filter = { tables: [users, directoryUsers, identityNames], values: keysOf(pending).filter(Boolean) };
    return db.connection.readWithPrefetch(pending, filter, async (connection) => {
      const batch = this.#batchStartingWith(pending);
      const names = batch.flatMap(({ userNameKey, emailKey }) => [userNameKey, emailKey]);
      const ids = batch.map(({ externalIdKey }) => externalIdKey);
      const hits = await readNamed(connection, db, pending.directory, names, ids);
      const idsFor = (keys: readonly string[]): string[] =>
        distinct(hits.filter(({ name_key }) => keys.includes(name_key)).map(({ id }) => id));
      return new Map(batch.map((each) => [each, idsFor(keysOf(each))]));
    });
  }

  #batchStartingWith(pending: PendingCreate): PendingCreate[] {
    const batch = [pending];
    for (const other of this.#queues.get(queueOf(pending)) ?? []) if (batch.push(other) === CREATES_PER_READ) break;
    return batch;
  }

  #dequeue(pending: PendingCreate): void {
    const queue = this.#queues.get(queueOf(pending));
    if (queue?.delete(pending) && queue.size === 0) this.#queues.delete(queueOf(pending));
  }
}
