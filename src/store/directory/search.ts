// One page of a directory's users or groups, with an exact total. An index finds the page where it can. Otherwise the
// rows are tested a batch at a time, because one long statement on SQLite would hold up every access check.
import { groupBy } from '../../platform/collections.js';
import { FilterCompiler, GROUPS, USERS, type Condition, type Field, type ResourceMapping } from './filter.js';
import { hydrate, type Reader } from '../query/rows.js';
import { sql } from '../query/sql.js';
import type { DirectoryUserRow, GroupRow } from '../tables/directory.js';

/** The most work in one statement of a scan: the number of rows times the number of terms in the filter. */
const TESTS_PER_STATEMENT = 2000;
/** A filter with more terms is scanned, even if an index could serve it. */
const LOOK_UP_TERMS = 8;

export interface Search {
  /** The instance id of the directory that is making the request. */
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
 * Several directories can each have a row for one SCIM id. This picks the row that the directory `viewer` sees: its
 * own or, until it has written one, another directory's, so that a new provider can find what the old one pushed.
 * Undefined if there is no row, or if the viewer has deleted its own.
 */
export function shownTo<Row extends { directory: string; state?: string }>(
  viewer: string,
  rows: readonly Row[],
): Row | undefined {
  const own = rows.filter(({ directory }) => directory === viewer);
  const live = (own.length > 0 ? own : rows).filter((row) => row.state !== 'deleted');
  return live.sort((a, b) => (a.directory < b.directory ? -1 : 1))[0];
}

function termsIn(condition: Condition | null): number {
  if (condition && 'parts' in condition) return condition.parts.reduce((sum, part) => sum + termsIn(part), 1);
  return condition && 'part' in condition ? termsIn(condition.part) : 1;
}

/** Undefined if no index serves the search. */
async function lookUp<Row>(
  db: Reader,
  mapping: ResourceMapping<Row>,
  { viewer, condition, sort, offset, limit }: Search,
): Promise<Found<Row> | undefined> {
  if (sort || termsIn(condition) > LOOK_UP_TERMS) return undefined;
  const filter = new FilterCompiler(mapping, db, viewer);
  let from = filter.from();
  if (condition) {
    const indexed = filter.indexedTest(condition);
    if (indexed === undefined) return undefined;
    from = sql`${from} AND ${indexed} AND ${filter.condition(condition)}`;
  }
  const page = sql`SELECT r.* ${from} ORDER BY r.id LIMIT ${Math.trunc(limit)} OFFSET ?`;
  const rows = (await db.connection.read(page, [...filter.parameters, offset])).map((row) =>
    hydrate(mapping.table, row),
  );
  const isLastPage = rows.length < limit && (rows.length > 0 || offset === 0);
  if (isLastPage) return { rows, total: offset + rows.length };
  const [counted] = await db.connection.read(sql`SELECT COUNT(*) AS total ${from}`, filter.parameters);
  return { rows, total: Number(counted?.total) };
}

/** Every match, in the order of the ids. */
async function scan<Row>(
  db: Reader,
  mapping: ResourceMapping<Row>,
  { viewer, condition, sort }: Search,
): Promise<Match[]> {
  const batchSize = Math.ceil(TESTS_PER_STATEMENT / (termsIn(condition) + 1));
  const matches: Match[] = [];
  for (let after = ''; ;) {
    const filter = new FilterCompiler(mapping, db, viewer);
    const tested = await db.connection.read<Match & { hit: number }>(
      sql`SELECT r.id AS id, ${sort ? filter.value(sort) : 'NULL'} AS sort_key,
        CASE WHEN ${condition ? filter.condition(condition) : '1 = 1'} THEN 1 ELSE 0 END AS hit
        ${filter.from()} AND r.id > ${filter.bind(after)} ORDER BY r.id LIMIT ${batchSize}`,
      filter.parameters,
    );
    for (const { id, sort_key: key, hit } of tested) {
      // UTF-8 bytes sort by code point, as text does in the database. JavaScript's own order, by UTF-16 unit, differs.
      if (hit) matches.push({ id, sort_key: typeof key === 'string' ? Buffer.from(key).toString('latin1') : key });
    }
    if (tested.length < batchSize) return matches;
    after = tested.at(-1)?.id ?? '';
  }
}

/** A row with no value sorts last (RFC 7644 3.4.2.3). */
function ascending({ sort_key: left }: Match, { sort_key: right }: Match): number {
  if (left === right) return 0;
  return left === null || (right !== null && left > right) ? 1 : -1;
}

async function search<Row extends DirectoryUserRow | GroupRow>(
  db: Reader,
  mapping: ResourceMapping<Row>,
  request: Search,
): Promise<Found<Row>> {
  const found = await lookUp(db, mapping, request);
  if (found) return found;
  const { sort, offset, limit } = request;
  const matches = await scan(db, mapping, request);
  if (sort) matches.sort(ascending);
  if (sort?.descending) matches.reverse();
  const ids = matches.slice(offset, offset + limit).map(({ id }) => id);
  const byId = groupBy(await db.listAny(mapping.table, 'id', ids as Row['id'][]), (row) => row.id);
  return { rows: ids.flatMap((id) => shownTo(request.viewer, byId.get(id) ?? []) ?? []), total: matches.length };
}

export function searchDirectoryUsers(db: Reader, request: Search): Promise<Found<DirectoryUserRow>> {
  return search(db, USERS, request);
}

export function searchGroups(db: Reader, request: Search): Promise<Found<GroupRow>> {
  return search(db, GROUPS, request);
}
