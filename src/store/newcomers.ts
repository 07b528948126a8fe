// Finds every row that a pushed user could be, or could clash with. A sync's creates run one at a time under the
// tenant's lock, so the first also asks for those that wait behind it.
import { distinct } from '../platform/collections.js';
import { padList, placeholders } from './conditions.js';
import type { Connection } from './engine.js';
import { via } from './plans.js';
import type { Writer } from './rows.js';
import { identities, users, type UserRow } from './tables/people.js';

/** An adoption voids the answers that were read ahead, so a longer reach would be wasted on a first sync. */
const NEWCOMERS_PER_READ = 16;

/** The keys are well-formed text. An empty one matches nothing. */
export interface Newcomer {
  readonly tenantId: string;
  readonly directoryId: string;
  readonly userNameKey: string;
  readonly emailKey: string;
  readonly subjectHash: string;
}

interface Likenesses<User> {
  readonly named: User[];
  readonly linked: User[];
}

interface Hit {
  readonly id: string;
  readonly kind: 'user_name' | 'email' | 'former_email' | 'subject';
  readonly value: string;
}

/** Only ids: usually there is none, and describing a user's columns would be most of the reply. */
async function readLikenesses(
  connection: Connection,
  { tenantId, dialect }: Writer,
  connectionId: string,
  newcomers: readonly Newcomer[],
): Promise<Map<Newcomer, Likenesses<string>>> {
  const all = padList(newcomers);
  const [names, list] = [all.map((each) => each.userNameKey), placeholders(all.length)];
  const { rows } = await connection.query(
    `SELECT id, 'user_name' AS kind, user_name_key AS value FROM ${via(dialect, 'users', 'users_by_user_name_key')}
       WHERE tenant_id = ? AND user_name_key IN (${list})
     UNION ALL SELECT id, CASE WHEN directory_state IS NULL THEN 'email' ELSE 'former_email' END, email_key
       FROM ${via(dialect, 'users', 'users_by_email_key')} WHERE tenant_id = ? AND email_key IN (${list}, ${list})
       AND (directory_state IS NULL OR directory_state = 'deleted')
     UNION ALL SELECT user_id, 'subject', subject_hash
       FROM ${via(dialect, 'identities', 'identities_by_connection_id_subject_hash')}
       WHERE tenant_id = ? AND connection_id = ? AND subject_hash IN (${list})`,
    [
      ...[tenantId, ...names],
      ...[tenantId, ...names, ...all.map((each) => each.emailKey)],
      ...[tenantId, connectionId, ...all.map((each) => each.subjectHash)],
    ],
  );
  const idsBy = (value: string, ...kinds: Hit['kind'][]): string[] =>
    (rows as unknown as Hit[]).filter((hit) => hit.value === value && kinds.includes(hit.kind)).map(({ id }) => id);
  const likenessesOf = ({ userNameKey, emailKey, subjectHash }: Newcomer): Likenesses<string> => ({
    named: distinct([...idsBy(userNameKey, 'user_name', 'email'), ...idsBy(emailKey, 'email', 'former_email')]),
    linked: idsBy(subjectHash, 'subject'),
  });
  return new Map(newcomers.map((newcomer) => [newcomer, likenessesOf(newcomer)]));
}

const queueOf = ({ tenantId, directoryId }: Newcomer): string => `${tenantId} ${directoryId}`;

export class Newcomers {
  readonly #queues = new Map<string, Set<Newcomer>>();

  /** Lets earlier creates ask for this one, until `create` ends. */
  async expect<T>(newcomer: Newcomer, create: () => Promise<T>): Promise<T> {
    const name = queueOf(newcomer);
    this.#queues.set(name, (this.#queues.get(name) ?? new Set<Newcomer>()).add(newcomer));
    try {
      return await create();
    } finally {
      this.#leave(newcomer);
    }
  }

  /** `connectionId` is the connection that the directory names. */
  async likenessesOf(db: Writer, newcomer: Newcomer, connectionId: string): Promise<Likenesses<UserRow>> {
    this.#leave(newcomer);
    const { named, linked } = await db.connection.seek(
      newcomer,
      { tables: [users, identities], values: [newcomer.userNameKey, newcomer.emailKey, newcomer.subjectHash] },
      (connection) => readLikenesses(connection, db, connectionId, this.#withThoseBehind(newcomer)),
    );
    const rows = await db.listAny(users, 'id', distinct([...named, ...linked]));
    const usersOf = (ids: string[]): UserRow[] => ids.flatMap((id) => rows.find((row) => row.id === id) ?? []);
    return { named: usersOf(named), linked: usersOf(linked) };
  }

  #withThoseBehind(newcomer: Newcomer): Newcomer[] {
    const some = [newcomer];
    for (const other of this.#queues.get(queueOf(newcomer)) ?? []) if (some.push(other) === NEWCOMERS_PER_READ) break;
    return some;
  }

  #leave(newcomer: Newcomer): void {
    const queue = this.#queues.get(queueOf(newcomer));
    if (queue?.delete(newcomer) && queue.size === 0) this.#queues.delete(queueOf(newcomer));
  }
}
