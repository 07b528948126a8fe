// Finds every user who has one of a newcomer's names. A sync's creates run one at a time under the tenant's lock, so
// the first also asks for those that wait behind it.
import { distinct } from '../../platform/collections.js';
import { padList, placeholders } from '../query/conditions.js';
import type { Connection } from '../engines/engine.js';
import { via } from '../query/plans.js';
import type { Reader, Writer } from '../query/rows.js';
import { directoryUsers } from '../tables/directory.js';
import { identityNames, users } from '../tables/people.js';

/** A link to an existing user voids the answers that were read ahead, so a longer reach would be wasted on a first sync. */
const NEWCOMERS_PER_READ = 16;

/** The keys are folded, well-formed text. An empty one matches nothing. */
export interface PendingCreate {
  readonly tenantId: string;
  /** The instance of the directory that pushes. */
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
 * Only ids: usually there is none, and describing a user's columns would be most of the reply.
 * An address leaves out the users whom `directory` holds, since thousands of those may share one mailbox.
 */
async function readNamed(
  connection: Connection,
  { tenantId, dialect }: Reader,
  directory: string,
  nameKeys: readonly string[],
  idKeys: readonly string[],
): Promise<Hit[]> {
  const [names, all] = [padList(distinct(nameKeys)), padList(distinct([...nameKeys, ...idKeys]))];
  const { rows } = await connection.query(
    `SELECT user_id AS id, user_name_key AS name_key
       FROM ${via(dialect, 'directory_users', 'directory_users_by_user_name_key_id_user_id')}
       WHERE tenant_id = ? AND user_name_key IN (${placeholders(all.length)})
     UNION ALL SELECT user_id, name_key FROM ${via(dialect, 'identity_names', 'identity_names_by_name_key')}
       WHERE tenant_id = ? AND name_key IN (${placeholders(all.length)})
     UNION ALL SELECT u.id, u.email_key FROM ${via(dialect, 'users u', 'users_by_email_key')}
       WHERE u.tenant_id = ? AND u.email_key IN (${placeholders(names.length)})
       AND (SELECT 1 FROM ${via(dialect, 'directory_users a', 'directory_users_by_user_id_state')}
         WHERE a.tenant_id = u.tenant_id AND a.user_id = u.id AND a.directory = ? AND a.state <> 'deleted' LIMIT 1) IS NULL`,
    [tenantId, ...all, tenantId, ...all, tenantId, ...names, directory],
  );
  return rows as unknown as Hit[];
}

/** The users with one of these folded names as an address, or one of the names or ids as an account's name. */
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

  /** Lets earlier creates ask for this one, until `create` ends. */
  async expect<T>(newcomer: PendingCreate, create: () => Promise<T>): Promise<T> {
    const name = queueOf(newcomer);
    this.#queues.set(name, (this.#queues.get(name) ?? new Set<PendingCreate>()).add(newcomer));
    try {
      return await create();
    } finally {
      this.#leave(newcomer);
    }
  }

  idsOfUsersNamedLike(db: Writer, newcomer: PendingCreate): Promise<string[]> {
    this.#leave(newcomer);
    const reach = { tables: [users, directoryUsers, identityNames], values: keysOf(newcomer).filter(Boolean) };
    return db.connection.seek(newcomer, reach, async (connection) => {
      const some = this.#withThoseBehind(newcomer);
      const names = some.flatMap(({ userNameKey, emailKey }) => [userNameKey, emailKey]);
      const ids = some.map(({ externalIdKey }) => externalIdKey);
      const hits = await readNamed(connection, db, newcomer.directory, names, ids);
      const idsFor = (keys: readonly string[]): string[] =>
        distinct(hits.filter(({ name_key }) => keys.includes(name_key)).map(({ id }) => id));
      return new Map(some.map((each) => [each, idsFor(keysOf(each))]));
    });
  }

  #withThoseBehind(newcomer: PendingCreate): PendingCreate[] {
    const some = [newcomer];
    for (const other of this.#queues.get(queueOf(newcomer)) ?? []) if (some.push(other) === NEWCOMERS_PER_READ) break;
    return some;
  }

  #leave(newcomer: PendingCreate): void {
    const queue = this.#queues.get(queueOf(newcomer));
    if (queue?.delete(newcomer) && queue.size === 0) this.#queues.delete(queueOf(newcomer));
  }
}
