// Steps that change the schema. Their SQL is what both dialects share, with the names of columns in double quotes.
import { createTables } from './create-tables.js';
import type { Database, Step } from './steps.js';

/** The names of the table's columns. Empty if there is no such table. */
async function columnsOf(db: Database, table: string): Promise<string[]> {
  return (await db.query<{ name: string }>(db.dialect.schema.listColumns, [table])).map(({ name }) => name);
}

/** CREATE TABLE and CREATE INDEX statements, each ending in a semicolon. */
export function create(script: string): Step {
  return (db) => createTables(db.runner, script);
}

/** A column that is NOT NULL needs a DEFAULT in its `type`. */
export function addColumn(table: string, column: string, type: string): Step {
  return async (db) => {
    if ((await columnsOf(db, table)).includes(column)) return;
    await db.query(`ALTER TABLE ${table} ADD COLUMN \`${column}\` ${type}`);
  };
}

/** Any index on the column must be dropped first. */
export function dropColumn(table: string, column: string): Step {
  return async (db) => {
    if ((await columnsOf(db, table)).includes(column)) await db.query(`ALTER TABLE ${table} DROP COLUMN \`${column}\``);
  };
}

export function dropIndex(table: string, index: string): Step {
  return async (db) => {
    const { schema } = db.dialect;
    await db.query(schema.dropIndex(table, index)).catch((error: unknown) => {
      if ((error as { code?: string }).code !== schema.missingIndexCode) throw error;
    });
  };
}

export function dropTable(table: string): Step {
  return async (db) => {
    await db.query(`DROP TABLE IF EXISTS ${table}`);
  };
}

export interface NewTable {
  /** The column definitions, as written between the brackets of CREATE TABLE. */
  readonly columns: string;
  /** Writes the rows into the table named `into`, which is empty. */
  readonly fill: (db: Database, into: string) => Promise<void>;
}

/** Makes a table from other tables' rows. A step that was cut short starts again with no rows. */
export function buildTable(table: string, { columns, fill }: NewTable): Step {
  return async (db) => {
    await dropTable(table)(db);
    await createTables(db.runner, `CREATE TABLE ${table} (${columns});`);
    await fill(db, table);
  };
}

/**
 * Changes a table's primary key or the type of a column, which SQLite cannot do in place. `fill` reads the old table.
 * The old indexes are dropped with it, and `indexes` creates the new ones.
 */
export function rebuildTable(table: string, { indexes = '', ...definition }: NewTable & { indexes?: string }): Step[] {
  const draft = `${table}_draft`;
  const replace: Step = async (db) => {
    if ((await columnsOf(db, draft)).length > 0) {
      await dropTable(table)(db);
      await db.query(`ALTER TABLE ${draft} RENAME TO ${table}`);
    }
    await createTables(db.runner, indexes);
  };
  return [buildTable(draft, definition), replace];
}
