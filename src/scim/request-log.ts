// Each directory's log of recent SCIM requests. Entries are buffered in memory and saved in batches, so that a
// successful request needs no database write of its own.
import { parse as parseQuery } from 'node:querystring';
import type { Request, Response } from 'express';
import type { ServerContext } from '../http/server-context.js';
import { requestIdOf, textField } from '../http/request.js';
import type { PresentedCredential } from '../store/directory/look-ups.js';
import { requestsKept, saveDirectoryRequests } from '../store/directory/request-log.js';
import type { DirectoryRequestRow } from '../store/tables/directory.js';
import { redactFilter } from './query/filter-scan.js';

const FLUSH_MILLISECONDS = 500;
/**
 * Each directory in a flush dirties a database page of its own. Without this limit and with many busy directories,
 * nearly every read request would cause a write.
 */
const DIRECTORIES_PER_FLUSH = 100;
/** Above this many unsaved entries, a new one replaces its directory's oldest. The newest is always kept. */
const UNSAVED_LIMIT = 10_000;

export interface LoggedRequest {
  readonly credential: PresentedCredential;
  readonly request: Request;
  readonly response: Response;
  readonly started: number;
}

/** A buffered request. Most are replaced by newer ones before a flush, so rows are built only when flushing. */
interface Entry {
  readonly id: string;
  readonly method: string;
  readonly url: string;
  readonly agent: string | undefined;
  readonly status: number;
  readonly detail: string;
  readonly started: number;
  readonly milliseconds: number;
}

interface UnsavedEntries {
  readonly tenantId: string;
  readonly directoryId: string;
  readonly successes: Entry[];
  readonly problems: Entry[];
}

export function directoryKey({ tenant_id, directory_id }: PresentedCredential): string {
  return `${tenant_id} ${directory_id}`;
}

function entryOf({ request, response, started }: LoggedRequest, status: number, detail: string): Entry {
  const { method, originalUrl: url, headers } = request;
  const [id, agent] = [requestIdOf(response), headers['user-agent']];
  return { id, method, url, agent, status, detail, started, milliseconds: Date.now() - started };
}

function toRow(directoryId: string, entry: Entry): DirectoryRequestRow {
  const [, path = '', query = ''] = /^([^?]*)\??(.*)/s.exec(entry.url) ?? [];
  const filter = textField(parseQuery(query), 'filter');
  return {
    directory_id: directoryId,
    id: entry.id,
    method: entry.method.slice(0, 16),
    path: (filter === undefined ? path : `${path}?filter=${redactFilter(filter)}`).slice(0, 500),
    status: entry.status,
    problem: entry.detail !== '',
    detail: entry.detail.slice(0, 1000) || null,
    user_agent: entry.agent?.slice(0, 255) ?? null,
    milliseconds: entry.milliseconds,
    created_at: entry.started,
  };
}

export class RequestLog {
  /** Unsaved entries by directory, with the directory that has waited longest first. */
  readonly #waiting = new Map<string, UnsavedEntries>();
  #unsaved = 0;

  constructor(private readonly server: ServerContext) {
    server.jobs.every('save SCIM requests', FLUSH_MILLISECONDS, () =>
      this.#flush([...this.#waiting.keys()].slice(0, DIRECTORIES_PER_FLUSH)),
    );
    server.onStop(() => this.#flush([...this.#waiting.keys()]));
  }

  /**
   * A request with a `detail` (an error or a warning) is a problem. It is saved before its reply goes out, so whoever
   * sees the error finds it in the log.
   */
  async add(logged: LoggedRequest, status: number, detail: string): Promise<void> {
    const { tenant_id: tenantId, directory_id: directoryId } = logged.credential;
    const key = directoryKey(logged.credential);
    let waiting = this.#waiting.get(key);
    if (!waiting) this.#waiting.set(key, (waiting = { tenantId, directoryId, successes: [], problems: [] }));
    const isProblem = detail !== '';
    const entries = isProblem ? waiting.problems : waiting.successes;
    const capacity = this.#unsaved < UNSAVED_LIMIT ? requestsKept(isProblem) : 1;
    if (entries.push(entryOf(logged, status, detail)) > capacity) entries.shift();
    else this.#unsaved++;
    // Do not flush for a 429 or a 5xx, which would add work for a store that is already overloaded or failing.
    if (isProblem && status < 429) await this.#flush([key]);
  }

  async #flush(keys: readonly string[]): Promise<void> {
    const logs = keys
      .flatMap((key) => this.#waiting.get(key) ?? [])
      .map(({ tenantId, directoryId, successes, problems }) => ({
        tenantId,
        directoryId,
        rows: [...successes, ...problems].map((entry) => toRow(directoryId, entry)),
      }));
    for (const key of keys) this.#waiting.delete(key);
    for (const { rows } of logs) this.#unsaved -= rows.length;
    await this.server.jobs.run('save SCIM requests', () => saveDirectoryRequests(this.server.store, logs));
  }
}
