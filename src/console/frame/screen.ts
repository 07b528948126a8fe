// Declares a screen, which is one console page: its path, required permission, view and form actions.
import type { ComponentChildren } from 'preact';
import type { AnyOfPermissions } from '../../changes/actor.js';
import type { AuthContext } from '../../http/auth-context.js';
import type { Fields } from './fields.js';

type ParamsOf<Path> = Path extends `${string}:${infer Name}/${infer Rest}`
  ? Name | ParamsOf<Rest>
  : Path extends `${string}:${infer Name}`
    ? Name
    : never;
type Params<Path> = Readonly<Record<ParamsOf<Path>, string>>;
type Awaitable<T> = T | Promise<T>;

/** What a screen knows about the current request, which comes from a signed-in user or through a set-up link. */
export interface PageContext<Path = string> extends AuthContext {
  /** Whether the caller has at least one of these permissions. */
  readonly can: (needs: AnyOfPermissions) => boolean;
  /** The site's base path, such as /console. `path` and the paths in links are relative to it. */
  readonly base: string;
  readonly path: string;
  readonly params: Params<Path>;
  readonly query: Fields;
  readonly csrf: string;
}

export interface View {
  readonly title: string;
  /** The introductory text under the title. */
  readonly lead?: ComponentChildren;
  /** The parent page, which is linked above the title. */
  readonly parent?: readonly [label: string, path: string] | undefined;
  readonly buttons?: ComponentChildren;
  /** The scope being shown, on a page that can be filtered by scope. Null is the whole tenant. */
  readonly scope?: string | null;
  readonly narrow?: boolean;
  readonly body: ComponentChildren;
}

/** A message that is shown once, on the page that follows a form. */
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
  /** Only chooses the style of the confirm button: if true, it is not red. The question is asked either way. */
  readonly harmless?: boolean;
  /** Fields of the form that must not be written into the page, and so are not sent again. */
  readonly secretFields?: readonly string[];
  /** Supporting detail, such as a preview of the change, shown under the question. */
  readonly evidence?: ComponentChildren;
}

/**
 * What happens after an action: a message shown on the same page, a message shown on the page at `to`, or a redirect to
 * the URL in `leave` with no message.
 */
export type Outcome = string | (Flash & { readonly to?: string }) | { readonly leave: string };

/** The required permissions (any one is enough), or a function that computes them from the request. */
export type Guard<Path> = AnyOfPermissions | ((params: Params<Path>, context: PageContext<Path>) => AnyOfPermissions);

export interface Action<Path = string> {
  /**
   * The permissions that the action needs. Without them the form is hidden and a request is refused. The use-case
   * checks them again while it holds the tenant's lock.
   */
  readonly needs: Guard<Path>;
  /** Returns a question that the user must confirm before `run` is called, or null to run at once. */
  readonly confirm?: (context: PageContext<Path>, form: Fields) => Awaitable<Confirmation | null>;
  readonly run: (context: PageContext<Path>, form: Fields) => Awaitable<Outcome>;
}

export interface Screen<Path = string> {
  readonly path: Path;
  readonly needs: Guard<Path>;
  /** The path to which a user without the permission is redirected, instead of being refused. */
  readonly otherwise?: string;
  readonly view: (context: PageContext<Path>) => Awaitable<View>;
  /** The page's form handlers. A form posts to the page's own URL, with `?do=` naming one of them. */
  readonly actions?: Readonly<Record<string, Action<NoInfer<Path>>>>;
}

export function screen<const Path extends string>(declaration: Screen<Path>): Screen {
  return declaration;
}

export function needsOf(guard: Guard<string>, context: PageContext): AnyOfPermissions {
  return typeof guard === 'function' ? guard(context.params, context) : guard;
}

export const ANY_USER: AnyOfPermissions = { actor: 'user' };
