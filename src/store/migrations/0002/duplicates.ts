// Fills `suspected_duplicates`: pairs of users who share an e-mail address or a user name, and so may be one person. It
// copies the pairs from `namesakes`, release 1.0.0's table for the same purpose, and adds the pairs that that release
// did not record.
import type { RawRow } from '../../engines/engine.js';
import { copyRows, readRows, writeRows } from '../move-rows.js';
import { buildTable, create, dropTable } from '../schema-steps.js';
import type { Database, Step } from '../steps.js';
import { refold } from './refold.js';

const NAMES = 'upgrade_names';
/** If more users than this share an address, it is taken to be a team's mailbox, and they are not paired. */
const MOST_USERS_PER_NAME = 20;

interface NamedUser {
  readonly tenant_id: string;
  readonly name_key: string;
  readonly user_id: string;
  readonly is_address: number;
  readonly directory_id: string | null;
  readonly created_at: number;
}

/**
 * Builds a temporary table of users' addresses and user names, sorted by name, so that one pass finds the shared ones.
 */
const collectNames = buildTable(NAMES, {
  columns: `
    "tenant_id" VARCHAR(36) NOT NULL,
    "name_key" VARCHAR(255) NOT NULL,
    "user_id" VARCHAR(36) NOT NULL,
    "is_address" BOOLEAN NOT NULL,
    "directory_id" VARCHAR(63),
    "created_at" BIGINT NOT NULL,
    PRIMARY KEY ("tenant_id", "name_key", "user_id")`,
  async fill(db, into) {
    const copy = (name: string, isAddress: string, where: string): Promise<void> =>
      copyRows(db, into, {
        select: `t.tenant_id, ${name}, t.id, ${isAddress}, t.directory_id, t.created_at`,
        from: 'users',
        key: ['id'],
        where: `t.status <> 'deactivated' AND ${where}`,
      });
    await copy('t.email_key', 'TRUE', 't.email_key IS NOT NULL');
    await copy('t.user_name_key', 'FALSE', `t.user_name_key <> COALESCE(t.email_key, '')`);
  },
});

/**
 * Pairs up users who share one name. `sameName` must be sorted by user id, so that `user_id` is the lower of each pair.
 */
function pairsAmong(sameName: readonly NamedUser[]): RawRow[] {
  if (sameName.length > MOST_USERS_PER_NAME) return [];
  return sameName.flatMap((one, index) =>
    sameName
      .slice(index + 1)
      .filter((other) => one.is_address || other.is_address)
      .filter((other) => one.directory_id === null || one.directory_id !== other.directory_id)
      .map((other) => ({
        tenant_id: one.tenant_id,
        user_id: one.user_id,
        other_id: other.user_id,
        name_key: one.name_key,
        // Release 1.0.0 recorded every name match at the moment that a directory created a user. So if an unrecorded
        // pair includes a directory's user, one of the two must have changed to this name later.
        by_address_change: Number(one.directory_id !== null || other.directory_id !== null),
        dismissed: 0,
        created_at: Math.max(one.created_at, other.created_at),
      })),
  );
}

async function pairByName(db: Database, into: string): Promise<void> {
  let sameName: NamedUser[] = [];
  for await (const rows of readRows<NamedUser>(db, {
    select: 't.*',
    from: NAMES,
    key: ['tenant_id', 'name_key', 'user_id'],
  })) {
    const pairs: RawRow[] = [];
    for (const row of rows) {
      if (row.name_key !== sameName[0]?.name_key || row.tenant_id !== sameName[0].tenant_id) {
        pairs.push(...pairsAmong(sameName));
        sameName = [];
      }
      if (sameName.length <= MOST_USERS_PER_NAME) sameName.push(row);
    }
    await writeRows(db, into, pairs);
  }
  await writeRows(db, into, pairsAmong(sameName));
}

/** A row of `namesakes`. Its "pushed" user is the one that a directory created. */
interface RecordedPair extends Record<'tenant_id' | 'pushed_user_id' | 'user_id' | 'name_key', string> {
  readonly email: string | null;
  readonly created_at: number;
  readonly pushed_at: number;
}

async function copyRecordedPairs(db: Database, into: string): Promise<void> {
  const batches = readRows<RecordedPair>(db, {
    select: 't.*, u.email, u.created_at, p.created_at AS pushed_at',
    from: 'namesakes',
    key: ['tenant_id', 'pushed_user_id', 'user_id'],
    join: 'LEFT JOIN users u ON u.id = t.user_id LEFT JOIN users p ON p.id = t.pushed_user_id',
  });
  for await (const rows of batches) {
    const pairs = rows.map((row) => {
      const [user_id, other_id] = [row.pushed_user_id, row.user_id].sort();
      return {
        tenant_id: row.tenant_id,
        user_id,
        other_id,
        name_key: refold(row.name_key, 255, [row.email]),
        by_address_change: 0,
        dismissed: 0,
        created_at: Math.max(row.created_at, row.pushed_at),
      };
    });
    await writeRows(db, into, pairs);
  }
}

export const DUPLICATE_STEPS: readonly Step[] = [
  collectNames,
  buildTable('suspected_duplicates', {
    columns: `
      "tenant_id" VARCHAR(36) NOT NULL,
      "user_id" VARCHAR(36) NOT NULL,
      "other_id" VARCHAR(36) NOT NULL,
      "name_key" VARCHAR(255) NOT NULL,
      "by_address_change" BOOLEAN NOT NULL,
      "dismissed" BOOLEAN NOT NULL,
      "created_at" BIGINT NOT NULL,
      PRIMARY KEY ("tenant_id", "user_id", "other_id")`,
    async fill(db, into) {
      await pairByName(db, into);
      // Written last, so that a pair that release 1.0.0 recorded replaces the same pair found by name.
      await copyRecordedPairs(db, into);
    },
  }),
  create('CREATE INDEX suspected_duplicates_by_other_id ON suspected_duplicates ("tenant_id", "other_id");'),
  dropTable(NAMES),
  dropTable('namesakes'),
];
