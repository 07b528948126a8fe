// No single release of better-sqlite3 runs on every supported Node. Version 13 needs Node 22, and version 12 aborts the
// process during garbage collection on later releases of Node 24. Both use the same file format.
import { createRequire } from 'node:module';
import type BetterSqlite from 'better-sqlite3';

const nodeMajor = Number(process.versions.node.split('.')[0]);

export const Sqlite = createRequire(import.meta.url)(
  nodeMajor >= 24 ? 'better-sqlite3-13' : 'better-sqlite3',
) as typeof BetterSqlite;
export type SqliteDatabase = BetterSqlite.Database;
