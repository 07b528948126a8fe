// Gathers each directory's requests in memory and saves them together, so that no success costs a write of its own.
import { parse as parseQuery } from 'node:querystring';
import type { Request, Response } from 'express';
import type { Host } from '../http/host.js';
import { requestIdOf, textField } from '../http/request.js';
import type { PresentedCredential } from '../store/directory/look-ups.js';
import { requestsKept, saveDirectoryRequests } from '../store/directory/request-log.js';
import type { DirectoryRequestRow } from '../store/tables/directory.js';
import { redactFilter } from './query/filter-scan.js';

const FLUSH_MILLISECONDS = 500;
/** Each costs a page of its own, so without a limit many busy directories would turn every read into a write. */
const DIRECTORIES_PER_FLUSH = 100;
/** Past this, a request takes the place of its directory's oldest unsaved one. The newest is always kept. */
const UNSAVED_LIMIT = 10_000;

export interface LoggedRequest {
  readonly credential: PresentedCredential;
  readonly request: Request;
  readonly response: Response;
  readonly started: number;
}

/** Most of these are pushed out before a flush, so the row is made only then. */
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

interface Waiting {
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
  /** Those that have waited longest come first. */
  readonly #waiting = new Map<string, Waiting>();
  #unsaved = 0;

  constructor(private readonly host: Host) {
    host.jobs.every('save SCIM requests', FLUSH_MILLISECONDS, () =>
      this.#flush([...this.#waiting.keys()].slice(0, DIRECTORIES_PER_FLUSH)),
    );
    host.onStop(() => this.#flush([...this.#waiting.keys()]));
  }

  /** A problem is saved before its reply goes out, so whoever sees the error finds it in the log. */
  async add(visit: LoggedRequest, status: number, detail: string): Promise<void> {
    const { tenant_id: tenantId, directory_id: directoryId } = visit.credential;
    const key = directoryKey(visit.credential);
    let waiting = this.#waiting.get(key);
    if (!waiting) this.#waiting.set(key, (waiting = { tenantId, directoryId, successes: [], problems: [] }));
    const isProblem = detail !== '';
    const entries = isProblem ? waiting.problems : waiting.successes;
    const room = this.#unsaved < UNSAVED_LIMIT ? requestsKept(isProblem) : 1;
    if (entries.push(entryOf(visit, status, detail)) > room) entries.shift();
    else this.#unsaved++;
    // An overloaded or failing store gets no more to do.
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
    await this.host.jobs.run('save SCIM requests', () => saveDirectoryRequests(this.host.store, logs));
  }
}
