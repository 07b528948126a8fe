// Bulk requests (RFC 7644 3.7). Each operation is a separate transaction. They run in order, except that an operation
// that refers to a later one's `bulkId` makes that one run first.
import { logFailure } from '../http/failures.js';
import { AppError, conflict, toAppError } from '../platform/errors.js';
import { badRequest, errorBody, quoted } from './errors.js';
import type { ScimRequest, Reply } from './request.js';
import { getProperty, requireObject } from './json.js';
import { LIMITS } from './limits.js';
import { operationsIn } from './patch/operations.js';
import { deactivates } from './users/writes.js';

type Route = (scimRequest: ScimRequest) => Promise<Reply>;

interface Operation {
  readonly method: string;
  readonly path: string;
  readonly bulkId: string | undefined;
  readonly version: string | undefined;
  readonly data: unknown;
}

const NESTING_LIMIT = 12;

function readOperation(given: unknown): Operation {
  const operation = requireObject(given, 'An operation');
  const [method, path, bulkId, version] = ['method', 'path', 'bulkId', 'version'].map((name) => {
    const value = getProperty(operation, name) ?? undefined;
    if (value === undefined || typeof value === 'string') return value;
    throw badRequest('invalidSyntax', `An operation's ${name} must be a string.`);
  });
  if (method === undefined || path === undefined)
    throw badRequest('invalidSyntax', 'An operation needs a method and a path.');
  return { method: method.toUpperCase(), path, bulkId, version, data: getProperty(operation, 'data') };
}

class Bulk {
  readonly results = new Map<Operation, object>();
  readonly #started = new Set<Operation>();
  readonly #creators = new Map<string, Operation>();
  readonly #ids = new Map<string, string>();

  constructor(
    private readonly scimRequest: ScimRequest,
    private readonly route: Route,
    operations: readonly Operation[],
    private errorsLeft: number,
  ) {
    for (const operation of operations) {
      const { bulkId, method } = operation;
      if (bulkId === undefined || method !== 'POST') continue;
      if (this.#creators.has(bulkId)) throw badRequest('invalidValue', `The bulkId ${quoted(bulkId)} is used twice.`);
      this.#creators.set(bulkId, operation);
    }
  }

  async run(operation: Operation): Promise<void> {
    if (this.#started.has(operation) || this.errorsLeft <= 0) return;
    this.#started.add(operation);
    const { method, bulkId } = operation;
    let location: string | undefined;
    try {
      const path = await this.#pathOf(operation);
      let sentAs = method;
      if (method !== 'POST') location = this.scimRequest.baseUrl + path;
      // If the data cannot be resolved but it deactivates a user, the deactivation alone is still applied.
      const body = await this.#resolve(operation.data, 0).catch((error: unknown) => {
        if (!/^\/Users\//i.test(path) || !deactivates(method, operation.data)) throw error;
        this.scimRequest.note(`Deactivated a user, and skipped the rest: ${toAppError(error).message}`);
        const deactivation = { op: 'replace', path: 'active', value: false };
        sentAs = 'PATCH';
        return { Operations: [deactivation] };
      });
      const { status, meta } = await this.route({
        ...this.scimRequest,
        method: sentAs,
        path,
        body,
        query: {},
        ifMatch: operation.version,
      });
      if (meta && bulkId !== undefined && method === 'POST')
        this.#ids.set(bulkId, meta.location.split('/').at(-1) ?? '');
      this.results.set(operation, {
        method,
        bulkId,
        location: meta?.location ?? location,
        version: meta?.version,
        status: String(status),
      });
    } catch (thrown) {
      const error = toAppError(thrown);
      // Stop after a server error, since each remaining operation would wait and fail in the same way. The results so
      // far are still returned.
      this.errorsLeft = error.status >= 500 ? 0 : this.errorsLeft - 1;
      logFailure(this.scimRequest.caller.services.log, error, this.scimRequest.caller.request?.id);
      this.scimRequest.note(`An operation failed with ${error.status}: ${error.message}`);
      this.results.set(operation, {
        method,
        bulkId,
        location,
        status: String(error.status),
        response: errorBody(error),
      });
    }
  }

  async #pathOf({ method, path }: Operation): Promise<string> {
    const [, endpoint, id] = /^\/?(Users|Groups)(?:\/([^/.][^/]*))?\/?$/i.exec(path) ?? [];
    if (endpoint === undefined || !['POST', 'PUT', 'PATCH', 'DELETE'].includes(method)) {
      throw badRequest('invalidValue', 'An operation is a POST, PUT, PATCH or DELETE on /Users or /Groups.');
    }
    return id === undefined ? `/${endpoint}` : `/${endpoint}/${await this.#idFor(id)}`;
  }

  async #idFor(text: string): Promise<string> {
    if (!text.startsWith('bulkId:')) return text;
    const bulkId = text.slice('bulkId:'.length);
    const creator = this.#creators.get(bulkId);
    if (creator) await this.run(creator);
    const id = this.#ids.get(bulkId);
    if (id !== undefined) return id;
    throw conflict('unresolved_reference', `The bulkId ${quoted(bulkId)} is unknown, failed, or is part of a circle.`);
  }

  /** Copies an operation's data, replacing each `bulkId:` reference with the id of the resource that it created. */
  async #resolve(value: unknown, depth: number): Promise<unknown> {
    if (typeof value === 'string') {
      const inFilter = /^(members\[value eq ")(bulkId:[^"]*)("\])$/i.exec(value);
      return inFilter ? `${inFilter[1] ?? ''}${await this.#idFor(inFilter[2] ?? '')}"]` : this.#idFor(value);
    }
    if (typeof value !== 'object' || value === null) return value;
    if (depth > NESTING_LIMIT) throw badRequest('invalidValue', "An operation's data nests too deeply.");
    const entries: [string, unknown][] = [];
    for (const [key, each] of Object.entries(value)) {
      // Drop passwords. One that starts with "bulkId:" would be quoted in an error, and so reach the log.
      if (!/password$/i.test(key)) entries.push([key, await this.#resolve(each, depth + 1)]);
    }
    return Array.isArray(value) ? entries.map(([, each]) => each) : Object.fromEntries(entries);
  }
}

export async function bulk(scimRequest: ScimRequest, route: Route): Promise<Reply> {
  const given = operationsIn(scimRequest.body);
  if (given.length > LIMITS.operations) {
    throw new AppError(
      413,
      'body_too_large',
      `A Bulk request has ${LIMITS.operations} operations at most (maxOperations).`,
    );
  }
  const failOnErrors = getProperty(requireObject(scimRequest.body, 'The body'), 'failOnErrors') ?? 0;
  if (typeof failOnErrors !== 'number' || !Number.isInteger(failOnErrors) || failOnErrors < 0) {
    throw badRequest('invalidValue', 'failOnErrors must be a whole number.');
  }
  const operations = given.map(readOperation);
  const job = new Bulk(scimRequest, route, operations, failOnErrors || Infinity);
  for (const operation of operations) await job.run(operation);
  const Operations = operations.flatMap((operation) => job.results.get(operation) ?? []);
  return { status: 200, body: { schemas: ['urn:ietf:params:scim:api:messages:2.0:BulkResponse'], Operations } };
}
