// Compiles a SCIM filter to SQL. Text is compared by code point, so SQLite and MySQL give the same results.
import { fold } from '../../access/fold.js';
import { emailKeyOf, GROUP_OF_MEMBERSHIP } from './queries.js';
import { thenJoin, withIndex } from '../query/plans.js';
import type { Reader } from '../query/rows.js';
import { joinSql, sql, type Sql } from '../query/sql.js';
import type { Table } from '../tables/table.js';
import {
  directoryUsers,
  directoryValues,
  groupMembers,
  groups,
  nestedGroups,
  type DirectoryUserRow,
  type GroupRow,
} from '../tables/directory.js';

/** Names are spelt as in the SCIM schema. `sub` is empty for a simple attribute. */
export interface Field {
  readonly attribute: string;
  readonly sub: string;
}

export type Operator = 'eq' | 'co' | 'sw' | 'ew' | 'gt' | 'ge' | 'lt' | 'le';
/** `value` is in the stored form: folded unless case matters, and a number for a time. */
export type Comparison = Field & ({ readonly op: 'pr' } | { readonly op: Operator; readonly value: string | number });

export type Condition =
  | Comparison
  | { readonly op: 'and' | 'or'; readonly parts: readonly Condition[] }
  | { readonly op: 'not'; readonly part: Condition }
  /** One entry of a multi-valued attribute meets all of `part`. */
  | { readonly op: 'some'; readonly attribute: string; readonly part: Condition };

/** How one type of SCIM resource is stored. */
export interface ResourceMapping<Row> {
  readonly table: Table<Row, 'tenant'>;
  /** SQL that is true unless the row with this alias is the record of a deleted resource. */
  readonly isLive: (alias: string) => string;
  /** The fields that have a column, as SQL. A user's other fields are rows of `directory_values`. */
  readonly columns: Readonly<Record<string, string>>;
}

const SHARED_COLUMNS = {
  'id.': 'r.id',
  'externalId.': 'r.external_id',
  'meta.created': 'r.created_at',
  'meta.lastModified': 'r.updated_at',
};
export const USERS: ResourceMapping<DirectoryUserRow> = {
  table: directoryUsers,
  isLive: (alias) => `${alias}.state <> 'deleted'`,
  columns: {
    ...SHARED_COLUMNS,
    'userName.': 'r.user_name_key',
    'groups.value': 'g.id',
    'groups.display': 'g.name_key',
  },
};
export const GROUPS: ResourceMapping<GroupRow> = {
  table: groups,
  isLive: () => '1 = 1',
  columns: { ...SHARED_COLUMNS, 'displayName.': 'r.name_key', 'members.value': 'm.member_id' },
};
const SIGNS = { eq: '=', gt: '>', ge: '>=', lt: '<', le: '<=' };
const INDEXED = ['id', 'userName', 'displayName'];

function valuesOfAccount(alias: string): Sql {
  return sql`${directoryValues} ${alias} WHERE ${alias}.tenant_id = r.tenant_id
    AND ${alias}.account_id = r.id AND ${alias}.directory = r.directory`;
}

function membersIn(table: Table): Sql {
  return sql`${table} m WHERE m.tenant_id = r.tenant_id AND m.group_id = r.id`;
}

/** Stands in for EXISTS, which MySQL turns into a join. Planning dozens of joins takes it very long. */
function exists(from: Sql): Sql {
  return sql`(SELECT 1 FROM ${from} LIMIT 1) IS NOT NULL`;
}

/** Whether a user's field is kept in a column, and so needs no row of `directory_values`. */
export function hasColumn({ attribute, sub }: Field): boolean {
  return Object.hasOwn(USERS.columns, `${attribute}.${sub}`);
}

/** The value that an entry must have for the condition to hold, if there is one. */
function requiredValue(condition: Condition): string | undefined {
  if (condition.op === 'and') return condition.parts.map(requiredValue).find((value) => value !== undefined);
  return condition.op === 'eq' && condition.sub === 'value' ? String(condition.value) : undefined;
}

/**
 * Builds the parts of one statement, in which the user's or group's row has the alias `r`. Each method appends its
 * values to `parameters` when it is called, so call them in the order in which their SQL appears.
 */
export class FilterCompiler<Row> {
  readonly parameters: unknown[] = [];

  constructor(
    private readonly mapping: ResourceMapping<Row>,
    private readonly db: Pick<Reader, 'tenantId' | 'dialect'>,
    /** The instance id of the directory that is making the request. */
    private readonly viewer: string,
  ) {}

  bind(value: string | number): string {
    this.parameters.push(value);
    return '?';
  }

  /**
   * The rows that the requesting directory (`viewer`) sees, one for each id. `shownTo` is the same rule for rows in
   * memory.
   */
  from(): Sql {
    const { table, isLive } = this.mapping;
    return sql`FROM ${table} r WHERE r.tenant_id = ${this.bind(this.db.tenantId)} AND ${isLive('r')}
      AND (r.directory = ${this.bind(this.viewer)} OR NOT (${exists(sql`${table} o
        WHERE o.tenant_id = r.tenant_id AND o.id = r.id
        AND (o.directory = ${this.bind(this.viewer)} OR (${isLive('o')} AND o.directory < r.directory))`)}))`;
  }

  column({ attribute, sub }: Field): string | undefined {
    return this.mapping.columns[`${attribute}.${sub}`];
  }

  /** The value to sort by. A multi-valued attribute gives its primary entry, or its first (RFC 7644 3.4.2.3). */
  value(field: Field): Sql {
    const column = this.column(field);
    if (column !== undefined) return sql`${column}`;
    return sql`(SELECT v.value_key FROM ${valuesOfAccount('v')} AND v.attribute = ${this.bind(field.attribute)}
      AND v.sub = ${this.bind(field.sub)} ORDER BY v.entry LIMIT 1)`;
  }

