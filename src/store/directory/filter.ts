// Compiles a directory's filter to SQL. Text is compared by code point, so both back ends answer alike.
import { fold } from '../../access/fold.js';
import { emailKeyOf, GROUP_OF_MEMBERSHIP } from './queries.js';
import { thenJoin, via } from '../query/plans.js';
import type { Reader } from '../query/rows.js';
import type { Table } from '../tables/table.js';
import { directoryUsers, groups, type DirectoryUserRow, type GroupRow } from '../tables/directory.js';

/** Names are the schema's own. `sub` is empty for a simple attribute. */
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

export interface Layout<Row> {
  readonly table: Table<Row, 'tenant'>;
  /** What a row must meet to be served at all. The row is `r` or `o`. */
  readonly isServed: (alias: string) => string;
  /** The fields that have a column, as SQL. A user's other fields are rows of `directory_values`. */
  readonly columns: Readonly<Record<string, string>>;
}

const SHARED_COLUMNS = {
  'id.': 'r.id',
  'externalId.': 'r.external_id',
  'meta.created': 'r.created_at',
  'meta.lastModified': 'r.updated_at',
};
export const USERS: Layout<DirectoryUserRow> = {
  table: directoryUsers,
  isServed: (alias) => `${alias}.state <> 'deleted'`,
  columns: {
    ...SHARED_COLUMNS,
    'userName.': 'r.user_name_key',
    'groups.value': 'g.id',
    'groups.display': 'g.name_key',
  },
};
export const GROUPS: Layout<GroupRow> = {
  table: groups,
  isServed: () => '1 = 1',
  columns: { ...SHARED_COLUMNS, 'displayName.': 'r.name_key', 'members.value': 'm.member_id' },
};
const SIGNS = { eq: '=', gt: '>', ge: '>=', lt: '<', le: '<=' };
const INDEXED = ['id', 'userName', 'displayName'];

function ownValues(alias: string): string {
  return `directory_values ${alias} WHERE ${alias}.tenant_id = r.tenant_id 
    AND ${alias}.account_id = r.id AND ${alias}.directory = r.directory`;
}

/** MySQL turns each EXISTS into a join, and planning dozens of joins takes it very long. */
function exists(from: string): string {
  return `(SELECT 1 FROM ${from} LIMIT 1) IS NOT NULL`;
}

/** Whether a user's field is kept in a column, and so needs no row of `directory_values`. */
export function hasColumn({ attribute, sub }: Field): boolean {
  return Object.hasOwn(USERS.columns, `${attribute}.${sub}`);
}

/** The value that an entry must have for the condition to hold, if it demands one. */
function demandedValue(condition: Condition): string | undefined {
  if (condition.op === 'and') return condition.parts.map(demandedValue).find((value) => value !== undefined);
  return condition.op === 'eq' && condition.sub === 'value' ? String(condition.value) : undefined;
}

/** The row is `r`. Values are bound as their text is made, so build every statement from left to right. */
export class FilterCompiler<Row> {
  readonly parameters: unknown[] = [];

  constructor(
    private readonly layout: Layout<Row>,
    private readonly db: Pick<Reader, 'tenantId' | 'dialect'>,
    /** The instance of the directory that asks. */
    private readonly viewer: string,
  ) {}

  bind(value: string | number): string {
    this.parameters.push(value);
    return '?';
  }

  /** The rows that the viewer is shown, one for each id. `shownTo` is the same rule for rows in memory. */
  from(): string {
    const { table, isServed } = this.layout;
    return `FROM ${table.name} r WHERE r.tenant_id = ${this.bind(this.db.tenantId)} AND ${isServed('r')}
      AND (r.directory = ${this.bind(this.viewer)} OR NOT (${exists(`${table.name} o
        WHERE o.tenant_id = r.tenant_id AND o.id = r.id
        AND (o.directory = ${this.bind(this.viewer)} OR (${isServed('o')} AND o.directory < r.directory))`)}))`;
  }

  column({ attribute, sub }: Field): string | undefined {
    return this.layout.columns[`${attribute}.${sub}`];
  }

  /** A multi-valued attribute gives its primary entry, or its first (RFC 7644 3.4.2.3). */
  value(field: Field): string {
    return (
      this.column(field) ??
      `(SELECT v.value_key FROM ${ownValues('v')} AND v.attribute = ${this.bind(field.attribute)}
        AND v.sub = ${this.bind(field.sub)} ORDER BY v.entry LIMIT 1)`
    );
  }

