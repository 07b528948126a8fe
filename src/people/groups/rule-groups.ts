// Looks up the groups that role-mapping rules refer to: whether each exists, and its current name.
import { fold } from '../../access/fold.js';
import type { Rule } from '../../access/model.js';
import { chunks, distinct } from '../../platform/collections.js';
import { LIST_LIMIT } from '../../store/query/conditions.js';
import type { Reader } from '../../store/query/rows.js';
import { groups } from '../../store/tables/directory.js';
import { claimedGroups } from '../../store/tables/people.js';
import { keysOf } from './directory-groups.js';

const CLAIMS_PER_READ = 2000;

/** The case-folded name or id by which a rule refers to a group. Empty if the rule is not about a group. */
const groupKeyOf = ({ match }: Rule): string[] => ('group' in match ? [fold(match.group)] : []);

function without(keys: readonly string[], found: readonly string[]): string[] {
  const known = new Set(found);
  return keys.filter((key) => !known.has(key));
}

/** The keys that match no group that a directory has pushed. */
async function notPushed(db: Reader, keys: readonly string[]): Promise<readonly string[]> {
  let rest = keys;
  for (const column of ['name_key', 'external_id_key', 'id'] as const)
    rest = without(rest, keysOf(await db.listAny(groups, column, rest)));
  return rest;
}

/**
 * The keys that no sign-in has claimed as a group. A claimed group has a row for each member, so every read is limited,
 * and asks only for the names that have not been found yet.
 */
async function notClaimed(db: Reader, keys: readonly string[]): Promise<string[]> {
  if (keys.length === 0) return [];
  const namesIn = (rows: readonly { name_key: string }[]): string[] => rows.map(({ name_key }) => name_key);
  // The claims of the first few users name most of the large groups, which would otherwise take a read each.
  const sample = await db.list(claimedGroups, {}, { orderBy: ['user_id'], limit: CLAIMS_PER_READ });
  const missing: string[] = [];
  for (let rest of chunks(without(keys, namesIn(sample)), LIST_LIMIT)) {
    for (let more = sample.length === CLAIMS_PER_READ; more && rest.length > 0;) {
      const rows = await db.list(claimedGroups, { name_key: rest }, { limit: CLAIMS_PER_READ });
      rest = without(rest, namesIn(rows));
      more = rows.length === CLAIMS_PER_READ;
    }
    missing.push(...rest);
  }
  return missing;
}

/** The rules whose group is unknown: no directory has it by name, `externalId` or id, and no sign-in has claimed it. */
export async function rulesWithoutGroup(db: Reader, rules: readonly Rule[]): Promise<Rule[]> {
  const missing = new Set(await notClaimed(db, await notPushed(db, distinct(rules.flatMap(groupKeyOf)))));
  return rules.filter((rule) => groupKeyOf(rule).some((key) => missing.has(key)));
}

/** Maps the id of each rule that refers to a pushed group by its id to that group's current name. */
export async function currentGroupNames(db: Reader, rules: readonly Rule[]): Promise<Map<string, string>> {
  const rows = await db.listAny(groups, 'id', distinct(rules.flatMap(groupKeyOf)));
  // If directories name a group differently, use the first directory's name, as the list of groups does.
  rows.sort((a, b) => (a.directory < b.directory ? -1 : 1));
  return new Map(
    rules.flatMap((rule) => {
      const [key] = groupKeyOf(rule);
      const group = rows.find(({ id }) => id === key);
      return group ? [[rule.id, group.name] as const] : [];
    }),
  );
}