  /**
   * An extra test that lets an index narrow the search, and that every row matching `condition` passes. It is `1 = 1`
   * if the condition itself can use an index. Undefined, with nothing bound, if no index helps.
   */
  indexedTest(condition: Condition): Sql | undefined {
    if (condition.op === 'and') {
      return condition.parts.reduce<Sql | undefined>((found, part) => found ?? this.indexedTest(part), undefined);
    }
    if (condition.op === 'some') {
      const value = requiredValue(condition.part);
      if (value === undefined) return undefined;
      if (condition.attribute === 'emails')
        return this.#idIn('account_id', directoryValues, 'email_key', emailKeyOf(value));
      if (condition.attribute === 'groups') return this.#idIn('member_id', groupMembers, 'group_id', value);
      return condition.attribute === 'members' ? this.#mayHaveMember(value) : undefined;
    }
    if (condition.op !== 'eq') return undefined;
    if (condition.attribute !== 'externalId')
      return INDEXED.includes(condition.attribute) && this.column(condition) ? sql`1 = 1` : undefined;
    const value = String(condition.value);
    return this.mapping.table.name === groups.name
      ? this.#idIn('id', groups, 'external_id_key', fold(value))
      : this.#idIn('id', directoryUsers, 'external_id', value);
  }

  /** `inEntry` is true inside a `some`, where fields belong to the entry `e` of a multi-valued attribute. */
  condition(condition: Condition, inEntry = false): Sql {
    switch (condition.op) {
      case 'and':
      case 'or': {
        const parts = condition.parts.map((part) => this.condition(part, inEntry));
        if (parts.length === 0) return condition.op === 'and' ? sql`1 = 1` : sql`1 = 0`;
        return sql`(${joinSql(parts, condition.op === 'and' ? ' AND ' : ' OR ')})`;
      }
      case 'not':
        return sql`NOT (${this.condition(condition.part, inEntry)})`;
      case 'some': {
        const { attribute, part } = condition;
        const anyOf = (entries: Sql): Sql => exists(sql`${entries} AND ${this.condition(part, true)}`);
        if (attribute !== 'members') return sql`(${anyOf(this.#entries(attribute))})`;
        return sql`(${anyOf(membersIn(groupMembers))} OR ${anyOf(membersIn(nestedGroups))})`;
      }
      default:
        return this.#comparison(condition, inEntry);
    }
  }

  /**
   * Tests `r.id` with a subquery that can be answered from an index alone, because SQLite's planner may ignore an index
   * that is not covering.
   */
  #idIn(idColumn: string, table: Table, column: string, key: string): Sql {
    return sql`r.id IN (SELECT x.${idColumn} FROM ${table} x
      WHERE x.tenant_id = ${this.bind(this.db.tenantId)} AND x.${column} = ${this.bind(key)})`;
  }

  /**
   * Narrows to the groups that may have this account or group as a member. Memberships are indexed by user, not by
   * account, so the account's user is looked up first.
   */
  #mayHaveMember(memberId: string): Sql {
    const { tenantId, dialect } = this.db;
    return sql`r.id IN (SELECT h.group_id FROM (
      SELECT x.group_id FROM ${directoryUsers} a ${thenJoin(dialect, groupMembers, 'x', 'group_members_by_user_id')}
        WHERE a.tenant_id = ${this.bind(tenantId)} AND a.id = ${this.bind(memberId)}
        AND x.tenant_id = a.tenant_id AND x.user_id = a.user_id
      UNION SELECT n.group_id FROM ${nestedGroups} n
        WHERE n.tenant_id = ${this.bind(tenantId)} AND n.member_id = ${this.bind(memberId)}) h)`;
  }

  /** The entries of one of a user's multi-valued attributes, as the FROM and WHERE of a subquery. */
  #entries(attribute: string): Sql {
    if (attribute !== 'groups') return sql`${valuesOfAccount('e')} AND e.attribute = ${this.bind(attribute)}`;
    const { dialect } = this.db;
    return sql`${withIndex(dialect, groupMembers, 'm', 'group_members_by_user_id')} ${thenJoin(dialect, groups, 'g')}
      WHERE m.tenant_id = r.tenant_id AND m.user_id = r.user_id AND m.member_id = r.id AND ${GROUP_OF_MEMBERSHIP}`;
  }

  #comparison(comparison: Comparison, inEntry: boolean): Sql {
    const column = this.column(comparison);
    // Without IS NOT NULL the test could be null, and so would its NOT, which would drop the rows that lack a value.
    if (column !== undefined) return sql`(${column} IS NOT NULL AND ${this.#test(column, comparison)})`;
    return exists(sql`${valuesOfAccount('v')} AND v.attribute = ${this.bind(comparison.attribute)}
      AND v.entry = ${inEntry ? 'e.entry' : '0'} AND v.sub = ${this.bind(comparison.sub)}
      AND ${this.#test('v.value_key', comparison)}`);
  }

  #test(column: string, comparison: Comparison): string {
    if (comparison.op === 'pr') return `LENGTH(${column}) > 0`;
    const { op, value } = comparison;
    if (op !== 'co' && op !== 'sw' && op !== 'ew') return `${column} ${SIGNS[op]} ${this.bind(value)}`;
    if (value === '') return '1 = 1';
    if (op !== 'ew') return `INSTR(${column}, ${this.bind(value)}) ${op === 'co' ? '> 0' : '= 1'}`;
    return `SUBSTR(${column}, ${this.bind(-Array.from(String(value)).length)}) = ${this.bind(value)}`;
  }
}
