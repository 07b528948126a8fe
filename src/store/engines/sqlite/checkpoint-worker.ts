// Runs a SQLite checkpoint in a worker thread, because copying the write-ahead log into the database takes tens of
// milliseconds.
import { Sqlite } from './driver.js';

/** How long a TRUNCATE checkpoint waits for readers. It is short, because every write is blocked meanwhile. */
const WAIT_MILLISECONDS = 1000;

export interface CheckpointTask {
  readonly path: string;
  readonly mode: 'PASSIVE' | 'TRUNCATE';
}

/** False if a reader blocked the checkpoint. */
export default function checkpoint({ path, mode }: CheckpointTask): boolean {
  const database = new Sqlite(path, { fileMustExist: true, timeout: WAIT_MILLISECONDS });
  try {
    database.pragma('synchronous = FULL');
    return database.pragma(`wal_checkpoint(${mode})`, { simple: true }) === 0;
  } finally {
    database.close();
  }
}
