// Converts the stored `*_key` columns to the current normal form (see refold.ts). Only rows that can differ are read.
import { fold } from '../../../access/fold.js';
import type { RawRow } from '../../engines/engine.js';
import { atomically, readRows, reviseRows, writeRows, type Selection } from '../move-rows.js';
import type { Step } from '../steps.js';
import { mayDiffer, refold, refoldAttributes, refoldNullable, textsIn } from './refold.js';

/** A row of text columns, of which those in `Nullable` may be null. */
type Texts<Always extends string, Nullable extends string> = Record<Always, string> & Record<Nullable, string | null>;

/** A step that applies `revise` to the rows in which one of the `folded` columns may normalise differently now. */
function refoldRows<Row extends RawRow>(
  folded: readonly string[],
  selection: Omit<Selection, 'where'>,
  revise: (row: Row) => Partial<Row>,
): Step {
  return (db) => reviseRows({ ...selection, where: mayDiffer(db.dialect, folded) }, revise)(db);
}

const users = refoldRows<Texts<'search_key', 'name' | 'email' | 'email_key' | 'user_name_key' | 'resource'>>(
  ['t.search_key'],
  {
    select: 't.id, t.name, t.email, t.email_key, t.user_name_key, t.search_key, d.resource',
    from: 'users',
    key: ['id'],
    join: 'LEFT JOIN directory_users d ON d.tenant_id = t.tenant_id AND d.id = t.id',
  },
  ({ name, email, resource, ...old }) => {
    const user_name_key = refoldNullable(old.user_name_key, 255, textsIn(resource));
    const searched = [name, email, user_name_key].map((text) => fold(text ?? '')).join('\n');
    const search_key = searched.slice(0, 800).toWellFormed();
    return { email_key: refoldNullable(old.email_key, 254, [email]), user_name_key, search_key };
  },
);

const resetLinks = refoldRows<Texts<'user_id', 'email' | 'email_key'>>(
  ['t.email_key'],
  {
    select: 't.tenant_id, t.user_id, t.email_key, u.email',
    from: 'reset_links',
    key: ['tenant_id', 'user_id'],
    join: 'LEFT JOIN users u ON u.id = t.user_id',
  },
  ({ email_key, email }) => ({ email_key: refoldNullable(email_key, 254, [email]) }),
);

const accounts = refoldRows<Texts<'user_name_key' | 'attributes' | 'resource', 'email' | 'email_key'>>(
  ['t.user_name_key', 't.email_key', 't.attributes'],
  {
    select: 't.tenant_id, t.id, t.directory, t.user_name_key, t.email_key, t.attributes, t.resource, u.email',
    from: 'directory_users',
    key: ['tenant_id', 'id', 'directory'],
    join: 'LEFT JOIN users u ON u.id = t.id',
  },
  (row) => ({
    user_name_key: refold(row.user_name_key, 255, textsIn(row.resource)),
    email_key: refoldNullable(row.email_key, 254, [row.email]),
    attributes: refoldAttributes(row.attributes),
  }),
);

const values = refoldRows<Texts<'attribute' | 'sub' | 'value_key', 'email_key' | 'resource'>>(
  ['t.value_key'],
  {
    select: 't.*, d.resource',
    from: 'directory_values',
    key: ['tenant_id', 'account_id', 'directory', 'attribute', 'entry', 'sub'],
    join: 'LEFT JOIN directory_users d ON d.tenant_id = t.tenant_id AND d.id = t.account_id',
  },
  (row) => {
    // The only stored value that is compared exactly.
    if (row.attribute === 'x509Certificates' && row.sub === 'value') return {};
    const value_key = refold(row.value_key, Infinity, textsIn(row.resource));
    return { value_key, email_key: row.email_key === null ? null : value_key.slice(0, 255).toWellFormed() };
  },
);

const groups = refoldRows<Texts<'name' | 'name_key', 'external_id' | 'external_id_key'>>(
  ['t.name_key', 't.external_id_key'],
  { select: 't.*', from: 'directory_groups', key: ['tenant_id', 'id', 'directory'] },
  (row) => ({
    name_key: refold(row.name_key, 512, [row.name]),
    external_id_key: refoldNullable(row.external_id_key, 255, [row.external_id]),
  }),
);

const CLAIM_KEY = ['tenant_id', 'user_id', 'connection_id', 'name_key'] as const;

/** `name_key` is in the primary key, so the row is deleted and inserted. Two spellings of a group become one row. */
const claimedGroups: Step = async (db) => {
  const where = mayDiffer(db.dialect, ['t.name_key']);
  const selection = { select: 't.*', from: 'claimed_groups', key: CLAIM_KEY, where };
  for await (const rows of readRows<Record<(typeof CLAIM_KEY)[number] | 'name', string>>(db, selection)) {
    await atomically(db, async () => {
      for (const row of rows) {
        const name_key = refold(row.name_key, 512, [row.name]);
        if (name_key === row.name_key) continue;
        await db.query(
          'DELETE FROM claimed_groups WHERE tenant_id = ? AND user_id = ? AND connection_id = ? AND name_key = ?',
          CLAIM_KEY.map((column) => row[column]),
        );
        await writeRows(db, 'claimed_groups', [{ ...row, name_key }]);
      }
    });
  }
};

export const KEY_STEPS: readonly Step[] = [users, resetLinks, accounts, values, groups, claimedGroups];
