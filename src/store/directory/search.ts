// One page of a directory's users or groups, with a true total. An index finds the page where it can. Otherwise the
// rows are tested a stretch at a time, because one long statement on SQLite would hold up every check.
import { groupBy } from '../../platform/collections.js';
import { FilterCompiler, GROUPS, USERS, type Condition, type Field, type Layout } from './filter.js';
import { hydrate, type Reader } from '../query/rows.js';
import type { DirectoryUserRow, GroupRow } from '../tables/directory.js';

/** Rows times terms. */
const TESTS_PER_STATEMENT = 2000;
const LOOK_UP_TERMS = 8;

export interface Search {
  /** The instance of the directory that asks. */
  readonly viewer: string;
  readonly condition: Condition | null;
  readonly sort: (Field & { readonly descending: boolean }) | null;
  readonly offset: number;
  readonly limit: number;
}

export interface Found<Row> {
  readonly rows: Row[];
  readonly total: number;
}

interface Match {
  readonly id: string;
  readonly sort_key: string | number | null;
}

/**
 * Of the rows under one SCIM id, a directory is shown its own. Until it has written one, it is shown another's, so that
 * a new provider can find what the old one pushed. Undefined if there is none, or if it has deleted its own.
 */
export function shownTo<Row extends { directory: string; state?: string }>(
  viewer: string,
  rows: readonly Row[],
): Row | undefined {
  const own = rows.filter(({ directory }) => directory === viewer);
  const served = (own.length > 0 ? own : rows).filter((row) => row.state !== 'deleted');
  return served.sort((a, b) => (a.directory < b.directory ? -1 : 1))[0];
}

function termsIn(condition: Condition | null): number {
  if (condition && 'parts' in condition) return condition.parts.reduce((sum, part) => sum + termsIn(part), 1);
  return condition && 'part' in condition ? termsIn(condition.part) : 1;
}

/** Undefined if no index serves the search. */
async function lookUp<Row>(
  db: Reader,
  layout: Layout<Row>,
  { viewer, condition, sort, offset, limit }: Search,
): Promise<Found<Row> | undefined> {
  if (sort || termsIn(condition) > LOOK_UP_TERMS) return undefined;
  const sql = new FilterCompiler(layout, db, viewer);
  let from = sql.from();
  if (condition) {
    const shortcut = sql.shortcut(condition);
    if (shortcut === undefined) return undefined;
    from += ` AND ${shortcut} AND ${sql.condition(condition)}`;
  }
  const page = `SELECT r.* ${from} ORDER BY r.id LIMIT ${Math.trunc(limit)} OFFSET ?`;
  const rows = (await db.connection.query(page, [...sql.parameters, offset])).rows.map((row) =>
    hydrate(layout.table, row),
  );
  const isLastPage = rows.length < limit && (rows.length > 0 || offset === 0);
  if (isLastPage) return { rows, total: offset + rows.length };
  const counted = await db.connection.query(`SELECT COUNT(*) AS total ${from}`, sql.parameters);
  return { rows, total: Number(counted.rows[0]?.total) };
}

/** Every match, in the order of the ids. */
async function scan<Row>(db: Reader, layout: Layout<Row>, { viewer, condition, sort }: Search): Promise<Match[]> {
  const stretch = Math.ceil(TESTS_PER_STATEMENT / (termsIn(condition) + 1));
  const matches: Match[] = [];
  for (let after = ''; ;) {
    const sql = new FilterCompiler(layout, db, viewer);
    const { rows } = await db.connection.query(
      `SELECT r.id AS id, ${sort ? sql.value(sort) : 'NULL'} AS sort_key,
         CASE WHEN ${condition ? sql.condition(condition) : '1 = 1'} THEN 1 ELSE 0 END AS hit
       ${sql.from()} AND r.id > ${sql.bind(after)} ORDER BY r.id LIMIT ${stretch}`,
      sql.parameters,
    );
    const tested = rows as unknown as (Match & { hit: number })[];
    for (const { id, sort_key: key, hit } of tested) {
      // As bytes, text compares by code point, as it does in a filter.
      if (hit) matches.push({ id, sort_key: typeof key === 'string' ? Buffer.from(key).toString('latin1') : key });
    }
    if (tested.length < stretch) return matches;
    after = tested.at(-1)?.id ?? '';
  }
}

/** No value sorts last (RFC 7644 3.4.2.3). */
function ascending({ sort_key: left }: Match, { sort_key: right }: Match): number {
  if (left === right) return 0;
  return left === null || (right !== null && left > right) ? 1 : -1;
}

async function search<Row extends DirectoryUserRow | GroupRow>(
  db: Reader,
  layout: Layout<Row>,
  request: Search,
): Promise<Found<Row>> {
  const found = await lookUp(db, layout, request);
  if (found) return found;
  const { sort, offset, limit } = request;
  const matches = await scan(db, layout, request);
  if (sort) matches.sort(ascending);
  if (sort?.descending) matches.reverse();
  const ids = matches.slice(offset, offset + limit).map(({ id }) => id);
  const byId = groupBy(await db.listAny(layout.table, 'id', ids as Row['id'][]), (row) => row.id);
  return { rows: ids.flatMap((id) => shownTo(request.viewer, byId.get(id) ?? []) ?? []), total: matches.length };
}

export function searchDirectoryUsers(db: Reader, request: Search): Promise<Found<DirectoryUserRow>> {
  return search(db, USERS, request);
}

export function searchGroups(db: Reader, request: Search): Promise<Found<GroupRow>> {
  return search(db, GROUPS, request);
}