  /** A test that the condition implies and that an index answers. Undefined, with nothing bound, if there is none. */
  shortcut(condition: Condition): string | undefined {
    if (condition.op === 'and') {
      return condition.parts.reduce<string | undefined>((found, part) => found ?? this.shortcut(part), undefined);
    }
    if (condition.op === 'some') {
      const value = demandedValue(condition.part);
      if (value === undefined) return undefined;
      if (condition.attribute === 'emails')
        return this.#among('account_id', 'directory_values', 'email_key', emailKeyOf(value));
      if (condition.attribute === 'groups') return this.#among('member_id', 'group_members', 'group_id', value);
      return condition.attribute === 'members' ? this.#holding(value) : undefined;
    }
    if (condition.op !== 'eq') return undefined;
    if (condition.attribute !== 'externalId')
      return INDEXED.includes(condition.attribute) && this.column(condition) ? '1 = 1' : undefined;
    const value = String(condition.value);
    return this.layout.table.name === groups.name
      ? this.#among('id', groups.name, 'external_id_key', fold(value))
      : this.#among('id', directoryUsers.name, 'external_id', value);
  }

  condition(condition: Condition, inEntry = false): string {
    switch (condition.op) {
      case 'and':
      case 'or': {
        const parts = condition.parts.map((part) => this.condition(part, inEntry));
        if (parts.length === 0) return condition.op === 'and' ? '1 = 1' : '1 = 0';
        return `(${parts.join(condition.op === 'and' ? ' AND ' : ' OR ')})`;
      }
      case 'not':
        return `NOT (${this.condition(condition.part, inEntry)})`;
      case 'some': {
        const { attribute, part } = condition;
        const tables = attribute === 'members' ? ['group_members', 'nested_groups'] : [''];
        const tests = tables.map((table) =>
          exists(`${this.#entries(attribute, table)} AND ${this.condition(part, true)}`),
        );
        return `(${tests.join(' OR ')})`;
      }
      default:
        return this.#comparison(condition, inEntry);
    }
  }

  /** The index covers this subquery. SQLite has no statistics, and would pass over one that does not. */
  #among(id: string, table: string, column: string, key: string): string {
    return `r.id IN (SELECT x.${id} FROM ${table} x
      WHERE x.tenant_id = ${this.bind(this.db.tenantId)} AND x.${column} = ${this.bind(key)})`;
  }

  /** The groups that may hold this user or group. Memberships are indexed by user, which the account gives. */
  #holding(memberId: string): string {
    const { tenantId, dialect } = this.db;
    return `r.id IN (SELECT h.group_id FROM (
      SELECT x.group_id FROM directory_users a ${thenJoin(dialect, 'group_members x', 'group_members_by_user_id')}
        WHERE a.tenant_id = ${this.bind(tenantId)} AND a.id = ${this.bind(memberId)}
        AND x.tenant_id = a.tenant_id AND x.user_id = a.user_id
      UNION SELECT n.group_id FROM nested_groups n
        WHERE n.tenant_id = ${this.bind(tenantId)} AND n.member_id = ${this.bind(memberId)}) h)`;
  }

  #entries(attribute: string, members: string): string {
    if (attribute === 'members') return `${members} m WHERE m.tenant_id = r.tenant_id AND m.group_id = r.id`;
    if (attribute !== 'groups') return `${ownValues('e')} AND e.attribute = ${this.bind(attribute)}`;
    const { dialect } = this.db;
    return `${via(dialect, 'group_members m', 'group_members_by_user_id')} ${thenJoin(dialect, 'directory_groups g')}
      WHERE m.tenant_id = r.tenant_id AND m.user_id = r.user_id AND m.member_id = r.id AND ${GROUP_OF_MEMBERSHIP}`;
  }

  #comparison(comparison: Comparison, inEntry: boolean): string {
    const column = this.column(comparison);
    // NOT of a null is null, which would drop the rows that lack a value.
    if (column !== undefined) return `(${column} IS NOT NULL AND ${this.#test(column, comparison)})`;
    return exists(`${ownValues('v')} AND v.attribute = ${this.bind(comparison.attribute)}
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
