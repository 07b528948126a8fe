// A migration as a list of steps. MySQL commits each change of schema by itself, so a migration can stop half-way. The
// number of finished steps is therefore kept in the database, and the next start goes on from there.
import type { MigrationInterface, QueryRunner } from 'typeorm';
import { dialectOf, type Dialect } from '../engines/dialect.js';
import { runQuery, type RawRow } from '../engines/engine.js';

export interface Database {
  readonly dialect: Dialect;
  readonly runner: QueryRunner;
  query<Row = RawRow>(sql: string, parameters?: readonly unknown[]): Promise<Row[]>;
}

/** A step must be safe to run again, whether it finished or stopped at any statement. Earlier steps are not rerun. */
export type Step = (db: Database) => Promise<void>;

/**
 * Progress is stored as a row of `migrations` whose name ends in this, with the number of finished steps in
 * `timestamp`. An older build does not know the name, and so refuses the database.
 */
export const UNFINISHED = ' (unfinished)';

function databaseOf(runner: QueryRunner): Database {
  return {
    dialect: dialectOf(runner.dataSource),
    runner,
    query: async <Row>(sql: string, parameters?: readonly unknown[]) =>
      (await runQuery(runner, sql, parameters)).rows as Row[],
  };
}

async function runSteps(db: Database, name: string, steps: readonly Step[]): Promise<void> {
  const progressName = name + UNFINISHED;
  const [progress] = await db.query('SELECT `timestamp` FROM migrations WHERE name = ?', [progressName]);
  if (!progress) await db.query('INSERT INTO migrations (`timestamp`, name) VALUES (0, ?)', [progressName]);
  let finished = Number(progress?.timestamp ?? 0);
  for (const step of steps.slice(finished)) {
    await step(db);
    await db.query('UPDATE migrations SET `timestamp` = ? WHERE name = ?', [++finished, progressName]);
  }
}

/** TypeORM orders migrations by the 13 digits that end `name`. Never change or reorder released steps. */
export function defineMigration(name: string, steps: readonly Step[]): new () => MigrationInterface {
  return class implements MigrationInterface {
    readonly name = name;

    up(runner: QueryRunner): Promise<void> {
      return runSteps(databaseOf(runner), name, steps);
    }

    down(): Promise<void> {
      return Promise.reject(new Error('Migrations go forward only. Restore a backup instead.'));
    }
  };
}
