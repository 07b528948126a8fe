// One console page: its path, the permission that it needs, how it looks and what its forms do.
import type { ComponentChildren } from 'preact';
import type { Needs } from '../../changes/actor.js';
import type { AuthContext } from '../../http/auth-context.js';
import type { Fields } from './fields.js';

type ParamsOf<Path> = Path extends `${string}:${infer Name}/${infer Rest}`
  ? Name | ParamsOf<Rest>
  : Path extends `${string}:${infer Name}`
    ? Name
    : never;
type Params<Path> = Readonly<Record<ParamsOf<Path>, string>>;
type Awaitable<T> = T | Promise<T>;

/** One request to a page, by a signed-in user or through a set-up link. */
export interface Visit<Path = string> extends AuthContext {
  readonly can: (needs: Needs) => boolean;
  /** What every path of this visit lies under. */
  readonly base: string;
  readonly path: string;
  readonly params: Params<Path>;
  readonly query: Fields;
  readonly csrf: string;
}

export interface View {
  readonly title: string;
  readonly lead?: ComponentChildren;
  /** The page above this one. */
  readonly parent?: readonly [label: string, path: string] | undefined;
  readonly buttons?: ComponentChildren;
  /** Set by a page that can show one scope. Null is the whole tenant. */
  readonly scope?: string | null;
  readonly narrow?: boolean;
  readonly body: ComponentChildren;
}

/** What the next page says, once. */
export interface Flash {
  readonly message: string;
  readonly tone?: 'success' | 'warning';
  readonly details?: readonly string[];
  /** Keys, tokens and links that cannot be shown again. */
  readonly secrets?: readonly (readonly [label: string, value: string])[];
}

export interface Confirmation {
  readonly title: string;
  readonly body: ComponentChildren;
  readonly button: string;
  readonly harmless?: boolean;
  /** Fields of the form that must not be written into the page, and so are not sent again. */
  readonly withheld?: readonly string[];
  /** Shown under the question. */
  readonly evidence?: ComponentChildren;
}

/** A message, on this page or on `to`. Or an address to go to with none. */
export type Outcome = string | (Flash & { readonly to?: string }) | { readonly leave: string };

export type Guard<Path> = Needs | ((params: Params<Path>, visit: Visit<Path>) => Needs);

export interface Action<Path = string> {
  /** Hides the form and refuses the request. The use-case checks again, under the tenant's lock. */
  readonly needs: Guard<Path>;
  /** Asks before `run`, unless it gives null. */
  readonly confirm?: (visit: Visit<Path>, form: Fields) => Awaitable<Confirmation | null>;
  readonly run: (visit: Visit<Path>, form: Fields) => Awaitable<Outcome>;
}

export interface Screen<Path = string> {
  readonly path: Path;
  readonly needs: Guard<Path>;
  /** Where someone without the permission is sent, in place of a refusal. */
  readonly otherwise?: string;
  readonly view: (visit: Visit<Path>) => Awaitable<View>;
  /** A form posts to its page's own address, with `?do=` naming one of these. */
  readonly actions?: Readonly<Record<string, Action<NoInfer<Path>>>>;
}

export function screen<const Path extends string>(declaration: Screen<Path>): Screen {
  return declaration;
}

export function needsOf(guard: Guard<string>, visit: Visit): Needs {
  return typeof guard === 'function' ? guard(visit.params, visit) : guard;
}

export const ANY_USER: Needs = { actor: 'user' };
