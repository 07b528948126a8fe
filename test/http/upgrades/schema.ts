// The schema in one form, from the descriptions in the source and from a database's own catalogue.
import { indexName } from '../../../src/store/query/plans.js';
import { ALL_TABLES } from '../../../src/store/tables/index.js';
import { BACKEND } from '../../support/gateway.js';

const TYPES = { integer: 'bigint', boolean: 'boolean', text: 'mediumtext', sealed: 'mediumtext', json: 'mediumtext' };

const CATALOGUE = {
  sqlite: {
    columns: `SELECT t.name AS owner, c.name, LOWER(c.type) AS type, NOT c."notnull" AS nullable
      FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table' AND t.name NOT LIKE 'sqlite_%'`,
    indexes: `SELECT t.name AS owner, i.name, GROUP_CONCAT(c.name, ',' ORDER BY c.seqno) AS columns,
        CASE WHEN i.origin = 'pk' THEN 'primary' WHEN i."unique" THEN 'unique' ELSE 'index' END AS kind
      FROM sqlite_schema t, pragma_index_list(t.name) i, pragma_index_info(i.name) c
      WHERE t.type = 'table' GROUP BY t.name, i.name`,
  },
  mysql: {
    columns: `SELECT table_name AS owner, column_name AS name, is_nullable = 'YES' AS nullable,
        REPLACE(REPLACE(column_type, 'tinyint(1)', 'boolean'), 'bigint(20)', 'bigint') AS type
      FROM information_schema.columns WHERE table_schema = DATABASE()`,
    indexes: `SELECT table_name AS owner, index_name AS name, GROUP_CONCAT(column_name ORDER BY seq_in_index) AS columns,
        CASE WHEN index_name = 'PRIMARY' THEN 'primary' WHEN non_unique THEN 'index' ELSE 'unique' END AS kind
      FROM information_schema.statistics WHERE table_schema = DATABASE() GROUP BY table_name, index_name, non_unique`,
  },
};

const columnLine = ({ owner, name, type, nullable }) => `${owner}.${name} ${type}${nullable ? '' : ' not null'}`;
/** Queries on MySQL name the index that they want. */
const indexLine = ({ owner, kind, name, columns }) =>
  `${owner} ${kind}${kind === 'primary' ? '' : ` ${name}`} (${columns})`;

export function describedSchema() {
  return ALL_TABLES.flatMap(({ name: owner, columns, layout }) => [
    ...Object.entries(columns).map(([name, { kind, length, nullable }]) =>
      columnLine({ owner, name, type: TYPES[kind] ?? `varchar(${length})`, nullable }),
    ),
    indexLine({ owner, kind: 'primary', columns: layout.primary }),
    ...(layout.unique ?? []).map((keys) =>
      indexLine({ owner, kind: 'unique', name: indexName({ name: owner }, keys), columns: keys }),
    ),
    ...(layout.indexes ?? []).map((keys) =>
      indexLine({ owner, kind: 'index', name: indexName({ name: owner }, keys), columns: keys }),
    ),
  ]).sort();
}

export async function storedSchema({ sql }) {
  const read = async (query) => (await sql(query)).filter(({ owner }) => owner !== 'migrations');
  const { columns, indexes } = CATALOGUE[BACKEND];
  return [...(await read(columns)).map(columnLine), ...(await read(indexes)).map(indexLine)].sort();
}
