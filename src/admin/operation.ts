// Declares an operation, which is one route of the admin API: its path, required permission, input and reply. The
// router and the OpenAPI document are both built from these declarations.
import { z } from 'zod';
import type { AnyOfPermissions } from '../changes/actor.js';
import type { AuthContext } from '../http/auth-context.js';
import type { Page, PageRequest } from '../platform/collections.js';

type ParamsOf<Path> = Path extends `${string}{${infer Name}}${infer Rest}` ? Name | ParamsOf<Rest> : never;
type Params<Path> = Readonly<Record<ParamsOf<Path>, string>>;

export interface Context<Path = string, Query = unknown, Body = unknown> extends AuthContext {
  readonly params: Params<Path>;
  readonly query: Query;
  readonly body: Body;
}

interface Declaration<Path, Query, Body> {
  /** OpenAPI's operationId. */
  readonly id: string;
  readonly method: 'get' | 'post' | 'put' | 'patch' | 'delete';
  readonly path: Path;
  readonly summary: string;
  /**
   * The permissions that the caller needs, checked before the input is read. A use-case that writes checks them again
   * while it holds the tenant's lock.
   */
  readonly needs: AnyOfPermissions | ((params: Params<Path>) => AnyOfPermissions);
  /** The query's schema, which must be a strict object. Without a schema, any query parameter is refused. */
  readonly query?: z.ZodObject & z.ZodType<Query>;
  /** The body's schema. Without a schema, any field in the body is refused. */
  readonly body?: z.ZodType<Body>;
  readonly status?: 200 | 201;
}

/** A streamed file. */
export interface Download {
  readonly contentType: string;
  readonly fileName: string;
  readonly content: AsyncIterable<string>;
}

export interface Operation extends Omit<Declaration<string, unknown, unknown>, 'needs'> {
  readonly needs: AnyOfPermissions | ((params: Readonly<Record<string, string>>) => AnyOfPermissions);
  readonly kind: 'item' | 'list' | 'download';
  /** The schema of the reply's `data`. An operation of kind `item` that has none answers 204. */
  readonly reply?: z.ZodType;
  readonly run: (context: Context) => unknown;
}

type Awaitable<T> = T | Promise<T>;

export function operation<Path extends string, Query, Body, Reply = void>(
  declaration: Declaration<Path, Query, Body> & {
    readonly reply?: z.ZodType<Reply>;
    readonly run: (context: Context<Path, Query, Body>) => Awaitable<NoInfer<Reply>>;
  },
): Operation {
  return { ...declaration, kind: 'item' } as Operation;
}

export const pageQuery = z.strictObject({
  limit: z.coerce.number().int().min(1).max(1000).default(100),
  cursor: z.string().min(1).max(600).optional().describe('The `next_cursor` of the page before'),
});

/** A GET that takes `limit` and `cursor`. `reply` describes one item. */
export function listOperation<Path extends string, Query, Item>(
  declaration: Omit<Declaration<Path, Query, never>, 'method' | 'body'> & {
    readonly reply: z.ZodType<Item>;
    readonly run: (context: Context<Path, Query & PageRequest>) => Awaitable<Page<NoInfer<Item>>>;
  },
): Operation {
  return {
    ...declaration,
    method: 'get',
    kind: 'list',
    query: pageQuery.extend(declaration.query?.shape ?? {}),
  } as Operation;
}

export function downloadOperation<Path extends string, Query>(
  declaration: Omit<Declaration<Path, Query, never>, 'method' | 'body'> & {
    readonly run: (context: Context<Path, Query>) => Awaitable<Download>;
  },
): Operation {
  return { ...declaration, method: 'get', kind: 'download' } as Operation;
}
